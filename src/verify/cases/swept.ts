// The operands of the sweep. Each call follows from its number alone, so blocks of them can run
// anywhere and in any order.
import type { Scalar } from '../../core/value-types';
import type { Func, Operand } from '../functions/func';
import { MOST_ROWS } from '../values/block';
import type { Block } from '../values/block';
import { STRETCH } from '../values/domain';
import { Integers } from '../values/integers';
import { asNumbers } from '../values/numbers';
import type { Numbers } from '../values/numbers';
import { Random } from '../values/random';
import { Sequences } from '../values/sequences';
import { UNSCRAMBLED } from '../values/words';

/** A block's arrays have about this many bytes, so memory does not grow with the sweep. */
const HEAP_BYTES = 1 << 20;
const USUAL_LENGTH = 16;

/** The most calls of this function in a block. */
export function mostRowsOf({ operands }: Func): number {
  const bytes = operands.reduce(
    (sum, { domain }) =>
      sum +
      (domain instanceof Sequences
        ? ((domain.lengths.least + USUAL_LENGTH) * Math.max(8, domain.type.bits)) / 8
        : 0),
    1,
  );
  return Math.min(MOST_ROWS, 2 ** Math.max(0, Math.round(Math.log2(HEAP_BYTES / bytes))));
}

/**
 * Half of the stretches are uniform, and a quarter have operands of random sizes. In the rest,
 * one operand counts, which visits every entry of a lookup table that it indexes.
 */
export function fillSeeded(block: Block, { operands }: Func, first: number, seed: number): void {
  const key = new Random(seed).int32();
  const leadersFirst = operands
    .map((each, k) => ({ ...each, k }))
    .sort((a, b) => Number(a.follows !== undefined) - Number(b.follows !== undefined));
  for (let from = 0; from < block.count; from += STRETCH) {
    const number = (first + from) % STRETCH === 0 ? (first + from) / STRETCH : first + from;
    const [style, round] = [number % 4, Math.floor(number / 4)];
    const random = new Random((key >>> 0) * 2 ** 20 + number);
    for (const { k, domain, follows } of leadersFirst) {
      const counts = style === 3 && round % operands.length === k;
      const position = counts ? Math.floor(round / operands.length) * STRETCH : undefined;
      domain.sweep(block, k, from, { random, isUniform: style < 2, position }, follows);
    }
  }
}

const numbersOf = (operand: Operand | undefined): Numbers => asNumbers(operand?.domain);

/** Inputs are numbered as digits are, with the last operand changing fastest. */
export function numberOfInput({ operands }: Func, args: readonly unknown[]): number {
  return operands.reduce(
    (sum, each, k) => sum * each.domain.size + numbersOf(each).indexOf(args[k] as number),
    0,
  );
}

export function fillInOrder(block: Block, { operands }: Func, first: number): void {
  const last = operands.length - 1;
  const fastest = numbersOf(operands[last]);
  const periods = operands.map((_, k) =>
    operands.slice(k + 1).reduce((product, { domain }) => product * domain.size, 1),
  );
  const valueOf = (k: number, input: number): Scalar => {
    const numbers = numbersOf(operands[k]);
    return numbers.valueAt(Math.floor(input / (periods[k] as number)) % numbers.size);
  };
  const isOnlyLastChanging = (first % fastest.size) + block.count <= fastest.size;
  if (isOnlyLastChanging && fastest instanceof Integers && fastest.type.bits === 32) {
    for (let k = 0; k < last; k++) block.setSame(k, valueOf(k, first));
    for (let from = 0, start = Number(valueOf(last, first)); from < block.count; from += STRETCH)
      block.setRun(last, from, [start + from, 1, UNSCRAMBLED]);
    return;
  }
  for (let from = 0, to; from < block.count; from = to) {
    const digit = (first + from) % fastest.size;
    to = Math.min(block.count, from + fastest.size - digit);
    fastest.count(block.column(last), from, to, digit);
    for (let k = 0; k < last; k++)
      (block.column(k) as unknown as Int32Array).fill(valueOf(k, first + from) as number, from, to);
  }
}
