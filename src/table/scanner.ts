// Splits UTF-8 into rows of cells, one row at a time. It makes no strings: a cell is a span of bytes,
// and a plain integer is read on the way past. The CSV libraries make a string of every cell, which
// alone takes longer than all of `run` does.

export const MAX_ROW_BYTES = 1 << 20;
export const ROW_TOO_LONG = 'the row is longer than 1 MiB, or a quote in it is never closed';

/** What a cell is. A const enum, since the loops below cannot afford to look an export up. */
export const enum Kind {
  EMPTY,
  /** A plain int32, which is its value. */
  INTEGER,
  /** Up to five letters, such as `SLOPE` or `NA`. Equal words have equal values. */
  WORD,
  TEXT,
  QUOTED_TEXT,
  /** Quoted, with `\"` for a quote, as R writes it. */
  ESCAPED_TEXT,
}

/** Where each fact about a cell is, among its `SIZE` ints. */
export const enum Field {
  KIND,
  VALUE,
  START,
  END,
  SIZE,
}

const enum Byte {
  TAB = 9,
  LF = 10,
  CR = 13,
  SPACE = 32,
  HASH = 35,
  MINUS = 45,
  ZERO = 48,
  BACKSLASH = 92,
}

const LONGEST_WORD = 5;

export interface Punctuation {
  /** A space stands for any run of spaces and tabs. */
  readonly delimiter: string;
  readonly quote: string;
  /** Whether `\"` is a quote even where it could end the cell. */
  readonly hasEscapes?: boolean;
}

/** `cell` counts from 0. */
export class ScanError extends Error {
  constructor(
    message: string,
    readonly cell?: number,
  ) {
    super(message);
  }
}

export class Scanner {
  /** The cells of the last row. An empty row has one. */
  count = 0;
  cells: Int32Array = new Int32Array(16 * Field.SIZE);
  bytes: Buffer = Buffer.alloc(0);
  /** Where the next row starts. */
  at = 0;
  /** The line that the last row started on. */
  rowLine = 0;

  private readonly delimiter: number;
  private readonly quote: number;
  private quotedLines = 0;
  private isEscaped = false;

  /** `isComment` is asked about each line that starts with `#`, before its quotes can mislead. */
  constructor(
    private readonly punctuation: Punctuation,
    public nextLine: number,
    private readonly isComment: (line: string) => boolean = () => false,
  ) {
    this.delimiter = punctuation.delimiter.charCodeAt(0);
    this.quote = punctuation.quote.charCodeAt(0);
  }

  /** `bytes` must end with a line end. That spares the loops below a test for the end. */
  feed(bytes: Buffer): void {
    this.bytes = bytes;
    this.at = 0;
  }

  /** False at the end of the bytes, or if a quote is open there; `count` is then that cell's index. */
  next(): boolean {
    const { bytes, quote } = this;
    const delimiter = this.delimiter === Byte.SPACE ? Byte.LF : this.delimiter; // a run is never the usual end
    let { at, cells } = this;
    if (at >= bytes.length) return false;
    this.rowLine = this.nextLine;
    this.quotedLines = 0;
    let field = 0;
    let byte: number;
    do {
      if (field === cells.length) cells = this.grow();
      const from = at;
      byte = bytes[at] as number;
      const isQuoted = byte === quote;
      if (isQuoted) byte = bytes[++at] as number;
      const start = at;
      let kind = Kind.EMPTY;
      let value = 0;
      if (byte >> 6 === 1 && byte !== delimiter) {
        for (value = 1; byte >> 6 === 1 && byte !== delimiter; byte = bytes[++at] as number) {
          value = (value << 6) | (byte & 63);
        }
        kind = at - start <= LONGEST_WORD ? Kind.WORD : Kind.TEXT;
      } else if (byte >= Byte.MINUS) {
        // Signs are as good as random, so they are taken without a branch.
        const minus = ((byte ^ Byte.MINUS) - 1) >>> 31;
        const first = (at += minus);
        for (let digit; (digit = ((byte = bytes[at] as number) - Byte.ZERO) >>> 0) < 10; at++) {
          value = (Math.imul(value, 10) + digit) | 0;
        }
        // Ten digits from 0 to 2 stay below 2^32, so the sign shows an overflow. `-0` is left as text.
        const fits =
          at - first < 10 || (at - first === 10 && (bytes[first] as number) <= Byte.ZERO + 2);
        if (at > start) kind = fits && value >= minus ? Kind.INTEGER : Kind.TEXT;
        value = ((value ^ -minus) + minus) | 0;
      }
      cells[field + Field.KIND] = kind;
      cells[field + Field.VALUE] = value;
      cells[field + Field.START] = start;
      cells[field + Field.END] = at;
      if (isQuoted) byte = byte === quote ? (bytes[++at] as number) : 0;
      if (byte !== delimiter && byte !== Byte.LF && byte !== Byte.CR) {
        if ((at = this.finishCell(from, field)) < 0) return false;
        byte = bytes[at] as number;
      }
      at++;
      field += Field.SIZE;
    } while (byte !== Byte.LF && byte !== Byte.CR);

    if (at - this.at > MAX_ROW_BYTES + 1) throw new ScanError(ROW_TOO_LONG);
    this.at = byte === Byte.CR && at < bytes.length && bytes[at] === Byte.LF ? at + 1 : at;
    this.nextLine += 1 + this.quotedLines;
    this.count = field >> 2;
    return true;
  }

