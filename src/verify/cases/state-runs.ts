// The runs of calls that functions with state get. Those that share a variable take turns. There are
// several runs, so that one NaN, one sticky error or one early difference does not waste all the calls.
import { writesArrays } from '../../core/signature';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import { MOST_ROWS } from '../values/block';
import type { Block } from '../values/block';
import { lengthOf } from '../values/value';
import { CHUNK } from '../values/words';
import { Random } from '../values/random';
import { blockOf, inBatches } from './batches';
import { fillSeeded, mostRowsOf, sweptBlock } from './swept';
import { generatedCasesOf, limitCasesOf } from './typed';

/** The most swept calls of a function in one run. The whole run is kept in memory for its dry run. */
export const LONGEST_SWEEP = 2 ** 20;
const MOST_HEAP = 2 ** 26;

/** Each turn costs a round trip to every host, so after this many turns they get longer. */
const SHORT_TURNS = 1500;

/** The same call over and over drives a sum to its limit, which calls at random never do. */
const [REPEATED_CALLS, REPEATS] = [24, 1100];

/** Each function ends with this many calls that no other interrupts, so that a count of 16 bits wraps. */
const CALLS_ALONE = 2 ** 16 + CHUNK;

/** Without a sweep, it ends with at least this many cases. They take a Mersenne Twister round its state three times. */
const LEAST_CASES_ALONE = 2048;

/** How many calls of each other function follow one that may have set the state. */
const LOOKS = 3;

/** The runs of ordinary operands each get this share of the longest run's calls. */
const ORDINARY_SHARE = 1 / 8;

/** Each short run starts with another function, and has this many calls of each. */
const SHORT_RUNS = 6;
const SHORT_RUN_CALLS = 100;

const isSetter = ({ signature }: Func): boolean =>
  signature.result === 'void' && !writesArrays(signature);

/** Such as `void reset(void)`. Many calls of it in a row would show no more than one. */
export const isReset = (func: Func): boolean => isSetter(func) && func.operands.length === 0;

/** The functions with state, in groups that share none of it. */
export function sharingState(funcs: readonly Func[]): Func[][] {
  // Any two variables outside the sources may be one, so they all go by the same name.
  const namesOf = ({ variables }: Func): string[] =>
    variables.map(({ name, isForeign }) => (isForeign ? '' : name));
  let groups: Func[][] = [];
  for (const func of funcs.filter(hasState)) {
    const own = new Set(namesOf(func));
    const joined = groups.filter((group) => group.flatMap(namesOf).some((name) => own.has(name)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), func]];
  }
  return groups.map((group) => group.sort((a, b) => a.id - b.id));
}

