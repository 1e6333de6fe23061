// What the domains of single numbers share. Their values are in order, so they can be counted through.
import { mustBe } from '../../core/describe';
import type { Cells, Scalar, ValueType } from '../../core/value-types';
import type { Block } from './block';
import type { Constants, Corners, Domain, Extent, Origin, Relation } from './domain';
import type { Random } from './random';
import { cellsIn, isScalar, showScalar } from './value';
import type { Chunk } from './words';

export abstract class Numbers<T extends Scalar = Scalar> implements Domain<T> {
  /** Whether it has every value of its type. */
  readonly isFull: boolean;
  abstract readonly size: number;

  constructor(
    readonly type: ValueType,
    readonly min = type.min as T,
    readonly max = type.max as T,
  ) {
    this.isFull = min === type.min && max === type.max;
  }

  abstract between(min: T, max: T): Numbers<T>;
  /** The values are numbered from 0, in order. */
  abstract indexOf(value: T): number;
  abstract valueAt(index: number): T;
  /** Fills one chunk of any typed array of this type. */
  abstract fill(cells: Cells, from: number, chunk: Chunk): void;
  abstract parse(what: string, text: string): T;
  abstract corners(kind: Corners): T[];
  abstract fit(value: Scalar): T;
  abstract smaller(value: T): Iterable<T>;
  abstract relatedTo(random: Random, relation: Relation, other: Scalar): T;
  protected abstract any(random: Random): T;

  get extent(): Extent {
    const { type, min, max, size } = this;
    const rangeText = this.isFull ? undefined : `${this.show(min)}..${this.show(max)}`;
    return { type, min, max, size, rangeText };
  }

  holds(value: T): boolean {
    return value >= this.min && value <= this.max;
  }

  show(value: T): string {
    return showScalar(value);
  }

  narrowed(what: string, low: string, high: string): Numbers<T> {
    const [min, max] = [this.parse(what, low), this.parse(what, high)];
    if (min <= max) return this.between(min, max);
    throw new RangeError(`${what} is empty: the lower bound comes first`);
  }

  fromBytes(bytes: Buffer): T {
    return this.fit(cellsIn(this.type, bytes)[0] as Scalar);
  }

  draw(random: Random, origin?: Origin): T {
    if (origin && 'other' in origin) {
      // Beside an array, a number is often an index into it.
      const { other, relation } = origin;
      return this.relatedTo(random, relation, isScalar(other) ? other : other.length);
    }
    const hasConstants = origin && 'constants' in origin && origin.constants.numbers.length > 0;
    return hasConstants ? this.nearConstant(random, origin.constants) : this.any(random);
  }

  sweep(block: Block, column: number, from: number, chunk: Chunk): void {
    this.fill(block.column(column), from, chunk);
  }

  /** Fills the rows with the values that are numbered from `first` on. */
  count(cells: Cells, from: number, to: number, first: number): void {
    for (let row = from; row < to; row++) cells[row] = this.valueAt(first + row - from);
  }

  /** Smaller magnitudes first, and positive before negative. */
  weight(value: T): bigint {
    const twice = 2n * BigInt(value);
    return twice < 0n ? 1n - twice : twice;
  }

  protected nearConstant(random: Random, { numbers }: Constants): T {
    const constant = random.pick(numbers);
    return random.oneIn(2)
      ? this.fit(constant)
      : this.relatedTo(random, 'related operands', constant);
  }

  /** Those of the values that it holds, each once. */
  protected within(values: readonly T[]): T[] {
    const held = values.filter((value) => this.holds(value));
    return [...new Map(held.map((value) => [this.show(value), value])).values()];
  }
}

/** Decimal, hexadecimal or with an exponent, and within the type. */
export function parseInteger(
  what: string,
  text: string,
  { name, min, max }: Pick<ValueType, 'name' | 'min' | 'max'>,
  noun = 'an integer',
): bigint {
  const named = name === 'bool' ? ['false', 'true'].indexOf(text) : -1;
  if (named >= 0) return BigInt(named);
  const [, head = '', fraction = '', zeros = ''] =
    /^([+-]?\d+)\.?(\d*)e\+?(\d\d?)$/i.exec(text) ?? [];
  const isShifted = zeros !== '' && fraction.length <= Number(zeros);
  const plain = isShifted ? head + fraction.padEnd(Number(zeros), '0') : text;
  const [, sign, digits] = /^([+-]?)(\d{1,40}|0x[\da-f]{1,40})n?$/i.exec(plain) ?? [];
  const value = digits === undefined ? undefined : (sign === '-' ? -1n : 1n) * BigInt(digits);
  if (value !== undefined && value >= min && value <= max) return value;
  throw new RangeError(mustBe(what, `${noun} from ${min} to ${max}`, text));
}
