// Integers of up to 32 bits, and `bool`.
import { wrapTo } from '../../core/value-types';
import type { Cells, Scalar } from '../../core/value-types';
import type { Block } from './block';
import { BOUNDARIES, INT_MAX, INT_MIN, range } from './corners';
import { STRETCH } from './domain';
import type { Relation, Stretch } from './domain';
import { Numbers, parseInteger, towards } from './numbers';
import type { Random } from './random';
import { countedAt, fillRun, randomRun, UNSCRAMBLED } from './words';
import type { Run } from './words';

const LIMITS = [0, INT_MAX, INT_MIN, INT_MAX + 1, INT_MIN - 1];

/** Operands of fewer bits than this leaves would only repeat the small cases. */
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

const PARTNERS: Record<Relation, (random: Random, other: number) => number> = {
  'independent magnitudes': (random) => random.operand(),
  'related operands': related,
  'a sum next to a limit': (random, other) => target(random) - other,
  'a product next to a limit': (random, other) =>
    Math.trunc(target(random) / (other || 1)) + random.nudge(),
  'an operand next to a multiple of another': (random, other) =>
    other * random.sized(8) + random.nudge(),
};

const lowBits = (value: Scalar): number =>
  typeof value === 'number' ? value : Number(BigInt.asIntN(32, value));

function runFor({ random, isUniform, position }: Stretch): Run {
  if (position === undefined)
    return randomRun(random, isUniform ? 0 : random.between(0, WIDEST_SHIFT));
  const [first, flip] = countedAt(position);
  return [first ^ flip, flip | 1, UNSCRAMBLED];
}

const scratch = new Int32Array(STRETCH);

export class Integers extends Numbers<number> {
  get size(): number {
    return this.max - this.min + 1;
  }

  between(min: number, max: number): Integers {
    return new Integers(this.type, min, max);
  }

  indexOf(value: number): number {
    return value - this.min;
  }

  valueAt(index: number): number {
    return this.min + index;
  }

  parse(what: string, text: string): number {
    return Number(parseInteger(what, text, this.type));
  }

  small(reach: number): number[] {
    return range(-reach, reach).filter((value) => this.holds(value));
  }

  limits(): number[] {
    const { min, max } = this;
    const middle = Math.ceil((min + max) / 2) + 0; // where an unsigned type's top bit turns on
    return this.typed([0, 1, -1, 2, max, min, max - 1, min + 1, middle, middle - 1]);
  }

  boundaries(): number[] {
    return this.typed([...BOUNDARIES, ...this.limits()]);
  }

  fit(value: Scalar): number {
    const bits = lowBits(value);
    const typed = wrapTo(this.type, bits);
    return this.holds(typed) ? typed : this.min + ((bits >>> 0) % this.size);
  }

  random(random: Random): number {
    const value = random.operand();
    return random.sign() < 0 && this.size < 2 ** 32
      ? random.between(this.min, this.max)
      : this.fit(value);
  }

  relatedTo(random: Random, relation: Relation, other: Scalar): number {
    return this.fit(PARTNERS[relation](random, lowBits(other)));
  }

  fill(cells: Cells, from: number, stretch: Stretch): void {
    fillRun(scratch, 0, STRETCH, runFor(stretch));
    if (this.size === 2 ** this.type.bits && this.type.bits > 1)
      (cells as unknown as Int32Array).set(scratch, from);
    else for (let i = 0; i < STRETCH; i++) cells[from + i] = this.fit(scratch[i] as number);
  }

  override sweep(block: Block, column: number, from: number, stretch: Stretch): void {
    if (this.size === 2 ** 32) block.setRun(column, from, runFor(stretch));
    else super.sweep(block, column, from, stretch);
  }

  smaller(value: number): number[] {
    return [...Array.from(towards(BigInt(value)), Number), this.min, this.max];
  }

  /** A boundary of 32 bits is one for either sign. */
  private typed(values: readonly number[]): number[] {
    return this.within(
      values.map((each) => (this.type.bits === 32 ? wrapTo(this.type, each) : each)),
    );
  }
}
