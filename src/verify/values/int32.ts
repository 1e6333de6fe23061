// How integers of up to 32 bits are made up. `mathtable cases` prints some of them, so a seed must keep
// giving the same ones.
import { BOUNDARIES, INT_MAX, INT_MIN } from './corners';
import type { Relation } from './domain';
import type { Random } from './random';
import { countedAt, randomProgression, UNSCRAMBLED } from './words';
import type { Progression, Chunk } from './words';

const LIMITS = [0, INT_MAX, INT_MIN, INT_MAX + 1, INT_MIN - 1];

/** Swept operands are shifted right by up to this. Smaller ones would only repeat the small cases. */
const WIDEST_SHIFT = 24;

/** A limit or a boundary, or a number next to one. */
export function target(random: Random): number {
  return random.pick(random.sign() < 0 ? LIMITS : BOUNDARIES) + random.nudge();
}

export function related(random: Random, value: number): number {
  const swappedHalves = (value << 16) | (value >>> 16);
  const flippedBit = value ^ (1 << random.between(0, 31));
  if (random.between(0, 3) === 0) return random.pick([swappedHalves, flippedBit, value << 1]);
  return (random.sign() * value + random.nudge()) | 0;
}

export const PARTNERS: Record<Relation, (random: Random, other: number) => number> = {
  'independent magnitudes': (random) => random.operand(),
  'related operands': related,
  'a sum next to a limit': (random, other) => target(random) - other,
  'a product next to a limit': (random, other) =>
    Math.trunc(target(random) / (other || 1)) + random.nudge(),
  'an operand next to a multiple of another': (random, other) =>
    other * random.sized(8) + random.nudge(),
};

export function progressionFor({ random, isUniform, position }: Chunk): Progression {
  if (position === undefined)
    return randomProgression(random, isUniform ? 0 : random.between(0, WIDEST_SHIFT));
  const [first, flip] = countedAt(position);
  return [first ^ flip, flip | 1, UNSCRAMBLED];
}
