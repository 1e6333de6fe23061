// Streams a table: finds its start and its header, then reads rows as the bytes arrive.
import { decodeLines } from './decode';
import { undrawn } from './dialects';
import { readHead } from './head';
import { RowReader } from './rows';
import type { Rows } from './rows';
import { MAX_ROW_BYTES, ROW_TOO_LONG, ScanError } from './scanner';
import { TableError } from './source';
import type { Source } from './source';
import { findStart } from './start';
import type { Start } from './start';

/** Past this, waiting for twice the bytes keeps a long quoted cell from being scanned over and over. */
const EAGER_BYTES = 1 << 12;

function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/**
 * Yields a table's calls, some thousands at a time, in one object that it fills again. The rows
 * before a bad one are yielded first. With `readsResults`, results are read, and other columns not.
 *
 * @throws {TableError} for anything that cannot be read without guessing.
 */
export async function* readTable(source: Source, readsResults = false): AsyncGenerator<Rows> {
  let line = 1;
  let pending: Buffer = Buffer.alloc(0); // the bytes from `line` on
  let start: Start | undefined;
  let reader: RowReader | undefined;

  function begin(atEnd: boolean): RowReader | undefined {
    if (!start) {
      const text = pending.toString();
      if (!(start = findStart(text, atEnd))) return undefined;
      const title = text.slice(0, start.offset);
      line += countLineEnds(title);
      pending = undrawn(pending.subarray(Buffer.byteLength(title)), start.dialect);
    }
    const head = readHead(source, start, pending, line, atEnd);
    if (!head) return undefined;
    pending = pending.subarray(head.offset);
    return new RowReader(source, start, head, readsResults);
  }

  function* drain(atEnd: boolean): Generator<Rows> {
    if (!(reader ??= begin(atEnd))) return;
    const { rows, scanner } = reader;
    scanner.feed(pending);
    for (let isFull = true; isFull; yield rows) {
      try {
        isFull = reader.fill();
      } catch (error) {
        if (rows.count > 0) yield rows;
        if (!(error instanceof ScanError)) throw error;
        const column = error.cell === undefined ? undefined : `column ${error.cell + 1}`;
        throw new TableError(source, scanner.rowLine, error.message, column);
      }
    }
    [line, pending] = [scanner.nextLine, pending.subarray(scanner.at)];
    if (pending.length <= (atEnd ? 0 : MAX_ROW_BYTES)) return;
    const cause = atEnd
      ? 'a quote is never closed'
      : `${ROW_TOO_LONG}, or its quote is never closed`;
    throw new TableError(source, line, cause, `column ${scanner.count + 1}`);
  }

  const lines = decodeLines(source, () => line + countLineEnds(pending.toString('latin1')));
  let retryLength = 0;
  for await (const decoded of lines) {
    const bytes = start ? undrawn(decoded, start.dialect) : decoded;
    pending = pending.length === 0 ? bytes : Buffer.concat([pending, bytes]);
    if (pending.length >= retryLength) {
      yield* drain(false);
      retryLength =
        pending.length > EAGER_BYTES ? Math.min(pending.length * 2, MAX_ROW_BYTES + 1) : 0;
      pending = Buffer.from(pending); // the decoder is about to write over its own
    }
  }
  yield* drain(true);
}
