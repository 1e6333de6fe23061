// A batch in slices. No native pointer outlives a slice, so between slices JavaScript may do what it
// likes to the arrays: the next slice measures them again.
import { setImmediate } from 'node:timers';
import { addon } from './instance';
import { crossBatch, runBatch } from './batch';
import { allocate, copyRows, countRows, readBatch, rowError } from '../core/batch-arguments';
import type { Batch } from '../core/batch-arguments';
import { mustBe } from '../core/describe';
import type { MathError } from '../core/errors';
import { bufferOf, byteOffsetOf } from '../core/typed-arrays';
import type { MathArgFor, MathBatchOptions, MathColumn } from '../core/types';
import type { MathFunc } from '../core/functions';

/** Options of `mathBatchAsync`. */
export interface MathBatchAsyncOptions extends MathBatchOptions {
  /** An `AbortSignal` that stops the batch between two slices. Rows already written stay written. */
  readonly signal?: { readonly aborted: boolean; readonly reason?: unknown } | undefined;
  /** Called after each slice, with the rows computed so far. What it throws rejects the batch. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

type Signal = MathBatchAsyncOptions['signal'];

const SLICE_MS = 3;
const FIRST_COPY_ROWS = 1 << 12;
const FIRST_BATCH_ROWS = 1 << 18;
const LEAST_ROWS = 16;
const MOST_GROWTH = 16;

function throwIfAborted(signal: Signal): void {
  if (signal?.aborted) throw signal.reason;
}

/** Sizes each slice by how long the last one took. `work` runs once even if there are no rows. */
async function inSlices(
  total: number,
  firstSize: number,
  signal: Signal,
  work: (start: number, end: number) => void,
  after?: (done: number, total: number) => void,
): Promise<void> {
  let size = firstSize;
  let done = 0;
  do {
    await new Promise((resolve) => setImmediate(resolve));
    throwIfAborted(signal);
    const end = Math.min(done + size, total);
    const began = performance.now();
    work(done, end);
    const growth = Math.min(SLICE_MS / (performance.now() - began), MOST_GROWTH);
    size = Math.max(Math.floor(size * growth), LEAST_ROWS);
    done = end;
    after?.(done, total);
  } while (done < total);
}

/** `subarray` would run the caller's code, through `Symbol.species`. */
function rowsOf(array: Int32Array, start: number, rows: number): Int32Array {
  const offset = byteOffsetOf(array) + start * Int32Array.BYTES_PER_ELEMENT;
  return new Int32Array(bufferOf(array), offset, rows);
}

function sliceOf(batch: Batch, start: number, rows: number): Batch {
  const { columns, status } = batch;
  return {
    ...batch,
    columns: columns.map((each) => (typeof each === 'number' ? each : rowsOf(each, start, rows))),
    out: undefined,
    status: status && new Int8Array(bufferOf(status), byteOffsetOf(status) + start, rows),
  };
}

function readControls(options: MathBatchAsyncOptions = {}): MathBatchAsyncOptions {
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof (signal as Partial<Signal> | null)?.aborted !== 'boolean') {
    throw new TypeError(mustBe('signal', 'an AbortSignal', signal));
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new TypeError(mustBe('onProgress', 'a function', onProgress));
  }
  return { signal, onProgress };
}

export async function batchResultAsync(
  batch: Batch,
  options?: MathBatchAsyncOptions,
): Promise<Int32Array> {
  const { signal, onProgress } = readControls(options);
  const total = countRows(batch);
  const out = batch.out ?? allocate(total);
  crossBatch(addon.checkBatch, batch, out); // an overlap may be wider than one slice

  for (const column of batch.plainColumns) {
    await inSlices(total, FIRST_COPY_ROWS, signal, (start, end) => {
      copyRows(column, start, end);
    });
  }

  let firstError: MathError | undefined;
  const computeSlice = (start: number, end: number): void => {
    if (countRows(batch) !== total)
      throw new RangeError('the arrays were resized during the batch');
    const rows = end - start;
    const failure = runBatch(sliceOf(batch, start, rows), rowsOf(out, start, rows), rows);
    if (failure && !batch.status)
      firstError ??= rowError(batch, start + failure.row, failure.status);
  };
  const firstRows = batch.mode < 0 ? LEAST_ROWS : FIRST_BATCH_ROWS; // a loaded table may be slow
  await inSlices(total, firstRows, signal, computeSlice, onProgress);
  throwIfAborted(signal);
  if (firstError) throw firstError;
  return out;
}

/**
 * Like `mathBatch`, but in slices of a few milliseconds that let the event loop run between them.
 * The arrays are read as the slices reach them, so leave them alone until the promise settles.
 *
 * @throws rejects with what `mathBatch` would throw, with the signal's reason on an abort, and with a
 * `TypeError` or `RangeError` if an array is transferred or resized on the way.
 */
export async function mathBatchAsync<F extends MathFunc>(
  func: F,
  arg: MathArgFor<F, MathColumn>,
  options?: MathBatchAsyncOptions,
): Promise<Int32Array> {
  return batchResultAsync(readBatch(func, arg, options), options);
}
