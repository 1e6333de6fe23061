// `float` and `double`. All NaNs are one value, which a range leaves out.
import { mustBe } from '../../core/describe';
import type { Cells, Scalar } from '../../core/value-types';
import { range } from './corners';
import type { Constants, Corners, Relation } from './domain';
import { floatAt, ordinalOf, roundTo, twoTo } from './float-order';
import { Numbers } from './numbers';
import type { Random } from './random';
import { countedAt, fillWords, CHUNK, wordsOf } from './words';
import type { Chunk } from './words';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$|^[+-]?Infinity$|^NaN$/;

const bothSigns = (values: readonly number[]): number[] => values.flatMap((each) => [each, -each]);

/** Each is also taken with both signs, and with the float on either side of it. */
const LANDMARKS = [
  ...[0, 0.5, 1.5, 2.5, 3], // where ways of rounding differ
  ...[0.1, 0.3, 1 / 3], // which no float holds exactly
  ...[10, 100, 255, 180, 360], // common scales and angles
  ...[1e-7, 1e9, 1e15, 1e21, Infinity], // where the text of a number changes its form
  ...[Math.PI / 4, Math.PI / 2, Math.PI, 2 * Math.PI, Math.E, Math.LN2, Math.SQRT2],
  ...[-1022, -537, -149, -126, -75, -53, -52, -24, -23, -2, 0, 1, 7, 8, 15, 16].map(twoTo),
  ...[23, 24, 31, 32, 52, 53, 63, 64, 127, 128, 512, 1023].map(twoTo), // where integers and types end
  ...[twoTo(22) + 0.5, twoTo(31) - 0.5, twoTo(51) + 0.5], // the last halves
  ...[88.72284, 709.782712893384, 745.1332191019411], // where `exp` overflows and underflows
];

/** What code multiplies by before it rounds, as for fixed point, decimals and samples. */
const SCALES = [
  ...range(0, 32).map(twoTo),
  ...[10, 100, 1000, 1e4, 1e5, 1e6, 1e7, 1e9, 60, 127, 255, 32_767, 65_535],
];

const WORD = twoTo(-32);

/** From 0 up to 1, with every bit of a double random. */
const fraction = (high: number, low: number): number =>
  ((high >>> 0) + (((low >>> 11) << 11) >>> 0) * WORD) * WORD;

const scratch = new Int32Array(2 * CHUNK);

export class Floats extends Numbers<number> {
  private readonly first = ordinalOf(this.type, this.min);
  private readonly ordered = ordinalOf(this.type, this.max) - this.first + 1n;
  private readonly landmarks = bothSigns(LANDMARKS).flatMap((each) =>
    [0, -1, 1].map((steps) => this.stepped(each, steps)),
  );
  readonly size = Number(this.ordered) + (this.isFull ? 1 : 0); // the one more is NaN

  override holds(value: number): boolean {
    if (this.isFull) return true;
    const isOtherZero =
      value === 0 && (Object.is(value, -0) ? this.first >= 0n : Object.is(this.max, -0));
    return super.holds(value) && !isOtherZero;
  }

  between(min: number, max: number): Floats {
    return Object.is(min, 0) && Object.is(max, -0)
      ? new Floats(this.type, max, min)
      : new Floats(this.type, min, max);
  }

  indexOf(value: number): number {
    return Number(Number.isNaN(value) ? this.ordered : ordinalOf(this.type, value) - this.first);
  }

  valueAt(index: number): number {
    return index < this.ordered ? floatAt(this.type, this.first + BigInt(index)) : NaN;
  }

  parse(what: string, text: string): number {
    const value = roundTo(this.type, Number(text));
    if (DECIMAL.test(text) && (Number.isFinite(value) || !/\d/.test(text))) return value;
    throw new RangeError(
      mustBe(what, `a ${this.type.name}, such as 0.1, -0, NaN or Infinity`, text),
    );
  }

