// Checks a value against the C type of a plain function's operand. Nothing is coerced.
import { mustBe } from '../core/describe';
import { INT_TYPES } from '../core/int-types';
import type { IntTypeName } from '../core/int-types';

export interface Operand {
  readonly name: string;
  readonly type: IntTypeName;
}

export function notOfType(name: string, type: IntTypeName, value: unknown): Error {
  if (type === 'bool') return new TypeError(mustBe(name, 'true or false', value));
  const { min, max } = INT_TYPES[type];
  const message = mustBe(name, `an integer from ${min} to ${max}`, value);
  return typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

/** Each test is written out, so that the optimiser can fold it into the caller. */
export const IS_OF_TYPE: Record<IntTypeName, (value: unknown) => boolean> = {
  bool: (value) => typeof value === 'boolean',
  int8: (value) => typeof value === 'number' && (value << 24) >> 24 === value,
  uint8: (value) => typeof value === 'number' && (value & 0xff) === value,
  int16: (value) => typeof value === 'number' && (value << 16) >> 16 === value,
  uint16: (value) => typeof value === 'number' && (value & 0xffff) === value,
  int32: (value) => typeof value === 'number' && (value | 0) === value,
  uint32: (value) => typeof value === 'number' && value >>> 0 === value,
};
