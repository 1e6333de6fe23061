// One operand of one call: a number, an array or text.
import type { Cells, Scalar, ValueType } from '../../core/value-types';

export type Sequence = Cells | string;
export type Value = Scalar | Sequence;

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'number' || typeof value === 'bigint';
}

export const isInteger = (value: unknown): value is Scalar =>
  typeof value === 'bigint' || Number.isInteger(value);

/** Undefined for a single number. */
export function lengthOf(value: Value): number | undefined {
  return isScalar(value) ? undefined : value.length;
}

/** An array's own memory, or the UTF-8 of text. */
export function bytesIn(value: Sequence): Buffer {
  if (typeof value === 'string') return Buffer.from(value);
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
}

/** Leaves a Uint8Array as it is. To make a Buffer of a short one, V8 must move it, which is slow. */
export const plainBytes = (value: Sequence): Uint8Array =>
  value instanceof Uint8Array ? value : bytesIn(value);

/** A copy of the bytes, as whole elements of a type. */
export function cellsIn({ Cells }: ValueType, bytes: Buffer): Cells {
  const copy = new Uint8Array(bytes);
  if (Cells.name === 'Uint8Array') return copy;
  return new Cells(copy.buffer, 0, Math.floor(bytes.length / Cells.BYTES_PER_ELEMENT));
}

export function showScalar(value: Scalar): string {
  return Object.is(value, -0) ? '-0' : String(value);
}