  /** With the fewest digits that give the same float. */
  override show(value: number): string {
    if (this.type.bits === 64 || !Number.isFinite(value) || value === 0) return super.show(value);
    const forms = range(1, 9).map((digits) => Number(value.toPrecision(digits)));
    return String(forms.find((each) => Math.fround(each) === value));
  }

  corners(kind: Corners): number[] {
    if (typeof kind === 'number')
      return this.within(range(-kind, kind).map((each) => each * (kind > 8 ? 0.25 : 0.5)));
    const { min, max } = this;
    const inside = [this.stepped(min, 1), this.stepped(max, -1), this.stepped(0, 1)];
    const limits = [0, -0, 1, -1, 0.5, max, min, ...inside, NaN];
    return this.within(kind === 'limits' ? limits : [...this.landmarks, ...limits]);
  }

  fit(value: Scalar): number {
    // A NaN from the search may have any bits, and the two sides need not keep those alike.
    const typed = Number.isNaN(value) ? NaN : roundTo(this.type, Number(value));
    if (this.holds(typed)) return typed;
    const mixed = BigInt.asUintN(64, ordinalOf(this.type, typed || 1) * 0x9e3779b97f4a7c15n);
    const share = Number(mixed) * WORD * WORD;
    const even = roundTo(this.type, this.min * (1 - share) + this.max * share);
    return Number.isFinite(even) && this.holds(even)
      ? even
      : floatAt(this.type, this.first + (mixed % this.ordered));
  }

  protected any(random: Random): number {
    const share = fraction(random.int32(), random.int32());
    switch (random.between(0, 8)) {
      case 0:
        return this.fit(this.stepped(random.pick(this.landmarks), random.between(-3, 3)));
      case 1: {
        // Of any exponent. `share` has too few bits to reach each double, so a few steps are added.
        const index =
          BigInt(Math.floor(share * Number(this.ordered))) + BigInt(random.between(0, 4095));
        return floatAt(this.type, this.first + (index % this.ordered));
      }
      case 2: // a whole number or a half, or the float beside it
        return this.fit(
          this.stepped(random.operand() / random.pick([1, 2]), random.pick([0, 0, 1, -1])),
        );
      case 3: // a short decimal, as people type
        return this.fit(random.sized(20) / random.pick([10, 100, 1000, 10_000]));
      case 4:
        return this.tie(random, random.pick(SCALES));
      case 5:
        return this.fit(2 * share - 1);
      default:
        return this.fit(random.sign() * share * twoTo(random.between(-12, random.pick([12, 66]))));
    }
  }

  /** The code may multiply or divide by a constant before it rounds, so that is also tried as a scale. */
  protected override nearConstant(random: Random, constants: Constants): number {
    if (!random.oneIn(3)) return super.nearConstant(random, constants);
    const constant = Number(random.pick(constants.numbers));
    return this.tie(random, random.oneIn(4) ? 1 / constant : constant);
  }

  relatedTo(random: Random, relation: Relation, scalar: Scalar): number {
    const [other, landmark] = [Number(scalar), random.pick(this.landmarks)];
    const exact = {
      'independent magnitudes': this.any(random),
      'related operands': random.sign() * other,
      'a sum next to a limit': landmark - other,
      'a product next to a limit': landmark / other,
      'an operand next to a multiple of another': (other * random.sized(8)) / 2,
    }[relation];
    return this.fit(this.stepped(exact, random.nudge()));
  }

