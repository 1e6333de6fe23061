// One operand of one call: a number, an array or text.
import type { Cells, Scalar } from '../../core/value-types';

export type Value = Scalar | Cells | string;

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Undefined for a single number. */
export function lengthOf(value: Value): number | undefined {
  return isScalar(value) ? undefined : value.length;
}

export function showScalar(value: Scalar): string {
  return Object.is(value, -0) ? '-0' : String(value);
}
