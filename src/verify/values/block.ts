// Calls of one signature, as a column for each operand. This one shape flows from the cases to the
// report. The cell of an array or of text is a *span*: its offset in the heap, and its length.
import { givenOperands, isText } from '../../core/signature';
import type { Parameter, Signature } from '../../core/signature';
import { TYPES } from '../../core/value-types';
import type { Cells, Scalar } from '../../core/value-types';
import { isScalar, plainBytes } from './value';
import type { Sequence, Value } from './value';
import { PROGRESSION_WORDS, spreadProgressions, CHUNK, wordsOf } from './words';
import type { Progression } from './words';

/** Some rows of a block, in order. */
export type RowNumbers = Int32Array;

export const MOST_ROWS = 1 << 17;

/** What a column's cells hold. From the last two a host makes the rows itself, so less has to be sent to it. */
export enum Encoding {
  /** A value for each row. */
  EACH,
  /** One value for all rows. */
  SAME,
  /** A `Progression` for each chunk of 32-bit integers. */
  PROGRESSIONS,
}

const NO_HEAP = Buffer.alloc(0);

/** Each array starts at such an offset, as one from `malloc` would. */
export const aligned = (bytes: number): number => (bytes + 15) & ~15;

export const cellBytes = ({ type, array }: Parameter): number =>
  array ? 8 : TYPES[type].Cells.BYTES_PER_ELEMENT;

export const TEXT_ELEMENTS = -1;

/** The size of an array's elements, `TEXT_ELEMENTS` for text, or 0 for a single number. */
export function elementBytes(operand: Parameter): number {
  if (isText(operand)) return TEXT_ELEMENTS;
  return operand.array ? TYPES[operand.type].Cells.BYTES_PER_ELEMENT : 0;
}

export const bytesOf = (cells: ArrayBufferView, length: number, from = 0): Buffer =>
  Buffer.from(cells.buffer, cells.byteOffset + from, length);

export class Block {
  count = 0;
  /** The id of the entry that a host makes these calls through. */
  id = 0;
  /** One for each column. */
  encodings: Encoding[] = [];
  /** Whether its calls are the sweep's, and so are counted apart from the cases. */
  isSwept = false;
  /** For a block that was picked from another: that one, and the row that each call had there. */
  origin: { readonly block: Block; readonly rows: RowNumbers } | undefined;
  whyOf: (row: number) => string = () => '';

  operands: readonly Parameter[] = [];
  /** The places of those operands that are arrays or text. */
  arrayColumns: readonly number[] = [];
  /** The cells of each column, which its `Encoding` describes. `column` gives one cell for each row. */
  packed: readonly Cells[] = [];
  heap: Buffer = NO_HEAP;
  heapLength = 0;
  private memory = new ArrayBuffer(0);
  /** A bit for each column whose rows have not been made yet. */
  private unspread = 0;
  private elementBytes: readonly number[] = [];

  constructor(
    public signature: Signature,
    public capacity: number,
  ) {
    this.layOut();
  }

  /** Makes this `count` calls, whose operands the caller fills in. It keeps its memory if it can. */
  reset(signature: Signature, count: number): this {
    if (signature !== this.signature || count > this.capacity) {
      [this.signature, this.capacity] = [signature, Math.ceil(count / CHUNK) * CHUNK];
      this.layOut();
    }
    [this.count, this.heapLength, this.unspread] = [count, 0, 0];
    this.encodings.fill(Encoding.EACH);
    return this;
  }

  column(k: number): Cells {
    if (this.unspread & (1 << k)) this.spread(k);
    return this.packed[k] as Cells;
  }

  setEncoding(k: number, encoding: Encoding): void {
    this.encodings[k] = encoding;
    if (encoding !== Encoding.EACH) this.unspread |= 1 << k;
  }

  setSame(k: number, value: Scalar): void {
    this.setEncoding(k, Encoding.SAME);
    (this.packed[k] as Cells)[0] = value;
  }

  /** For the chunk that starts at the row `from`. Every chunk of the column must get one. */
  setProgression(k: number, from: number, progression: Progression): void {
    this.setEncoding(k, Encoding.PROGRESSIONS);
    const [words, at] = [this.packed[k] as Cells, (PROGRESSION_WORDS * from) / CHUNK];
    for (let i = 0; i < PROGRESSION_WORDS; i++) words[at + i] = progression[i] as number;
  }

  push(values: readonly Value[]): void {
    const row = this.count++;
    for (let k = 0; k < values.length; k++) {
      const value = values[k] as Value;
      if (isScalar(value)) this.column(k)[row] = value;
      else this.store(k, row, value);
    }
  }

  /** Makes room for so many more bytes in the heap, and returns where they would start. */
  reserve(bytes: number): number {
    if (this.heapLength + aligned(bytes) > this.heap.length) {
      const larger = Buffer.alloc(2 * (this.heapLength + aligned(bytes)));
      this.heap.copy(larger);
      this.heap = larger;
    }
    return this.heapLength;
  }

