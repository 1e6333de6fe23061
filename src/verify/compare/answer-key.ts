// Gives each call its right answer, and keeps count of the calls that are left out or have none.
import type { Case, Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { holdsAll, isNarrowed } from '../functions/func';
import type { Selection } from '../functions/selection';
import type { Implementation, Runner } from '../implementations/implementation';
import { Code, codeOf } from '../implementations/outcomes';
import type { Expected, Outcomes } from '../implementations/outcomes';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import { UndefinedCalls } from './undefined';

/** One call, with its situation and its right answer. */
export interface Question extends Case {
  readonly situation: Situation;
  readonly expected: Expected;
}

export interface Posed {
  /** Why each call that the flags leave out was not made. */
  readonly reasons: readonly string[];
  /** What became of the other calls. */
  readonly answers: Outcomes;
  /** Only those that are to be put to the port, which may be slow, or crash, on the rest. */
  readonly expected: Outcomes;
}

export const OUT_OF_TIME = 'not run, for lack of time';

const OUT_OF_TIME_CODE = codeOf({ kind: 'not asked', reason: 'out of time' });

export const isOutOfTime = ({ codes }: Outcomes, row: number): boolean =>
  codes[row] === OUT_OF_TIME_CODE;

export function situationOf(catalogue: Catalogue, answers: Outcomes, row: number): Situation {
  const situation = catalogue.situationAt(answers.calls, row);
  return situation === 'ordinary' && answers.codes[row] === Code.WRAPPED_RESULT
    ? 'overflow'
    : situation;
}

export function questionAt(catalogue: Catalogue, answers: Outcomes, row: number): Question {
  const { func, args, misuse, why } = catalogue.caseAt(answers.calls, row);
  const situation = situationOf(catalogue, answers, row);
  return { func, args, misuse, why, situation, expected: answers.at(row) as Expected };
}

export class AnswerKey {
  /** How many cases were left out, by the reason. */
  readonly skipped = new Map<string, number>();
  readonly undefined: UndefinedCalls;

  constructor(
    readonly standard: Implementation,
    readonly selection: Selection,
  ) {
    this.undefined = new UndefinedCalls(selection.catalogue);
  }

  /** It counts nothing, so it may run at any time. */
  async pose(
    all: Block,
    run: Runner = (calls) => this.standard.run(calls, 'bulk'),
  ): Promise<Posed> {
    const reasons: string[] = [];
    const isWanted = (row: number): boolean => {
      const reason = this.reasonAgainst(all, row);
      return reason === undefined || !reasons.push(reason);
    };
    const { skipsClasses } = this.selection;
    const answers = await run(
      all.isSwept && !skipsClasses ? all : all.pick(rowsWhere(all.count, isWanted)),
    );
    const isWhole = skipsClasses ? answers.hasOnlyResults : !answers.hasFaults;
    const expected = isWhole
      ? answers
      : answers.pick(rowsWhere(answers.count, (row) => this.isCompared(answers, row)));
    return { reasons, answers, expected };
  }

  /** Counts the calls that are not compared, but for those that were counted before. */
  count(
    { reasons, answers, expected }: Posed,
    isRepeat?: (calls: Block, row: number) => boolean,
  ): Outcomes {
    for (const reason of answers.calls.isSwept ? [] : reasons) this.skip(reason);
    for (let row = 0; answers !== expected && row < answers.count; row++) {
      if (!this.isCompared(answers, row) && !isRepeat?.(answers.calls, row))
        this.countLeftOut(answers, row);
    }
    return expected;
  }

  isCompared(answers: Outcomes, row: number): boolean {
    return answers.isAnswer(row) && this.classReason(answers, row) === undefined;
  }

  countLeftOut(answers: Outcomes, row: number): void {
    const fault = answers.faultAt(row);
    if (isOutOfTime(answers, row)) this.skip(OUT_OF_TIME, Number(!answers.calls.isSwept));
    else if (fault === 'not asked') this.skip('not run, after the original broke down');
    else if (fault) this.undefined.add(answers, row);
    else if (!answers.calls.isSwept) this.skip(this.classReason(answers, row) ?? '');
  }

  skip(reason: string, cases = 1): void {
    if (cases > 0) this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + cases);
  }

  private reasonAgainst(calls: Block, row: number): string | undefined {
    const { catalogue, only, hasRanges } = this.selection;
    const reason = this.selection.skipReason(
      catalogue.idAt(calls, row),
      catalogue.situationAt(calls, row),
    );
    if (reason !== undefined || !hasRanges || only || calls.isSwept) return reason;
    const func = catalogue.funcAt(calls, row);
    const isOutside =
      func && isNarrowed(func) && !holdsAll(func, catalogue.caseAt(calls, row).args);
    return isOutside ? 'left out by --range' : undefined;
  }

  /** Only the original can say that a call overflows. */
  private classReason(answers: Outcomes, row: number): string | undefined {
    if (answers.codes[row] !== Code.WRAPPED_RESULT) return undefined;
    const { catalogue } = this.selection;
    return this.selection.skipReason(
      catalogue.idAt(answers.calls, row),
      situationOf(catalogue, answers, row),
    );
  }
}
