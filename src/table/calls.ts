// Many calls of mixed functions, as columns.

interface Columns {
  readonly count: number;
  readonly ids: Int32Array;
  readonly argcs: Int32Array;
  readonly operands: readonly Int32Array[];
}

export class Calls {
  count = 0;
  readonly funcs: Int32Array;
  readonly argcs: Uint8Array;
  /** Four columns of `capacity` rows, one after another. */
  readonly operands: Int32Array;
  /** A call's result counts only if its status is 0. */
  readonly results: Int32Array;
  readonly statuses: Int8Array;

  constructor(
    readonly capacity: number,
    readonly memory: ArrayBufferLike = new ArrayBuffer(26 * capacity),
  ) {
    this.operands = new Int32Array(memory, 0, 4 * capacity);
    this.funcs = new Int32Array(memory, 16 * capacity, capacity);
    this.results = new Int32Array(memory, 20 * capacity, capacity);
    this.argcs = new Uint8Array(memory, 24 * capacity, capacity);
    this.statuses = new Int8Array(memory, 25 * capacity, capacity);
  }

  /** A copy of calls that are in columns already. */
  static of({ count, ids, argcs, operands }: Columns): Calls {
    const calls = new Calls(count);
    calls.count = count;
    calls.funcs.set(ids.subarray(0, count));
    calls.argcs.set(argcs.subarray(0, count));
    for (const [k, column] of operands.entries()) calls.column(k).set(column.subarray(0, count));
    return calls;
  }

  /** Takes over the calls of another, of the same capacity. */
  copy({ memory, count }: Calls): this {
    new Uint8Array(this.memory).set(new Uint8Array(memory));
    this.count = count;
    return this;
  }

  column(position: number): Int32Array {
    return this.operands.subarray(position * this.capacity, position * this.capacity + this.count);
  }

  argsAt(row: number): number[] {
    const at = (position: number): number =>
      this.operands[row + position * this.capacity] as number;
    return this.argcs[row] === 2 ? [at(0), at(1)] : [at(0), at(1), at(2), at(3)];
  }
}
