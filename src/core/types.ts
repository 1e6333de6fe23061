// The shapes of arguments, options and results.
import type { FUNCTIONS, MathFunc } from './functions';
import type { MathErrorCode, MathErrorStatus } from './statuses';

/** In the order of C's `mathmode_t`. */
export const MODES = ['wrap', 'error', 'saturate'] as const;

/** What becomes of an exact result outside int32: its low 32 bits, `OVERFLOW`, or the nearest limit. */
export type OverflowMode = (typeof MODES)[number];

/** C's `matharg_t`: `argc` says which member holds the operands. */
export type MathArg<T = number> =
  | { readonly argc: 2; readonly arg2: readonly [T, T] }
  | { readonly argc: 4; readonly arg4: readonly [T, T, T, T] };

/** The kind of `MathArg` that function `F` takes. */
export type MathArgFor<F extends MathFunc, T = number> = Extract<
  MathArg<T>,
  { readonly argc: (typeof FUNCTIONS)[F]['operands']['length'] }
>;

/** What `tryMathCall` returns. */
export type MathResult =
  | { readonly ok: true; readonly value: number }
  | { readonly ok: false; readonly status: MathErrorStatus; readonly code: MathErrorCode };

/** Options of every call. */
export interface MathOptions {
  /** What becomes of an exact result outside int32. The default is `'wrap'`. */
  readonly overflow?: OverflowMode | undefined;
}

/** One operand of a batch: a value for each row, or one number for all of them. */
export type MathColumn = Int32Array | readonly number[] | number;

/** Options of `mathBatch`. */
export interface MathBatchOptions extends MathOptions {
  /** Takes the results. It may be one of the columns, but must not otherwise overlap any. */
  readonly out?: Int32Array | undefined;
  /** Takes each row's `MathStatus`. With it, a failed row does not throw. */
  readonly status?: Int8Array | undefined;
  /** The most threads to use. Small batches use one, and none uses more than the cores it may. */
  readonly threads?: number | undefined;
}

/** A path, from the current folder, or a file URL. */
export type LibraryPath = string | { readonly href: string };

/** The options of `loadTable` and `loadFunctions`. */
export interface LoadOptions {
  /** Starts no process to try the library first, so one that crashes as it loads takes Node down. */
  readonly trusted?: boolean | undefined;
}
