// Cases for any function, which follow from the domains of its operands alone.
import { elementsIn } from '../functions/call';
import type { Case } from '../functions/call';
import { drawArgs, hasArrays, inputCount, withEqualLengths } from '../functions/func';
import type { Func } from '../functions/func';
import { RELATIONS } from '../values/domain';
import type { Relation } from '../values/domain';
import type { Value } from '../values/value';
import { inputAt } from '../values/in-order';
import { Random } from '../values/random';
import { outputsOf, withUsualCapacity } from './capacity';

/** By arity: how far from zero the small operands go, for a few thousand calls each. */
const SMALL_REACH = [0, 1024, 24, 8, 3];

/** Where lists of values have more combinations than this, a quarter as many are picked at random. */
const MOST_CROSSED = 2 ** 16;

/** A source of cases ends after this many elements, which only arrays that must be long reach. */
const MOST_ELEMENTS = 2 ** 24;

/** However long its arrays are, a source of cases gives at least this many. */
const LEAST_CASES = 4;

export function* casesOf(
  func: Func,
  rows: Iterable<readonly Value[]>,
  why: string,
): Generator<Case> {
  let [elements, count] = [0, 0];
  for (const row of rows) {
    const args = withEqualLengths(func, row);
    yield { func: func.id, args, why };
    elements += elementsIn({ args });
    if (++count >= LEAST_CASES && elements > MOST_ELEMENTS) return;
  }
}

const combinations = (lists: readonly Value[][]): number =>
  lists.reduce((product, { length }) => product * length, 1);

/** Every combination, with the last list changing fastest. */
export function* crossed(lists: readonly Value[][]): Generator<Value[]> {
  const [count, random] = [combinations(lists), new Random(0)];
  if (count > MOST_CROSSED) {
    for (let i = 0; i < MOST_CROSSED / 4; i++) yield lists.map((list) => random.pick(list));
    return;
  }
  for (let i = 0; i < count; i++) {
    const row: Value[] = [];
    for (let k = lists.length - 1, rest = i; k >= 0; k--) {
      const list = lists[k] as Value[];
      row[k] = list[rest % list.length] as Value;
      rest = Math.floor(rest / list.length);
    }
    yield row;
  }
}

export function everyInput(func: Func): Iterable<Case> {
  const all = Array.from({ length: inputCount(func) }, (_, i) => inputAt(func.operands, i));
  return casesOf(func, all, 'every input');
}

export function limitCasesOf(func: Func): Iterable<Case> {
  const limits = func.operands.map(({ domain }) => domain.corners('limits'));
  return casesOf(func, crossed(limits), 'operands at the limits');
}

export function* fixedCasesOf(func: Func): Generator<Case> {
  const domains = func.operands.map(({ domain }) => domain);
  const reach = SMALL_REACH[domains.length] ?? 2;
  yield* casesOf(func, crossed(domains.map((each) => each.corners(reach))), 'all small operands');
  const boundaries = domains.map((each) => each.corners('boundaries'));
  if (domains.length <= 2 && !hasArrays(func)) {
    yield* casesOf(func, crossed(boundaries), 'boundary values crossed');
    if (combinations(boundaries) <= MOST_CROSSED) return;
  }
  yield* limitCasesOf(func);
  // Two values each for the first four operands, and one for the rest, keep the count down.
  const plain = domains.map((each, k) => [
    ...new Set([3 + k, -1_000_003].slice(0, k < 4 ? 2 : 1).map((value) => each.fit(value))),
  ]);
  for (const [k, list] of boundaries.entries())
    yield* casesOf(
      func,
      withAndWithoutCapacity(func, crossed(plain.with(k, list))),
      'a boundary value',
    );
}

function* withAndWithoutCapacity(func: Func, rows: Iterable<Value[]>): Generator<Value[]> {
  const hasOutputs = outputsOf(func).length > 0;
  for (const row of rows) yield* hasOutputs ? [row, withUsualCapacity(func, row)] : [row];
}

export function* generatedCasesOf(func: Func, count: number, seed: number): Generator<Case> {
  const random = new Random(seed);
  const domains = func.operands.map(({ domain }) => domain);
  const relationAt = (i: number): Relation =>
    RELATIONS[domains.length > 1 ? i % RELATIONS.length : 0] as Relation;
  function* rows(): Generator<Value[]> {
    for (let i = 0; i < count; i++) {
      const args = drawArgs(func, random);
      const first = random.between(0, args.length - 1);
      const second = (first + random.between(1, Math.max(1, args.length - 1))) % args.length;
      const partner = domains[second]?.draw(random, {
        relation: relationAt(i),
        other: args[first] as Value,
      });
      if (partner !== undefined) args[second] = partner;
      yield args;
    }
  }
  let i = 0;
  const isOfNumbers = !hasArrays(func);
  for (const each of casesOf(func, rows(), 'seeded operands'))
    yield isOfNumbers ? { func: each.func, args: each.args, why: relationAt(i++) } : each;
}
