// Makes a signature of what the compiler said of a function, with a length for each pointer.
import { MOST_OPERANDS } from '../core/signature';
import type { Parameter } from '../core/signature';
import type { Defined } from './defined';
import type { Definition } from './definitions';
import { canBeText, guessLength, TEXT } from './lengths';
import type { GivenLength, NamedType, Prototype } from './lengths';
import { METHOD, OTHER_POINTER } from './probe';
import type { ProbedType } from './probe';

export interface TypedFunction extends Prototype {
  readonly result: ProbedType['type'];
  readonly prototype: string;
}

export const RETURNS_POINTER = 'it returns a pointer';

/** An unnamed operand is named by its place, as in a `math_call`, unless that name is taken. */
export function operandNames({ operands }: Definition): string[] {
  const taken = new Set(operands.map(({ name }) => name));
  return operands.map(({ name }, k) => {
    let made = String.fromCharCode('a'.charCodeAt(0) + k);
    while (taken.has(made)) made += '_';
    return name ?? made;
  });
}

/** A string is the reason why it cannot be taken. `name` is the one that the user knows it by. */
export function typedFunction(
  name: string,
  definition: Definition,
  [result = '', ...types]: readonly (ProbedType | string)[],
): TypedFunction | string {
  if (definition.name === 'main') return 'it is main';
  if (result === METHOD) return 'it is a method';
  const odd = types.find((type) => typeof type === 'string');
  if (odd !== undefined) return `it takes ${odd}`;
  if (typeof result === 'string' && result !== OTHER_POINTER) return `it returns ${result}`;
  if (typeof result === 'string' || result.pointer) return RETURNS_POINTER;
  if (types.length > MOST_OPERANDS)
    return `it takes ${types.length} operands, and ${MOST_OPERANDS} is the most`;
  const operands = operandNames(definition).map((each, k) => ({
    ...(types[k] as ProbedType),
    name: each,
  }));
  return {
    names: [name, definition.name],
    operands,
    result: result.type,
    prototype: definition.prototype,
  };
}

function askingFor(name: string, unsized: readonly NamedType[]): string {
  const flags = unsized.map((each) => `--size ${name}.${each.name}=N`).join(' ');
  const forStrings = unsized.some(canBeText)
    ? ', or text for a string'
    : unsized.some(({ pointer }) => pointer?.isChar)
      ? '; or for a string, write a wrapper that takes a const char *'
      : '';
  return `it takes a pointer with no length: give ${flags}, where N is a number of elements or an operand${forStrings}`;
}

export function signatureOf(
  { names: [name = ''], operands: types, result, prototype }: TypedFunction,
  given: ReadonlyMap<NamedType, GivenLength>,
): Pick<Defined, 'signature' | 'reason' | 'needsSize'> {
  const unsized: NamedType[] = [];
  const operands = types.map((each, k): Parameter => {
    const operand = { name: each.name, type: each.type as Parameter['type'] };
    if (!each.pointer) return each.handle ? { ...operand, handle: each.handle } : operand;
    const length = given.get(each)?.length ?? guessLength(types, k);
    if (length === undefined) unsized.push(each);
    const array = {
      isConst: each.pointer.isConst,
      ...(length !== undefined && length !== TEXT && { length }),
      ...(!given.has(each) && { isGuessed: true }),
    };
    return { ...operand, array };
  });
  if (unsized.length > 0) return { reason: askingFor(name, unsized), needsSize: true };

  const withLengths = operands.map((operand, k) => {
    const arrays = operands.filter(({ array }) => array?.length === operand.name);
    const owner =
      arrays.find((each) => each === operands[k - 1]) ??
      arrays.find(({ array }) => array?.isConst) ??
      arrays[0];
    return owner ? { ...operand, lengthOf: owner.name } : operand;
  });
  return { signature: { name, operands: withLengths, result, prototype } };
}
