// Asks the original alone about calls that are no cases yet, to learn which are worth going on from.
import { groupedBy } from '../../core/grouped-by';
import type { Scalar } from '../../core/value-types';
import { blockOf, inGroups } from '../cases/batches';
import type { Trial } from '../cases/corpus';
import type { Sides } from '../cases/substitute';
import { generatedCasesOf } from '../cases/typed';
import { elementsIn } from '../functions/call';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { hasIntegerResult } from '../functions/refusals';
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

const FEATURES = /^(\d) (\d+)([ \d-]*)$/;
const SIDES = / (-?\d+) (-?\d+)/g;

/** The answers may be fewer than the cases. */
export type Tracer = (cases: readonly Case[]) => Promise<Outcomes>;

export function tracerOf({ run }: OwnRunner, catalogue: Catalogue): Tracer {
  let left = MOST_BREAKDOWNS;
  return async (cases) => {
    const calls = blockOf(catalogue, cases);
    const answers = left > 0 ? await run(calls) : new Outcomes(calls);
    if (answers.brokeDown)
      left = answers.faultAt(answers.count - 1)?.kind === 'timeout' ? 0 : left - 1;
    return answers;
  };
}

/** Reads the detail that native/verify/search/features.h writes. Code that cannot be traced has none. */
export function trialAt(catalogue: Catalogue, answers: Outcomes, row: number, call: Case): Trial {
  const [, news, steps = 0, compared = ''] = FEATURES.exec(answers.details.get(row) ?? '') ?? [];
  let sides: Sides[] | undefined;
  const comparisons = (): Sides[] =>
    (sides ??= Array.from(compared.matchAll(SIDES), ([, a = 0, b = 0]) => [BigInt(a), BigInt(b)]));
  const isAnswer = row < answers.count && answers.isAnswer(row);
  const isAccepted =
    isAnswer && answers.isResult(row) && !situationOf(catalogue, answers, row).isRefused;
  const novelty = Number((isAnswer && news) ?? 0);
  return {
    call,
    isAccepted,
    novelty,
    steps: Number(steps),
    elements: elementsIn(call),
    comparisons,
  };
}

/** The result that most calls have. A few negative ones count as one. */
function usualIn(answers: Outcomes): Scalar | undefined {
  const rows = rowsWhere(answers.count, (row) => answers.isResult(row));
  const results = Array.from(rows, (row) => answers.values[row] as Scalar);
  const areCodes = new Set(results.filter((each) => each < 0)).size <= MOST_ERROR_CODES;
  const groups = groupedBy(results, (each) => (each < 0 && areCodes ? -1 : each));
  return [...groups.values()].find(({ length }) => 2 * length > results.length)?.[0];
}

/** For the plain functions that have an integer result, and no `--ok`. */
export async function guessRefusals({ oracle, selection, catalogue }: Comparison): Promise<void> {
  let runner: OwnRunner | undefined;
  for (const func of selection.funcs) {
    const { ok, signature, fixedColumns, operands } = func;
    if (ok || operands.length === 0 || fixedColumns.length > 0 || !hasIntegerResult(signature))
      continue;
    const [cases = []] = inGroups(catalogue, [generatedCasesOf(func, PROBES, 0)]);
    runner ??= await oracle.newRunner('trace');
    const usual = usualIn(await tracerOf(runner, catalogue)(cases));
    if (usual !== undefined) catalogue.usualResults.set(func, usual);
  }
  runner?.end();
}
