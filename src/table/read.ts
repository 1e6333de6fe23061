// Streams a table: finds its start and its header, then reads rows as the bytes arrive.
import { decodeLines } from './decode';
import { undrawn } from './dialects';
import { readHead } from './head';
import { RowReader } from './rows';
import type { Rows } from './rows';
import { MAX_ROW_BYTES, ROW_TOO_LONG, ScanError } from './scanner';
import { TableError } from './source';
import type { Source, Warning } from './source';
import { findStart } from './start';
import type { Start } from './start';

/** Past this, waiting for twice the bytes keeps a long quoted cell from being scanned over and over. */
const EAGER_BYTES = 1 << 12;

function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** Hands an error over as the last item, so that it can be told from the reader's own. */
async function* untilError(lines: AsyncIterable<Buffer>): AsyncGenerator<Buffer | Error> {
  try {
    yield* lines;
  } catch (error) {
    yield error as Error;
  }
}

class TableReader {
  /** The bytes that have not been read yet, and the line that they start on. */
  private pending: Buffer = Buffer.alloc(0);
  private line = 1;
  private start: Start | undefined;
  private reader: RowReader | undefined;
  private readonly decoding: Warning[] = [];

  constructor(
    private readonly source: Source,
    private readonly readsResults: boolean,
  ) {}

  async *rows(): AsyncGenerator<Rows> {
    const nextLine = (): number => this.line + countLineEnds(this.pending.toString('latin1'));
    const lines = decodeLines(this.source, nextLine, (warning) => this.decoding.push(warning));
    let retryLength = 0;
    for await (const next of untilError(lines)) {
      if (!Buffer.isBuffer(next)) {
        if (/\S/.test(this.pending.toString())) yield* this.drain(true); // the rows before it still count
        throw next;
      }
      const bytes = this.start ? undrawn(next, this.start.dialect) : next;
      this.pending = this.pending.length === 0 ? bytes : Buffer.concat([this.pending, bytes]);
      if (this.pending.length < retryLength) continue;
      yield* this.drain(false);
      const { length } = this.pending;
      retryLength = length > EAGER_BYTES ? Math.min(length * 2, MAX_ROW_BYTES + 1) : 0;
      this.pending = Buffer.from(this.pending); // the decoder is about to write over its own
    }
    yield* this.drain(true);
    const { rows, scanner } = this.reader as RowReader;
    if (this.pending.length > 0) {
      throw new TableError(
        this.source,
        this.line,
        'a quote is never closed',
        `column ${scanner.count + 1}`,
      );
    }
    rows.count = rows.others.length = 0;
    yield rows; // even a table with no rows has its columns
  }

  /** Only those up to `lastLine`, since it is chance how much further the decoder has got. */
  warn(lastLine: number): void {
    const all = [...this.decoding, ...(this.reader?.warnings() ?? [])];
    for (const { line, text } of all.sort((a, b) => a.line - b.line)) {
      if (line <= lastLine) this.source.warn(`${this.source.name}: line ${line}: ${text}`);
    }
  }

  private begin(atEnd: boolean): RowReader | undefined {
    if (!this.start) {
      const text = this.pending.toString();
      if (!(this.start = findStart(text, atEnd))) return undefined;
      const title = text.slice(0, this.start.offset);
      this.line += countLineEnds(title);
      this.pending = undrawn(this.pending.subarray(Buffer.byteLength(title)), this.start.dialect);
    }
    const head = readHead(this.source, this.start, this.pending, this.line, atEnd);
    if (!head) return undefined;
    this.pending = this.pending.subarray(head.offset);
    return new RowReader(this.source, this.start, head, this.readsResults);
  }

  private *drain(atEnd: boolean): Generator<Rows> {
    const reader = (this.reader ??= this.begin(atEnd));
    if (!reader) return;
    const { rows, scanner } = reader;
    scanner.feed(this.pending);
    for (let isFull = true; isFull;) {
      try {
        isFull = reader.fill();
      } catch (error) {
        if (!(error instanceof ScanError)) throw error;
        const column = error.cell === undefined ? undefined : `column ${error.cell + 1}`;
        throw new TableError(this.source, scanner.rowLine, error.message, column);
      } finally {
        if (rows.count > 0) yield rows;
      }
    }
    [this.line, this.pending] = [scanner.nextLine, this.pending.subarray(scanner.at)];
    if (this.pending.length > MAX_ROW_BYTES)
      throw new TableError(this.source, this.line, ROW_TOO_LONG);
  }
}

/**
 * Yields a table's calls, some thousands at a time, in one object that it fills again. The rows
 * before a bad one are yielded first. With `readsResults`, results are read, and other columns not.
 * The rows, the warnings and the error depend only on the bytes, never on how they arrive.
 *
 * @throws {TableError} for anything that cannot be read without guessing.
 */
export async function* readTable(source: Source, readsResults = false): AsyncGenerator<Rows> {
  const reader = new TableReader(source, readsResults);
  let lastLine = Infinity;
  try {
    yield* reader.rows();
  } catch (error) {
    lastLine = error instanceof TableError ? error.line : 0;
    throw error;
  } finally {
    reader.warn(lastLine);
  }
}
