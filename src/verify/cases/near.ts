// A function that checks text gives one answer to nearly everything. Its port's faults lie next to the
// few calls that get another, so those are kept, and changed a little in every way.
import type { Scalar } from '../../core/value-types';
import type { Case } from '../functions/call';
import type { Func } from '../functions/func';
import { lengthOf } from '../values/domain';
import type { Value } from '../values/domain';
import { Random } from '../values/random';
import { Sequences } from '../values/sequences';
import { casesOf } from './typed';

const MOST_RESULTS = 256;
const MOST_KEPT = 32;
const LONGEST_KEPT = 128;

/** How many calls each function gets in one round. */
const BUDGET = 12_000;

/** How often each result came, with a few of the calls that gave it. */
export class Results {
  private total = 0;
  private readonly byValue = new Map<Scalar, { count: number; calls: Case[] }>();

  /** The one result that every call had, if there is one. */
  get only(): Scalar | undefined {
    return this.byValue.size === 1 && this.total > 1 ? [...this.byValue.keys()][0] : undefined;
  }

  /** `callOf` is asked ever less often, and not at all if it is undefined. */
  add(value: Scalar, callOf: (() => Case) | undefined): void {
    this.total++;
    let own = this.byValue.get(value);
    if (!own && this.byValue.size < (callOf ? MOST_RESULTS : 2))
      this.byValue.set(value, (own = { count: 0, calls: [] }));
    if (!own) return;
    own.count++;
    if (callOf && own.calls.length < MOST_KEPT && Math.cbrt(own.count) % 1 === 0)
      own.calls.push(callOf());
  }

  /** Calls that had another result than most, the rarest first. None if no result is that common. */
  unusual(): Case[] {
    const all = [...this.byValue.values()].sort((a, b) => a.count - b.count);
    if (2 * (all.pop()?.count ?? 0) < this.total) return [];
    const isShort = ({ args }: Case): boolean =>
      args.every((each) => (lengthOf(each) ?? 0) <= LONGEST_KEPT);
    return all.flatMap(({ calls }) => calls.filter(isShort)).slice(0, 2 * MOST_KEPT);
  }
}

export function nearCases(func: Func, starts: readonly Case[], seed: number): Iterable<Case> {
  const random = new Random(seed);
  const sequences = [...func.operands.entries()].filter(
    ([, { domain }]) => domain instanceof Sequences,
  );
  function* rows(): Generator<readonly Value[]> {
    for (let i = 0; i < BUDGET && starts.length > 0; i++) {
      const [{ args }, [k, { domain }]] = [
        starts[i % starts.length] as Case,
        random.pick(sequences),
      ];
      if (domain instanceof Sequences) yield args.with(k, domain.near(random, args[k]) as Value);
    }
  }
  return casesOf(func, rows(), 'next to a call with an unusual result');
}
