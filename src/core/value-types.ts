// The C types that a plain function may take and return. The toolchain, the verifier and
// `loadFunctions` all read this one table.
import type { View } from './typed-arrays';

export type Scalar = number | bigint;

/** A typed array of any of these types. What goes into it must be of its own kind of number. */
export type Cells = View & Record<number, Scalar>;

export interface CellsConstructor {
  new (length: number): Cells;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Cells;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

export interface ValueType {
  readonly name: TypeName;
  /** An `integer` is a JavaScript number, and a `wide` one a bigint. */
  readonly kind: 'integer' | 'wide' | 'float';
  readonly bits: number;
  readonly min: Scalar;
  readonly max: Scalar;
  readonly Cells: CellsConstructor;
  readonly inRust: string;
  readonly inTypeScript: 'boolean' | 'number' | 'bigint';
}

export type TypeName = 'bool' | `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`;

function integer(name: TypeName, Cells: unknown): ValueType {
  const [isSigned, bits] = [name.startsWith('int'), Number(name.replace(/\D/g, '') || 1)];
  const count = 1n << BigInt(bits);
  const [min, max] = isSigned ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
  const inRust = bits === 1 ? 'bool' : `${name.charAt(0)}${bits}`;
  const common = { name, bits, Cells: Cells as CellsConstructor, inRust };
  if (bits === 64) return { ...common, kind: 'wide', min, max, inTypeScript: 'bigint' };
  const inTypeScript = bits === 1 ? 'boolean' : 'number';
  return { ...common, kind: 'integer', min: Number(min), max: Number(max), inTypeScript };
}

function float(bits: 32 | 64, Cells: unknown): ValueType {
  return {
    ...{ name: `float${bits}`, kind: 'float', bits, min: -Infinity, max: Infinity },
    ...{ Cells: Cells as CellsConstructor, inRust: `f${bits}`, inTypeScript: 'number' },
  };
}

export const TYPES: Readonly<Record<TypeName, ValueType>> = {
  bool: integer('bool', Uint8Array),
  int8: integer('int8', Int8Array),
  uint8: integer('uint8', Uint8Array),
  int16: integer('int16', Int16Array),
  uint16: integer('uint16', Uint16Array),
  int32: integer('int32', Int32Array),
  uint32: integer('uint32', Uint32Array),
  int64: integer('int64', BigInt64Array),
  uint64: integer('uint64', BigUint64Array),
  float32: float(32, Float32Array),
  float64: float(64, Float64Array),
};

/** What C's conversion to an integer type of up to 32 bits makes of a number: its low bits. */
export function wrapTo({ bits, min }: ValueType, value: number): number {
  const spare = 32 - bits;
  return min < 0 ? (value << spare) >> spare : (value << spare) >>> spare;
}
