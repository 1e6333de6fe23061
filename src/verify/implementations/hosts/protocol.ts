// How the verifier speaks to its hosts: module-host.ts, and harness.c and host.py in native/verify.
// It leaves descriptors 0 to 2 alone, so a port may print what it likes.
//
// Descriptor 5 is the *sheet*, a file with the columns of the calls and of their outcomes. Both ends
// find it in the page cache, which moves columns about twenty times as fast as a pipe does.
//
// Descriptor 3 brings requests, of six ints each: the rows, the flags, the id and argc that all rows
// have unless they are MIXED, how many operand columns are filled, and the first CAREFUL row.
//
// Descriptor 4 takes replies, each a line with a JSON array. The first lists the port's functions,
// and says that it is ready. Each later one ends with how many rows have their outcomes on the
// sheet. Before that come the details of the new rows that are no results, unless it is to be BRIEF.
import { readSync, writeSync } from 'node:fs';
import type { IntType } from '../../../core/int-types';
import type { Calls } from '../../cases/calls';

export const enum Descriptor {
  REQUESTS = 3,
  REPLIES,
  SHEET,
}

export const enum Flag {
  MIXED = 1,
  BRIEF = 2,
  /** Reply after each row, so that the one that ends the process is known. */
  CAREFUL = 4,
}

/** After the four operands. */
export const enum Column {
  IDS = 4,
  ARGCS,
  NULLS,
  VALUES,
  CODES,
}

export const MOST_ROWS = 1 << 16;
export const REQUEST_INTS = 6;

/** A plain function for a script's host to call. A file lists these, or has `null` for a math_call. */
export interface Binding {
  readonly id: number;
  readonly path: readonly string[];
  readonly operands: readonly IntType[];
  readonly result: IntType;
}

type Cells = Int32Array | Uint8Array;

function mover(
  move: typeof readSync,
): (sheet: number, column: number, cells: Cells, from: number, to: number) => void {
  return (sheet, column, cells, from, to) => {
    const size = cells.BYTES_PER_ELEMENT;
    for (let at = from * size; at < to * size;) {
      const moved = move(sheet, cells, at, to * size - at, column * MOST_ROWS * 4 + at);
      if (moved === 0) throw new Error('a file in the temporary folder was cut short');
      at += moved;
    }
  };
}

export const readColumn = mover(readSync);
export const writeColumn = mover(writeSync as typeof readSync);

/** The columns that a request with these flags fills, in their order on the sheet. */
export function requestColumns(calls: Calls, flags: number, width: number): Int32Array[] {
  const { operands, ids, argcs, nulls } = calls;
  return flags & Flag.MIXED ? [...operands, ids, argcs, nulls] : operands.slice(0, width);
}
