// A function that checks its operands gives one answer to nearly everything. Its port's faults lie next
// to the few calls that get another. Text is changed a little in every way, and integers fill the box
// that those calls span, as all the dates between the first and the last valid one do.
import type { Case } from '../functions/call';
import type { Func } from '../functions/func';
import type { Extent } from '../values/domain';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';
import { Random } from '../values/random';
import { LONGEST_KEPT, MOST_KEPT } from './results';
import type { Callers, Results } from './results';
import { casesOf } from './typed';

/** How many calls each function gets in one round. */
const BUDGET = 12_000;

/** Boxes are filled whole if all the functions together then get no more calls than this. */
const BOX_BUDGET = 2 ** 18;

const WHY = 'next to a call with an unusual result';

function* changedSequences(
  func: Func,
  unusual: readonly Callers[],
  random: Random,
): Generator<readonly Value[]> {
  const isShort = ({ args }: Case): boolean =>
    args.every((each) => (lengthOf(each) ?? 0) <= LONGEST_KEPT);
  const starts = unusual.flatMap(({ some }) => some.filter(isShort)).slice(0, 2 * MOST_KEPT);
  const sequences = [...func.operands.entries()].filter(([, each]) => each.domain.extent.lengths);
  for (let i = 0; i < BUDGET && starts.length > 0; i++) {
    const [{ args }, [k, { domain }]] = [starts[i % starts.length] as Case, random.pick(sequences)];
    yield args.with(k, domain.draw(random, { earlier: args[k] as Value }));
  }
}

/** Every input between the least and the greatest unusual operands, and one further. Over `budget`, they are left to the sweep. */
function* wholeBox(
  extents: readonly Extent[],
  unusual: readonly Callers[],
  budget: number,
): Generator<Value[]> {
  const sides = extents.map(({ min, max }, k) => {
    const first = Math.max(
      Number(min),
      Math.min(...unusual.map(({ least }) => least[k] as number)) - 1,
    );
    const last = Math.min(
      Number(max),
      Math.max(...unusual.map(({ most }) => most[k] as number)) + 1,
    );
    return { first, size: last - first + 1 };
  });
  const count = sides.reduce((product, { size }) => product * size, 1);
  for (let i = 0; i < count && count <= budget; i++) {
    let rest = i;
    yield sides.map(({ first, size }) => {
      const digit = rest % size;
      rest = (rest - digit) / size;
      return first + digit;
    });
  }
}

/** Whether it has every small integer from its least to its greatest, as an enum need not. */
const isInterval = ({ type, min, max, size }: Extent): boolean =>
  type.kind === 'integer' && size === Number(max) - Number(min) + 1;

/** `sharers` is how many functions the run has. */
export function nearCases(
  func: Func,
  results: Results,
  seed: number,
  sharers: number,
): Iterable<Case> {
  const unusual = results.unusual();
  if (unusual.length === 0) return [];
  const extents = func.operands.map(({ domain }) => domain.extent);
  const rows = extents.every(isInterval)
    ? wholeBox(extents, unusual, Math.max(BUDGET, BOX_BUDGET / sharers))
    : changedSequences(func, unusual, new Random(seed));
  return casesOf(func, rows, WHY);
}
