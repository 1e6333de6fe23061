// Integers of 64 bits. Each is a bigint from end to end.
import type { Cells, Scalar } from '../../core/value-types';
import { BOUNDARIES, range } from './corners';
import { STRETCH } from './domain';
import type { Relation, Stretch } from './domain';
import { Numbers, parseInteger, towards } from './numbers';
import type { Random } from './random';
import { countedAt, fillWords, wordsOf } from './words';

const around = (values: readonly bigint[]): bigint[] =>
  values.flatMap((value) => [value - 1n, value, value + 1n]).flatMap((value) => [value, -value]);

const twoTo = (exponents: readonly number[]): bigint[] =>
  exponents.map((each) => 1n << BigInt(each));

/** Where a port's narrower numbers end: signed and unsigned words, and a double's integers. */
const CORNERS = around(twoTo([31, 32, 53, 63]));

const WIDE_BOUNDARIES = [
  ...BOUNDARIES.map(BigInt),
  ...around(twoTo(range(31, 63))),
  ...around([3_037_000_500n, 10n ** 12n, 10n ** 15n, 10n ** 18n, 10n ** 19n]), // the root of 2^63; decimal text
  ...[0x5555555555555555n, 0xffffffff00000000n, 0x80000000ffffffffn, 0x7fffffff80000000n], // carries
];

const whole = (value: Scalar): bigint =>
  typeof value === 'bigint' ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;

const anyBits = (random: Random): bigint =>
  (BigInt(random.int32()) << 32n) | BigInt(random.int32() >>> 0);

function anyMagnitude(random: Random): bigint {
  switch (random.between(0, 7)) {
    case 0:
      return random.pick(WIDE_BOUNDARIES);
    case 1:
      return random.pick(WIDE_BOUNDARIES) + BigInt(random.sized(12));
    case 2: // each half telling, for ports that keep two words
      return (BigInt(random.operand()) << 32n) | BigInt(random.operand() >>> 0);
    case 3: // low bits all clear, or all set
      return (
        (BigInt(random.sized()) << BigInt(random.between(1, 56))) - BigInt(random.between(0, 1))
      );
    case 4: // round in decimal, as times and prices are
      return (
        BigInt(random.sized(20)) * 10n ** BigInt(random.between(1, 12)) + BigInt(random.nudge())
      );
    case 5:
      return anyBits(random);
    default:
      return anyBits(random) >> BigInt(random.between(0, 62));
  }
}

const target = (random: Random): bigint => random.pick([0n, 1n << 64n, ...CORNERS]);

const PARTNERS: Record<Relation, (random: Random, other: bigint) => bigint> = {
  'independent magnitudes': anyMagnitude,
  'related operands': (random, other) =>
    random.oneIn(4)
      ? other ^ (1n << BigInt(random.between(0, 63)))
      : BigInt(random.sign()) * other + BigInt(random.nudge()),
  'a sum next to a limit': (random, other) => target(random) - other,
  'a product next to a limit': (random, other) =>
    target(random) / (other || 1n) + BigInt(random.nudge()),
  'an operand next to a multiple of another': (random, other) =>
    other * BigInt(random.sized(random.pick([8, 31]))) + BigInt(random.nudge()),
};

export class WideIntegers extends Numbers<bigint> {
  get size(): number {
    return Number(this.max - this.min + 1n);
  }

  between(min: bigint, max: bigint): WideIntegers {
    return new WideIntegers(this.type, min, max);
  }

  indexOf(value: bigint): number {
    return Number(value - this.min);
  }

  valueAt(index: number): bigint {
    return this.min + BigInt(index);
  }

  parse(what: string, text: string): bigint {
    return parseInteger(what, text, this.type);
  }

  small(reach: number): bigint[] {
    return this.within(range(-reach, reach).map(BigInt));
  }

  limits(): bigint[] {
    const { min, max } = this;
    return this.within([0n, 1n, -1n, 2n, max, min, max - 1n, min + 1n, ...CORNERS]);
  }

  boundaries(): bigint[] {
    return this.within([...WIDE_BOUNDARIES.map((each) => this.wrapped(each)), ...this.limits()]);
  }

  fit(value: Scalar): bigint {
    const typed = this.wrapped(whole(value));
    return this.holds(typed)
      ? typed
      : this.min + (BigInt.asUintN(64, typed) % (this.max - this.min + 1n));
  }

  random(random: Random): bigint {
    return this.fit(anyMagnitude(random));
  }

  relatedTo(random: Random, relation: Relation, other: Scalar): bigint {
    return this.fit(PARTNERS[relation](random, whole(other)));
  }

  /** Each value is two words, the low one first. */
  fill(cells: Cells, from: number, { random, isUniform, position }: Stretch): void {
    const words = wordsOf(cells);
    fillWords(words, 2 * from, 2 * STRETCH, random);
    const [first, flip] = countedAt(position ?? 0);
    const shift = random.between(0, 56);
    for (let i = 0, at = 2 * from; i < STRETCH && !isUniform; i++, at += 2) {
      const word =
        position === undefined ? (words[at + 1] as number) >> (shift % 32) : (first + i) ^ flip;
      const isShort = shift >= 32 || position !== undefined;
      if (isShort) words[at] = word;
      words[at + 1] = isShort ? word >> 31 : word;
    }
    for (let row = from; row < from + STRETCH && !this.isWhole; row++)
      cells[row] = this.fit(cells[row] as bigint);
  }

  smaller(value: bigint): bigint[] {
    return [...towards(value), this.min, this.max];
  }

  private wrapped(value: bigint): bigint {
    return this.type.min < 0 ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value);
  }
}
