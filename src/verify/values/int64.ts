// How integers of 64 bits are made up. Each is a bigint from end to end.
import { BOUNDARIES as INT32_BOUNDARIES, range } from './corners';
import type { Relation } from './domain';
import type { Random } from './random';
import { countedAt, fillWords, CHUNK } from './words';
import type { Chunk } from './words';

const around = (values: readonly bigint[]): bigint[] =>
  values.flatMap((value) => [value - 1n, value, value + 1n]).flatMap((value) => [value, -value]);

const twoTo = (exponents: readonly number[]): bigint[] =>
  exponents.map((each) => 1n << BigInt(each));

/** Where a port's narrower numbers end: signed and unsigned words, and a double's integers. */
export const CORNERS = around(twoTo([31, 32, 53, 63]));

export const BOUNDARIES = [
  ...INT32_BOUNDARIES.map(BigInt),
  ...around(twoTo(range(31, 63))),
  ...around([3_037_000_500n, 10n ** 12n, 10n ** 15n, 10n ** 18n, 10n ** 19n]), // the root of 2^63; decimal text
  ...[0x5555555555555555n, 0xffffffff00000000n, 0x80000000ffffffffn, 0x7fffffff80000000n], // carries
];

const anyBits = (random: Random): bigint =>
  (BigInt(random.int32()) << 32n) | BigInt(random.int32() >>> 0);

export function anyMagnitude(random: Random): bigint {
  switch (random.between(0, 7)) {
    case 0:
      return random.pick(BOUNDARIES);
    case 1:
      return random.pick(BOUNDARIES) + BigInt(random.sized(12));
    case 2: // each half interesting, for ports that keep two words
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

export const PARTNERS: Record<Relation, (random: Random, other: bigint) => bigint> = {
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

/** Fills one chunk, from the row `from`. Each value is two words, the low one first. */
export function fill(words: Int32Array, from: number, chunk: Chunk): void {
  const { random, isUniform, position } = chunk;
  fillWords(words, 2 * from, 2 * CHUNK, random);
  const [first, flip] = countedAt(position ?? 0);
  const shift = random.between(0, 56);
  const fitsOneWord = shift >= 32 || position !== undefined;
  for (let i = 0, at = 2 * from; i < CHUNK && !isUniform; i++, at += 2) {
    const word =
      position === undefined ? (words[at + 1] as number) >> (shift % 32) : (first + i) ^ flip;
    if (fitsOneWord) words[at] = word;
    words[at + 1] = fitsOneWord ? word >> 31 : word;
  }
}
