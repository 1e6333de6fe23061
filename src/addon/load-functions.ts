// Plain C functions, through the function table that `mathtable build` wrote around them. A call
// takes the same path as any other: check, write the frame, cross once, read the frame.
import { argcFor } from '../core/int-types';
import type { IntTypeName, Signature } from '../core/int-types';
import * as calls from './calls';
import { functionBatch } from './function-batch';
import { withLibrary } from './open-table';
import { entryName, signaturesIn } from './signatures';
import { IS_OF_TYPE, notOfType } from './typed-operands';

/** What a function is to TypeScript if no interface from `mathtable build --types` is given. */
interface AnyFunction {
  (...operands: (number | boolean)[]): number | boolean;
  readonly batch: (...columnsAndOptions: unknown[]) => ArrayLike<number>;
}

const { resultOf } = calls;

const FROM_BITS: Partial<Record<IntTypeName, (bits: number) => number | boolean>> = {
  bool: (bits) => bits !== 0,
  uint32: (bits) => bits >>> 0,
};
const asItIs = (bits: number): number => bits;
const anything = (): boolean => true;

function whatIsWrong({ name, operands }: Signature, given: readonly unknown[]): Error {
  const position = operands.findIndex(({ type }, k) => !IS_OF_TYPE[type](given[k]));
  const operand = operands[position];
  if (operand) return notOfType(operand.name, operand.type, given[position]);
  const names = operands.map((each) => each.name).join(', ');
  return new TypeError(`${name} takes only (${names}), but got ${given.length} operands`);
}

function functionOf(signature: Signature, mode: number): AnyFunction {
  const { name, operands, result } = signature;
  const arity = operands.length;
  const argc = argcFor(arity);
  const [isA = anything, isB = anything, isC = anything, isD = anything] = operands.map(
    ({ type }) => IS_OF_TYPE[type],
  );
  const fromBits = FROM_BITS[result] ?? asItIs;
  function call(a: unknown, b: unknown, c: unknown, d: unknown): number | boolean {
    if (arguments.length !== arity || !isA(a) || !isB(b) || !isC(c) || !isD(d)) {
      throw whatIsWrong(
        signature,
        Array.from({ length: arguments.length }, (_, k) => [a, b, c, d][k]),
      );
    }
    // The frame makes 0 of an operand that is not there, and 0 or 1 of a boolean.
    return fromBits(
      resultOf({ func: 0, mode, argc, a, b, c, d } as Parameters<typeof resultOf>[0]),
    );
  }
  Object.defineProperties(call, { name: { value: name }, length: { value: arity } });
  return Object.assign(call as AnyFunction, {
    batch: (...given: unknown[]) => functionBatch(signature, mode, given),
  });
}

/**
 * Loads a library that `mathtable build` made from plain C functions, and returns them by their C
 * names. The C runs in this process, so its crash is Node's: verify it first.
 *
 * @param file a path, from the current folder, or a file URL.
 * @typeParam Functions the interface that `mathtable build --types` writes.
 * @example const { FixedMul } = loadFunctions<Functions>('./fixed.so');
 * @throws {Error} with the code `MATHTABLE_BAD_TABLE`, naming the file and why it does not load.
 * @throws {TypeError} if `file` is neither a path nor a file URL.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the file knows its types
export function loadFunctions<Functions = Readonly<Record<string, AnyFunction>>>(
  file: string | { readonly href: string },
): Functions {
  return withLibrary(file, 'functions', ({ path, bytes, open }) => {
    const signatures = signaturesIn(bytes);
    if (!signatures) {
      throw new Error(
        `${path} was not made from plain functions by \`mathtable build\`. For a math_call, use loadTable.`,
      );
    }
    const functions = signatures.map((each, id) => [
      each.name,
      functionOf(each, open(entryName(id))),
    ]);
    return Object.fromEntries(functions) as Functions;
  });
}
