// Fast random bits for the sweep, which fills columns as 32-bit words where it can.
import type { Random } from './random';

/** With four operands, a default sweep has just enough calls to count each this far. */
const COUNTING_BITS = 20;

let [lastCells, lastWords]: [ArrayBufferView | undefined, Int32Array] = [
  undefined,
  new Int32Array(),
];

/** The same memory as words. The last answer is kept, since one column is asked for many times. */
export function wordsOf(cells: ArrayBufferView): Int32Array {
  if (cells !== lastCells)
    [lastCells, lastWords] = [
      cells,
      new Int32Array(cells.buffer, cells.byteOffset, cells.byteLength >> 2),
    ];
  return lastWords;
}

function scrambled(state: number): number {
  const bits = Math.imul(state ^ (state >>> 16), 0x7feb352d);
  return bits ^ (bits >>> 15);
}

/** `count` is a multiple of 4. Four at a time, and `| 0` on every number, halve this loop's time. */
export function fillWords(
  words: Int32Array,
  from: number,
  count: number,
  random: Random,
  shift = 0,
): void {
  const step = random.int32() | 1;
  const end = (from + count) | 0;
  for (let at = from | 0, state = random.int32() | 0; at < end; at = (at + 4) | 0) {
    words[at] = scrambled((state = (state + step) | 0)) >> shift;
    words[at + 1] = scrambled((state = (state + step) | 0)) >> shift;
    words[at + 2] = scrambled((state = (state + step) | 0)) >> shift;
    words[at + 3] = scrambled((state = (state + step) | 0)) >> shift;
  }
}

/** Four at a time, for the same reason. */
export function countUp(words: Int32Array, from: number, to: number, first: number): void {
  let [at, value] = [from | 0, first | 0];
  for (; at + 4 <= to; at = (at + 4) | 0, value = (value + 4) | 0) {
    words[at] = value;
    words[at + 1] = (value + 1) | 0;
    words[at + 2] = (value + 2) | 0;
    words[at + 3] = (value + 3) | 0;
  }
  for (; at < to; at++) words[at] = value++;
}

/**
 * Counting goes up from 0 through a million, then down from -1 through as many, and so on outward.
 * The value at `position + i` is `(first + i) ^ flip`.
 */
export function countedAt(position: number): [first: number, flip: number] {
  const million = position >>> COUNTING_BITS;
  return [((million >>> 1) << COUNTING_BITS) + (position % (1 << COUNTING_BITS)), -(million & 1)];
}
