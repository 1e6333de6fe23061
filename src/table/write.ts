// Tables are written in one form only: UTF-8, commas, a header, and the six known columns first.
import { FUNC_NAMES } from '../core/functions';
import { MathStatus } from '../core/statuses';
import type { Calls } from './calls';
import { COLUMNS } from './columns';

/** The status that is written as `ERROR`: any failure of someone else's table. */
export const ANY_FAILURE = 1;

const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER = /^[+-]\d+(?:[.,]\d+)*(?:e[+-]?\d+)?$/i;
const [LF, COMMA, MINUS] = [10, 44, 45];
const COMMAS = 0x2c2c2c2c;
const LONGEST_CALL = 128;

/** Semicolons and tabs are quoted too, since a spreadsheet may split at them and expose a formula. */
function textCell(text: string): string {
  const inert = FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function headerLine(others: readonly string[] = []): string {
  return `${[...COLUMNS, ...others.map(textCell)].join()}\n`;
}

/** The four digits of each number below 10,000, as bytes in one int. */
const DIGITS = new Int32Array(10_000).map(
  (_, n) =>
    0x30303030 +
    Math.trunc(n / 1000) +
    ((Math.trunc(n / 100) % 10) << 8) +
    ((Math.trunc(n / 10) % 10) << 16) +
    ((n % 10) << 24),
);

/** How many digits each has, with none for 0. */
const LENGTHS = new Uint8Array(10_000).map((_, n) => (n === 0 ? 0 : String(n).length));

/**
 * Each `put` returns the place after what it wrote, and may spoil a few bytes beyond. Signs and
 * lengths are as good as random, so they are handled without branches.
 */
function putInteger(view: DataView, from: number, value: number): number {
  view.setUint8(from, MINUS); // the digits go over it if it is not wanted
  const sign = value >> 31;
  let at = (from - sign) | 0;
  const magnitude = ((value ^ sign) - sign) >>> 0;
  const high = (magnitude / 10_000) | 0;
  const top = (high / 10_000) | 0;
  const middle = (high - Math.imul(top, 10_000)) | 0;
  const low = ((magnitude | 0) - Math.imul(high, 10_000)) | 0;
  let length = LENGTHS[middle] as number;
  if (top > 0) {
    at = putDigits(view, at, top, LENGTHS[top] as number);
    length = 4;
  }
  at = putDigits(view, at, middle, length);
  const own = LENGTHS[low | 1] as number;
  return putDigits(view, at, low, own + (((0 - high) >> 31) & (4 - own)));
}

function putDigits(view: DataView, at: number, n: number, length: number): number {
  view.setInt32(at, (DIGITS[n] as number) >> ((4 - length) << 3), true);
  return (at + length) | 0;
}

interface Word {
  readonly length: number;
  /** Its bytes, four at a time. */
  readonly quads: Int32Array;
}

function wordOf(text: string): Word {
  const bytes = Buffer.from(`${text}   `);
  const quads = new Int32Array(Math.ceil(text.length / 4)).map((_, i) => bytes.readInt32LE(4 * i));
  return { length: text.length, quads };
}

function putWord(view: DataView, at: number, { length, quads }: Word): number {
  for (let i = 0; i < quads.length; i++) view.setInt32(at + 4 * i, quads[i] as number, true);
  return at + length;
}

const STATUS_WORDS = new Map(
  Object.entries({ ...MathStatus, ERROR: ANY_FAILURE }).map(([name, status]) => [
    status,
    wordOf(name),
  ]),
);

function putCall(
  view: DataView,
  from: number,
  calls: Calls,
  row: number,
  names: readonly Word[],
): number {
  const func = calls.funcs[row] as number;
  const isNamed = func >= 0 && func < names.length;
  let at = isNamed ? putWord(view, from, names[func] as Word) : putInteger(view, from, func);
  const argc = calls.argcs[row] as number;
  for (let k = 0; k < argc; k++) {
    view.setUint8(at, COMMA);
    at = putInteger(view, at + 1, calls.operands[k * calls.capacity + row] as number);
  }
  view.setInt32(at, COMMAS);
  at += 5 - argc;
  const status = calls.statuses[row] as number;
  return status === 0
    ? putInteger(view, at, calls.results[row] as number)
    : putWord(view, at, STATUS_WORDS.get(status) as Word);
}

/** It writes over the same memory each time, which is shared so that a thread can hand it over. */
export class RowWriter {
  private bytes: Buffer = Buffer.alloc(0);
  private readonly names: readonly Word[];

  /** `names` has what to write for each of the first ids. */
  constructor(names: readonly string[] = FUNC_NAMES) {
    this.names = names.map(wordOf);
  }

  /** `others` holds the cells of the other columns, row after row. */
  write(calls: Calls, others: readonly string[] = []): Buffer {
    const cells = others.map(textCell);
    const most = cells.reduce((sum, cell) => sum + 3 * cell.length + 1, calls.count * LONGEST_CALL);
    if (this.bytes.length < most) this.bytes = Buffer.from(new SharedArrayBuffer(2 * most));
    const { bytes } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const width = (cells.length / calls.count) | 0;
    let at = 0;
    for (let row = 0; row < calls.count; row++) {
      at = putCall(view, at, calls, row, this.names);
      for (let k = 0; k < width; k++) {
        bytes[at++] = COMMA;
        at += bytes.write(cells[row * width + k] as string, at);
      }
      bytes[at++] = LF;
    }
    return bytes.subarray(0, at);
  }
}
