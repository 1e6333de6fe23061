// The values at which integer code tends to change its behaviour.

export const INT_MIN = -0x80000000;
export const INT_MAX = 0x7fffffff;

/** Whether it is within int32. This is safe on a product of doubles too, since rounding never crosses these limits. */
export function fits(value: number): boolean {
  return value >= INT_MIN && value <= INT_MAX;
}

export function range(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

/** Each value and its negation, if they are int32s, without repeats and smallest first. */
function bothSigns(values: readonly number[]): number[] {
  const all = values.flatMap((value) => [value, -value]).filter(fits);
  const unique = new Set(all.map((value) => value | 0));
  return [...unique].sort((a, b) => Math.abs(a) - Math.abs(b) || b - a);
}

/** It shifts, since ECMAScript lets `**` be approximate and the cases must be the same everywhere. */
export function powerOfTwo(exponent: number): number {
  return exponent === 32 ? 0x100000000 : (1 << exponent) >>> 0;
}

/** Powers of two take in the limits of 8, 16 and 24 bits, which are also those of float32. */
export const BOUNDARIES = bothSigns([
  ...range(0, 31).flatMap((bits) => [-1, 0, 1].map((step) => powerOfTwo(bits) + step)),
  ...[46340, 46341], // the square root of INT_MAX
  ...[94906265, 94906266, 94906267], // of 2^53, past which doubles skip integers
  ...[INT_MAX - 1, INT_MAX - 63, INT_MAX - 64, INT_MAX - 127], // where float32 rounds up to 2^31
  ...[10, 100, 1000, 1_000_000, 999_999_999, 1_000_000_000], // decimal text
  ...[0x55555555, 0x7fff0000], // carries
]);

export const EXTREMES = [0, 1, -1, 2, -2, INT_MAX, INT_MIN, INT_MAX - 1, INT_MIN + 1];

export function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

/** The inverse of an odd number modulo 2^32. Each round of Newton's method doubles the number of right bits. */
export function inverse(odd: number): number {
  let guess = odd;
  for (let round = 0; round < 4; round++) guess = Math.imul(guess, 2 - Math.imul(odd, guess));
  return guess;
}
