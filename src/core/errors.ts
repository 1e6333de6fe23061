import { FUNCTIONS, MathFunc } from './functions';
import type { FunctionEntry } from './functions';
import { MathStatus } from './statuses';
import type { MathErrorCode, MathErrorStatus } from './statuses';
import type { MathResult } from './types';

/** A call that C refused. Arguments that cannot reach C throw `TypeError` or `RangeError` instead. */
export class MathError extends Error {
  /** The name of the status, such as `'DIVIDE_BY_ZERO'`. */
  readonly code: MathErrorCode;
  /** What `math_call` returned. */
  readonly status: MathErrorStatus;
  /** The first failed row, when a batch threw this. */
  declare readonly index?: number;

  /** For a port that wants to fail as mathtable does. */
  constructor(message: string, status: MathErrorStatus, index?: number) {
    super(message);
    this.code = codeOf(status);
    this.status = status;
    if (index !== undefined) this.index = index;
  }

  static {
    this.prototype.name = 'MathError';
  }
}

const REASONS: Record<MathErrorCode, string> = {
  BAD_FUNCTION: 'no function has this id',
  BAD_ARGC: 'the function takes another number of operands',
  NULL_POINTER: 'a pointer is null',
  DIVIDE_BY_ZERO: 'the divisor is zero',
  OVERFLOW: 'the exact result does not fit in 32 bits',
};

export function codeOf(status: MathErrorStatus): MathErrorCode {
  return MathStatus[status] as MathErrorCode;
}

/** A loaded table's statuses need not mean what ours do. The cast keeps its code out of our types. */
const FAILED = 'FAILED' as MathErrorCode;

/** A negative `mode` stands for a loaded table, here and below. */
export function failedResult(status: MathErrorStatus, mode = 0): MathResult {
  return { ok: false, status, code: mode < 0 ? FAILED : codeOf(status) };
}

/** The error for a refused call, or for the row `index` of a batch. */
export function refusal(
  status: MathErrorStatus,
  { func, mode = 0 }: { readonly func: number; readonly mode?: number },
  operands: readonly number[],
  index?: number,
): MathError {
  const call = `${MathFunc[func] ?? `function ${func}`}(${operands.join(', ')})`;
  const failed = `${call} failed${index === undefined ? '' : ` in row ${index}`}`;
  if (mode < 0) {
    const message = `${failed}: the library's math_call returned ${status}`;
    return Object.assign(new MathError(message, status, index), { code: FAILED });
  }
  const code = codeOf(status);
  const entry: FunctionEntry | undefined = FUNCTIONS[func];
  const reason = (code === 'DIVIDE_BY_ZERO' && entry?.byZero) || REASONS[code];
  return new MathError(`${failed} with ${code}: ${reason}`, status, index);
}
