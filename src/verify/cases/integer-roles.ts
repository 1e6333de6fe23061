// Cases made from the integers in a text. A special-cased constant may be an operand, a result
// or a step between, and often goes wrong only beside a second condition, so each is tried in every
// such role, with boundary values, related ones and its neighbours in the text.
import type { Case } from '../functions/call';
import { integersIn } from './integers-in-text';
import type { SearchGoal } from './search';
import { BOUNDARIES, EXTREMES, fits, inverse, permutations } from '../values/corners';

const CASES_PER_PARTNER = 80;
export const MOST_CONSTANTS = 1000;
const NEIGHBOURS = 4;
const PLAIN_PARTNERS = [1, 7, -3, 0, 1_000_003, -98_765_432, 12_346];
const ORDERS = permutations([0, 1, 2, 3]);
const ELSEWHERE = [3, -5, 11, 29];
const KNOWN = new Set([...BOUNDARIES, 2 ** 31, 2 ** 32, 2 ** 32 - 1].map(Math.abs));

type Pair = readonly [number, number];

function* factorPairs(value: number): Generator<Pair> {
  const most = Math.min(0xffff, Math.sqrt(Math.abs(value)));
  for (let small = 2, found = 0; small <= most && found < 32; small++) {
    if (value % small !== 0 || !fits(value / small)) continue;
    found++;
    yield* [
      [small, value / small],
      [value / small, small],
      [-small, -value / small],
    ] as const;
  }
}

/** Pairs in which `k` is an operand, or their sum, difference, xor, product or quotient. */
function* pairsFor(k: number, partners: readonly number[]): Generator<Pair> {
  for (const p of partners) {
    yield* [
      [k, p],
      [p, k],
      [p, k - p],
      [k + p, p],
      [p, k ^ p],
      [k * p, p],
      [k * p, k],
    ] as const;
    if (p % 2 !== 0) yield [p, Math.imul(inverse(p), k)];
  }
  for (const near of [k - 1, k + 1]) {
    for (const p of [...partners.slice(0, 4), near, k])
      yield* [
        [near, p],
        [p, near],
        [p, near - p],
        [near + p, p],
      ] as const;
  }
  yield* factorPairs(k);
}

/** Pairs in which two constants hold at once. */
function* pairsForBoth(k: number, other: number): Generator<Pair> {
  for (const m of [other, -other, other + 1, other - 1]) {
    yield* [
      [k, m],
      [m, k],
      [k, m - k],
      [m - k, k],
      [k, k - m],
      [k + m, k],
    ] as const;
  }
  // A sum and a difference; a remainder; a shifted field; the middle of a range.
  yield* [
    [(k + other) / 2, (k - other) / 2],
    [k + other, 1],
    [1, k + other],
    [k << other, 1],
    [1, k << other],
  ] as const;
  yield* [
    [(k + other) / 2, 1],
    [1, (k + other) / 2],
    [k * other, 1],
    [1, k * other],
  ] as const;
}

function* callsFor(
  k: number,
  near: readonly number[],
  partners: readonly number[],
  arity: number,
): Generator<readonly number[]> {
  const signs = k === 0 ? [k] : [k, -k];
  const pairs = signs.flatMap((value) => [
    ...pairsFor(value, [...partners, value, -value]),
    ...near.flatMap((other) => [...pairsForBoth(value, other)]),
  ]);
  if (arity <= 2) {
    yield* pairs;
    return;
  }
  for (const [rise, run] of pairs)
    yield* [
      [0, 0, run, rise],
      [run, rise, 0, 0],
    ];
  for (const position of ELSEWHERE.keys()) {
    for (const value of signs) {
      for (const p of partners)
        yield ELSEWHERE.with(position, value).with((position + 1 + (p & 2)) % 4, p);
      for (const other of near)
        for (const at of ELSEWHERE.keys()) yield ELSEWHERE.with(at, other).with(position, value);
    }
  }
  const window = [k, ...near.slice(0, 3), ...ELSEWHERE];
  for (const order of ORDERS) yield order.map((i) => window[i] as number);
}

const isInteresting = (value: number): boolean => Math.abs(value) > 4;

/** The fixed cases have crossed the boundaries with each other already. */
export function unusualIntegers(text: string): number[] {
  return [...new Set(integersIn(text))].filter(
    (value) => isInteresting(value) && !KNOWN.has(Math.abs(value)),
  );
}

/** For functions of up to four numbers. Each gets about `budget` cases. */
export function* integerCases(
  text: string,
  { funcs, moreCases }: Omit<SearchGoal, 'seed'>,
  budget: number,
): Generator<Case> {
  const interesting = integersIn(text).filter(isInteresting);
  const constants = unusualIntegers(text).slice(0, MOST_CONSTANTS);
  const count = Math.max(2, Math.floor(budget / CASES_PER_PARTNER / (constants.length || 1)));
  const partners = [...new Set([...PLAIN_PARTNERS, ...EXTREMES, ...BOUNDARIES])].slice(0, count);
  for (const k of constants) {
    const at = interesting.indexOf(k);
    const reach = count < NEIGHBOURS ? 1 : NEIGHBOURS;
    const near = [
      ...interesting.slice(at + 1, at + 1 + reach),
      ...interesting.slice(Math.max(0, at - reach), at),
    ];
    const why = `made from ${k}, which is in the source`;
    yield* moreCases?.(k, why) ?? [];
    for (const { id, operands } of funcs) {
      for (const args of callsFor(k, near, partners, operands.length)) {
        const fitted = operands.map(({ domain }, i) => domain.fit(args[i] as number));
        yield { func: id, args: fitted, why };
      }
    }
  }
}
