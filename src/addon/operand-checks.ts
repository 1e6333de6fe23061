// Checks a value against a plain function's operand. Nothing is coerced, and none of the caller's code
// runs, so an array is still as it was measured when the C gets it.
import { mustBe, withArticle } from '../core/describe';
import { givenOperands } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import * as typedArrays from '../core/typed-arrays';
import type { View } from '../core/typed-arrays';
import { TYPES } from '../core/value-types';
import type { TypeName } from '../core/value-types';

// As constants, which the optimiser can fold into a call. It cannot do that with an import.
const { isDetached, kindOf, lengthOf } = typedArrays;

// eslint-disable-next-line @typescript-eslint/unbound-method -- they have no use for `this`
const { asIntN, asUintN } = BigInt;

const isNumber = (value: unknown): boolean => typeof value === 'number';

/** Each test is written out, so that the optimiser can fold it into the caller. */
export const IS_OF_TYPE: Record<TypeName, (value: unknown) => boolean> = {
  bool: (value) => typeof value === 'boolean',
  int8: (value) => typeof value === 'number' && (value << 24) >> 24 === value,
  uint8: (value) => typeof value === 'number' && (value & 0xff) === value,
  int16: (value) => typeof value === 'number' && (value << 16) >> 16 === value,
  uint16: (value) => typeof value === 'number' && (value & 0xffff) === value,
  int32: (value) => typeof value === 'number' && (value | 0) === value,
  uint32: (value) => typeof value === 'number' && value >>> 0 === value,
  int64: (value) => typeof value === 'bigint' && asIntN(64, value) === value,
  uint64: (value) => typeof value === 'bigint' && asUintN(64, value) === value,
  float32: isNumber,
  float64: isNumber,
};

export function notOfType(name: string, type: TypeName, value: unknown): Error {
  const { kind, min, max, inTypeScript } = TYPES[type];
  if (type === 'bool') return new TypeError(mustBe(name, 'true or false', value));
  const integer = `${kind === 'wide' ? 'a bigint' : 'an integer'} from ${min} to ${max}`;
  const message = mustBe(name, kind === 'float' ? 'a number' : integer, value);
  return typeof value === inTypeScript ? new RangeError(message) : new TypeError(message);
}

export function tooManyOperands(signature: Signature, count: number): Error {
  const names = givenOperands(signature).map(({ name }) => name);
  return new TypeError(
    `${signature.name} takes only (${names.join(', ')}), but got ${count} operands`,
  );
}

export function tooShort(name: string, least: number, count: number): Error {
  return new RangeError(`${name} must have at least ${least} elements, but has ${count}`);
}

/** A C `bool` that is neither 0 nor 1 is undefined behaviour. */
export function checkBooleans(name: string, array: unknown, count: number): void {
  for (let index = 0; index < count; index++) {
    const value = (array as Uint8Array)[index] as number;
    if (value > 1) throw new RangeError(mustBe(`${name}[${index}]`, '0 or 1', value));
  }
}

/** A method of strings, taken now so that replacing it cannot run code in the middle of a call. */
function stringTest(name: string): (text: string, ...rest: string[]) => boolean {
  const method = Reflect.get(String.prototype, name) as () => boolean;
  return Function.prototype.call.bind(method) as () => boolean;
}

const [includes, isWellFormed] = [stringTest('includes'), stringTest('isWellFormed')];

/** C would take a NUL for the end, and UTF-8 has no form for a lone surrogate. */
export function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string') throw new TypeError(mustBe(name, 'a string', value));
  if (includes(value, '\0')) throw new RangeError(mustBe(name, 'text without a NUL', value));
  if (!isWellFormed(value))
    throw new RangeError(mustBe(name, 'text without a lone surrogate', value));
}

/** Makes the function that checks an array for this operand, and returns its length. */
export function measurerOf(
  { operands }: Signature,
  { name, type, array }: Parameter,
): (value: unknown) => number {
  const kind = TYPES[type].Cells.name;
  const least = typeof array?.length === 'number' ? array.length : 0;
  const length = operands.find((each) => each.lengthOf === name);
  const most = length ? Number(TYPES[length.type].max) : Infinity;

  function checkLength(value: View, count: number): void {
    if (isDetached(value)) throw new TypeError(`${name} is detached, or outside its shrunk buffer`);
    if (count < least) throw tooShort(name, least, count);
    if (length && count > most)
      throw new RangeError(
        `${name} has ${count} elements, but ${length.name} can be at most ${most}`,
      );
  }

  return (value) => {
    if (kindOf(value) !== kind) throw new TypeError(mustBe(name, withArticle(kind), value));
    const count = lengthOf(value);
    // A detached array has a length of 0, so a usual length needs no closer look.
    if (count === 0 || count < least || count > most) checkLength(value as View, count);
    if (type === 'bool') checkBooleans(name, value, count);
    return count;
  };
}
