// The operands of the sweep. Each call follows from its number alone, so blocks of them can run
// anywhere and in any order.
import { fitted, valueCount } from '../functions/func';
import type { Func, Operand } from '../functions/func';
import type { Calls } from './calls';
import { Random } from './random';

/** The calls in a stretch of this many are made in one way. A block starts where a stretch does. */
export const STRETCH = 256;

/** With four operands, a default sweep has just enough calls to count each this far. */
const COUNTING_BITS = 20;

/** Operands of fewer bits than this leaves would only repeat the small cases. */
const WIDEST_SHIFT = 24;

function scrambled(state: number): number {
  const bits = Math.imul(state ^ (state >>> 16), 0x7feb352d);
  return bits ^ (bits >>> 15);
}

/** Four rows at a time, and `| 0` on every number, halve the time of the sweep's busiest loop. */
function fillRandom(column: Int32Array, from: number, random: Random, shift: number): void {
  const step = random.int32() | 1;
  const end = (from + STRETCH) | 0;
  for (let row = from | 0, state = random.int32() | 0; row < end; row = (row + 4) | 0) {
    column[row] = scrambled((state = (state + step) | 0)) >> shift;
    column[row + 1] = scrambled((state = (state + step) | 0)) >> shift;
    column[row + 2] = scrambled((state = (state + step) | 0)) >> shift;
    column[row + 3] = scrambled((state = (state + step) | 0)) >> shift;
  }
}

/** Up from 0 through a million, then down from -1 through as many, and so on outward. */
function fillCounting(column: Int32Array, from: number, position: number): void {
  const million = position >>> COUNTING_BITS;
  const start = ((million >>> 1) << COUNTING_BITS) + (position % (1 << COUNTING_BITS));
  for (let i = 0; i < STRETCH; i++) column[from + i] = (start + i) ^ -(million & 1);
}

/**
 * Half of the stretches are uniform, and a quarter have operands of random lengths. In the rest,
 * one operand counts, which visits every entry of a lookup table that it indexes.
 */
export function fillSeeded(calls: Calls, func: Func, first: number, seed: number): void {
  const { operands } = func;
  const key = new Random(seed).int32();
  for (let from = 0; from < calls.count; from += STRETCH) {
    const stretch = (first + from) / STRETCH;
    const [style, round] = [stretch % 4, Math.floor(stretch / 4)];
    const random = new Random((key >>> 0) * 2 ** 20 + stretch);
    for (let k = 0; k < operands.length; k++) {
      const column = calls.operands[k] as Int32Array;
      if (style === 3 && round % operands.length === k) {
        fillCounting(column, from, Math.floor(round / operands.length) * STRETCH);
      } else {
        fillRandom(column, from, random, style < 2 ? 0 : random.between(0, WIDEST_SHIFT));
      }
    }
  }
  for (const [k, operand] of operands.entries()) {
    if (valueCount(operand) === 2 ** 32) continue;
    const column = calls.operands[k] as Int32Array;
    for (let row = 0; row < calls.count; row++)
      column[row] = fitted(operand, column[row] as number);
  }
}

/** Inputs are numbered as digits are, with the last operand changing fastest. */
export function fillInOrder(calls: Calls, { operands }: Func, first: number): void {
  const last = operands.length - 1;
  const column = calls.operands[last] as Int32Array;
  const fastest = operands[last] as Operand;
  for (let from = 0, to; from < calls.count; from = to) {
    const digit = (first + from) % valueCount(fastest);
    to = Math.min(calls.count, from + valueCount(fastest) - digit);
    const offset = (fastest.min + digit - from) | 0;
    for (let row = from; row < to; row++) column[row] = (offset + row) | 0;
    for (let k = last - 1, rest = first + from; k >= 0; k--) {
      const operand = operands[k] as Operand;
      rest = Math.floor(rest / valueCount(operands[k + 1] as Operand));
      calls.operands[k]?.fill(operand.min + (rest % valueCount(operand)), from, to);
    }
  }
}
