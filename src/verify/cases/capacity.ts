// A codec refuses a long input unless its output is large enough. Lengths that are drawn apart seldom are.
import { givenOperands, writesArrays } from '../../core/signature';
import { LARGEST_SIZE } from '../../toolchain/lengths';
import type { Func, Operand } from '../functions/func';
import { bytesIn, lengthOf } from '../values/value';
import type { Sequence, Value } from '../values/value';

/** What an output holds before the call: short to show, and seldom what is written. */
const FILLER = Buffer.alloc(8, 0xa5);

/** The places of the arrays that it only writes to, as it has an input beside them, and that have lengths of their own. */
export function outputsOf({ operands, signature }: Func): number[] {
  if (!writesArrays(signature)) return [];
  const arrays = givenOperands(signature).map(({ array }) => array);
  const isShared = (k: number): boolean =>
    operands.some(({ lengthFrom }, i) => lengthFrom === k || (i === k && lengthFrom !== undefined));
  if (!arrays.some((array) => array?.isConst)) return [];
  return arrays.flatMap((array, k) =>
    array?.isConst === false && typeof array.length === 'string' && !isShared(k) ? k : [],
  );
}

/** The array cut or repeated to this length, or to the nearest that it may have. */
export function resized({ domain }: Operand, value: Sequence, length: number): Value {
  const { least = 0, most = 0, limit = most, isNarrowed } = domain.extent.lengths ?? {};
  const longest = isNarrowed ? most : Math.min(limit, LARGEST_SIZE);
  const unit = typeof value === 'string' ? 1 : value.BYTES_PER_ELEMENT;
  const size = unit * Math.max(least, Math.min(Math.floor(length), longest));
  return domain.fromBytes(Buffer.alloc(size, value.length > 0 ? bytesIn(value) : 'a'));
}

/** The same operands with outputs of this length. */
export function withCapacity(func: Func, args: readonly Value[], capacity: number): Value[] {
  const outputs = outputsOf(func);
  return func.operands.map((operand, k) =>
    outputs.includes(k)
      ? resized(operand, operand.domain.fromBytes(FILLER) as Sequence, capacity)
      : (args[k] as Value),
  );
}

/** The length of the longest input. */
export function inputLength(func: Func, args: readonly Value[]): number {
  const outputs = outputsOf(func);
  return Math.max(...args.map((each, k) => (outputs.includes(k) ? 0 : (lengthOf(each) ?? 0))));
}

/** Enough for percent-encoding, which triples its input, and for a header. */
export const withUsualCapacity = (func: Func, args: readonly Value[]): Value[] =>
  withCapacity(func, args, 3 * inputLength(func, args) + 64);
