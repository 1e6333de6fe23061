// Makes a signature of what the compiler said of a function, with a length for each pointer.
import { mustBe } from '../core/describe';
import { MOST_OPERANDS } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import { TYPES } from '../core/value-types';
import type { Definition } from './definitions';
import type { ProbedType } from './probe';
import { spelling } from './tokens';

/** A value of `--size`. */
export interface Size {
  readonly text: string;
  readonly func: string | undefined;
  readonly pointer: string;
  readonly length: number | string;
}

/** A call's arrays must fit in memory many times over. */
export const LARGEST_SIZE = 2 ** 24;

const LENGTH_NAME = /^n$|(len|length|size|count)$/i;

export function parseSize(text: string): Size {
  const [, func, pointer, given = ''] =
    /^(?:(.+)\.)?([^.=]+)=([^.=-]+)$/.exec(text.replace(/\s/g, '')) ?? [];
  const length = /^\d/.test(given) ? Number(given) : given;
  if (
    pointer === undefined ||
    (typeof length === 'number' && !(Number.isInteger(length) && length <= LARGEST_SIZE))
  )
    throw new RangeError(
      mustBe(
        'size',
        `[FUNC.]POINTER=N, with N up to ${LARGEST_SIZE}, or [FUNC.]POINTER=OPERAND`,
        text,
      ),
    );
  return { text, func, pointer, length };
}

/** An unnamed operand is named by its place, as in a `math_call`, unless that name is taken. */
export function operandNames({ operands }: Definition): string[] {
  const taken = new Set(operands.map(({ name }) => name));
  return operands.map(({ name }, k) => {
    let made = String.fromCharCode('a'.charCodeAt(0) + k);
    while (taken.has(made)) made += '_';
    return name ?? made;
  });
}

/** The `--size` for this pointer. One that names its function beats one that does not. */
function sizeFor(
  sizes: readonly Size[],
  names: readonly string[],
  pointer: string,
): Size | undefined {
  const own = sizes.filter((size) => size.pointer === pointer && names.includes(size.func ?? ''));
  const [size, ...others] =
    own.length > 0 ? own : sizes.filter((each) => each.pointer === pointer && !each.func);
  const other = others.find(({ length }) => length !== size?.length);
  if (size && other) throw new RangeError(`--size ${size.text} and --size ${other.text} disagree`);
  return size;
}

function reasonAgainst([result, ...operands]: readonly (ProbedType | string)[]):
  string | undefined {
  if (result === 'a method') return 'it is a method';
  const odd = operands.find((type) => typeof type === 'string');
  if (odd !== undefined) return `it takes ${odd}`;
  if (typeof result === 'string') return `it returns ${result.replace(/(?<=^a pointer).*/, '')}`;
  if (result?.pointer) return 'it returns a pointer';
  return operands.length > MOST_OPERANDS
    ? `it takes ${operands.length} operands, and ${MOST_OPERANDS} is the most`
    : undefined;
}

/** What stands in the brackets of a parameter such as `key[static 16]`. */
function boundOf({ operands }: Definition, k: number): string | undefined {
  const [, inside] = /\[(.*)\]$/.exec(spelling(operands[k]?.tokens ?? [])) ?? [];
  return inside?.replace(/\b(static|const|volatile|_*restrict_*)\b/g, '').trim() || undefined;
}

/** A string is the reason why it cannot be taken. `name` is the one that the user knows it by. */
export function signatureOf(
  name: string,
  definition: Definition,
  probed: readonly (ProbedType | string)[],
  sizes: readonly Size[],
): Signature | string {
  const reason = reasonAgainst(probed);
  if (reason) return reason;
  const [result, ...types] = probed as [ProbedType, ...ProbedType[]];
  const names = operandNames(definition);
  const canBeLength = (k: number): boolean => {
    const { type = 'void', pointer, enumerators } = types[k] ?? {};
    return (
      type !== 'void' &&
      type !== 'bool' &&
      TYPES[type].kind !== 'float' &&
      !pointer &&
      !enumerators?.length
    );
  };
  const ownLengthOf = (k: number): string | undefined =>
    canBeLength(k + 1) && (types[k + 1]?.isSize || LENGTH_NAME.test(names[k + 1] ?? ''))
      ? names[k + 1]
      : undefined;

  const unsized: string[] = [];
  const operands = types.map(({ type, pointer }, k): Parameter => {
    const operand = { name: names[k] as string, type: type as Parameter['type'] };
    if (!pointer) return operand;
    const size = sizeFor(sizes, [name, definition.name], operand.name);
    const isUsable = typeof size?.length !== 'string' || canBeLength(names.indexOf(size.length));
    if (!isUsable && size.func)
      throw new RangeError(
        `--size ${size.text}: ${name} has no integer operand named ${size.length}`,
      );
    // Brackets speak against a guess. A `--size` for all functions does not overrule one.
    const bound = boundOf(definition, k);
    const guess = bound === undefined ? ownLengthOf(k) : undefined;
    const length = size?.func ? size.length : (guess ?? (isUsable ? size?.length : undefined));
    const mayBeText = pointer.isChar && pointer.isConst && bound === undefined;
    if (length === undefined && !mayBeText)
      unsized.push(`--size ${name}.${operand.name}=${/^\w+$/.exec(bound ?? '')?.[0] ?? 'N'}`);
    return {
      ...operand,
      array: { isConst: pointer.isConst, ...(length !== undefined && { length }) },
    };
  });
  if (unsized.length > 0) {
    const meaning = unsized.some((flag) => flag.endsWith('=N'))
      ? ', where N is a number of elements or an operand'
      : '';
    const hasChars = operands.some(
      ({ array }, k) =>
        array?.isConst === false && array.length === undefined && types[k]?.pointer?.isChar,
    );
    const orText = hasChars ? '; or for a string, write a wrapper that takes a const char *' : '';
    return `it takes a pointer with no length: give ${unsized.join(' ')}${meaning}${orText}`;
  }

  const withLengths = operands.map((operand, k) => {
    const arrays = operands.filter(({ array }) => array?.length === operand.name);
    const owner =
      arrays.find((each) => each === operands[k - 1]) ??
      arrays.find(({ array }) => array?.isConst) ??
      arrays[0];
    return owner ? { ...operand, lengthOf: owner.name } : operand;
  });
  return { name, operands: withLengths, result: result.type, prototype: definition.prototype };
}
