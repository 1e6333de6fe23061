// A batch of a plain function. The addon takes int32 columns, so narrower ones go through in pieces.
import {
  checkKind,
  checkOverlap,
  countRows,
  plainColumn,
  threadLimit,
} from '../core/batch-arguments';
import { fieldsOf, modeIndex } from '../core/call-arguments';
import { mustBe, withArticle } from '../core/describe';
import { argcFor, ARRAY_TYPES } from '../core/int-types';
import type { IntTypeName, Signature } from '../core/int-types';
import { bufferOf, byteOffsetOf, kindOf } from '../core/typed-arrays';
import type { View } from '../core/typed-arrays';
import { runBatch } from './batch';
import { IS_OF_TYPE, notOfType } from './typed-operands';
import type { Operand } from './typed-operands';

/** A piece stays in the nearest cache. Threads need larger ones, to be worth their start. */
const ROWS_PER_PIECE = 1 << 12;
const ROWS_PER_THREADED_PIECE = 1 << 20;

type Column = View | number;
type ArrayType = (new (buffer: ArrayBufferLike, offset: number, length: number) => View) & {
  BYTES_PER_ELEMENT: number;
};

/** Room for four operands and a result. No code of the caller's runs while it is in use. */
let spare: Int32Array | undefined;

/** `subarray` would run the caller's code, through `Symbol.species`. */
function rowsOf(array: View, Type: ArrayType, start: number, rows: number): View {
  return new Type(bufferOf(array), byteOffsetOf(array) + start * Type.BYTES_PER_ELEMENT, rows);
}

function readColumn({ name, type }: Operand, column: unknown): Column {
  const kind = ARRAY_TYPES[type].name;
  if (kindOf(column) === kind) return column as View;
  if (IS_OF_TYPE[type](column)) return Number(column);
  if (typeof column === 'number') throw notOfType(name, type, column);
  const one = type === 'bool' ? 'boolean' : 'number';
  const { source, copy } = plainColumn(
    name,
    column,
    `${withArticle(kind)}, an array of ${one}s or a ${one}`,
  );
  const typed = rowsOf(copy, ARRAY_TYPES[type], 0, copy.length);
  for (let row = 0; row < typed.length; row++) {
    const value = source[row];
    if (!IS_OF_TYPE[type](value)) throw notOfType(`${name}[${row}]`, type, value);
    typed[row] = Number(value);
  }
  return typed;
}

function checkBooleans({ name, type }: Operand, column: Column, rows: number): void {
  if (type !== 'bool' || typeof column === 'number') return;
  for (let row = 0; row < rows; row++) {
    if ((column[row] as number) > 1)
      throw new RangeError(mustBe(`${name}[${row}]`, '0 or 1', column[row]));
  }
}

function compute(
  { operands, result }: Signature,
  handle: number,
  columns: readonly Column[],
  out: View,
  total: number,
  threads: number,
): void {
  const isWide = (type: IntTypeName): boolean => ARRAY_TYPES[type].BYTES_PER_ELEMENT === 4;
  const isAllWide =
    isWide(result) &&
    operands.every(({ type }, k) => isWide(type) || typeof columns[k] === 'number');
  const size = isAllWide
    ? total
    : threads > 1
      ? Math.min(total, ROWS_PER_THREADED_PIECE)
      : ROWS_PER_PIECE;
  const room =
    isAllWide || size <= ROWS_PER_PIECE
      ? (spare ??= new Int32Array(5 * ROWS_PER_PIECE))
      : new Int32Array(5 * size);
  for (let start = 0; start < total; start += size) {
    const rows = Math.min(size, total - start);
    const asInt32 = (array: View, type: IntTypeName, k: number): Int32Array =>
      isWide(type)
        ? (rowsOf(array, Int32Array, start, rows) as Int32Array)
        : room.subarray(k * size, k * size + rows);
    const pieces = Array.from({ length: argcFor(operands.length) }, (_, k) => {
      const [column = 0, type = 'int32'] = [columns[k], operands[k]?.type];
      if (typeof column === 'number') return column;
      const piece = asInt32(column, type, k);
      if (!isWide(type)) piece.set(rowsOf(column, ARRAY_TYPES[type], start, rows));
      return piece;
    });
    const results = asInt32(out, result, 4);
    runBatch(
      {
        func: 0,
        mode: handle,
        columns: pieces,
        plainColumns: [],
        out: results,
        status: undefined,
        threads,
      },
      results,
      rows,
    );
    if (!isWide(result)) rowsOf(out, ARRAY_TYPES[result], start, rows).set(results);
  }
}

/** `given` has a column for each operand, and then perhaps the options. */
export function functionBatch(
  signature: Signature,
  handle: number,
  given: readonly unknown[],
): View {
  const { name, operands, result } = signature;
  if (given.length > operands.length + 1) {
    throw new TypeError(
      `${name}.batch takes ${operands.length} columns and the options, but got ${given.length} arguments`,
    );
  }
  const columns = operands.map((operand, k) => readColumn(operand, given[k]));
  const { [operands.length]: options = {} } = given;
  if (kindOf(options)) throw new TypeError(mustBe('options', 'an object', options));
  const { out, threads = 1, overflow, status } = fieldsOf('options', options);
  modeIndex(overflow, handle);
  if (status !== undefined)
    throw new TypeError('a plain function takes no status option, since it cannot fail');
  checkKind('out', ARRAY_TYPES[result].name, out);
  const limit = threadLimit(threads);

  // All of the caller's code has run by now, so the arrays stay as they are measured here.
  const arrays = {
    columns,
    out: out as View | undefined,
    names: operands.map((each) => each.name),
  };
  const rows = countRows(arrays);
  if (arrays.out) checkOverlap(arrays);
  for (const [k, operand] of operands.entries()) checkBooleans(operand, columns[k] as Column, rows);
  const results = arrays.out ?? new ARRAY_TYPES[result](rows);
  compute(signature, handle, columns, results, rows, limit);
  return results;
}
