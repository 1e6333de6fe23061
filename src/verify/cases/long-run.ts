// The one long run of calls that functions with state get. Those that share a variable take turns.
import { writesArrays } from '../../core/signature';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import { Block, MOST_ROWS } from '../values/block';
import { lengthOf, STRETCH } from '../values/domain';
import { Random } from '../values/random';
import { blockOf, inBatches } from './batches';
import { fillSeeded, mostRowsOf } from './swept';
import { limitCasesOf } from './typed';

/** The whole run is kept in memory, since the original rehearses it. */
export const LONGEST_SWEEP = 2 ** 20;
const MOST_HEAP = 2 ** 26;

/** Each turn costs a round trip to every host, so only so many are short. */
const SHORT_TURNS = 1500;

/** The same call over and over drives a sum to its limit, which calls at random never do. */
const [REPEATED_CALLS, REPEATS] = [24, 1100];

/** Each function ends with this many calls that no other interrupts, so that a count of 16 bits wraps. */
const CALLS_ALONE = 2 ** 16 + STRETCH;

/** How many calls of each other function follow one that may have set the state. */
const LOOKS = 3;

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

/** All of them, if they are few. */
function someLimits(func: Func, random: Random): Case[] {
  const all = [...limitCasesOf(func)].filter(({ args }) =>
    args.every((each) => (lengthOf(each) ?? 0) < STRETCH),
  );
  return all.length > REPEATED_CALLS
    ? Array.from({ length: REPEATED_CALLS }, () => random.pick(all))
    : all;
}

function* repeats(func: Func, random: Random): Generator<Case> {
  for (const each of someLimits(func, random))
    yield* Array<Case>(REPEATS).fill({ ...each, why: 'the same call many times' });
}

/**
 * Looks at the state as it starts, and as each limit leaves it, such as a seed of 0. In turns at
 * random, another call would often have written over it first.
 */
function* openingTurns(funcs: readonly Func[], random: Random): Generator<Case[]> {
  const limits = new Map(funcs.map((func) => [func, someLimits(func, random)]));
  const isSetter = ({ signature }: Func): boolean =>
    signature.result === 'void' && !writesArrays(signature);
  const readers = funcs.filter((func) => !isSetter(func) && limits.get(func)?.length !== 0);
  const looks = (after?: Func): Case[][] =>
    readers
      .filter((func) => func !== after)
      .map((func) => Array.from({ length: LOOKS }, () => random.pick(limits.get(func) ?? [])));
  yield* looks();
  for (let i = 0; i < REPEATED_CALLS; i++) {
    for (const [func, own] of limits)
      if (i < own.length) yield* [own.slice(i, i + 1), ...looks(func)];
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
  for (const cases of funcs.length > 1 ? openingTurns(funcs, random) : []) {
    if (blocks.push(blockOf(catalogue, cases)) === SHORT_TURNS) break;
  }
  const lastShort = funcs.length > 1 ? blocks.length + SHORT_TURNS : 0;
  const shared = Math.max(0, Math.floor((sweep - CALLS_ALONE) / STRETCH) * STRETCH);
  let heap = 0;

  function* swept(func: Func, from: number, to: number, mostHeap: number): Generator<Block> {
    for (let first = from; first < to && heap < mostHeap;) {
      const count = Math.min(to - first, mostRowsOf(func), MOST_ROWS / 16);
      const block = catalogue.reset(new Block(func.signature, 0), func, count);
      fillSeeded(block, func, first, seed);
      heap += block.heapLength;
      yield Object.assign(block, { isSwept: true, whyOf: () => 'the sweep' });
      first += count;
    }
  }

  function* turnsOf(func: Func): Generator<Block> {
    const nextSize = (): number =>
      random.pick(blocks.length < lastShort ? [1, 1, 2, 3, 8] : [16, 300, 4096]);
    yield* inBatches(catalogue, [...casesOf(func), repeats(func, random)], nextSize);
    yield* swept(func, 0, shared, MOST_HEAP / 2);
  }

  for (let open = funcs.map(turnsOf); open.length > 0;) {
    const turns = random.pick(open);
    const next = turns.next();
    if (next.done) open = open.filter((each) => each !== turns);
    else blocks.push(next.value);
  }
  return [...blocks, ...funcs.flatMap((func) => [...swept(func, shared, sweep, MOST_HEAP)])];
}
