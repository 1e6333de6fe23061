// The one long run of calls that functions with state get. Those that share a variable take turns.
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import { Block, MOST_ROWS } from '../values/block';
import { lengthOf, STRETCH } from '../values/domain';
import { Random } from '../values/random';
import { inBatches } from './batches';
import { fillSeeded, mostRowsOf } from './swept';
import { limitCasesOf } from './typed';

/** The whole run is kept in memory, since the original rehearses it. */
export const LONGEST_SWEEP = 2 ** 20;
const MOST_HEAP = 2 ** 26;

/** Each turn costs a round trip to every host, so only so many are short. */
const SHORT_TURNS = 1500;

/** The same call over and over drives a sum to its limit, which calls at random never do. */
const [REPEATED_CALLS, REPEATS] = [24, 1100];

/** The functions with state, in groups that share none of it. */
export function sharingState(funcs: readonly Func[]): Func[][] {
  let groups: { funcs: Func[]; names: Set<string> }[] = [];
  for (const func of funcs.filter(hasState)) {
    const own = func.variables.map(({ name }) => name);
    const joined = groups.filter(({ names }) => own.some((name) => names.has(name)));
    const names = new Set([...own, ...joined.flatMap((each) => [...each.names])]);
    groups = [
      ...groups.filter((each) => !joined.includes(each)),
      { funcs: [...joined.flatMap((each) => each.funcs), func], names },
    ];
  }
  return groups.map((each) => each.funcs.sort((a, b) => a.id - b.id));
}

function* repeats(func: Func, random: Random): Generator<Case> {
  const all = [...limitCasesOf(func)].filter(({ args }) =>
    args.every((each) => (lengthOf(each) ?? 0) < STRETCH),
  );
  for (let i = 0; i < Math.min(all.length, REPEATED_CALLS); i++) {
    const each = all.length > REPEATED_CALLS ? random.pick(all) : (all[i] as Case);
    yield* Array<Case>(REPEATS).fill({ ...each, why: 'the same call many times' });
  }
}

export interface LongRunPlan {
  readonly casesOf: (func: Func) => Iterable<Case>[];
  /** How many more seeded calls each function gets. */
  readonly sweep: number;
  readonly seed: number;
}

export function longRun(
  catalogue: Catalogue,
  funcs: readonly Func[],
  { casesOf, sweep, seed }: LongRunPlan,
): Block[] {
  const random = new Random(seed);
  const blocks: Block[] = [];
  const isShort = (): boolean => funcs.length > 1 && blocks.length < SHORT_TURNS;
  let heap = 0;

  function* turnsOf(func: Func): Generator<Block> {
    const nextSize = (): number =>
      isShort() ? random.pick([1, 1, 2, 3, 8]) : random.pick([16, 300, 4096]);
    yield* inBatches(catalogue, [...casesOf(func), repeats(func, random)], nextSize);
    for (let first = 0; first < sweep && heap < MOST_HEAP;) {
      const count = Math.min(sweep - first, mostRowsOf(func), MOST_ROWS / 16);
      const block = catalogue.reset(new Block(func.signature, 0), func, count);
      fillSeeded(block, func, first, seed);
      yield Object.assign(block, { isSwept: true, whyOf: () => 'the sweep' });
      first += count;
    }
  }

  for (let open = funcs.map(turnsOf); open.length > 0;) {
    const turns = random.pick(open);
    const next = turns.next();
    if (next.done) open = open.filter((each) => each !== turns);
    else heap += blocks[blocks.push(next.value) - 1]?.heapLength ?? 0;
  }
  return blocks;
}
