// Guesses at a simpler sequence: with parts cut out, with parts set to the smallest element, or with one element smaller.
import type { Scalar } from '../../core/value-types';
import type { Numbers } from './numbers';
import { Random } from './random';

/** The guesses of one round have about this many elements in all, however long the sequence is. */
const BUDGET = 1 << 16;

const RANDOM_CUTS = 128;

export function* shorter(elements: readonly Scalar[], domain: Numbers): Generator<Scalar[]> {
  const { length } = elements;
  const mostParts = Math.max(4, BUDGET / (4 * length));
  const smallerThan = (value: Scalar): Scalar[] =>
    [...domain.smaller(value)].filter(
      (each) => domain.holds(each) && domain.weight(each) < domain.weight(value),
    );
  const [least] = [...domain.smaller(domain.max)]
    .filter((each) => domain.holds(each))
    .sort((a, b) => Number(domain.weight(a) - domain.weight(b)));

  for (let size = length; size >= 1; size = Math.floor(size / 2)) {
    // Cuts of 2, 4, 8 and so on keep the place of each element in a block.
    const sizes = new Set([size, 2 ** (31 - Math.clz32(size))]);
    for (const each of sizes) yield* [elements.slice(each), elements.slice(0, -each)];
    for (let at = 0; at < length && length / size <= mostParts; at += size) {
      yield elements.toSpliced(at, size);
      if (least !== undefined) yield [...elements].fill(least, at, at + size);
    }
  }
  // In a format with items of many sizes, only a cut between two items leaves it valid.
  const random = new Random(length);
  for (let i = 0; i < RANDOM_CUTS && length > RANDOM_CUTS; i++) {
    const at = random.between(0, length);
    yield elements.toSpliced(at, random.oneIn(2) ? length : random.between(0, length - at));
  }
  for (const each of new Set(elements.slice(0, 2))) yield elements.map(() => each);
  const [first] = elements;
  if (first !== undefined && elements.every((each) => each === first))
    for (const each of smallerThan(first)) yield elements.map(() => each);

  let left = BUDGET;
  for (let at = 0; at < length && left > 0 && length <= BUDGET / 64; at++) {
    for (const each of smallerThan(elements[at] as Scalar)) {
      left -= length;
      yield elements.with(at, each);
    }
  }
}
