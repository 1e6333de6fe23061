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
import type { Parameter, Signature } from '../core/signature';
import { kindOf, lengthOf } from '../core/typed-arrays';
import { TYPES } from '../core/value-types';
import type { Cells, Scalar, TypeName } from '../core/value-types';
import { threadsFor } from './batch';
import { addon, KERNEL } from './instance';
import { checkBooleans, IS_OF_TYPE, notOfType } from './operand-checks';
import { header, maskOf, shiftsOf, slotOf, WRITE } from './slots';

type Column = Cells | Scalar;

/** Computes every row of checked columns into `out`, on at most so many threads. */
export type Compute = (columns: readonly Column[], out: Cells, threads: number) => void;

/** Any negative mode tells `modeIndex` that the C decides what overflow does. */
const ANY_TABLE = -1;

const isArray = (column: Column | undefined): column is Cells => typeof column === 'object';

/** On x86-64 a library's vector loops need AVX2, as every kernel but the first does. On Windows they do not. */
export const RUNS_VECTOR_LOOPS =
  KERNEL > 0 || process.arch !== 'x64' || process.platform === 'win32';

/** The addon's numbers are negative, so this is none of them. */
const NO_LOOP = 0;

/** A column that is one number goes in its slot, and the arrays are passed as they are. */
export function computeOf({ operands }: Signature, entry: number, vectorLoop = NO_LOOP): Compute {
  const shifts = shiftsOf(operands);
  return (columns, out, limit) => {
    const threads = threadsFor(lengthOf(out), limit, true);
    for (const [position, { type }] of operands.entries()) {
      if (!isArray(columns[position])) WRITE[type](slotOf(position), columns[position]);
    }
    header[addon.slotLayout.entry] = entry;
    header[addon.slotLayout.vectorLoop] = vectorLoop;
    header[addon.slotLayout.shifts] = shifts;
    header[addon.slotLayout.arrays] = maskOf(columns, isArray);
    addon.batchFunction(out, threads, ...columns);
  };
}

function readColumn({ name, type }: Parameter, column: unknown): Column {
  const { Cells, inTypeScript: one } = TYPES[type];
  const isOfType = IS_OF_TYPE[type];
  if (kindOf(column) === Cells.name) return column as Cells;
  if (isOfType(column)) return typeof column === 'boolean' ? Number(column) : (column as Scalar);
  if (typeof column === 'number' || typeof column === 'bigint') throw notOfType(name, type, column);
  const expected = `${withArticle(Cells.name)}, an array of ${one}s or a ${one}`;
  const { source, copy } = plainColumn(name, column, expected);
  const rows = copy.length;
  const fitsInCopy = Cells.BYTES_PER_ELEMENT <= copy.BYTES_PER_ELEMENT;
  const typed = fitsInCopy ? new Cells(copy.buffer, 0, rows) : new Cells(rows);
  for (let row = 0; row < rows; row++) {
    const value = source[row];
    if (!isOfType(value)) throw notOfType(`${name}[${row}]`, type, value);
    typed[row] = value as Scalar;
  }
  return typed;
}

function readOptions(
  kind: string,
  options: unknown = {},
): { out: Cells | undefined; threads: number } {
  if (kindOf(options)) throw new TypeError(mustBe('options', 'an object', options));
  const { out, threads = 1, overflow, status } = fieldsOf('options', options);
  modeIndex(overflow, ANY_TABLE);
  if (status !== undefined)
    throw new TypeError('a plain function takes no status option, since it cannot fail');
  checkKind('out', kind, out);
  return { out: out as Cells | undefined, threads: threadLimit(threads) };
}

/** `given` has a column for each operand, and then perhaps the options. */
export function functionBatch(
  signature: Signature,
  compute: Compute,
  given: readonly unknown[],
): Cells {
  const { name, operands } = signature;
  const { Cells } = TYPES[signature.result as TypeName];
  if (given.length > operands.length + 1) {
    throw new TypeError(
      `${name}.batch takes ${operands.length} columns and the options, but got ${given.length} arguments`,
    );
  }
  const columns = operands.map((operand, position) => readColumn(operand, given[position]));
  const { out, threads } = readOptions(Cells.name, given[operands.length]);

  // All of the caller's code has run by now, so the arrays stay as they are measured here.
  const arrays = {
    columns: columns.map((column) => (isArray(column) ? column : 0)),
    out,
    names: operands.map((each) => each.name),
  };
  const rows = countRows(arrays);
  if (out) checkOverlap(arrays);
  for (const [position, operand] of operands.entries()) {
    const column = columns[position];
    if (operand.type === 'bool' && isArray(column)) checkBooleans(operand.name, column, rows);
  }
  const results = out ?? new Cells(rows);
  compute(columns, results, threads);
  return results;
}
