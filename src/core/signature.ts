// What a plain C function takes and returns. A library carries these as JSON, so they hold names only.
import { TYPES } from './value-types';
import type { TypeName } from './value-types';

export const MOST_OPERANDS = 16;

/** A pointer to a struct or a union. Its address crosses as a `uint64`. */
export interface HandleType {
  /** No other struct of the library has this name. */
  readonly struct: string;
  readonly isConst: boolean;
  /** Whether the function ends it, as `--free` says. */
  readonly isFreed?: boolean;
}

export interface Parameter {
  readonly name: string;
  /** Of the value, or of each element of an array. Text has bytes. */
  readonly type: TypeName;
  readonly array?: {
    readonly isConst: boolean;
    /** A count of elements, or the name of the parameter that has it. Text has none. */
    readonly length?: number | string;
    /** Whether that was read from the declaration, and not given with `--size`. */
    readonly isGuessed?: boolean;
  };
  /** For a length, which callers leave out: the array that it is measured from. */
  readonly lengthOf?: string;
  readonly handle?: HandleType;
}

export interface Signature {
  readonly name: string;
  /** In the C's order, with the lengths. */
  readonly operands: readonly Parameter[];
  readonly result: TypeName | 'void';
  /** What the result points to, if it is an address. */
  readonly pointee?: 'text' | HandleType;
  /** Only for `new_NAME`, whose entry gives the struct's size: what that must be aligned to. */
  readonly alignment?: number;
  /** As the C spells it. */
  readonly prototype: string;
  /** The variables that it reads and that some function changes. */
  readonly state?: readonly string[];
  /** Whether its library has a loop for batches, beside its entry. */
  readonly hasVectorLoop?: boolean;
}

/** The operands that a caller gives. */
export function givenOperands({ operands }: Pick<Signature, 'operands'>): Parameter[] {
  return operands.filter(({ lengthOf }) => lengthOf === undefined);
}

export function isText({ array }: Parameter): boolean {
  return array !== undefined && array.length === undefined;
}

/** Whether it would fit in a `matharg_t`: one to four operands and a result, of up to 32 bits each. */
export function isNarrow({ operands, result }: Signature): boolean {
  const isSmall = (type: TypeName | 'void'): boolean =>
    type !== 'void' && TYPES[type].kind === 'integer';
  return (
    operands.length >= 1 &&
    operands.length <= 4 &&
    isSmall(result) &&
    operands.every(({ type, array }) => !array && isSmall(type))
  );
}

export const hasHandles = ({ operands, pointee }: Signature): boolean =>
  typeof pointee === 'object' || operands.some(({ handle }) => handle);

const hasHandleOrText = (signature: Signature): boolean =>
  signature.pointee === 'text' || hasHandles(signature);

/** Whether it takes numbers alone, and gives one. */
export function hasBatch(signature: Signature): boolean {
  const { operands, result } = signature;
  const isOfNumbers = !hasHandleOrText(signature) && operands.every(({ array }) => !array);
  return isOfNumbers && operands.length > 0 && result !== 'void';
}

/** The `argc` that a call with so many operands has in a `matharg_t`. */
export function argcFor(operands: number): 2 | 4 {
  return operands <= 2 ? 2 : 4;
}

/** Such as `data has length elements`, for each array. */
export function lengthTexts({ operands }: Pick<Signature, 'operands'>): string[] {
  return operands.flatMap(({ name, array }) => {
    if (!array) return [];
    if (array.length === undefined) return `${name} is a string`;
    return `${name} has ${array.length} element${array.length === 1 ? '' : 's'}`;
  });
}

export const guessedLengths = ({ operands }: Signature): string[] =>
  lengthTexts({ operands: operands.filter(({ array }) => array?.isGuessed) });

export function typeScriptType(parameter: Parameter): string {
  const { Cells, inTypeScript } = TYPES[parameter.type];
  return isText(parameter) ? 'string' : parameter.array ? Cells.name : inTypeScript;
}

export const writesArrays = ({ operands }: Signature): boolean =>
  operands.some(({ array }) => array?.isConst === false);

export const givesFloats = ({ result, operands }: Signature): boolean =>
  result.startsWith('float') ||
  operands.some(({ type, array }) => array?.isConst === false && type.startsWith('float'));

/** Whether `verify` takes it: its answers are numbers or arrays, and can differ from call to call. */
export function isComparable(signature: Signature): boolean {
  const { operands, result, state } = signature;
  const givesAnything = result !== 'void' || writesArrays(signature);
  return (
    !hasHandleOrText(signature) && givesAnything && (operands.length > 0 || state !== undefined)
  );
}

/** An init's result is not wanted, whatever it is. */
export const INIT_SIGNATURE: Signature = { name: '', operands: [], result: 'void', prototype: '' };

/** In `verify` a `float` comes back as a double, since a port may give one that is no `float`. */
export function checkedResult({ result }: Pick<Signature, 'result'>): Signature['result'] {
  return result === 'float32' ? 'float64' : result;
}
