// The API of a user's own table: the built-in calls and batches, with the table's number for a mode.
import { readBatch } from '../core/batch-arguments';
import { readCall, readPair, readPoints } from '../core/call-arguments';
import type { MathError } from '../core/errors';
import { MathFunc } from '../core/functions';
import type { LibraryPath, LoadOptions } from '../core/types';
import type { MathArg, MathArgFor, MathBatchOptions, MathColumn } from '../core/types';
import { batchResult } from './batch';
import { batchResultAsync } from './batch-async';
import type { MathBatchAsyncOptions } from './batch-async';
import { outcomeOf, resultOf } from './calls';
import { entryOf, exportedNames } from './entry';
import { withLibrary } from './open-table';

/** The four known ids keep their arity, as members of `MathFunc` or as literals. */
type TableArg<F extends number, T = number> = `${F}` extends `${infer Known extends MathFunc}`
  ? MathArgFor<Known, T>
  : MathArg<T>;

/** The table's own C decides what overflow does. */
type NoOverflow<Options> = Omit<Options, 'overflow'> & { readonly overflow?: undefined };

/** How a loaded table's `math_call` failed: any status but 0, which need not mean what ours do. */
export interface MathTableFailure {
  readonly status: number;
  readonly code: 'FAILED';
}

/** The type of the `MathError` that a loaded table throws. */
export type MathTableError = Omit<MathError, keyof MathTableFailure> & MathTableFailure;

/**
 * What `loadTable` returns. Each function works as its namesake does, and can be destructured.
 * A batch uses one thread unless `threads` asks for more.
 */
export interface MathTable {
  readonly mathCall: <F extends number>(func: F, arg: TableArg<F>) => number;
  readonly tryMathCall: (
    id: number,
    arg: MathArg,
  ) => { readonly ok: true; readonly value: number } | ({ readonly ok: false } & MathTableFailure);
  readonly add: (a: number, b: number) => number;
  readonly sub: (a: number, b: number) => number;
  readonly mult: (a: number, b: number) => number;
  readonly slope: (x1: number, y1: number, x2: number, y2: number) => number;
  readonly mathBatch: <F extends number>(
    func: F,
    arg: TableArg<F, MathColumn>,
    options?: NoOverflow<MathBatchOptions>,
  ) => Int32Array;
  readonly mathBatchAsync: <F extends number>(
    func: F,
    arg: TableArg<F, MathColumn>,
    options?: NoOverflow<MathBatchAsyncOptions>,
  ) => Promise<Int32Array>;
}

const { ADD, SUB, MULT, SLOPE } = MathFunc;

/* eslint-disable @typescript-eslint/unified-signatures -- the second form is for `map` */

/**
 * Loads a shared library that exports `math_call`, such as `mathtable build` makes. Its C runs in
 * this process, so its crash is Node's: verify it first.
 *
 * @param file a path, from the current folder, or a file URL.
 * @example const { slope } = loadTable(new URL('./legacy.so', import.meta.url));
 * @throws {Error} with the code `MATHTABLE_BAD_TABLE`, naming the file and why it does not load.
 * @throws {TypeError} if `file` is neither a path nor a file URL.
 */
export function loadTable(file: LibraryPath, options: LoadOptions | undefined): MathTable;
/** The same without options. As a form of its own, it lets `files.map(loadTable)` compile. */
export function loadTable(file: LibraryPath): MathTable;
export function loadTable(file: LibraryPath, loadOptions?: LoadOptions): MathTable {
  const table = withLibrary(file, loadOptions, 'a function table', ({ path, bytes, open }) =>
    open(entryOf(path, exportedNames(bytes))),
  );
  return {
    mathCall: (func, arg, options?: unknown) => resultOf(readCall(func, arg, options, table)),
    tryMathCall: (id, arg, options?: unknown) =>
      outcomeOf(readCall(id, arg, options, table)) as ReturnType<MathTable['tryMathCall']>,
    add: (a, b, options?: unknown) => resultOf(readPair(ADD, a, b, options, table)),
    sub: (a, b, options?: unknown) => resultOf(readPair(SUB, a, b, options, table)),
    mult: (a, b, options?: unknown) => resultOf(readPair(MULT, a, b, options, table)),
    slope: (x1, y1, x2, y2, options?: unknown) =>
      resultOf(readPoints(SLOPE, x1, y1, x2, y2, options, table)),
    mathBatch: (func, arg, options) => batchResult(readBatch(func, arg, options, table)),
    mathBatchAsync: async (func, arg, options) =>
      batchResultAsync(readBatch(func, arg, options, table), options),
  };
}
