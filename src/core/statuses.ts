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
