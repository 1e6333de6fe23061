// How the verifier speaks to its hosts: module-host.ts, and harness.h and host.py in native/verify.
// It leaves descriptors 0 to 2 alone, so a port may print what it likes.
//
// Descriptor 5 is the exchange file. It has a block's heap and columns, and then its outcomes. Both
// ends find it in the page cache, which moves columns about twenty times as fast as a pipe does.
//
// Descriptor 3 brings requests, which are ints in the order of `Field`.
//
// Descriptor 4 takes replies, each a line with a JSON array. The first lists the port's functions, and
// says that the host is ready. Each later one is `[...details, stop, hasCodes, done]`:
//
//   details   a text for each new row that is no result, unless the request has the flag SWEEP
//   stop      a `Stop`
//   hasCodes  1 if any new row is no plain result. Only then are their codes and marks in the exchange file.
//   done      how many rows have their values in the exchange file
//
// native/verify/protocol.h has the same numbers, and host.py finds them in its task.
import { readSync, writeSync } from 'node:fs';
import type { Parameter, Signature } from '../../../core/signature';
import { aligned, bytesOf, cellBytes, elementBytes, Encoding } from '../../values/block';
import type { Block } from '../../values/block';
import { INT_MAX } from '../../values/corners';
import { CHUNK, PROGRESSION_WORDS } from '../../values/words';
import { resultType } from '../outcomes';
import type { Outcomes } from '../outcomes';
import type { Limits } from '../budget';

export enum Descriptor {
  REQUESTS = 3,
  REPLIES,
  EXCHANGE_FILE,
}

export enum Flag {
  SWEEP = 1,
  /** With the last reply, put the heap back in the exchange file as the calls have left it. */
  RETURNS_HEAP = 2,
}

/** Any but the first makes a reply the last of its request, though rows may be left. */
export enum Stop {
  NOT_STOPPED,
  /** The request's calls have taken `MOST_MS`. Time spent on replies does not count. */
  TIME_IS_UP,
  /** Its last call alone took `SLOW_MS`. */
  SLOW_CALL,
  /** The process has grown by `MOST_MEGABYTES` since it started. */
  GROWN,
}

/** Those that end in `_AT` are offsets in the exchange file. The heap is at 0. */
export enum Field {
  ROWS,
  FLAGS,
  ID,
  /** From this row on, reply after each, so that the one that ends the process is known. */
  REPLY_EACH_FROM,
  COLUMNS,
  HEAP_BYTES,
  /** Where the heap and the columns end. */
  INPUT_BYTES,
  VALUE_BYTES,
  VALUES_AT,
  MARKS_AT,
  CODES_AT,
  FILE_BYTES,
  MOST_MS,
  SLOW_MS,
  MOST_MEGABYTES,
  /** The last three are lists, with an int for each of 16 columns. */
  COLUMNS_AT,
  ENCODINGS = 31,
  ELEMENT_BYTES = 47,
  COUNT = 63,
}

/** A function for a script's host to call. */
export interface Binding {
  readonly id: number;
  readonly path: readonly string[];
  readonly signature: Signature;
  /** The operands that the port is called with. */
  readonly passed: readonly Parameter[];
  /** The least and the greatest integer that it may return, as text. */
  readonly bounds: readonly [string, string];
  /** Whether `true` and `false` stand for 1 and 0. */
  readonly takesBooleans: boolean;
  /** A file in the port's language, whose `adapt` wraps a function that has another shape. */
  readonly adapter?: string;
}

/** What a script's host is to do. */
export interface Task {
  /** With none, the host only lists the port's functions. */
  readonly bindings: readonly Binding[];
  /** The functions to call first. */
  readonly inits?: readonly (readonly string[])[];
  /** Names to describe, beside those that the host finds itself. */
  readonly asked?: readonly (readonly string[])[];
}

