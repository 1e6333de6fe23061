import { PACKAGE_ROOT } from './package-root';
import { toNamespacedPath } from 'node:path';
import { shellLine } from '../core/shell';
import { findBinary, PLATFORM, VERSION } from './binary';
import { readLibrary } from './library-file';

/** Raise this, here and in native/node/addon.cc, whenever `Addon` changes. */
const INTERFACE = 6;

type Field = 'func' | 'mode' | 'argc' | 'operands' | 'result' | 'status' | 'kernel' | 'threads';
type SlotField =
  'entry' | 'vectorLoop' | 'arrays' | 'texts' | 'shifts' | 'givesText' | 'first' | 'size';
type Column = Int32Array | undefined;
export type Arrays = [out: Int32Array, status: Int8Array | undefined, ...columns: Column[]];

/** `true` for a plain function's entry, or the `argc` of one of format 1. A math_call has none. */
export type EntryKind = true | 2 | 4;

/** What native/node/pointee.h finds behind a result. Undefined for text that is too long. */
export type TextOrIsInArray = string | boolean | undefined;

/** What native/node/addon.cc exports. */
export interface Addon {
  /** Answers the single call in the frame. */
  readonly call: () => void;
  /** Runs the batch in the frame. Returns the first failed row, whose status it leaves there. */
  readonly batch: (...arrays: Arrays) => number | undefined;
  /** Throws if `batch` would refuse these arrays. */
  readonly checkBatch: (...arrays: Arrays) => void;
  /** Its number; undefined if the library lacks the plan's function; or the reason for not opening it. */
  readonly openTable: (plan: string, kind?: EntryKind) => number | string | undefined;
  /** On Windows only: returns a function that ends this process and all that it starts. */
  readonly confine?: (pid: number) => (() => void) | undefined;
  /** Calls the plain function that the slots name. The second takes its arrays and strings too. */
  readonly callFunction: () => void;
  readonly callWithArrays: (...operands: unknown[]) => void;
  /** The same for a pointer result. */
  readonly callForPointer: (...operands: unknown[]) => TextOrIsInArray;
  /** The same off the main thread. It calls `this` at the end, with the result in its slot. */
  readonly startCall: (this: (found: TextOrIsInArray) => void, ...operands: unknown[]) => void;
  readonly addressOf: (memory: ArrayBuffer) => bigint;
  /** Runs a batch of that function. A column that is no array is read from its slot. */
  readonly batchFunction: (out: unknown, threads: number, ...columns: unknown[]) => void;
  /** Each works once. */
  readonly takeFrame: () => Int32Array;
  readonly takeSlots: () => ArrayBuffer;
  readonly slotLayout: Readonly<Record<SlotField, number>>;
  readonly layout: Readonly<Record<Field, number>>;
  readonly kernels: readonly string[];
  readonly interface: number;
  readonly version: string;
  readonly napi: number;
}

function open(binary: string): Addon {
  readLibrary(binary);
  // Not `require`: its cache would share one frame among all copies of this module, and with users.
  const module = { exports: {} as Partial<Addon> };
  process.dlopen(module, toNamespacedPath(binary));
  if (module.exports.interface !== INTERFACE || module.exports.version !== VERSION) {
    throw new Error(`${binary} is stale: it was not built from mathtable ${VERSION}`);
  }
  return module.exports as Addon;
}

export function loadAddon(): { addon: Addon; binary: string } {
  try {
    const binary = findBinary();
    return { addon: open(binary), binary };
  } catch (cause) {
    const mend =
      (cause as NodeJS.ErrnoException).code === 'ERR_DLOPEN_DISABLED'
        ? 'start Node with --allow-addons, and without --no-addons'
        : shellLine(['npm', '--prefix', PACKAGE_ROOT, 'run', 'rebuild']);
    const message = [
      'mathtable could not load its native addon.',
      `  platform: ${PLATFORM}, Node ${process.versions.node}`,
      `  cause:    ${(cause as Error).message}`,
      `  to mend:  ${mend}`,
    ].join('\n');
    throw Object.assign(new Error(message, { cause }), { code: 'MATHTABLE_LOAD_FAILED' });
  }
}