  /** Gives a row's array the next `length` elements of the heap. Text gets a NUL after them. */
  claim(k: number, row: number, length: number): number {
    const size = this.elementBytes[k] as number;
    // An empty array takes a byte too, or C would see the next array at the same address.
    const bytes = size === TEXT_ELEMENTS ? length + 1 : length * size || 1;
    const offset = this.reserve(bytes);
    const spans = this.packed[k] as unknown as Int32Array;
    if (size === TEXT_ELEMENTS) this.heap[offset + length] = 0;
    spans[2 * row] = offset;
    spans[2 * row + 1] = length;
    this.heapLength += aligned(bytes);
    return offset;
  }

  /** Gives each of these rows an array of one length. It is far quicker than a claim for each. */
  claimAlike(k: number, from: number, to: number, length: number): void {
    const step = aligned(length * (this.elementBytes[k] as number));
    const spans = this.packed[k] as unknown as Int32Array;
    this.reserve((to - from) * step);
    for (let row = from; row < to; row++, this.heapLength += step) {
      spans[2 * row] = this.heapLength;
      spans[2 * row + 1] = length;
    }
  }

  lengthAt(k: number, row: number): number {
    return this.column(k)[2 * row + 1] as number;
  }

  /** Where a row's array starts and ends in the heap. */
  bytesAt(k: number, row: number): [from: number, to: number] {
    const from = this.column(k)[2 * row] as number;
    return [from, from + this.lengthAt(k, row) * Math.abs(this.elementBytes[k] as number)];
  }

  /** A view of a row's array, in the heap or in a copy of it that some calls have changed. */
  arrayAt(k: number, row: number, heap = this.heap): Cells {
    const { Cells } = TYPES[(this.operands[k] as Parameter).type];
    return new Cells(heap.buffer, this.column(k)[2 * row] as number, this.lengthAt(k, row));
  }

  valueAt(k: number, row: number): Value {
    const operand = this.operands[k] as Parameter;
    if (!operand.array) return this.column(k)[row] as Scalar;
    const array = this.arrayAt(k, row);
    return isText(operand) ? bytesOf(array, array.length).toString() : array.slice();
  }

  /** A block of only these rows. It shares this one's heap, so each array keeps its offset. */
  pick(rows: RowNumbers): Block {
    if (rows.length === this.count) return this;
    const picked = new Block(this.signature, rows.length);
    for (const [k, to] of picked.packed.entries()) {
      const from = this.column(k);
      const width = this.operands[k]?.array ? 2 : 1;
      for (let i = 0; i < rows.length; i++)
        for (let j = 0; j < width; j++)
          to[width * i + j] = from[width * (rows[i] as number) + j] as Scalar;
    }
    const { id, isSwept, heap, heapLength } = this;
    picked.encodings = this.encodings.map((encoding) =>
      encoding === Encoding.SAME ? encoding : Encoding.EACH,
    );
    picked.whyOf = (row) => this.whyOf(rows[row] as number);
    picked.origin = { block: this, rows };
    Object.assign(picked, { id, isSwept, heap, heapLength, count: rows.length });
    return picked;
  }

  filter(test: (row: number) => boolean): Block {
    return this.pick(rowsWhere(this.count, test));
  }

  /** The row that a call had in a block that this one was picked from, in any number of steps. */
  rowIn(source: Block, row: number): number {
    return this === source || !this.origin
      ? row
      : this.origin.block.rowIn(source, this.origin.rows[row] as number);
  }

  private spread(k: number): void {
    const cells = this.packed[k] as unknown as Int32Array;
    this.unspread &= ~(1 << k);
    if (this.encodings[k] === Encoding.SAME) {
      cells.fill(cells[0] as number, 1, this.count);
    } else {
      spreadProgressions(wordsOf(cells), this.count);
      this.encodings[k] = Encoding.EACH;
    }
  }

  private store(k: number, row: number, value: Sequence): void {
    const bytes = plainBytes(value);
    const offset = this.claim(k, row, (typeof value === 'string' ? bytes : value).length);
    this.heap.set(bytes, offset);
  }

  private layOut(): void {
    const { capacity } = this;
    this.operands = givenOperands(this.signature);
    this.encodings = this.operands.map(() => Encoding.EACH);
    this.arrayColumns = this.operands.flatMap(({ array }, k) => (array ? k : []));
    this.elementBytes = this.operands.map(elementBytes);
    const sizes = this.operands.map((each) => aligned(cellBytes(each) * capacity));
    const total = sizes.reduce((sum, size) => sum + size, 0);
    if (total > this.memory.byteLength) this.memory = new ArrayBuffer(total);
    let at = 0;
    this.packed = this.operands.map(({ type, array }, k) => {
      const { Cells } = array ? TYPES.int32 : TYPES[type];
      const column = new Cells(this.memory, at, array ? 2 * capacity : capacity);
      at += sizes[k] as number;
      return column;
    });
  }
}

/** The rows below `count` that pass the test. */
export function rowsWhere(count: number, test: (row: number) => boolean): RowNumbers {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[found++] = row;
  return rows.subarray(0, found);
}
