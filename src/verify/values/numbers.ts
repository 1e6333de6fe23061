// What the domains of single numbers share. Their values are in order, so they can be counted through.
import { mustBe } from '../../core/describe';
import type { Cells, Scalar, ValueType } from '../../core/value-types';
import type { Block } from './block';
import { isScalar, showScalar } from './domain';
import type { Constants, Domain, Relation, Stretch, Value } from './domain';
import type { Random } from './random';

export abstract class Numbers<T extends Scalar = Scalar> implements Domain<T> {
  readonly isWhole: boolean;

  constructor(
    readonly type: ValueType,
    readonly min = type.min as T,
    readonly max = type.max as T,
  ) {
    this.isWhole = min === type.min && max === type.max;
  }

  abstract get size(): number;
  abstract between(min: T, max: T): Numbers<T>;
  /** The values are numbered from 0, in order. */
  abstract indexOf(value: T): number;
  abstract valueAt(index: number): T;
  /** Fills one stretch of any typed array of this type. */
  abstract fill(cells: Cells, from: number, stretch: Stretch): void;
  abstract parse(what: string, text: string): T;
  abstract small(reach: number): T[];
  abstract limits(): T[];
  abstract boundaries(): T[];
  abstract fit(value: Scalar): T;
  abstract random(random: Random): T;
  abstract smaller(value: T): Iterable<T>;
  abstract relatedTo(random: Random, relation: Relation, other: Scalar): T;

  get terms(): string | undefined {
    return this.isWhole ? undefined : `${this.show(this.min)}..${this.show(this.max)}`;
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

  /** Beside an array, a number is often a place in it. */
  partner(random: Random, relation: Relation, other: Value): T {
    return this.relatedTo(random, relation, isScalar(other) ? other : other.length);
  }

  suggested(random: Random, { numbers }: Constants): T {
    if (numbers.length === 0) return this.random(random);
    const constant = random.pick(numbers);
    return random.oneIn(2)
      ? this.fit(constant)
      : this.relatedTo(random, 'related operands', constant);
  }

  sweep(block: Block, column: number, from: number, stretch: Stretch): void {
    this.fill(block.column(column), from, stretch);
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

  /** Those that it holds, each once. */
  protected within(values: readonly T[]): T[] {
    const held = values.filter((value) => this.holds(value));
    return [...new Map(held.map((value) => [this.show(value), value])).values()];
  }
}

/** For an operand of a function whose inputs can be counted. */
export function asNumbers(domain: Domain | undefined): Numbers {
  if (domain instanceof Numbers) return domain as Numbers;
  throw new TypeError('only single numbers can be counted through');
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
  const plain = text.replace(
    /^([+-]?\d+)\.?(\d*)e\+?(\d\d?)$/i,
    (whole, head: string, fraction: string, zeros: string) =>
      fraction.length > Number(zeros) ? whole : head + fraction.padEnd(Number(zeros), '0'),
  );
  const [, sign, digits] = /^([+-]?)(\d{1,40}|0x[\da-f]{1,40})n?$/i.exec(plain) ?? [];
  const value = digits === undefined ? undefined : (sign === '-' ? -1n : 1n) * BigInt(digits);
  if (value !== undefined && value >= min && value <= max) return value;
  throw new RangeError(mustBe(what, `${noun} from ${min} to ${max}`, text));
}

/** 0, then ever closer to `value`. */
export function* towards(value: bigint): Generator<bigint> {
  yield* [1n, -1n, 2n, -2n, -value];
  for (let step = value; step !== 0n; step /= 2n) yield value - step;
}
