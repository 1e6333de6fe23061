// One call of a plain function: check each operand, write it to its slot, cross once, read the result.
import { givenOperands, isText } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import { addon } from './instance';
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

// As constants, which the optimiser can fold into a call. It cannot do that with an import.
const { header, maskOf, READ, RESULT, slotOf, WRITE } = slots;
const { callFunction, callWithArrays } = addon;
const { handle: HANDLE, arrays: ARRAYS, texts: TEXTS } = addon.slotLayout;
const { float64: writeLength } = WRITE;
const { float64: readLength } = READ;
const { apply } = Reflect;

/** Checks one operand, and fills its slot: with a number itself, or with the length of an array. */
type Put = (value: unknown) => void;

const nothing = (): void => undefined;

function putterOf(signature: Signature, operand: Parameter, slot: number): Put {
  const { name, type, array } = operand;
  if (isText(operand)) {
    return (value) => {
      checkText(name, value);
    };
  }
  if (array) {
    const measure = measurerOf(signature, operand);
    return (value) => writeLength(slot, measure(value));
  }
  const [isOfType, write] = [IS_OF_TYPE[type], WRITE[type]];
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

export function callOf(signature: Signature, handle: number): Call {
  const operands = givenOperands(signature);
  const arity = operands.length;
  const putters = operands.map((each, position) => putterOf(signature, each, slotOf(position)));
  const [putA = nothing, putB = nothing, putC = nothing, putD = nothing] = putters;
  const arrays = maskOf(operands, ({ array }) => array !== undefined);
  const texts = maskOf(operands, isText);
  const checkSharedLengths = sharedLengthCheck(signature);
  const read = READ[signature.result];

  function prepareArrays(): void {
    checkSharedLengths();
    header[ARRAYS] = arrays;
    header[TEXTS] = texts;
  }

  /** For up to four operands. With no loop in it, the optimiser folds all of it into the caller. */
  function shortCall(a: unknown, b: unknown, c: unknown, d: unknown): unknown {
    if (arguments.length > arity) throw tooManyOperands(signature, arguments.length);
    putA(a);
    putB(b);
    putC(c);
    putD(d);
    header[HANDLE] = handle;
    if (arrays === 0) {
      callFunction();
    } else {
      prepareArrays();
      callWithArrays(a, b, c, d);
    }
    return read(RESULT);
  }

  function longCall(...given: unknown[]): unknown {
    if (given.length > arity) throw tooManyOperands(signature, given.length);
    for (let position = 0; position < arity; position++)
      (putters[position] as Put)(position < given.length ? given[position] : undefined);
    header[HANDLE] = handle;
    prepareArrays();
    apply(callWithArrays, undefined, given); // spreading would run an iterator too
    return read(RESULT);
  }

  return arity <= 4 ? shortCall : longCall;
}
