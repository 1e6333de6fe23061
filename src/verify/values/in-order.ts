// Counts through every input of a function of numbers. Inputs are numbered as digits are, with the
// last operand changing fastest.
import type { Scalar } from '../../core/value-types';
import type { Block } from './block';
import type { Domain } from './domain';
import { Integers } from './integers';
import { Numbers } from './numbers';
import type { Value } from './value';
import { CHUNK, UNSCRAMBLED } from './words';

type Countable = readonly { readonly domain: Domain }[];

function digitsOf(operands: Countable): Numbers[] {
  return operands.map(({ domain }) => {
    if (domain instanceof Numbers) return domain as Numbers;
    throw new TypeError('only single numbers can be counted through');
  });
}

export function numberOfInput(operands: Countable, args: readonly Value[]): number {
  return digitsOf(operands).reduce(
    (sum, digit, k) => sum * digit.size + digit.indexOf(args[k] as Scalar),
    0,
  );
}

export function inputAt(operands: Countable, number: number): Scalar[] {
  const args: Scalar[] = [];
  for (const digit of digitsOf(operands).reverse()) {
    args.unshift(digit.valueAt(number % digit.size));
    number = Math.floor(number / digit.size);
  }
  return args;
}

/** Fills the block with the inputs that are numbered from `first` on. */
export function fillInOrder(block: Block, operands: Countable, first: number): void {
  const last = operands.length - 1;
  const fastest = digitsOf(operands)[last] as Numbers;
  const isOnlyLastChanging = (first % fastest.size) + block.count <= fastest.size;
  if (isOnlyLastChanging && fastest instanceof Integers && fastest.type.bits === 32) {
    const args = inputAt(operands, first);
    for (let k = 0; k < last; k++) block.setSame(k, args[k] as Scalar);
    for (let from = 0; from < block.count; from += CHUNK)
      block.setProgression(last, from, [Number(args[last]) + from, 1, UNSCRAMBLED]);
    return;
  }
  for (let from = 0, to; from < block.count; from = to) {
    const digit = (first + from) % fastest.size;
    const args = inputAt(operands, first + from);
    to = Math.min(block.count, from + fastest.size - digit);
    fastest.count(block.column(last), from, to, digit);
    for (let k = 0; k < last; k++)
      (block.column(k) as unknown as Int32Array).fill(args[k] as number, from, to);
  }
}
