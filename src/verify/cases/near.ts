// A function that checks its operands gives one answer to nearly everything. Its port's faults lie next
// to the few calls that get another. Text is changed a little in every way, and integers fill the box
// that those calls span, as all the dates between the first and the last valid one do.
import type { Scalar } from '../../core/value-types';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Block } from '../values/block';
import type { Extent } from '../values/domain';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';
import { Random } from '../values/random';
import { casesOf } from './typed';

const MOST_RESULTS = 256;
const MOST_KEPT = 32;
const LONGEST_KEPT = 128;

/** How many calls each function gets in one round. */
const BUDGET = 12_000;

/** Boxes are filled whole if all the functions together then get no more calls than this. */
const BOX_BUDGET = 2 ** 18;

const WHY = 'next to a call with an unusual result';

/** The calls that gave one result: a few of them, and the least and the greatest value of each operand. */
interface Callers {
  count: number;
  readonly some: Case[];
  readonly least: number[];
  readonly most: number[];
}

/** How often each result came, and from which calls. */
export class Results {
  private total = 0;
  private readonly byValue = new Map<Scalar, Callers>();

  /** The one result that every call had, if there is one. */
  get only(): Scalar | undefined {
    return this.byValue.size === 1 && this.total > 1 ? [...this.byValue.keys()][0] : undefined;
  }

  add(value: Scalar, calls: Block, row: number, catalogue: Catalogue): void {
    this.total++;
    let own = this.byValue.get(value);
    if (!own && this.byValue.size < MOST_RESULTS)
      this.byValue.set(value, (own = { count: 0, some: [], least: [], most: [] }));
    if (!own) return;
    own.count++;
    if (calls.arrayColumns.length > 0) {
      const isKept = own.some.length < MOST_KEPT && Math.cbrt(own.count) % 1 === 0; // ever less often
      const isShort = calls.arrayColumns.every((k) => calls.lengthAt(k, row) <= 4 * LONGEST_KEPT);
      if (isKept && isShort) own.some.push(catalogue.caseAt(calls, row));
      return;
    }
    for (let k = 0; k < calls.operands.length; k++) {
      const operand = Number(calls.column(k)[row]);
      own.least[k] = Math.min(own.least[k] ?? operand, operand);
      own.most[k] = Math.max(own.most[k] ?? operand, operand);
    }
  }

  /** Those of another result than most, the rarest first. None if no result is that common. */
  unusual(): Callers[] {
    const all = [...this.byValue.values()].sort((a, b) => a.count - b.count);
    return 2 * (all.pop()?.count ?? 0) < this.total ? [] : all;
  }
}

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

/** With one more on each side. A box with more than `budget` inputs is left to the sweep. */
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
