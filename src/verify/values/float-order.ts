// The floats of one type in their order, and how far apart two of them are.
import type { ValueType } from '../../core/value-types';

const view = new DataView(new ArrayBuffer(8));

export function roundTo({ bits }: ValueType, value: number): number {
  return bits === 32 ? Math.fround(value) : value;
}

/** 0 has the ordinal 0, and -0 the ordinal -1. Each next float has the next ordinal. */
export function ordinalOf({ bits }: ValueType, value: number): bigint {
  if (bits === 32) view.setFloat32(0, Math.abs(value));
  else view.setFloat64(0, Math.abs(value));
  const magnitude = view.getBigUint64(0) >> BigInt(64 - bits);
  return value < 0 || Object.is(value, -0) ? ~magnitude : magnitude;
}

export function floatAt({ bits }: ValueType, ordinal: bigint): number {
  view.setBigUint64(0, (ordinal < 0n ? ~ordinal : ordinal) << BigInt(64 - bits));
  const magnitude = bits === 32 ? view.getFloat32(0) : view.getFloat64(0);
  return ordinal < 0n && magnitude >= 0 ? -magnitude : magnitude;
}

/** It sets the bits, since ECMAScript lets `**` be approximate and the cases must be the same everywhere. */
export function twoTo(exponent: number): number {
  view.setFloat64(0, 0);
  view.setUint16(0, (exponent + 1023) << 4);
  return view.getFloat64(0);
}

/** How many steps of this type lie between two finite numbers, which need not be of the type. */
export function ulpsBetween(type: ValueType, one: number, other: number): number {
  if (Math.min(one, other) < 0 && Math.max(one, other) > 0)
    return ulpsBetween(type, one, 0) + ulpsBetween(type, other, 0);
  const [steps, leastExponent] = type.bits === 32 ? [0x800000, -126] : [0x10000000000000, -1022];
  const exponentOf = (value: number): number => {
    view.setFloat64(0, value);
    return Math.max(((view.getUint16(0) >> 4) & 0x7ff) - 1023, leastExponent);
  };
  const [first, second] = [exponentOf(one), exponentOf(other)];
  const fractions = Math.abs(one) / twoTo(first) - Math.abs(other) / twoTo(second);
  return Math.abs(first - second + fractions) * steps;
}
