// The oracle: exact bigint arithmetic, then one narrowing. It is written to be plainly right, and
// shares no arithmetic with the C.
import { failedResult } from '../core/errors';
import { arityOf, isFunc, MathFunc } from '../core/functions';
import { MathStatus } from '../core/statuses';
import type { MathErrorStatus } from '../core/statuses';
import type { MathResult, OverflowMode } from '../core/types';

const INT_MIN = -(2n ** 31n);
const INT_MAX = 2n ** 31n - 1n;

type Operands = readonly [bigint, bigint, bigint, bigint];

/** A function that has no formula does not compile. */
const FORMULAS: Record<MathFunc, (...operands: Operands) => bigint | MathStatus.DIVIDE_BY_ZERO> = {
  [MathFunc.ADD]: (a, b) => a + b,
  [MathFunc.SUB]: (a, b) => a - b,
  [MathFunc.MULT]: (a, b) => a * b,
  // `/` truncates toward zero.
  [MathFunc.SLOPE]: (x1, y1, x2, y2) =>
    x1 === x2 ? MathStatus.DIVIDE_BY_ZERO : (y2 - y1) / (x2 - x1),
};

/** The mathematical result, or the status of a call that has none. */
export function exactResult(func: number, operands: readonly number[]): bigint | MathErrorStatus {
  if (!isFunc(func)) return MathStatus.BAD_FUNCTION;
  if (operands.length !== arityOf(func)) return MathStatus.BAD_ARGC;
  const at = (position: number): bigint => BigInt(operands[position] ?? 0);
  return operands.length === 2
    ? FORMULAS[func](at(0), at(1), 0n, 0n)
    : FORMULAS[func](at(0), at(1), at(2), at(3));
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