/** Calls with operands at their limits: all of them, or a sample if they are many. */
function someLimits(func: Func, random: Random): Case[] {
  const all = [...limitCasesOf(func)].filter(({ args }) =>
    args.every((each) => (lengthOf(each) ?? 0) < CHUNK),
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
 * Reads the state as it starts, and again right after each call at a limit, such as a seed of 0. With
 * turns at random, another call would often have changed the state first.
 */
function* openingTurns(funcs: readonly Func[], random: Random): Generator<Case[]> {
  const limits = new Map(funcs.map((func) => [func, someLimits(func, random)]));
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

export interface RunPlan {
  readonly casesOf: (func: Func) => Iterable<Case>[];
  /** How many more seeded calls each function gets. */
  readonly sweep: number;
  readonly seed: number;
}

/** The functions take turns at random, and `funcs[0]` has the first. */
function* turns(
  catalogue: Catalogue,
  funcs: readonly Func[],
  { casesOf, sweep, seed }: RunPlan,
  casesAlone = 0,
): Generator<Block> {
  const random = new Random(seed);
  const shared = Math.max(0, Math.floor((sweep - CALLS_ALONE) / CHUNK) * CHUNK);
  let [heap, shortLeft] = [0, funcs.length > 1 ? SHORT_TURNS : 0];

  function* swept(func: Func, from: number, to: number, mostHeap: number): Generator<Block> {
    for (let first = from; first < to && heap < mostHeap && !isReset(func);) {
      const count = Math.min(to - first, mostRowsOf(func), MOST_ROWS / 16);
      const block = sweptBlock(catalogue, func, count);
      fillSeeded(block, func, first, seed);
      heap += block.heapLength;
      yield block;
      first += count;
    }
  }

  function* turnsOf(func: Func): Generator<Block> {
    if (isReset(func)) {
      // It goes on for as long as the others do, whatever they have done to the state by then.
      while (open.some(({ func: other }) => !isReset(other)))
        yield blockOf(catalogue, [{ func: func.id, args: [], why: 'its turn' }]);
      return;
    }
    const nextSize = (): number => random.pick(shortLeft-- > 0 ? [1, 1, 2, 3, 8] : [16, 300, 4096]);
    yield* inBatches(catalogue, casesOf(func), nextSize);
    yield* swept(func, 0, shared, MOST_HEAP / 2);
  }

  let open = funcs.map((func) => ({ func, blocks: turnsOf(func) }));
  for (let turn = open[0]; turn; turn = random.pick(open)) {
    const { blocks } = turn;
    const next = blocks.next();
    if (next.done) open = open.filter((each) => each.blocks !== blocks);
    else yield next.value;
  }
  for (const func of funcs.filter((each) => !isReset(each))) {
    yield* inBatches(catalogue, [generatedCasesOf(func, casesAlone, seed)]);
    yield* swept(func, shared, sweep, heap + MOST_HEAP / 2 / funcs.length);
  }
}

/** With each operand of numbers narrowed, unless it has a range already. */
function narrowed(func: Func, floats: [string, string], integers?: [string, string]): Func {
  const operands = func.operands.map((operand) => {
    const { domain } = operand;
    const { type, rangeText, lengths, isText } = domain.extent;
    const isData = isText === true || (lengths !== undefined && type.bits === 8);
    const bounds = type.kind === 'float' ? floats : integers;
    const isLeft = !bounds || isData || rangeText !== undefined || type.bits === 1;
    return isLeft ? operand : { ...operand, domain: domain.narrowed('', ...bounds) };
  });
  return { ...func, operands };
}

/** Whether every run of these functions would be the same, as for a single one without operands. */
const isMonotonous = (funcs: readonly Func[]): boolean =>
  funcs.length <= 1 && funcs.every(({ operands }) => operands.length === 0);

/** The long runs: one with every kind of case, and some with ordinary operands. `cases` is how many each function has in the first. */
export function* stateRuns(
  catalogue: Catalogue,
  funcs: readonly Func[],
  plan: RunPlan & { readonly cases: number },
): Generator<Iterable<Block>> {
  const { sweep, seed } = plan;
  const random = new Random(seed);
  function* longest(): Generator<Block> {
    let left = funcs.length > 1 ? SHORT_TURNS : 0;
    for (const cases of openingTurns(funcs, random))
      if (left-- > 0) yield blockOf(catalogue, cases);
    const casesOf = (func: Func): Iterable<Case>[] => [
      ...plan.casesOf(func),
      repeats(func, random),
    ];
    const alone = Math.max(LEAST_CASES_ALONE, Math.min(plan.cases, CALLS_ALONE - sweep));
    yield* turns(catalogue, funcs, { ...plan, casesOf }, alone);
  }
  yield longest();
  if (isMonotonous(funcs)) return;

  const settersFirst = funcs.toSorted((a, b) => Number(isSetter(b)) - Number(isSetter(a)));
  const hasFloats = funcs.some(({ signature }) =>
    signature.operands.some(({ type }) => type.startsWith('float')),
  );
  const withoutResets = settersFirst.filter((func) => !isReset(func));
  const ordinary = [
    hasFloats ? settersFirst.map((func) => narrowed(func, ['-1', '1'])) : [],
    withoutResets.map((func) => narrowed(func, ['0.5', '100'], ['1', '100'])),
  ];
  for (const some of ordinary.filter(({ length }) => length > 0)) {
    const count = Math.ceil(plan.cases * ORDINARY_SHARE);
    const casesOf = (func: Func): Iterable<Case>[] => [
      generatedCasesOf(func, count, seed),
      repeats(func, random),
    ];
    yield turns(catalogue, some, { casesOf, sweep: Math.floor(sweep * ORDINARY_SHARE), seed });
  }
}

/** Each of the `others` has calls of one function without state. The state is read and changed around those. */
function* mixedRun(
  catalogue: Catalogue,
  funcs: readonly Func[],
  others: readonly Case[][],
): Generator<Block> {
  // A setter would hide what the calls before it did to the state.
  const settersLast = funcs.toSorted((a, b) => Number(isSetter(a)) - Number(isSetter(b)));
  for (const [i, calls] of [...others, []].entries()) {
    const looks = settersLast.map((func) => generatedCasesOf(func, isReset(func) ? 0 : LOOKS, i));
    yield* inBatches(catalogue, [...looks, calls]);
  }
}

/** The short runs have all the functions together, since a port may share state that its original does not. */
export function* shortRuns(
  catalogue: Catalogue,
  funcs: readonly Func[],
  others: readonly Case[][],
  seed: number,
): Generator<Iterable<Block>> {
  const random = new Random(seed);
  for (let i = 0; i < SHORT_RUNS && !isMonotonous(funcs); i++) {
    const [own, first] = [random.int32(), i % funcs.length];
    const casesOf = (func: Func): Iterable<Case>[] => [
      generatedCasesOf(func, SHORT_RUN_CALLS, own + func.id),
    ];
    const rotated = [...funcs.slice(first), ...funcs.slice(0, first)];
    yield turns(catalogue, rotated, { casesOf, sweep: 0, seed: own });
  }
  if (funcs.length > 0 && others.length > 0) yield mixedRun(catalogue, funcs, others);
}
