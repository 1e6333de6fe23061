// The integer types that a plain C function may take and return.

export interface IntType {
  readonly name: string;
  readonly bits: number;
  readonly min: number;
  readonly max: number;
}

export const INT_TYPES = {
  bool: { name: 'bool', bits: 1, min: 0, max: 1 },
  int8: { name: 'int8', bits: 8, min: -0x80, max: 0x7f },
  uint8: { name: 'uint8', bits: 8, min: 0, max: 0xff },
  int16: { name: 'int16', bits: 16, min: -0x8000, max: 0x7fff },
  uint16: { name: 'uint16', bits: 16, min: 0, max: 0xffff },
  int32: { name: 'int32', bits: 32, min: -0x80000000, max: 0x7fffffff },
  uint32: { name: 'uint32', bits: 32, min: 0, max: 0xffffffff },
} as const satisfies Record<string, IntType>;

export type IntTypeName = keyof typeof INT_TYPES;

/** The typed array that holds each. */
export const ARRAY_TYPES = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
} as const satisfies Record<IntTypeName, unknown>;

/** What C's conversion to the type makes of an integer: its low bits. */
export function wrapTo({ bits, min }: IntType, value: number): number {
  const spare = 32 - bits;
  return min < 0 ? (value << spare) >> spare : (value << spare) >>> spare;
}

/** A plain C function. */
export interface Signature {
  readonly name: string;
  readonly operands: readonly { readonly name: string; readonly type: IntTypeName }[];
  readonly result: IntTypeName;
  /** As the C spells it. */
  readonly prototype: string;
}

/** The `argc` that a call with so many operands has in a `matharg_t`. */
export function argcFor(operands: number): 2 | 4 {
  return operands <= 2 ? 2 : 4;
}
