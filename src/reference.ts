// mathtable/reference: the same API in pure TypeScript. It must import neither the addon nor any
// `node:` module, so that it bundles for a browser.
import { allocate, checkOverlap, copyRows, countRows, readBatch } from './core/batch-arguments';
import { rowError, rowOperands } from './core/batch-arguments';
import { operandList, readCall, readPair, readPoints } from './core/call-arguments';
import type { Call } from './core/call-arguments';
import { refusal } from './core/errors';
import type { MathError } from './core/errors';
import { evaluate } from './reference/exact';
import type * as native from './index';
import { MathFunc } from './core/functions';
import { MathStatus } from './core/statuses';
import { MODES } from './core/types';
import type { MathResult, OverflowMode } from './core/types';

export { MathError } from './core/errors';
export { MathFunc, MAX_FUNC_ID } from './core/functions';
export { MathStatus } from './core/statuses';
export type {
  MathArg,
  MathArgFor,
  MathBatchOptions,
  MathColumn,
  MathOptions,
  MathResult,
  OverflowMode,
} from './core/types';
export type { MathErrorCode, MathErrorStatus } from './core/statuses';

function answer(call: Call): MathResult {
  return evaluate(call.func, operandList(call), MODES[call.mode] as OverflowMode);
}

function resultOf(call: Call): number {
  const result = answer(call);
  if (!result.ok) throw refusal(result.status, call, operandList(call));
  return result.value;
}

/**
 * Runs one function, as `mathCall` of `mathtable` does.
 *
 * @throws {MathError} for a call that C would refuse.
 * @throws {TypeError | RangeError} for arguments that could not reach C.
 */
export const mathCall: typeof native.mathCall = (func, arg, options) =>
  resultOf(readCall(func, arg, options));

/**
 * Takes any id with any `MathArg`, and returns what C would refuse.
 *
 * @throws {TypeError | RangeError} for arguments that could not reach C.
 */
export const tryMathCall: typeof native.tryMathCall = (id, arg, options) =>
  answer(readCall(id, arg, options));

/** `a + b` as an int32. @throws as {@link mathCall} does. */
export const add: typeof native.add = (a, b, options) =>
  resultOf(readPair(MathFunc.ADD, a, b, options));

/** `a - b` as an int32. @throws as {@link mathCall} does. */
export const sub: typeof native.sub = (a, b, options) =>
  resultOf(readPair(MathFunc.SUB, a, b, options));

/** `a * b` as an int32. @throws as {@link mathCall} does. */
export const mult: typeof native.mult = (a, b, options) =>
  resultOf(readPair(MathFunc.MULT, a, b, options));

/** `(y2 - y1) / (x2 - x1)`, truncated toward zero. @throws as {@link mathCall} does. */
export const slope: typeof native.slope = (x1, y1, x2, y2, options) =>
  resultOf(readPoints(MathFunc.SLOPE, x1, y1, x2, y2, options));

/**
 * Runs one function on every row, as `mathBatch` of `mathtable` does, but always on one thread.
 *
 * @throws {MathError} for the first failed row, with its `index`, unless `options.status` is given.
 * @throws {TypeError | RangeError} for a wrong array or value, before anything is written.
 */
export const mathBatch: typeof native.mathBatch = (func, arg, options) => {
  const batch = readBatch(func, arg, options);
  for (const column of batch.plainColumns) copyRows(column);
  const rows = countRows(batch);
  checkOverlap(batch);
  const out = batch.out ?? allocate(rows);
  let firstError: MathError | undefined;
  for (let row = 0; row < rows; row++) {
    const result = evaluate(batch.func, rowOperands(batch, row), MODES[batch.mode] as OverflowMode);
    if (result.ok) out[row] = result.value;
    if (batch.status) batch.status[row] = result.ok ? MathStatus.OK : result.status;
    else if (!result.ok) firstError ??= rowError(batch, row, result.status);
  }
  if (firstError) throw firstError;
  return out;
};
