// Plain C functions, through the entries that `mathtable build` wrote for them.
import { givenOperands } from '../core/signature';
import type { Signature } from '../core/signature';
import { firstFormatCall, firstFormatCompute } from './first-format';
import { computeOf, functionBatch } from './function-batch';
import type { Compute } from './function-batch';
import { callOf } from './function-call';
import type { Call } from './function-call';
import { withLibrary } from './open-table';
import { contentsOf, entryName, oldEntryName } from './signatures';

/** What a function is to TypeScript if no interface from `mathtable build --types` is given. */
interface AnyFunction {
  (...operands: (number | boolean)[]): number | boolean;
  readonly batch: (...columnsAndOptions: unknown[]) => ArrayLike<number>;
}

/** Gives a call its C name, and a `batch` if it takes numbers alone. */
function functionOf(signature: Signature, call: Call, compute: Compute): Call {
  const { name, operands } = signature;
  const length = givenOperands(signature).length;
  Object.defineProperties(call, { name: { value: name }, length: { value: length } });
  if (length === 0 || operands.some(({ array }) => array)) return call;
  return Object.assign(call, {
    batch: (...given: unknown[]) => functionBatch(signature, compute, given),
  });
}

/**
 * `await` takes any object with a `then` for a promise, and calls that with two callbacks. So a C
 * function of that name answers such a call with the object itself, and is absent while it does, or
 * the object would be taken for a promise again.
 */
function keepAwaitable(functions: Record<string, Call | undefined>, own: Call): void {
  const then: Call = (...given) => {
    const [resolve] = given;
    if (typeof resolve !== 'function') return own(...given);
    functions.then = undefined;
    try {
      return (resolve as Call)(functions);
    } finally {
      functions.then = then;
    }
  };
  functions.then = Object.defineProperties(then, Object.getOwnPropertyDescriptors(own));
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
    const contents = contentsOf(bytes);
    if (!contents) {
      throw new Error(
        `${path} was not made from plain functions by \`mathtable build\`. For a math_call, use loadTable.`,
      );
    }
    const entries = contents.signatures.map((each, id): [string, Call] => {
      if (contents.format === 1) {
        const mode = open(oldEntryName(id));
        return [
          each.name,
          functionOf(each, firstFormatCall(each, mode), firstFormatCompute(each, mode)),
        ];
      }
      const handle = open(entryName(id), true);
      return [each.name, functionOf(each, callOf(each, handle), computeOf(each, handle))];
    });
    const functions = Object.fromEntries(entries);
    if (functions.then) keepAwaitable(functions, functions.then);
    return functions as Functions;
  });
}
