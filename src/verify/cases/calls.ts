// Calls travel as columns. One becomes an object again only when there is something to say of it.
import { argcFor, wrapTo } from '../../core/int-types';
import type { Call, Misuse } from '../functions/call';
import type { Func } from '../functions/func';

export interface Case extends Call {
  /** Why the case exists. */
  readonly why: string;
}

/** What `*res` and the unused operands hold, so that reading them goes wrong the same way each time. */
export const UNWRITTEN = 1589100517;

const NULL_POINTERS = [undefined, 'arg', 'res'] as const;

export type Operands = readonly [Int32Array, Int32Array, Int32Array, Int32Array];

export class Calls {
  count = 0;
  /** The one function that every row calls properly, if there is one. Its columns travel faster. */
  func: Func | undefined;
  /** For calls that were picked from others: those, and the row that each had there. */
  origin: { readonly calls: Calls; readonly rows: Rows } | undefined;
  whyOf: (row: number) => string = (row) => this.whys[row] ?? '';
  private readonly whys: string[] = [];

  readonly ids: Int32Array;
  /** What C is told. It follows from `arities`, except in a misuse. */
  readonly argcs: Int32Array;
  readonly arities: Int32Array;
  /** Indexes into `NULL_POINTERS`. */
  readonly nulls: Int32Array;
  /** The bits of each operand, whatever its type. */
  readonly operands: Operands;

  constructor(readonly capacity: number) {
    const memory = new Int32Array(8 * capacity);
    const column = (k: number): Int32Array => memory.subarray(k * capacity, (k + 1) * capacity);
    this.operands = [column(0), column(1), column(2), column(3)];
    [this.ids, this.argcs, this.arities, this.nulls] = [column(4), column(5), column(6), column(7)];
  }

  static from(cases: readonly Case[]): Calls {
    const calls = new Calls(cases.length);
    for (const each of cases) calls.push(each);
    return calls;
  }

  push({ func, args, misuse, why = '' }: Call & Partial<Case>): void {
    const row = this.count++;
    this.whys[row] = why;
    this.ids[row] = func;
    this.arities[row] = args.length;
    this.argcs[row] = misuse && 'argc' in misuse ? misuse.argc : argcFor(args.length);
    if (misuse && 'nullPointer' in misuse)
      this.nulls[row] = NULL_POINTERS.indexOf(misuse.nullPointer);
    for (let k = 0; k < 4; k++) {
      (this.operands[k] as Int32Array)[row] = k < args.length ? (args[k] as number) : UNWRITTEN + k;
    }
  }

  /** Makes this `count` calls of one function. The caller fills in their operands. */
  reset(func: Func, count: number): this {
    const arity = func.operands.length;
    if (func !== this.func || count > this.count) {
      this.ids.fill(func.id, 0, count);
      this.argcs.fill(argcFor(arity), 0, count);
      this.arities.fill(arity, 0, count);
    }
    [this.func, this.count] = [func, count];
    return this;
  }

  /** Only these rows, which are in order. */
  pick(rows: Rows): Calls {
    if (rows.length === this.count) return this;
    const picked = new Calls(rows.length);
    const columnsOf = ({ operands, ids, argcs, arities, nulls }: Calls): Int32Array[] =>
      this.func
        ? operands.slice(0, this.func.operands.length)
        : [...operands, ids, argcs, arities, nulls];
    if (this.func) picked.reset(this.func, rows.length);
    const sources = columnsOf(this);
    for (const [k, to] of columnsOf(picked).entries()) {
      const from = sources[k] as Int32Array;
      for (let i = 0; i < rows.length; i++) to[i] = from[rows[i] as number] as number;
    }
    picked.count = rows.length;
    picked.origin = { calls: this, rows };
    picked.whyOf = (row) => this.whyOf(rows[row] as number);
    return picked;
  }

  /** The row that one of these had among the calls that they were picked from, in any number of steps. */
  rowIn(source: Calls, row: number): number {
    return this === source || !this.origin
      ? row
      : this.origin.calls.rowIn(source, this.origin.rows[row] as number);
  }

  misuseAt(row: number): Misuse | undefined {
    const nullPointer = NULL_POINTERS[this.nulls[row] as number];
    if (nullPointer) return { nullPointer };
    const argc = this.argcs[row] as number;
    return argc === argcFor(this.arities[row] as number) ? undefined : { argc };
  }

  /** As int32s, unless `func` says what types they have. */
  argsAt(row: number, func?: Func): number[] {
    const args: number[] = [];
    for (let k = 0; k < (this.arities[row] as number); k++) {
      const [bits, type] = [this.operands[k]?.[row] as number, func?.operands[k]?.type];
      args.push(type ? wrapTo(type, bits) : bits);
    }
    return args;
  }

  at(row: number, func?: Func): Case {
    const [id, misuse] = [this.ids[row] as number, this.misuseAt(row)];
    return { func: id, args: this.argsAt(row, func), misuse, why: this.whyOf(row) };
  }
}

export type Rows = Int32Array;

/** The rows below `count` that pass the test. */
export function rowsWhere(count: number, test: (row: number) => boolean): Rows {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[found++] = row;
  return rows.subarray(0, found);
}

/** Few enough to stay in the cache, and enough to make a round trip to a host cheap. */
const BATCH_SIZE = 4096;

export function* inBatches(
  sources: Iterable<Iterable<Case>>,
  nextSize = (): number => BATCH_SIZE,
): Generator<Calls> {
  let batch = new Calls(nextSize());
  for (const source of sources) {
    for (const each of source) {
      batch.push(each);
      if (batch.count < batch.capacity) continue;
      yield batch;
      batch = new Calls(nextSize());
    }
  }
  if (batch.count > 0) yield batch;
}
