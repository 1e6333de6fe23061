// What arrays and text share: each is a sequence of elements, with a length in some range.
import type { Cells, Scalar, ValueType } from '../../core/value-types';
import { LARGEST_SIZE } from '../../toolchain/lengths';
import type { Block } from './block';
import { INTERESTING_WORDS } from './characters';
import { range } from './corners';
import type { Corners, Domain, Extent, Lengths, Origin } from './domain';
import { parseInteger } from './numbers';
import type { Numbers } from './numbers';
import { Random } from './random';
import { shorter } from './shorter';
import { isScalar } from './value';
import type { Value } from './value';
import type { Chunk } from './words';

/** One past 65,536, where a length of 16 bits has run out. */
export const USUAL_MOST = 2 ** 16 + 1;

/** An array also gets one case of this length, which is too long to spread into a JavaScript call. */
export const LONGEST_ARRAY = 2 ** 17 + 1;

const BRACKETS = ['()', '[]', '{}', '<>'];

/** An `é`, which takes two bytes in UTF-8 and one unit in UTF-16. */
const ACCENTED = 0xe9;

/** Each length up to this is a case. Most hashes work in blocks of this size or less. */
const SHORT = 64;

/** Elements are made, and read, one by one only up to here. A longer sequence repeats its start. */
export const MOST_HANDLED = 2 ** 18 - 5;

/** Nobody reads a longer sequence, so only its length is shrunk. */
const MOST_WEIGHED = 2 ** 12;

/** A list of interesting values has about this many elements in all, so it has fewer values if they are long. */
const LIST_ELEMENTS = 2 ** 24;

/** Some elements, and the length that they are to be repeated to. */
type Pattern = readonly [elements: readonly Scalar[], length?: number];

/** Adds one element, or the bytes of one character. */
export type Style = (elements: Scalar[]) => unknown;

function times(length: number, make: (i: number) => Scalar): Scalar[] {
  const all: Scalar[] = [];
  for (let i = 0; i < Math.min(length, MOST_HANDLED); i++) all.push(make(i));
  return all;
}

export abstract class Sequences<T extends Cells | string = Cells | string> implements Domain<T> {
  readonly type: ValueType;

  constructor(
    readonly element: Numbers,
    readonly lengths: Lengths,
  ) {
    this.type = element.type;
  }

  protected abstract readonly isText: boolean;
  abstract parse(what: string, text: string): T;
  abstract show(value: T): string;
  abstract sweep(block: Block, column: number, from: number, chunk: Chunk): void;
  protected abstract decode(bytes: Buffer): T;
  /** Only the first `MOST_HANDLED` of a longer value. */
  protected abstract elementsOf(value: T): Scalar[];
  /** Makes a value of these elements, repeated to this length. */
  protected abstract pack(elements: readonly Scalar[], length?: number): T;
  /** Picks one style of elements, such as digits. Faults show more often in those than in uniform elements. */
  protected abstract style(random: Random): Style;

  get extent(): Extent {
    const { lengths, isText } = this;
    const element = this.element.extent;
    const parts = [
      element.rangeText && `elements ${element.rangeText}`,
      lengths.isNarrowed && `length ${lengths.least}..${lengths.most}`,
    ];
    const rangeText = parts.filter(Boolean).join(' and ') || undefined;
    return { ...element, size: Infinity, rangeText, lengths, isText };
  }

  /** Whether its elements may be characters. */
  private get holdsWords(): boolean {
    return this.isText || this.type.bits === 8;
  }

  /** Whether it holds the value as any value of its type, so that the elements need no look. */
  private isUnrestricted({ length }: T): boolean {
    const { least, limit = least, isNarrowed } = this.lengths;
    const { rangeText, type } = this.element.extent;
    return !isNarrowed && !rangeText && type.bits > 1 && length >= least && length <= limit;
  }

  fromBytes(bytes: Buffer): T {
    const value = this.decode(bytes);
    // Floats are always fitted, which leaves only the one NaN.
    return this.isUnrestricted(value) && this.type.kind !== 'float' ? value : this.fit(value);
  }

  holds(value: T): boolean {
    if (value.length > MOST_WEIGHED && this.isUnrestricted(value)) return true;
    const elements = this.elementsOf(value);
    return (
      (this.clamp(elements.length) === elements.length || elements.length === MOST_HANDLED) &&
      elements.every((each) => this.element.holds(each))
    );
  }

  narrowed(what: string, low: string, high: string, isLength = false): this {
    if (!isLength) return this.with(this.element.narrowed(what, low, high), this.lengths);
    const limit = Math.min(this.lengths.limit ?? 0, LARGEST_SIZE);
    const bounds = { name: 'int32', min: 0, max: limit } as const;
    const [least = 0, most = 0] = [low, high].map((text) =>
      Number(parseInteger(what, text, bounds, 'a length')),
    );
    if (least > most) throw new RangeError(`${what} is empty: the lower bound comes first`);
    return this.with(this.element, { ...this.lengths, least, most, isNarrowed: true });
  }

  /** A domain of the same class. */
  private with(element: Numbers, lengths: Lengths): this {
    return Reflect.construct(this.constructor, [element, lengths]) as this;
  }

  /** The nearest value that it holds. One that is too short is repeated. */
  private of(elements: readonly Scalar[], length = this.clamp(elements.length)): T {
    const fitted = new Array<Scalar>(Math.min(length, elements.length || 1, MOST_HANDLED));
    for (let i = 0; i < fitted.length; i++) fitted[i] = this.element.fit(elements[i] ?? 0);
    return this.pack(fitted, length);
  }

