// Batches: numbers go in the frame, and arrays are passed as they are.
import { addon, frame, KERNEL } from './instance';
import {
  allocate,
  checkOverlap,
  copyRows,
  countRows,
  readBatch,
  rowError,
} from '../core/batch-arguments';
import type { Batch } from '../core/batch-arguments';
import { availableCores } from './cpu-quota';
import type { Arrays } from './loader';
import type { MathArgFor, MathBatchOptions, MathColumn } from '../core/types';
import type { MathErrorStatus } from '../core/statuses';
import type { MathFunc } from '../core/functions';

const { batch: batchNative, layout } = addon;

/** On fewer rows than this, a thread can cost more to start than it saves. */
const ROWS_PER_THREAD = 1 << 20;
/** A loaded table takes a call for each row, so its threads pay sooner. */
const TABLE_ROWS_PER_THREAD = 1 << 15;

/**
 * V8 keeps an Int32Array of up to 16 rows on its own heap, and moving it off for C to write to costs
 * more than the whole batch. So C writes a result that small into one of these, and it is copied.
 */
const SMALL_RESULTS = Array.from({ length: 17 }, (_, rows) => new Int32Array(rows));

export interface Failure {
  readonly row: number;
  readonly status: MathErrorStatus;
}

/** Returns the column as an argument, or writes it to the frame if it is one number. */
function passColumn({ columns }: Batch, position: number): Int32Array | undefined {
  const column = columns[position];
  if (typeof column !== 'number') return column;
  frame[layout.operands + position] = column;
  return undefined;
}

/** Hands the batch to one of the addon's two functions that take one. */
export function crossBatch<T>(native: (...arrays: Arrays) => T, batch: Batch, out: Int32Array): T {
  frame[layout.func] = batch.func;
  frame[layout.mode] = batch.mode;
  frame[layout.argc] = batch.columns.length;
  const a = passColumn(batch, 0);
  const b = passColumn(batch, 1);
  try {
    return native(out, batch.status, a, b, passColumn(batch, 2), passColumn(batch, 3));
  } catch (refused) {
    checkOverlap(batch); // only the addon sees addresses, but only this knows the arrays' names
    throw refused;
  }
}

export function threadsFor(rows: number, limit: number, isLoaded: boolean): number {
  const useful = Math.floor(rows / (isLoaded ? TABLE_ROWS_PER_THREAD : ROWS_PER_THREAD));
  return useful < 2 ? 1 : Math.min(useful, limit, availableCores());
}

/** Computes every row of a checked batch, and returns the first that failed. */
export function runBatch(
  batch: Batch,
  out: Int32Array,
  rows: number,
  kernel = KERNEL,
): Failure | undefined {
  frame[layout.threads] = threadsFor(rows, batch.threads, batch.mode < 0);
  frame[layout.kernel] = kernel;
  const row = crossBatch(batchNative, batch, out);
  return row === undefined ? undefined : { row, status: frame[layout.status] as MathErrorStatus };
}

export function batchResult(batch: Batch): Int32Array {
  for (const column of batch.plainColumns) copyRows(column);
  const rows = countRows(batch);
  const borrowed = batch.out || rows >= SMALL_RESULTS.length ? undefined : SMALL_RESULTS[rows];
  const out = batch.out ?? borrowed ?? allocate(rows);
  if (batch.status) borrowed?.fill(0); // a failed row must not show an earlier batch's result
  const failure = runBatch(batch, out, rows);
  if (failure && !batch.status) throw rowError(batch, failure.row, failure.status);
  return borrowed ? borrowed.slice() : out;
}

/**
 * Runs one function on every row, with the results that a loop of single calls would give.
 * A failed row leaves its place in `out` untouched, and the other rows are still computed.
 *
 * @example mathBatch(MathFunc.MULT, { argc: 2, arg2: [xs, 3] }, { out: xs }); // in place
 * @returns `options.out`, or a new array.
 * @throws {MathError} for the first failed row, with its `index`, unless `options.status` is given.
 * @throws {TypeError} for a wrong kind of array or value, or a detached buffer.
 * @throws {RangeError} for unequal lengths, an overlap, a number that is no int32, or too many rows.
 */
export function mathBatch<F extends MathFunc>(
  func: F,
  arg: MathArgFor<F, MathColumn>,
  options?: MathBatchOptions,
): Int32Array {
  return batchResult(readBatch(func, arg, options));
}