  /** A cell of the last row, or '' if the row has no such cell. */
  text(cell: number): string {
    const { cells } = this;
    const field = cell * Field.SIZE;
    if (cell < 0 || cell >= this.count || cells[field + Field.KIND] === Kind.EMPTY) return '';
    const text = this.bytes.toString('utf8', cells[field + Field.START], cells[field + Field.END]);
    const { quote } = this.punctuation;
    if (cells[field + Field.KIND] === Kind.ESCAPED_TEXT)
      return text.replaceAll(`\\${quote}`, quote);
    return cells[field + Field.KIND] === Kind.QUOTED_TEXT
      ? text.replaceAll(quote + quote, quote)
      : text.trimEnd();
  }

  isQuoted(cell: number): boolean {
    return (
      cell < this.count &&
      this.bytes[(this.cells[cell * Field.SIZE + Field.START] as number) - 1] === this.quote
    );
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  private grow(): Int32Array {
    const larger = new Int32Array(this.cells.length * 2);
    larger.set(this.cells);
    return (this.cells = larger);
  }

  private endsCell(at: number): boolean {
    const byte = this.bytes[at];
    return (
      byte === this.delimiter ||
      byte === Byte.LF ||
      byte === Byte.CR ||
      (byte === Byte.TAB && this.delimiter === Byte.SPACE)
    );
  }

  /**
   * For a cell that has more in it than a word or an integer. Returns where its delimiter or line end
   * is, or -1 if its quote is still open.
   */
  private finishCell(from: number, field: number): number {
    const { bytes, cells } = this;
    this.count = field / Field.SIZE;
    let start = this.skipLeading(from, this.count);
    const isQuoted = bytes[start] === this.quote;
    let end = isQuoted ? this.closingQuote(++start) : start;
    if (end < 0) return -1;
    while (!isQuoted && !this.endsCell(end)) end++;
    // If nothing was skipped or added, what the first look made of it still holds.
    if (start !== cells[field + Field.START] || end !== cells[field + Field.END]) {
      const quoted = this.isEscaped ? Kind.ESCAPED_TEXT : Kind.QUOTED_TEXT;
      cells[field + Field.KIND] = end === start ? Kind.EMPTY : isQuoted ? quoted : Kind.TEXT;
      cells[field + Field.START] = start;
      cells[field + Field.END] = end;
    }
    const after = isQuoted ? end + 1 : end;
    const at = this.skipSpaces(after);
    if (this.endsCell(at)) return at;
    if (this.delimiter === Byte.SPACE && at > after) return at - 1;
    throw new ScanError('text follows a closing quote', this.count);
  }

  /** Skips whatever `trim` would, a no-break space or a stray byte-order mark too. */
  private skipSpaces(from: number): number {
    const { bytes, delimiter } = this;
    for (let at = from; ;) {
      const byte = bytes[at] as number;
      if (byte === Byte.LF || byte === Byte.CR || (byte === delimiter && byte !== Byte.SPACE))
        return at;
      const size = byte < 0xc2 ? 1 : byte < 0xe0 ? 2 : 3;
      const isSpace =
        size === 1
          ? byte === Byte.SPACE || (byte >= Byte.TAB && byte < Byte.CR)
          : /^\s$/.test(bytes.toString('utf8', at, at + size));
      if (!isSpace) return at;
      at += size;
    }
  }

  /** A comment is skipped to its end, which makes it an empty row. */
  private skipLeading(from: number, cell: number): number {
    const { bytes } = this;
    const at = this.skipSpaces(from);
    if (cell > 0 || bytes[at] !== Byte.HASH) return at;
    let end = at;
    while (bytes[end] !== Byte.LF && bytes[end] !== Byte.CR) end++;
    return this.isComment(bytes.toString('utf8', at, end)) ? end : at;
  }

  /** Whether a cell goes on at this place, after `\"`. In CSV, that may as well be the end of `"C:\"`. */
  private goesOn(at: number): boolean {
    const byte = this.bytes[at];
    if (this.isEscaped || this.punctuation.hasEscapes) return byte !== Byte.LF && byte !== Byte.CR;
    return byte !== this.quote && !this.endsCell(at) && !this.endsCell(this.skipSpaces(at));
  }

  /** -1 if the bytes end first. */
  private closingQuote(from: number): number {
    const { bytes, quote } = this;
    this.isEscaped = false;
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === Byte.BACKSLASH && bytes[at + 1] === quote && this.goesOn(at + 2)) {
        this.isEscaped = true;
        at++;
        continue;
      }
      if (byte === quote && bytes[++at] !== quote) return at - 1;
      if (byte === Byte.CR || (byte === Byte.LF && bytes[at - 1] !== Byte.CR)) this.quotedLines++;
    }
    return -1;
  }
}

/** The cells of the scanner's next row; undefined if it is not whole yet, and an error if it is bad. */
export function nextCells(scanner: Scanner): string[] | ScanError | undefined {
  try {
    return scanner.next() ? scanner.texts() : undefined;
  } catch (error) {
    if (error instanceof ScanError) return error;
    throw error;
  }
}
