// Asks the original alone about calls that are no cases yet, to learn which are worth going on from.
import { groupedBy } from '../../core/grouped-by';
import type { Scalar } from '../../core/value-types';
import { blockOf } from '../cases/batches';
import { inRounds } from '../cases/corpus';
import type { Trial } from '../cases/corpus';
import type { Sides } from '../cases/substitute';
import { generatedCasesOf } from '../cases/typed';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { OwnRunner } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import { rowsWhere } from '../values/block';
import type { Comparison } from './comparison';
import { situationOf } from './difference';

/** Each breakdown costs a wait or some processes, so after this many it is asked no more. */
const MOST_BREAKDOWNS = 2;

/** So many seeded calls show which results most calls have. */
const PROBES = 128;

/** More negative results than this are values, and no error codes. */
const MOST_ERROR_CODES = 16;

const FEATURES = /^\d \d+( -?\d+)*$/;

export class Tracer {
  private breakdowns = 0;

  constructor(
    private readonly runner: OwnRunner,
    private readonly catalogue: Catalogue,
  ) {}

  /** Resolves to a trial of each case, and to the answers, which may be fewer. */
  async run(cases: readonly Case[]): Promise<{ trials: Trial[]; answers: Outcomes }> {
    const calls = blockOf(this.catalogue, cases);
    const answers =
      this.breakdowns < MOST_BREAKDOWNS ? await this.runner.run(calls) : new Outcomes(calls);
    if (answers.brokeDown)
      this.breakdowns +=
        answers.faultAt(answers.count - 1)?.kind === 'timeout' ? MOST_BREAKDOWNS : 1;
    return { trials: cases.map((call, row) => this.trialAt(answers, row, call)), answers };
  }

  /** Reads the detail that native/verify/search/features.h writes. Code that cannot be traced has none. */
  private trialAt(answers: Outcomes, row: number, call: Case): Trial {
    const detail = answers.details.get(row) ?? '';
    const [novelty = 0, steps = 0, ...sides] = FEATURES.test(detail) ? detail.split(' ') : [];
    const comparisons: Sides[] = [];
    for (let i = 0; i < sides.length; i += 2)
      comparisons.push([BigInt(sides[i] ?? 0), BigInt(sides[i + 1] ?? 0)]);
    const isAnswer = row < answers.count && answers.isAnswer(row);
    const isAccepted =
      isAnswer && answers.isResult(row) && !situationOf(this.catalogue, answers, row).isRefused;
    return {
      call,
      isAccepted,
      novelty: isAnswer ? Number(novelty) : 0,
      steps: Number(steps),
      comparisons,
    };
  }
}

/** Without `--ok`, a result that most calls have stands for a refusal. So do a few negative ones that most have between them. */
export async function guessRefusals({ oracle, selection, catalogue }: Comparison): Promise<void> {
  const funcs = selection.funcs.filter(
    ({ ok, signature, fixedColumns, operands }) =>
      !ok &&
      operands.length > 0 &&
      fixedColumns.length === 0 &&
      !/^(void|float)/.test(signature.result),
  );
  if (funcs.length === 0) return;
  const runner = await oracle.newRunner('trace');
  for (const func of funcs) {
    const [round = []] = inRounds(generatedCasesOf(func, PROBES, 0));
    const { answers } = await new Tracer(runner, catalogue).run(round);
    const results = Array.from(
      rowsWhere(answers.count, (row) => answers.isResult(row)),
      (row) => answers.values[row] as Scalar,
    );
    const negative = results.filter((result) => result < 0);
    const candidates = [
      new Set(negative).size <= MOST_ERROR_CODES ? negative : [],
      ...groupedBy(results, (each) => each).values(),
    ];
    const [usual] = candidates.find(({ length }) => 2 * length > results.length) ?? [];
    if (usual !== undefined) catalogue.usualResults.set(func, usual);
  }
  runner.end();
}
