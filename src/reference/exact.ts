// The oracle: exact bigint arithmetic, then one narrowing. It is written to be plainly right, and
// shares no arithmetic with the C.
import { failedResult } from '../core/errors';
import { ARITY, MathFunc, MathStatus } from '../core/types';
import type { MathResult, OverflowMode } from '../core/types';

const INT_MIN = -(2n ** 31n);
const INT_MAX = 2n ** 31n - 1n;

export function isFunc(id: number): id is MathFunc {
  return id in ARITY;
}

/** The mathematical result, or the status of a call that has none. */
export function exactResult(
  func: number,
  operands: readonly number[],
): bigint | MathStatus.BAD_FUNCTION | MathStatus.BAD_ARGC | MathStatus.DIVIDE_BY_ZERO {
  if (!isFunc(func)) return MathStatus.BAD_FUNCTION;
  if (operands.length !== ARITY[func]) return MathStatus.BAD_ARGC;
  const a = BigInt(operands[0] as number);
  const b = BigInt(operands[1] as number);
  switch (func) {
    case MathFunc.ADD:
      return a + b;
    case MathFunc.SUB:
      return a - b;
    case MathFunc.MULT:
      return a * b;
    case MathFunc.SLOPE: {
      const run = BigInt(operands[2] as number) - a;
      const rise = BigInt(operands[3] as number) - b;
      return run === 0n ? MathStatus.DIVIDE_BY_ZERO : rise / run; // `/` truncates toward zero
    }
  }
}

export function narrow(exact: bigint, mode: OverflowMode): MathResult {
  if (exact >= INT_MIN && exact <= INT_MAX) return { ok: true, value: Number(exact) };
  switch (mode) {
    case 'wrap':
      return { ok: true, value: Number(BigInt.asIntN(32, exact)) };
    case 'saturate':
      return { ok: true, value: Number(exact < 0n ? INT_MIN : INT_MAX) };
    case 'error':
      return failedResult(MathStatus.OVERFLOW);
  }
}

export function evaluate(
  func: number,
  operands: readonly number[],
  mode: OverflowMode,
): MathResult {
  const exact = exactResult(func, operands);
  return typeof exact === 'bigint' ? narrow(exact, mode) : failedResult(exact);
}
