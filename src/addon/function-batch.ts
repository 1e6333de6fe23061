// A batch of a plain function. Each column is an array of its operand's own type.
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
import type { Signature } from '../core/int-types';
import { kindOf } from '../core/typed-arrays';
import type { View } from '../core/typed-arrays';
import { runBatch } from './batch';
import { IS_OF_TYPE, notOfType } from './typed-operands';
import type { Operand } from './typed-operands';

type Column = View | number;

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
  const typed = new ARRAY_TYPES[type](copy.buffer as ArrayBuffer, 0, copy.length);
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
  // A `matharg_t` has two operands or four, and for a loaded table the addon takes arrays of any width.
  const padded = [...columns, 0].slice(0, argcFor(columns.length)) as Int32Array[];
  const batch = {
    func: 0,
    mode: handle,
    columns: padded,
    plainColumns: [],
    out: undefined,
    status: undefined,
    threads: limit,
  };
  runBatch(batch, results as Int32Array, rows);
  return results;
}
