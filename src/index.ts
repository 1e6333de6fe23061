// `export import` compiles to plain properties. `export { } from` would compile to getters, which
// take longer than the native call.
import * as addon from './addon/instance';
import * as batch from './addon/batch';
import * as batchAsync from './addon/batch-async';
import * as calls from './addon/calls';
import * as plain from './addon/load-functions';
import * as table from './addon/load-table';
import * as errors from './core/errors';
import * as functions from './core/functions';
import * as statuses from './core/statuses';

export import mathCall = calls.mathCall;
export import tryMathCall = calls.tryMathCall;
export import add = calls.add;
export import sub = calls.sub;
export import mult = calls.mult;
export import slope = calls.slope;
export import mathBatch = batch.mathBatch;
export import mathBatchAsync = batchAsync.mathBatchAsync;
export import loadTable = table.loadTable;
export import loadFunctions = plain.loadFunctions;
export import nativeInfo = addon.nativeInfo;
export import MathError = errors.MathError;
export import MathFunc = functions.MathFunc;
export import MathStatus = statuses.MathStatus;
export import MAX_FUNC_ID = functions.MAX_FUNC_ID;

export type { Kernel, NativeInfo } from './addon/instance';
export type { MathTable, MathTableError } from './addon/load-table';
export type { MathBatchAsyncOptions } from './addon/batch-async';
export type {
  LoadOptions,
  MathArg,
  MathArgFor,
  MathBatchOptions,
  MathColumn,
  MathOptions,
  MathResult,
  OverflowMode,
} from './core/types';
export type { MathErrorCode, MathErrorStatus } from './core/statuses';
