// Gives each call its right answer, and keeps count of the calls that are left out or have none.
import { rowsWhere } from '../cases/calls';
import type { Calls, Case, Rows } from '../cases/calls';
import { isInRange, situationAt } from '../cases/classify';
import type { Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { isNarrowed } from '../functions/func';
import type { Selection } from '../functions/selection';
import type { Implementation } from '../implementations/implementation';
import { Code } from '../implementations/outcomes';
import type { Expected, Outcomes } from '../implementations/outcomes';
import { UndefinedCalls } from './undefined';

/** Calls, each with its situation and its right answer. */
export interface Questions {
  readonly calls: Calls;
  readonly situations: readonly Situation[];
  readonly expected: Outcomes;
}

/** One row of those. */
export interface Question extends Case {
  readonly situation: Situation;
  readonly expected: Expected;
}

export function questionAt(
  catalogue: Catalogue,
  { calls, situations, expected }: Questions,
  row: number,
): Question {
  const func = catalogue.find(calls.ids[row] as number);
  const { func: id, args, misuse, why } = calls.at(row, func);
  const answer = expected.at(row, func?.result) as Expected;
  return { func: id, args, misuse, why, situation: situations[row] as Situation, expected: answer };
}

export function pickQuestions(all: Questions, rows: Rows): Questions {
  if (rows.length === all.calls.count) return all;
  const situations = Array.from(rows, (row) => all.situations[row] as Situation);
  return { calls: all.calls.pick(rows), situations, expected: all.expected.pick(rows) };
}

export class AnswerKey {
  /** How many calls were left out, by the reason. */
  readonly skipped = new Map<string, number>();
  readonly undefined: UndefinedCalls;
  private readonly hasRanges: boolean;

  constructor(
    readonly standard: Implementation,
    readonly selection: Selection,
  ) {
    this.undefined = new UndefinedCalls(selection.catalogue);
    this.hasRanges =
      !selection.only && selection.funcs.some(({ operands }) => operands.some(isNarrowed));
  }

  async pose(all: Calls): Promise<Questions> {
    const { catalogue } = this.selection;
    const situations: Situation[] = [];
    const calls = all.pick(
      rowsWhere(all.count, (row) => {
        const [id, situation] = [all.ids[row] as number, situationAt(catalogue, all, row)];
        const isOutside = this.hasRanges && !isInRange(catalogue.find(id), all, row);
        if (
          this.leavesOut(
            this.selection.skipReason(id, situation) ??
              (isOutside ? 'left out by --range' : undefined),
          )
        )
          return false;
        situations.push(situation);
        return true;
      }),
    );
    const expected = await this.standard.run(calls, 'bulk');
    const rows = rowsWhere(calls.count, (row) => {
      if (expected.codes[row] === Code.RESULT) return true;
      if (expected.codes[row] === Code.WRAPPED_RESULT && situations[row] === 'ordinary')
        situations[row] = 'overflow';
      return this.keeps(calls, expected, row, situations[row] as Situation);
    });
    return pickQuestions({ calls, situations, expected }, rows);
  }

  /** Whether a call that has been answered is to be compared. If not, it is counted. */
  keeps(calls: Calls, expected: Outcomes, row: number, situation: Situation): boolean {
    if (expected.isAnswer(row))
      return !this.leavesOut(this.selection.skipReason(calls.ids[row] as number, situation));
    if (expected.faultAt(row) === 'not asked')
      this.leavesOut('not run, after the original broke down');
    else this.undefined.add(calls, expected, row, situation);
    return false;
  }

  private leavesOut(reason: string | undefined): boolean {
    if (reason) this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + 1);
    return reason !== undefined;
  }
}
