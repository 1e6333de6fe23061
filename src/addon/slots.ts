// The memory that plain functions share with the addon, as native/node/slots.h describes it.
import type { Parameter } from '../core/signature';
import { TYPES } from '../core/value-types';
import type { TypeName } from '../core/value-types';
import { addon, slots } from './instance';

const { first: FIRST, size: SIZE } = addon.slotLayout;

/** Says which function to call, and which of its operands come as arguments. */
export const header = new Int32Array(slots);

const [int8, uint8] = [new Int8Array(slots), new Uint8Array(slots)];
const [int16, uint16] = [new Int16Array(slots), new Uint16Array(slots)];
const [int32, uint32] = [new Int32Array(slots), new Uint32Array(slots)];
const [int64, uint64] = [new BigInt64Array(slots), new BigUint64Array(slots)];
const [float32, float64] = [new Float32Array(slots), new Float64Array(slots)];

/** The offset in bytes of the result's slot. */
export const RESULT = FIRST;

/** The offset in bytes of the slot of the operand at this position. */
export const slotOf = (position: number): number => FIRST + (position + 1) * SIZE;

/** One bit for each position that passes the test, as the header has them. */
export function maskOf<T>(all: readonly T[], test: (each: T) => boolean): number {
  return all.reduce((mask, each, position) => mask | (Number(test(each)) << position), 0);
}

/** Two bits for each operand, as the header has them: log2 of the size of its elements. */
export function shiftsOf(operands: readonly Parameter[]): number {
  const shiftOf = ({ type }: Parameter): number => Math.log2(TYPES[type].Cells.BYTES_PER_ELEMENT);
  return operands.reduce((all, each, position) => all | (shiftOf(each) << (2 * position)), 0);
}

// Each type has its own line in these two tables. One line that saw every kind of typed array would
// make V8 give up on it, and a call would take six times as long.

/** Takes a value that has been checked against the type. */
export const WRITE: Record<TypeName, (slot: number, value: unknown) => unknown> = {
  bool: (slot, value) => (uint8[slot] = value ? 1 : 0),
  int8: (slot, value) => (int8[slot] = value as number),
  uint8: (slot, value) => (uint8[slot] = value as number),
  int16: (slot, value) => (int16[slot >> 1] = value as number),
  uint16: (slot, value) => (uint16[slot >> 1] = value as number),
  int32: (slot, value) => (int32[slot >> 2] = value as number),
  uint32: (slot, value) => (uint32[slot >> 2] = value as number),
  int64: (slot, value) => (int64[slot >> 3] = value as bigint),
  uint64: (slot, value) => (uint64[slot >> 3] = value as bigint),
  float32: (slot, value) => (float32[slot >> 2] = value as number),
  float64: (slot, value) => (float64[slot >> 3] = value as number),
};

export const READ: Record<TypeName | 'void', (slot: number) => unknown> = {
  void: () => undefined,
  bool: (slot) => uint8[slot] !== 0,
  int8: (slot) => int8[slot],
  uint8: (slot) => uint8[slot],
  int16: (slot) => int16[slot >> 1],
  uint16: (slot) => uint16[slot >> 1],
  int32: (slot) => int32[slot >> 2],
  uint32: (slot) => uint32[slot >> 2],
  int64: (slot) => int64[slot >> 3],
  uint64: (slot) => uint64[slot >> 3],
  float32: (slot) => float32[slot >> 2],
  float64: (slot) => float64[slot >> 3],
};