  corners(kind: Corners): T[] {
    if (kind === 'limits') return this.limits();
    if (kind === 'boundaries') return this.boundaries();
    const some = this.element.corners(Math.min(kind, 3));
    return this.listOf([[], ...some.map((each) => [each]), [1, 2, 3]].map((each) => [each]));
  }

  private limits(): T[] {
    const [{ min, max }, random] = [this.element, new Random(0)];
    const runs = [1, 4, 16, 17].flatMap((length) => [
      times(length, () => min),
      times(length, () => max),
    ]);
    // An array may be one long number, such as a key, with either end first.
    const zeros = times(Math.max(0, this.clamp(16) - 1), () => 0);
    const small = [
      [1, ...zeros],
      [2, ...zeros],
      [...zeros, 1],
    ];
    const styled = [this.styled(random, 7), this.styled(random, SHORT + 3)];
    return this.listOf([[], ...runs, ...small, ...styled].map((each) => [each]));
  }

  private boundaries(): T[] {
    const { element, lengths } = this;
    const random = new Random(0);
    const around = (bits: number): number[] => [-1, 0, 1].map((step) => (1 << bits) + step);
    const most = lengths.isNarrowed ? lengths.most : Math.min(lengths.most, USUAL_MOST);
    const long = range(7, 24)
      .flatMap(around)
      .map((each) => Math.min(each, most));
    const all = new Set([...range(0, SHORT), ...long, most - 1].map((each) => this.clamp(each)));
    const alphabet = times(26, (i) => 97 + i);
    const fills = (length: number): Pattern[] =>
      [[element.min], [element.max], times(length, () => element.draw(random)), alphabet].map(
        (elements) => [elements, length],
      );
    const repeated = range(2, 10)
      .flatMap(around)
      .flatMap((count) => [
        times(count, () => ACCENTED),
        ...BRACKETS.map((pair) => times(2 * count, (i) => pair.charCodeAt(Number(i >= count)))),
      ]);
    const words = this.holdsWords
      ? [...INTERESTING_WORDS.map((word) => [...Buffer.from(word)]), ...repeated]
      : [];
    const singles = [...element.corners('boundaries'), ...element.corners(255)];
    return this.listOf([
      ...singles.flatMap((each): Pattern[] => [[[each]], [[97, each, 98]]]),
      ...words.map((word): Pattern => [word]),
      ...[...all].flatMap(fills),
      [[element.max], lengths.most],
    ]);
  }

  /** A number is the seed of a short sequence. */
  fit(value: Value, length?: number): T {
    if (!isScalar(value)) return this.of(this.elementsOf(value as T), length);
    const random = new Random(Number(value) | 0);
    return this.of(times(random.between(2, 12), () => this.element.draw(random)));
  }

  draw(random: Random, origin?: Origin): T {
    if (origin && 'other' in origin && origin.relation !== 'independent magnitudes')
      return this.partner(random, origin.other);
    const length = this.someLength(random);
    return this.of(this.styled(random, length), length);
  }

  /** Two sequences are often compared, and a number is often looked for in one. */
  private partner(random: Random, other: Value): T {
    const isAlike = !isScalar(other) && (typeof other === 'string') === this.isText;
    const elements = this.elementsOf(isAlike ? (other as T) : this.draw(random));
    const added = isScalar(other) ? [other] : this.styled(random, random.between(0, 1));
    const at = random.between(0, elements.length);
    const removed = random.pick([0, 1, elements.length]);
    return this.of(elements.toSpliced(at, removed, ...added));
  }

  /** Shorter first, and then smaller elements. */
  weight(value: T): bigint {
    if (value.length > MOST_WEIGHED) return BigInt(value.length) << 100n;
    const elements = this.elementsOf(value);
    const start = BigInt(elements.length) << 100n;
    return elements.reduce<bigint>((sum, each) => sum + this.element.weight(each), start);
  }

  *smaller(value: T): Generator<T> {
    for (const elements of shorter(this.elementsOf(value), this.element)) {
      if (elements.length >= this.lengths.least) yield this.pack(elements);
    }
  }

  /** Makes the values. If the long ones would take too much memory, only every so many are made, and always the last. */
  private listOf(patterns: readonly Pattern[]): T[] {
    const lengths = patterns.map(([elements, length]) => length ?? this.clamp(elements.length));
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const stride = Math.ceil(Math.min(total / LIST_ELEMENTS, patterns.length / 3));
    return patterns.flatMap(([elements], i) => {
      const length = lengths[i] as number;
      const isKept = length <= SHORT || (patterns.length - 1 - i) % stride === 0;
      return isKept ? [this.of(elements, length)] : [];
    });
  }

  protected clamp(length: number): number {
    return Math.max(this.lengths.least, Math.min(length, this.lengths.most));
  }

  /** How long the sequences of one chunk, or one case, may be. Most are short. */
  protected someReach(random: Random): number {
    return random.oneIn(256) ? 1024 : random.pick([4, 8, 16, 16, 32, 40, SHORT + 8]);
  }

  protected someLength(random: Random, reach = this.someReach(random)): number {
    const { least, most } = this.lengths;
    return random.between(least, Math.min(least + reach, most));
  }

  protected styled(random: Random, length: number): Scalar[] {
    const elements: Scalar[] = [];
    const add = this.style(random);
    const count = Math.min(length, MOST_HANDLED);
    while (elements.length < count) add(elements);
    return elements.length > count ? elements.slice(0, count) : elements;
  }
}