/** With `sameBits`, the other sign's values are results too. */
export function resultBounds({ result }: Signature, sameBits: boolean): Binding['bounds'] {
  const { min, max, bits, kind } = resultType(result);
  const isEither = sameBits && kind !== 'float' && bits > 1;
  const half = 1n << BigInt(bits - 1);
  return isEither ? [`${-half}`, `${2n * half - 1n}`] : [`${min}`, `${max}`];
}

function mover(move: typeof readSync): (file: number, bytes: Uint8Array, at: number) => void {
  return (file, bytes, at) => {
    for (let done = 0; done < bytes.length;) {
      const moved = move(file, bytes, done, bytes.length - done, at + done);
      if (moved === 0) throw new Error('a file in the temporary folder was cut short');
      done += moved;
    }
  };
}

export const readAt = mover(readSync);
export const writeAt = mover(writeSync as typeof readSync);

type Move = typeof readAt;

export const fieldOf = (request: Int32Array, field: number): number => request[field] as number;

/** How many bytes of a column are sent to the host. */
function sentBytes({ operands, encodings, count }: Block, k: number): number {
  const cells =
    encodings[k] === Encoding.PROGRESSIONS ? PROGRESSION_WORDS * Math.ceil(count / CHUNK) : count;
  return cellBytes(operands[k] as Parameter) * (encodings[k] === Encoding.SAME ? 1 : cells);
}

export function requestFor(
  { calls, values }: Outcomes,
  flags: number,
  replyEachFrom: number,
  { mostMs, slowMs, megabytes }: Limits,
): Int32Array {
  const { count, operands, heapLength, signature } = calls;
  const request = new Int32Array(Field.COUNT);
  request.set([count, flags, calls.id, replyEachFrom, operands.length, heapLength]);
  let end = heapLength;
  const place = (field: number, bytes: number): void => {
    request[field] = end;
    end += aligned(bytes);
  };
  for (const [k, operand] of operands.entries()) {
    request[Field.INPUT_BYTES] = end + sentBytes(calls, k);
    place(Field.COLUMNS_AT + k, sentBytes(calls, k));
    request[Field.ENCODINGS + k] = calls.encodings[k] as number;
    request[Field.ELEMENT_BYTES + k] = elementBytes(operand);
  }
  const valueBytes = (request[Field.VALUE_BYTES] =
    signature.result === 'void' ? 0 : values.BYTES_PER_ELEMENT);
  place(Field.VALUES_AT, count * valueBytes);
  place(Field.MARKS_AT, count * 4);
  place(Field.CODES_AT, count);
  request[Field.FILE_BYTES] = end;
  // A host holds a few copies of the exchange file, which must not count as a leak.
  request[Field.MOST_MEGABYTES] = Math.min(megabytes + (4 * end) / 2 ** 20, INT_MAX);
  request[Field.MOST_MS] = Math.min(mostMs, INT_MAX);
  request[Field.SLOW_MS] = Math.min(slowMs, INT_MAX);
  return request;
}

export function moveCalls(move: Move, file: number, request: Int32Array, calls: Block): void {
  move(file, calls.heap.subarray(0, calls.heapLength), 0);
  for (const [k, column] of calls.packed.entries())
    move(file, bytesOf(column, sentBytes(calls, k)), fieldOf(request, Field.COLUMNS_AT + k));
}

export function moveOutcomes(
  move: Move,
  file: number,
  request: Int32Array,
  { values, marks, codes }: Outcomes,
  [from, to]: readonly [number, number],
  withCodes: boolean,
): void {
  const moveColumn = (cells: ArrayBufferView, size: number, field: Field): void => {
    const bytes = bytesOf(cells, (to - from) * size, from * size);
    move(file, bytes, fieldOf(request, field) + from * size);
  };
  moveColumn(values, fieldOf(request, Field.VALUE_BYTES), Field.VALUES_AT);
  if (!withCodes) return;
  moveColumn(marks, 4, Field.MARKS_AT);
  moveColumn(codes, 1, Field.CODES_AT);
}
