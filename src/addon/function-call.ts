// One call of a plain function: check each operand, write it to its slot, cross once, read the result.
import { givenOperands, isText } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import { markFreed } from './handles';
import type { Handles } from './handles';
import { addon } from './instance';
import type { TextOrIsInArray } from './loader';
import {
  checkText,
  IS_OF_TYPE,
  measurerOf,
  notOfType,
  tooManyOperands,
  tooShort,
} from './operand-checks';
import * as slots from './slots';

export type Call = (...operands: unknown[]) => unknown;

/** A function of a loaded library. */
export interface LoadedFunction {
  readonly signature: Signature;
  /** The number by which the addon knows its entry. */
  readonly entry: number;
  readonly format: number;
  readonly handles: Handles;
}

/** The two halves of a call, between which the C runs. */
interface Steps {
  /** Checks the operands, and fills the slots. */
  readonly fill: (given: readonly unknown[]) => void;
  readonly read: (given: readonly unknown[], found: TextOrIsInArray) => unknown;
}

// As constants, which the optimiser can fold into a call. It cannot do that with an import.
const { header, maskOf, READ, RESULT, slotOf, WRITE } = slots;
const { callForPointer, callFunction, callWithArrays } = addon;
const {
  entry: ENTRY,
  arrays: ARRAYS,
  texts: TEXTS,
  shifts: SHIFTS,
  givesText: GIVES_TEXT,
} = addon.slotLayout;
const { float64: writeLength } = WRITE;
const { float64: readLength } = READ;
const { apply } = Reflect;

/** Checks one operand, and fills its slot: with a number itself, or with the length of an array. */
type Put = (value: unknown) => void;

const nothing = (): void => undefined;

function putterOf(
  { signature, format, handles }: LoadedFunction,
  operand: Parameter,
  slot: number,
  isAsync: boolean,
): Put {
  const { name, type, array, handle } = operand;
  if (handle) return handles.putter(name, handle, slot, isAsync);
  if (isText(operand)) {
    return (value) => {
      checkText(name, value);
    };
  }
  if (array) {
    const measure = measurerOf(signature, operand);
    return (value) => writeLength(slot, measure(value));
  }
  const [isOfType, write] = [IS_OF_TYPE[type], WRITE[format === 1 ? 'int32' : type]];
  return (value) => {
    if (!isOfType(value)) throw notOfType(name, type, value);
    write(slot, value);
  };
}

/**
 * In `copy(to, from, n)`, `n` is measured from one array, and the other must be at least as long. This
 * makes that check, which reads the lengths from the slots.
 */
function sharedLengthCheck(signature: Signature): () => void {
  const given = givenOperands(signature);
  const pairs = given.flatMap(({ name, array }, position) => {
    const { lengthOf = name } =
      signature.operands.find((each) => each.name === array?.length) ?? {};
    const measured = given.findIndex((each) => each.name === lengthOf);
    return measured === position ? [] : { name, own: slotOf(position), other: slotOf(measured) };
  });
  // Nested, since a loop over an array would run an iterator, which the caller may have replaced.
  return pairs.reduce<() => void>(
    (checkEarlier, { name, own, other }) =>
      () => {
        checkEarlier();
        const count = readLength(own) as number;
        const least = readLength(other) as number;
        if (count < least) throw tooShort(name, least, count);
      },
    nothing,
  );
}

const puttersOf = (loaded: LoadedFunction, isAsync: boolean): Put[] =>
  givenOperands(loaded.signature).map((each, k) => putterOf(loaded, each, slotOf(k), isAsync));

/** Makes the last check of the arrays, and tells the addon which operands they are. */
function arrayMarkerOf(signature: Signature): () => void {
  const operands = givenOperands(signature);
  const arrays = maskOf(operands, ({ array }) => array !== undefined);
  const texts = maskOf(operands, isText);
  const checkSharedLengths = sharedLengthCheck(signature);
  return () => {
    checkSharedLengths();
    header[ARRAYS] = arrays;
    header[TEXTS] = texts;
  };
}

/** The position of the handle that the function frees, or -1. */
export const freedPosition = (signature: Signature): number =>
  givenOperands(signature).findIndex(({ handle }) => handle?.isFreed);

function readerOf({ signature, handles }: LoadedFunction): Steps['read'] {
  const { name, result, pointee, alignment } = signature;
  const read = READ[result];
  if (pointee === undefined) return () => read(RESULT);
  if (alignment !== undefined) return () => handles.allocate(read(RESULT) as bigint, signature);
  const freedAt = freedPosition(signature);
  return (given, found) => {
    const address = read(RESULT) as bigint;
    if (address === 0n) return null;
    if (pointee === 'text') {
      if (typeof found === 'string') return found;
      throw new RangeError(`${name} returned more text than a string can hold`);
    }
    if (!found) return handles.at(address, pointee, given, freedAt);
    throw new TypeError(
      `${name} returned a pointer into one of its arrays, which JavaScript may take away at any time`,
    );
  };
}

export function stepsOf(loaded: LoadedFunction, isAsync: boolean): Steps {
  const { signature, entry } = loaded;
  const putters = puttersOf(loaded, isAsync);
  const markArrays = arrayMarkerOf(signature);
  const givesText = Number(signature.pointee === 'text');
  const shifts = slots.shiftsOf(givenOperands(signature));
  function fill(given: readonly unknown[]): void {
    if (given.length > putters.length) throw tooManyOperands(signature, given.length);
    for (let position = 0; position < putters.length; position++)
      (putters[position] as Put)(position < given.length ? given[position] : undefined);
    markArrays();
    header[ENTRY] = entry;
    header[SHIFTS] = shifts;
    header[GIVES_TEXT] = givesText;
  }
  return { fill, read: readerOf(loaded) };
}

/** For any function. */
function generalCallOf(loaded: LoadedFunction): Call {
  const { signature, handles } = loaded;
  const { fill, read } = stepsOf(loaded, false);
  const cross = (signature.pointee ? callForPointer : callWithArrays) as typeof callForPointer;
  const freedAt = freedPosition(signature);
  return (...given) => {
    fill(given);
    if (freedAt >= 0) handles.forget(markFreed(given[freedAt], signature.name));
    return read(given, apply(cross, undefined, given)); // spreading would run an iterator too
  };
}

/** For up to four operands. With no loop in it, the optimiser folds all of it into the caller. */
function shortCallOf(loaded: LoadedFunction): Call {
  const { signature, entry } = loaded;
  const putters = puttersOf(loaded, false);
  const arity = putters.length;
  const [putA = nothing, putB = nothing, putC = nothing, putD = nothing] = putters;
  const hasArrays = signature.operands.some(({ array }) => array);
  const markArrays = arrayMarkerOf(signature);
  const read = READ[signature.result];
  return function (a, b, c, d) {
    if (arguments.length > arity) throw tooManyOperands(signature, arguments.length);
    putA(a);
    putB(b);
    putC(c);
    putD(d);
    header[ENTRY] = entry;
    if (hasArrays) {
      markArrays();
      callWithArrays(a, b, c, d);
    } else {
      callFunction();
    }
    return read(RESULT);
  };
}

export function callOf(loaded: LoadedFunction): Call {
  const { signature } = loaded;
  const isShort =
    givenOperands(signature).length <= 4 && !signature.pointee && freedPosition(signature) < 0;
  return isShort ? shortCallOf(loaded) : generalCallOf(loaded);
}
