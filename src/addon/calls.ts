// Single calls: check, write the frame, cross once, read the frame.
import * as loaded from './instance';
import * as checks from '../core/call-arguments';
import type { Call } from '../core/call-arguments';
import { failedResult, refusal } from '../core/errors';
import type { MathError } from '../core/errors';
import { MathFunc } from '../core/functions';
import { MathStatus } from '../core/statuses';
import type { MathErrorStatus } from '../core/statuses';
import type { MathArg, MathArgFor, MathOptions, MathResult } from '../core/types';

// The optimiser folds local constants into the code, which it cannot do with imports.
const { addon, frame } = loaded;
const { operandList, readCall, readPair, readPoints } = checks;
const { call: callNative, layout } = addon;
const { func: FUNC, mode: MODE, argc: ARGC, operands: OPERANDS } = layout;
const { result: RESULT, status: STATUS } = layout;
const { ADD, SUB, MULT, SLOPE } = MathFunc;
const { OK } = MathStatus;

/** None of the caller's code runs in here, so nothing can call back in and overwrite the frame. */
function cross(call: Call): MathStatus {
  frame[FUNC] = call.func;
  frame[MODE] = call.mode;
  frame[ARGC] = call.argc;
  frame[OPERANDS] = call.a;
  frame[OPERANDS + 1] = call.b;
  if (call.argc === 4) {
    frame[OPERANDS + 2] = call.c;
    frame[OPERANDS + 3] = call.d;
  }
  callNative();
  return frame[STATUS] as MathStatus;
}

function errorOf(call: Call, status: MathErrorStatus): MathError {
  return refusal(status, call, operandList(call));
}

export function resultOf(call: Call): number {
  const status = cross(call);
  if (status !== OK) throw errorOf(call, status);
  return frame[RESULT] as number;
}

export function outcomeOf(call: Call): MathResult {
  const status = cross(call);
  return status === OK
    ? { ok: true, value: frame[RESULT] as number }
    : failedResult(status, call.mode);
}

/**
 * Runs one function of C's table. The wrong number of operands does not compile.
 *
 * @example mathCall(MathFunc.SLOPE, { argc: 4, arg4: [0, 0, 2, -7] }); // -3
 * @throws {MathError} if C refuses the call.
 * @throws {TypeError} if `arg` is no `MathArg`, or an operand is no number.
 * @throws {RangeError} if a number is no int32, or the mode is unknown.
 */
export function mathCall<F extends MathFunc>(
  func: F,
  arg: MathArgFor<F>,
  options?: MathOptions,
): number {
  return resultOf(readCall(func, arg, options));
}

/**
 * Like {@link mathCall}, but takes any id with any `MathArg`, and returns what C refuses.
 *
 * @throws {TypeError | RangeError} for arguments that cannot reach C, as `mathCall` does.
 */
export function tryMathCall(id: number, arg: MathArg, options?: MathOptions): MathResult {
  return outcomeOf(readCall(id, arg, options));
}

/**
 * `a + b` as an int32.
 *
 * @throws {MathError} `OVERFLOW`, in `error` mode.
 * @throws {TypeError | RangeError} if an operand is no int32.
 */
export function add(a: number, b: number, options?: MathOptions): number {
  return resultOf(readPair(ADD, a, b, options));
}

/**
 * `a - b` as an int32.
 *
 * @throws {MathError} `OVERFLOW`, in `error` mode.
 * @throws {TypeError | RangeError} if an operand is no int32.
 */
export function sub(a: number, b: number, options?: MathOptions): number {
  return resultOf(readPair(SUB, a, b, options));
}

/**
 * `a * b` as an int32.
 *
 * @throws {MathError} `OVERFLOW`, in `error` mode.
 * @throws {TypeError | RangeError} if an operand is no int32.
 */
export function mult(a: number, b: number, options?: MathOptions): number {
  return resultOf(readPair(MULT, a, b, options));
}

/**
 * `(y2 - y1) / (x2 - x1)` as an int32: exact differences, and a quotient truncated toward zero.
 *
 * @throws {MathError} `DIVIDE_BY_ZERO` if `x1` equals `x2`; `OVERFLOW`, in `error` mode.
 * @throws {TypeError | RangeError} if an operand is no int32.
 */
export function slope(
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  options?: MathOptions,
): number {
  return resultOf(readPoints(SLOPE, x1, y1, x2, y2, options));
}
