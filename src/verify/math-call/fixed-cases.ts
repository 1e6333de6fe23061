// The cases of every run on a math_call, whatever the seed. The best known come first, to be reported first.
import { arityOf, MathFunc } from '../../core/functions';
import type { Case } from '../functions/call';
import type { MathCallCatalogue } from './catalogue';
import { INT_MAX, INT_MIN, BOUNDARIES, EXTREMES, powerOfTwo, range } from '../values/corners';

const { ADD, SUB, MULT, SLOPE } = MathFunc;
const FUNCS = [ADD, SUB, MULT, SLOPE];
const TWO = [5, 3];
const FOUR = [1, 2, 3, 8];

const WELL_KNOWN: readonly Case[] = [
  { func: ADD, args: [2, 3], why: 'the plainest call' },
  { func: ADD, args: [INT_MAX, 1], why: 'one past the largest int32' },
  { func: SUB, args: [0, INT_MIN], why: 'INT_MIN has no negation' },
  { func: MULT, args: [46341, 46341], why: 'the smallest square that overflows' },
  { func: MULT, args: [0, -1], why: 'gives -0 in floating point' },
  { func: MULT, args: [94906267, 94906267], why: 'an odd product past 2^53' },
  { func: SLOPE, args: [0, 0, 2, -1], why: 'truncating and rounding down part ways' },
  { func: SLOPE, args: [0, 0, -1, INT_MIN], why: 'INT_MIN / -1 traps on x86' },
  { func: SLOPE, args: [0, -1, 2, INT_MAX], why: 'the rise needs 33 bits' },
  { func: SLOPE, args: [0, 0, 0, 1], why: 'a vertical line' },
];

function* wrongCalls(end: number): Generator<Case> {
  for (const func of FUNCS) {
    const wrong = arityOf(func) === 2 ? [FOUR, [0, 0, 0, 0], [5, 3, 0, 0]] : [TWO, [0, 0], [1, 1]];
    for (const args of wrong) yield { func, args, why: "another function's argc" };
  }
  const cut = range(2, 31).flatMap((bits) =>
    FUNCS.flatMap((func) => [(func + powerOfTwo(bits)) | 0, func - powerOfTwo(bits)]),
  );
  const ids: [number[], string][] = [
    [range(end, end + 16), 'an id just past the table'],
    [range(-20, -1).reverse(), 'a negative id'],
    [cut, 'an id that is valid once its high bits are cut'],
    [[127, 255, 32767, 65535, INT_MAX], 'an id at the limit of a type'],
  ];
  for (const [funcs, why] of ids) {
    for (const func of funcs) for (const args of [TWO, FOUR]) yield { func, args, why };
  }
}

/** For SLOPE, a pair is a rise and a run from the origin. */
function* crossed(left: readonly number[], right: readonly number[], why: string): Generator<Case> {
  for (const a of left) {
    for (const b of right) {
      for (const func of [ADD, SUB, MULT]) yield { func, args: [a, b], why };
      yield { func: SLOPE, args: [0, 0, b, a], why };
    }
  }
}

function* allPoints(values: readonly number[], why: string): Generator<Case> {
  const points = values.flatMap((x) => values.map((y) => [x, y]));
  for (const from of points) {
    for (const to of points) yield { func: SLOPE, args: [...from, ...to], why };
  }
}

/** `end` is the first id past the table. */
export function fixedCases(end: number): Iterable<Case>[] {
  const tenBits = 'every operand of up to ten bits';
  return [
    WELL_KNOWN,
    wrongCalls(end),
    allPoints([0, 1, -1, 2, -2, 3, -3], 'all small points'),
    crossed(range(-24, 24), range(-24, 24), 'all small operands'),
    allPoints(EXTREMES, 'points at the limits'),
    crossed(BOUNDARIES, BOUNDARIES, 'boundary values crossed'),
    crossed(range(-1024, 1024), [7], tenBits),
    crossed([1_000_003], range(-1024, 1024), tenBits),
    range(-1024, 1024).flatMap((value) => [...crossed([value], [value], tenBits)]),
  ];
}

/** What only C can be asked, and only `--strict` asks. */
export function* misuseCases({ funcs, end }: MathCallCatalogue): Generator<Case> {
  for (const { id: func, operands } of [...funcs, { id: end, operands: TWO }]) {
    const args = operands.length === 4 ? FOUR : TWO;
    yield { func, args, misuse: 'arg=NULL', why: 'a null pointer' };
    yield { func, args, misuse: 'res=NULL', why: 'a null pointer' };
    for (const argc of [3, 1, 0, 5, 6, 8, -1, -2, -4, 258, 260, 65538, 65540, INT_MAX, INT_MIN]) {
      yield { func, args, misuse: `argc=${argc}`, why: 'an argc that names no member' };
    }
  }
}
