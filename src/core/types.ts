/** The functions in C's table, with the ids of `mathfunctype_t`. */
export enum MathFunc {
  /** `a + b` */
  ADD = 0,
  /** `a - b` */
  SUB = 1,
  /** `a * b` */
  MULT = 2,
  /** `(y2 - y1) / (x2 - x1)` for operands `x1, y1, x2, y2`, truncated toward zero */
  SLOPE = 3,
}
Object.freeze(MathFunc);

/** The number of functions, and so the first id that is not one. */
export const MAX_FUNC_ID = 4;

/** How many operands each function takes. */
export const ARITY = {
  [MathFunc.ADD]: 2,
  [MathFunc.SUB]: 2,
  [MathFunc.MULT]: 2,
  [MathFunc.SLOPE]: 4,
} as const;

/** What `math_call` returns. */
export enum MathStatus {
  /** The call has a result. */
  OK = 0,
  /** The id is negative, or `MAX_FUNC_ID` or more. */
  BAD_FUNCTION = -1,
  /** `argc` is not the function's. */
  BAD_ARGC = -2,
  /** A pointer was null. Only C callers can meet this. */
  NULL_POINTER = -3,
  /** `SLOPE` of a vertical line. */
  DIVIDE_BY_ZERO = -4,
  /** The exact result is no int32, in `error` mode. */
  OVERFLOW = -5,
}
Object.freeze(MathStatus);

/** Any status but `OK`. */
export type MathErrorStatus = Exclude<MathStatus, MathStatus.OK>;

/** The name of any status but `OK`. */
export type MathErrorCode = Exclude<keyof typeof MathStatus, 'OK'>;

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
  { readonly argc: (typeof ARITY)[F] }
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
