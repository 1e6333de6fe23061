// Fast random bits for the sweep, which fills columns as 32-bit words where it can.
import type { Random } from './random';

/** The sweep makes this many values of an operand in one way. */
export const CHUNK = 256;

export interface Chunk {
  readonly random: Random;
  /** Whether its values are spread evenly, or have some smaller size. */
  readonly isUniform: boolean;
  /** If given, its values count on from this position. */
  readonly position?: number | undefined;
}

/** Counting changes sign after this many bits. A default sweep just gets each of four operands that far. */
const COUNTING_BITS = 20;

let lastCells: ArrayBufferView | undefined;
let lastWords: Int32Array;

/** The same memory as words. The last answer is kept, since one column is asked for many times. */
export function wordsOf(cells: ArrayBufferView): Int32Array {
  if (cells !== lastCells)
    lastWords = new Int32Array(cells.buffer, cells.byteOffset, cells.byteLength >> 2);
  lastCells = cells;
  return lastWords;
}

/**
 * Words that step from `first` on. Each is then scrambled and shifted right, unless `shift` is
 * `UNSCRAMBLED`. native/verify/exchange_file.h makes the same words of it.
 */
export type Progression = readonly [first: number, step: number, shift: number];

export const PROGRESSION_WORDS = 3;
export const UNSCRAMBLED = -1;

export const randomProgression = (random: Random, shift = 0): Progression => [
  random.int32(),
  random.int32() | 1,
  shift,
];

function scrambled(state: number): number {
  const bits = Math.imul(state ^ (state >>> 16), 0x7feb352d);
  return bits ^ (bits >>> 15);
}

/** `count` is a multiple of 4. Four words in each step, and `| 0` on every number, halve the time that V8 takes. */
export function fillProgression(
  words: Int32Array,
  from: number,
  count: number,
  progression: Progression,
): void {
  const step = progression[1] | 0;
  const shift = progression[2] | 0;
  const end = (from + count) | 0;
  let at = from | 0;
  let state = (progression[0] - step) | 0;
  for (; at < end && shift === UNSCRAMBLED; at = (at + 4) | 0) {
    words[at] = state = (state + step) | 0;
    words[at + 1] = state = (state + step) | 0;
    words[at + 2] = state = (state + step) | 0;
    words[at + 3] = state = (state + step) | 0;
  }
  for (; at < end; at = (at + 4) | 0) {
    words[at] = scrambled((state = (state + step) | 0)) >> shift;
    words[at + 1] = scrambled((state = (state + step) | 0)) >> shift;
    words[at + 2] = scrambled((state = (state + step) | 0)) >> shift;
    words[at + 3] = scrambled((state = (state + step) | 0)) >> shift;
  }
}

export function fillWords(words: Int32Array, from: number, count: number, random: Random): void {
  fillProgression(words, from, count, randomProgression(random));
}

/** Turns a progression for each chunk into their rows, in place. It goes backward, to spare those still to be read. */
export function spreadProgressions(words: Int32Array, count: number): void {
  for (let i = Math.ceil(count / CHUNK) - 1; i >= 0; i--) {
    const at = PROGRESSION_WORDS * i;
    const progression = [words[at], words[at + 1], words[at + 2]] as Progression;
    fillProgression(words, i * CHUNK, CHUNK, progression);
  }
}

/**
 * Counting goes up from 0 through a million, then down from -1 through as many, and so on outward.
 * The value at `position + i` is `(first + i) ^ flip`.
 */
export function countedAt(position: number): [first: number, flip: number] {
  const million = position >>> COUNTING_BITS;
  return [((million >>> 1) << COUNTING_BITS) + (position % (1 << COUNTING_BITS)), -(million & 1)];
}
