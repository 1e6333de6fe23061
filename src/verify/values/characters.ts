// The characters of text, as code points, and the kinds of text that code treats specially.
import { TYPES } from '../../core/value-types';
import type { Scalar } from '../../core/value-types';
import { mustBe } from '../../core/describe';
import type { Corners, Extent } from './domain';
import { Integers } from './integers';
import type { Random } from './random';

const LAST = 0x10ffff;

export const codePointsOf = (text: string): number[] =>
  Array.from(text, (each) => each.codePointAt(0) as number);

/** The ends of UTF-8's lengths, odd spaces and digits, and letters that change length with their case. */
const BEYOND_ASCII = codePointsOf(
  '\x80\x85\xa0\xb2\xdf\xe9\xff\u0100\u0130\u0301\u0416\u0663\u07ff\u0800\u2003\u2028\u20ac\u212a' +
    '\u4e2d\ud7ff\ue000\ufeff\uff11\ufffd\uffff\u{10000}\u{1f600}\u{10ffff}',
);

const ALPHABETS = [
  '0123456789',
  '0123456789+-.eExX _',
  '0123456789abcdefABCDEF',
  'abcxyzABCXYZ019_- ',
  'ab1 \t\n\r\v\f\x1c\x1f',
  'a0"\'\\%&<>{}[]()/.,:;=#$*?@`|~^!+-',
].map(codePointsOf);

const NUMERALS = [7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n, 64n]
  .flatMap((bits) => [-1n, 0n, 1n].map((step) => 2n ** bits + step))
  .flatMap((each) => [`${each}`, `-${each}`, each.toString(16), `0x${each.toString(16)}`]);

/** Words that a port's built-in parsers and lookups may accept where the C does not, or the other way round. */
export const INTERESTING_WORDS = [
  ...NUMERALS,
  ...'-0 +1 --1 007 0x 0b1 0o7 1. .5 1.5 1e3 1e999 1_0 1,0 1a NaN nan inf Infinity null true None'.split(
    ' ',
  ),
  ...[' 1', '1 ', '1\n', 'a\r\nb', '9'.repeat(25), '0'.repeat(25) + '1', '$&', '%s'],
  ...'constructor __proto__ toString valueOf length'.split(' '),
];

/** Makes the code points of one kind of text: any ASCII, one alphabet, a few characters, or a mix. */
export function textStyle(random: Random): () => number {
  const printable = (): number => random.between(32, 126);
  const foreign = (): number =>
    random.oneIn(2)
      ? random.pick(BEYOND_ASCII)
      : random.between(128, random.pick([0x7ff, 0xd7ff, LAST]));
  const alphabet = random.pick(ALPHABETS);
  const few = [random.pick(alphabet), random.pick(alphabet), printable()];
  return random.pick([
    printable,
    () => random.between(1, 127),
    () => random.pick(alphabet),
    () => random.pick(alphabet),
    () => random.pick(few),
    () => (random.oneIn(4) ? foreign() : random.pick(alphabet)),
    () => (random.oneIn(2) ? foreign() : printable()),
  ]);
}

/** A character that a sloppy check might accept in place of this one, such as its other case. */
export function characterNear(random: Random, point: number): string {
  const isDigit = point >= 48 && point <= 57;
  const [otherCase, fullWidth, arabic] = [
    point ^ 32,
    point + 0xfee0,
    isDigit ? point + 0x630 : point,
  ];
  const others = [point + random.sign(), otherCase, fullWidth, arabic];
  const pool = random.pick([
    others,
    codePointsOf('0123456789'),
    codePointsOf('\n\r\t +-'),
    BEYOND_ASCII,
    random.pick(ALPHABETS),
  ]);
  return String.fromCodePoint(Math.min(Math.max(1, random.pick(pool)), LAST));
}

export const isSurrogate = (value: Scalar): boolean => value >= 0xd800 && value <= 0xdfff;

export class Characters extends Integers {
  constructor(min = 1, max = LAST) {
    super(TYPES.int32, min, max);
  }

  override get extent(): Extent {
    return { ...super.extent, ...(this.size === LAST && { rangeText: undefined }) };
  }

  override holds(value: number): boolean {
    return super.holds(value) && !isSurrogate(value);
  }

  /** Text has no NUL, so a range from 0 starts at 1. */
  override between(min: number, max: number): Characters {
    if (min >= 0 && max >= 1 && max <= LAST && !isSurrogate(min) && !isSurrogate(max))
      return new Characters(Math.max(min, 1), max);
    throw new RangeError(
      mustBe('a range of text', `code points from 1 to ${LAST}`, `${min}..${max}`),
    );
  }

  override corners(kind: Corners): Scalar[] {
    if (kind !== 'boundaries') return super.corners(kind);
    return this.within([...BEYOND_ASCII, this.min, this.max]);
  }

  override fit(value: Scalar): Scalar {
    const fitted = super.fit(value);
    return isSurrogate(fitted) ? this.min : fitted;
  }

  protected override any(random: Random): Scalar {
    return this.fit(random.oneIn(8) ? random.pick(BEYOND_ASCII) : random.between(32, 126));
  }

  /** An `a` reads best, and a control character worse than any other ASCII. */
  override weight(value: number): bigint {
    return BigInt(value === 97 ? 0 : value > 32 && value < 127 ? value : value + 128);
  }

  override smaller(value: number): Scalar[] {
    return [97, 48, 65, 32, 0xe9, ...super.smaller(value)];
  }
}
