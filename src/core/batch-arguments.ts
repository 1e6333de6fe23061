// Checks the arguments of a batch. Getters and proxies can detach or resize any array, so everything
// that can run the caller's code comes first, and the arrays are measured last.
import { fieldsOf, int32, isInt32, modeIndex, notInt32, operandsOf } from './call-arguments';
import { mustBe, withArticle } from './describe';
import { refusal } from './errors';
import type { MathError } from './errors';
import { bufferOf, byteLengthOf, byteOffsetOf, isDetached, kindOf, lengthOf } from './typed-arrays';
import type { View } from './typed-arrays';
import type { MathErrorStatus } from './statuses';

/** An array of numbers, and the Int32Array that stands in for it once it is copied. */
export interface PlainColumn {
  readonly name: string;
  readonly source: readonly unknown[];
  readonly copy: Int32Array;
}

export interface Batch {
  readonly func: number;
  readonly mode: number;
  readonly columns: readonly (Int32Array | number)[];
  readonly plainColumns: readonly PlainColumn[];
  readonly out: Int32Array | undefined;
  readonly status: Int8Array | undefined;
  readonly threads: number;
}

/** What the checks of lengths and overlaps need. The arrays may be of any integer type. */
export interface BatchArrays {
  readonly columns: readonly (View | number)[];
  readonly out: View | undefined;
  readonly status?: Int8Array | undefined;
  /** Of the columns, if they are not the members of a `MathArg`. */
  readonly names?: readonly string[];
}

const NO_OPTIONS = {};

function columnName(argc: number, position: number): string {
  return `arg${argc}[${position}]`;
}

export function allocate(rows: number): Int32Array {
  try {
    return new Int32Array(rows);
  } catch (cause) {
    throw new RangeError(`a batch of ${rows} rows is too large to allocate`, { cause });
  }
}

export function plainColumn(
  name: string,
  source: unknown,
  expected = 'an Int32Array, an array of numbers or a number',
): PlainColumn {
  if (!Array.isArray(source)) {
    throw new TypeError(mustBe(name, expected, source));
  }
  const length: unknown = source.length; // a proxy can answer anything
  if (typeof length !== 'number' || !Number.isInteger(length) || length < 0) {
    throw new TypeError(mustBe(`${name}.length`, 'a count', length));
  }
  return { name, source, copy: allocate(length) };
}

export function checkKind(name: string, kind: string, value: unknown): void {
  if (value !== undefined && kindOf(value) !== kind) {
    throw new TypeError(mustBe(name, withArticle(kind), value));
  }
}

export function threadLimit(threads: unknown): number {
  if (threads === undefined) return Infinity;
  if (typeof threads === 'number' && Number.isInteger(threads) && threads > 0) return threads;
  const message = mustBe('threads', 'a positive integer', threads);
  throw typeof threads === 'number' ? new RangeError(message) : new TypeError(message);
}

/** Reads each argument once. The plain columns are still to be copied. */
export function readBatch(
  id: unknown,
  arg: unknown,
  options: unknown = NO_OPTIONS,
  table?: number,
): Batch {
  const func = int32('func', id);
  const fields = fieldsOf('arg', arg);
  const argc = fields.argc as number;
  const operands = operandsOf(fields, argc);
  const columns = new Array<Int32Array | number>(argc);
  const plainColumns: PlainColumn[] = [];
  for (let position = 0; position < argc; position++) {
    const column = operands[position];
    if (kindOf(column) === 'Int32Array' || isInt32(column)) {
      columns[position] = column as Int32Array | number;
    } else if (typeof column === 'number') {
      throw notInt32(columnName(argc, position), column);
    } else {
      const plain = plainColumn(columnName(argc, position), column);
      plainColumns.push(plain);
      columns[position] = plain.copy;
    }
  }
  const { overflow, out, status, threads } = fieldsOf('options', options);
  checkKind('out', 'Int32Array', out);
  checkKind('status', 'Int8Array', status);
  return {
    func,
    mode: modeIndex(overflow, table),
    columns,
    plainColumns,
    out: out as Int32Array | undefined,
    status: status as Int8Array | undefined,
    // Other people's C may keep state, so it gets threads only when they are asked for.
    threads: threads === undefined && table !== undefined ? 1 : threadLimit(threads),
  };
}

export function copyRows({ name, source, copy }: PlainColumn, start = 0, end = copy.length): void {
  for (let row = start; row < end; row++) {
    const value = source[row];
    if (!isInt32(value)) throw notInt32(`${name}[${row}]`, value);
    copy[row] = value;
  }
}

/** Slow, so only for finding out what to say once something is known or likely to be wrong. */
function namedArrays({ columns, out, status, names }: BatchArrays): [string, View][] {
  const named = [
    ...columns.map((column, position) => [
      names?.[position] ?? columnName(columns.length, position),
      column,
    ]),
    ['out', out],
    ['status', status],
  ];
  return named.filter((pair): pair is [string, View] => typeof pair[1] === 'object');
}

function checkLengths(batch: BatchArrays): void {
  const arrays = namedArrays(batch);
  for (const [name, array] of arrays) {
    if (isDetached(array)) throw new TypeError(`${name} is detached, or outside its shrunk buffer`);
  }
  if (new Set(arrays.map(([, array]) => lengthOf(array))).size > 1) {
    const lengths = arrays.map(([name, array]) => `${name} has ${lengthOf(array)}`);
    throw new RangeError(`the arrays must have equal lengths, but ${lengths.join(', ')}`);
  }
}

/** The length that all the arrays share. */
export function countRows(batch: BatchArrays): number {
  const { columns, out, status } = batch;
  let rows = -1;
  let equal = true;
  for (const column of columns) {
    if (typeof column === 'number') continue;
    if (rows < 0) rows = lengthOf(column);
    else equal &&= lengthOf(column) === rows;
  }
  if (rows < 0) throw new TypeError('at least one column must be an array, but got only numbers');
  equal &&= out === undefined || lengthOf(out) === rows;
  equal &&= status === undefined || lengthOf(status) === rows;
  if (!equal || rows === 0) checkLengths(batch); // a detached array has a length of 0
  return rows;
}

/** Refuses any overlap with `out` or `status`, except `out` being exactly a column. */
export function checkOverlap(batch: BatchArrays): void {
  const arrays = namedArrays(batch);
  const columns = batch.columns.filter((column) => typeof column !== 'number').length;
  for (const [position, [name, written]] of arrays.entries()) {
    if (position < columns) continue;
    for (const [otherName, other] of arrays.slice(0, position)) {
      if (bufferOf(other) !== bufferOf(written)) continue;
      const gap = byteOffsetOf(written) - byteOffsetOf(other);
      const inPlace = name === 'out' && gap === 0 && byteLengthOf(other) === byteLengthOf(written);
      if (!inPlace && gap < byteLengthOf(other) && -gap < byteLengthOf(written)) {
        throw new RangeError(`${name} overlaps ${otherName}; only out may, as exactly that column`);
      }
    }
  }
}

export function rowOperands({ columns }: Batch, row: number): number[] {
  return columns.map((column) => (typeof column === 'number' ? column : (column[row] ?? 0)));
}

/** A failed row is never written, so its operands are still there even in place. */
export function rowError(batch: Batch, row: number, status: MathErrorStatus): MathError {
  return refusal(status, batch, rowOperands(batch, row), row);
}
