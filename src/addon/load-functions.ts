// Plain C functions, through the entries that `mathtable build` wrote for them.
import { argcFor, givenOperands, hasBatch } from '../core/signature';
import type { LibraryPath, LoadOptions } from '../core/types';
import { firstFormatCompute } from './first-format';
import { asyncOf, Queue } from './function-async';
import { computeOf, functionBatch, RUNS_VECTOR_LOOPS } from './function-batch';
import { callOf } from './function-call';
import type { Call, LoadedFunction } from './function-call';
import { Handles } from './handles';
import { withLibrary } from './open-table';
import { contentsOf, entryName, oldEntryName, vectorLoopName } from './signatures';

/** What a function is to TypeScript if no interface from `mathtable build --types` is given. */
interface AnyFunction {
  (...operands: (number | boolean)[]): number | boolean;
  readonly batch: (...columnsAndOptions: unknown[]) => ArrayLike<number>;
  readonly async: (...operands: (number | boolean)[]) => Promise<number | boolean>;
}

type AnyFunctions = Readonly<Record<string, AnyFunction>>;

/** By the identity of the file, since loading it twice gives one library. */
const libraries = new Map<string, { readonly handles: Handles; readonly queue: Queue }>();

/** A call with its C name, an `async`, and a `batch` if it takes numbers alone. */
function functionOf(loaded: LoadedFunction, queue: Queue, vectorLoop?: number): Call {
  const { signature, entry, format } = loaded;
  const call = callOf(loaded);
  const compute =
    format === 1 ? firstFormatCompute(signature, entry) : computeOf(signature, entry, vectorLoop);
  const length = givenOperands(signature).length;
  Object.defineProperties(call, { name: { value: signature.name }, length: { value: length } });
  const batch = (...given: unknown[]): unknown => functionBatch(signature, compute, given);
  return Object.assign(call, hasBatch(signature) && { batch }, {
    async: asyncOf(loaded, queue),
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

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters, @typescript-eslint/unified-signatures -- only the file knows its types, and the second form is for `map` */

/**
 * Loads a library that `mathtable build` or its glue made from plain C functions, and returns them by
 * their C names. The C runs in this process, so its crash is Node's.
 *
 * @param file a path, from the current folder, or a file URL.
 * @typeParam Functions the interface that `mathtable build --types` writes.
 * @example const { FixedMul } = loadFunctions<Functions>('./fixed.so');
 * @throws {Error} with the code `MATHTABLE_BAD_TABLE`, naming the file and why it does not load.
 * @throws {TypeError} if `file` is neither a path nor a file URL.
 */
export function loadFunctions<Functions = AnyFunctions>(
  file: LibraryPath,
  options: LoadOptions | undefined,
): Functions;
/** The same without options. As a form of its own, it lets `files.map(loadFunctions)` compile. */
export function loadFunctions<Functions = AnyFunctions>(file: LibraryPath): Functions;
export function loadFunctions(file: LibraryPath, options?: LoadOptions): unknown {
  return withLibrary(file, options, 'functions', ({ path, identity, bytes, open }) => {
    const contents = contentsOf(bytes);
    if (!contents) {
      throw new Error(
        `${path} was not made from plain functions by \`mathtable build\`. For a math_call, use loadTable.`,
      );
    }
    const { format, signatures } = contents;
    const { handles, queue } = libraries.get(identity) ?? {
      handles: new Handles(),
      queue: new Queue(),
    };
    libraries.set(identity, { handles, queue });
    const entries = signatures.map((signature, id): [string, Call] => {
      const entry =
        format === 1
          ? open(oldEntryName(id), argcFor(signature.operands.length))
          : open(entryName(id), true);
      const hasLoop = signature.hasVectorLoop === true && RUNS_VECTOR_LOOPS;
      const loop = hasLoop ? open(vectorLoopName(id), true) : undefined;
      return [signature.name, functionOf({ signature, entry, format, handles }, queue, loop)];
    });
    const functions = Object.fromEntries(entries);
    if (functions.then) keepAwaitable(functions, functions.then);
    return functions;
  });
}