  /** Random bits would give almost nothing but huge and tiny numbers, so most chunks keep to one scale. */
  fill(cells: Cells, from: number, { random, isUniform, position }: Chunk): void {
    const size = this.type.bits / 32;
    if (position !== undefined) {
      const [first, flip] = countedAt(position);
      for (let i = 0; i < CHUNK; i++) cells[from + i] = ((first + i) ^ flip) / 4;
    } else if (isUniform && this.isFull && random.oneIn(2)) {
      fillWords(wordsOf(cells), from * size, CHUNK * size, random);
      for (let row = from; row < from + CHUNK; row++)
        if (Number.isNaN(cells[row])) cells[row] = NaN;
    } else if (!isUniform && random.oneIn(3)) {
      const [scale, shift] = [random.pick(SCALES), random.between(0, 28)];
      fillWords(scratch, 0, CHUNK, random);
      for (let i = 0; i < CHUNK; i++)
        cells[from + i] = (((scratch[i] as number) >> shift) + 0.5) / scale;
    } else {
      const scale = twoTo(isUniform ? random.between(0, 10) : random.between(-30, 66));
      const isEven = isUniform && Number.isFinite(this.max - this.min);
      const [least, span] = isEven ? [this.min, this.max - this.min] : [-scale, 2 * scale];
      fillWords(scratch, 0, 2 * CHUNK, random);
      for (let i = 0; i < CHUNK; i++)
        cells[from + i] =
          least + span * fraction(scratch[2 * i] as number, scratch[2 * i + 1] as number);
    }
    for (let row = from; row < from + CHUNK && !this.isFull; row++) {
      const value = cells[row] as number;
      if (!this.holds(value)) cells[row] = this.holds(-value) ? -value : this.inside(value, random);
    }
  }

  /** Writes the bits of a `float` directly. They are its ordinal, with all but the sign bit flipped if that is negative. */
  override count(cells: Cells, from: number, to: number, first: number): void {
    if (this.type.bits === 64 || first + to - from > this.ordered) {
      super.count(cells, from, to, first);
      return;
    }
    const [words, offset] = [wordsOf(cells), (Number(this.first) + first - from) | 0];
    for (let row = from; row < to; row++)
      words[row] = (offset + row) ^ (((offset + row) >> 31) >>> 1);
  }

  /** Fewer digits first, then smaller magnitudes. NaN and the infinities come last. */
  override weight(value: number): bigint {
    const length = Number.isFinite(value) ? this.show(Math.abs(value)).length : 30;
    const ordinal = ordinalOf(this.type, Number.isNaN(value) ? Infinity : value);
    return (BigInt(length) << 66n) + (ordinal < 0n ? 2n * ~ordinal + 1n : 2n * ordinal);
  }

  smaller(value: number): number[] {
    const shorter = range(1, 16).map((digits) => Number(value.toPrecision(digits)));
    const scaled = [2, 10, 1e3, 1e10, 1e50].flatMap((factor) => [value / factor, value * factor]);
    const simple = [0, -0, ...bothSigns([1, 2, 3, 0.5, 1.5, 0.1])];
    const parts = [-value, value % 1, value % 2, Math.trunc(value)];
    const all = [...simple, ...parts, ...shorter, ...scaled, this.min, this.max];
    return all.map((each) => roundTo(this.type, each));
  }

  /** Halfway between two integers once it is scaled, which is where ways of rounding differ. */
  private tie(random: Random, scale: number): number {
    const ordinary = this.fit(random.int32() / twoTo(31));
    const whole = random.oneIn(2) ? random.sized() : Math.floor(scale * ordinary);
    return this.fit((whole + 0.5) / scale);
  }

  /** A quick stand-in for a swept value that is outside the range. */
  private inside(value: number, random: Random): number {
    const share = fraction(random.int32(), random.int32());
    const even = roundTo(this.type, this.min + (this.max - this.min) * share);
    return Number.isFinite(even) && this.holds(even) ? even : this.fit(value);
  }

  /** The float so many steps on. Past an infinity lies NaN. */
  private stepped(value: number, steps: number): number {
    const typed = roundTo(this.type, value);
    if (steps === 0 || Number.isNaN(typed)) return typed;
    const next = floatAt(this.type, ordinalOf(this.type, typed) + BigInt(steps));
    return Number.isNaN(next) ? NaN : next;
  }
}
