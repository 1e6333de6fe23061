// Cases for any function, which follow from the types and ranges of its operands alone.
import { wrapTo } from '../../core/int-types';
import { fitted, holds, valueCount } from '../functions/func';
import type { Func, Operand } from '../functions/func';
import { BOUNDARIES, range } from '../functions/values';
import type { Case } from './calls';
import { related, target } from './generated';
import { Random } from './random';

/** By arity: how far from zero the small operands go, for a few thousand calls each. */
const SMALL_REACH = [0, 1024, 24, 8, 3];

function within(operand: Operand, values: readonly number[]): number[] {
  const typed = values.map((value) =>
    operand.type.bits === 32 ? wrapTo(operand.type, value) : value,
  );
  return [...new Set(typed)].filter((value) => holds(operand, value));
}

function limitsOf(operand: Operand): number[] {
  const { min, max } = operand;
  const middle = Math.ceil((min + max) / 2); // where an unsigned type's top bit turns on
  return within(operand, [0, 1, -1, 2, max, min, max - 1, min + 1, middle, middle - 1]);
}

const boundariesOf = (operand: Operand): number[] =>
  within(operand, [...BOUNDARIES, ...limitsOf(operand)]);

function* crossed(
  func: number,
  lists: readonly number[][],
  why: string,
  chosen: number[] = [],
): Generator<Case> {
  const [first, ...rest] = lists;
  for (const value of first ?? []) {
    if (rest.length === 0) yield { func, args: [...chosen, value], why };
    else yield* crossed(func, rest, why, [...chosen, value]);
  }
}

export function everyInput({ id, operands }: Func): Iterable<Case> {
  return crossed(
    id,
    operands.map(({ min, max }) => range(min, max)),
    'every input',
  );
}

export function* fixedCasesOf({ id, operands }: Func): Generator<Case> {
  const reach = SMALL_REACH[operands.length] as number;
  const smallOf = (operand: Operand): number[] =>
    range(-reach, reach).filter((value) => holds(operand, value));
  yield* crossed(id, operands.map(smallOf), 'all small operands');
  if (operands.length <= 2) {
    yield* crossed(id, operands.map(boundariesOf), 'boundary values crossed');
    return;
  }
  yield* crossed(id, operands.map(limitsOf), 'operands at the limits');
  const plain = operands.map((operand, k) => [
    ...new Set([3 + k, -1_000_003].map((value) => fitted(operand, value))),
  ]);
  for (const [k, operand] of operands.entries()) {
    yield* crossed(id, plain.with(k, boundariesOf(operand)), 'a boundary value');
  }
}

/** Each makes a second operand to go with a first. */
const PARTNERS: readonly [why: string, partner: (random: Random, first: number) => number][] = [
  ['independent magnitudes', (random) => random.operand()],
  ['related operands', related],
  ['a sum next to a limit', (random, first) => target(random) - first],
  [
    'a product next to a limit',
    (random, first) => Math.trunc(target(random) / (first || 1)) + random.nudge(),
  ],
  [
    'an operand next to a multiple of another',
    (random, first) => first * random.sized(8) + random.nudge(),
  ],
];

export function* generatedCasesOf(
  { id, operands }: Func,
  count: number,
  seed: number,
): Generator<Case> {
  const random = new Random(seed);
  const anyValue = (operand: Operand): number => {
    const value = random.operand();
    return random.sign() < 0 && valueCount(operand) < 2 ** 32
      ? random.between(operand.min, operand.max)
      : fitted(operand, value);
  };
  for (let i = 0; i < count; i++) {
    const args = operands.map(anyValue);
    const [why, partner] = PARTNERS[
      args.length > 1 ? i % PARTNERS.length : 0
    ] as (typeof PARTNERS)[0];
    const first = random.between(0, args.length - 1);
    const second = (first + random.between(1, Math.max(1, args.length - 1))) % args.length;
    args[second] = fitted(operands[second] as Operand, partner(random, args[first] as number));
    yield { func: id, args, why };
  }
}
