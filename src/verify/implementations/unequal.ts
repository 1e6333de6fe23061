// Where two sets of outcomes of the same calls are not alike.
import { TYPES } from '../../core/value-types';
import type { Scalar, ValueType } from '../../core/value-types';
import { bytesOf } from '../values/block';
import { Code } from './outcomes';
import type { Outcomes } from './outcomes';

export interface ElementPlace {
  readonly name: string;
  readonly column: number;
  readonly index: number;
}

export const elementText = ({ name, index }: ElementPlace): string => `${name}[${index}]`;

/** A result, or one element of an array after the call, as each side has it. */
export interface ValuePair {
  readonly type: ValueType;
  readonly expected: Scalar;
  readonly outcome: Scalar;
  readonly element?: ElementPlace | undefined;
  /** Whether that is in an array that is `const`. */
  readonly isConst?: boolean | undefined;
}

function hasEqualArrays({ calls, heap }: Outcomes, other: Outcomes, row: number): boolean {
  return calls.arrayColumns.every((k) => {
    const [from, to] = calls.bytesAt(k, row);
    if (to - from > 64) return other.heap && heap?.compare(other.heap, from, to, from, to) === 0;
    // For a short array, a loop is quicker than a call into Node.
    for (let at = from; at < to; at++) if (heap?.[at] !== other.heap?.[at]) return false;
    return true;
  });
}

/** The rows that need a closer look: all but those where both have results with the same bits. */
export function unequalRows(one: Outcomes, other: Outcomes, mindsOverflow = false): number[] {
  const { count, codes } = other;
  const size = one.values.BYTES_PER_ELEMENT;
  const bytes = count * size;
  const { heapLength } = one.calls;
  const areHeapsEqual =
    !one.heap || !other.heap || one.heap.compare(other.heap, 0, heapLength, 0, heapLength) === 0;
  const areValuesEqual = bytesOf(one.values, bytes).equals(bytesOf(other.values, bytes));
  if (areHeapsEqual && areValuesEqual && one.hasOnlyResults && other.hasOnlyResults) return [];

  // Wide values are compared as 32-bit words, since reading a bigint is slow, and NaN is not equal to itself.
  const cellsOf = ({ values }: Outcomes): ArrayLike<Scalar> =>
    size < 4 ? values : new Int32Array(values.buffer);
  const [first, second, step] = [cellsOf(one), cellsOf(other), size === 8 ? 2 : 1];
  const rows: number[] = [];
  for (let row = 0, at = 0; row < count; row++, at += step) {
    const [code, its] = [one.codes[row] as Code, codes[row] as Code];
    const isEqual =
      (code | its) <= Code.WRAPPED_RESULT &&
      !(mindsOverflow && its > code) &&
      (areValuesEqual ||
        (first[at] === second[at] && first[at + step - 1] === second[at + step - 1])) &&
      (areHeapsEqual || hasEqualArrays(one, other, row));
    if (!isEqual) rows.push(row);
  }
  return rows;
}

/** For a row where both have results. All NaNs are one value, and -0 is not 0. */
export function* unequalValues(one: Outcomes, other: Outcomes, row: number): Generator<ValuePair> {
  const { calls } = one;
  const { result } = calls.signature;
  const expected = one.values[row] as Scalar;
  const outcome = other.values[row] as Scalar;
  if (result !== 'void' && !Object.is(expected, outcome))
    yield { type: TYPES[result], expected, outcome };
  if (!one.heap || !other.heap || hasEqualArrays(one, other, row)) return;
  for (const [k, { name, type, array }] of calls.operands.entries()) {
    if (!array) continue;
    const [left, right] = [calls.arrayAt(k, row, one.heap), calls.arrayAt(k, row, other.heap)];
    for (let i = 0; i < left.length; i++) {
      if (Object.is(left[i], right[i])) continue;
      const [expected, outcome] = [left[i], right[i]] as [Scalar, Scalar];
      const element = { name, column: k, index: i };
      yield { type: TYPES[type], expected, outcome, element, isConst: array.isConst };
    }
  }
}
