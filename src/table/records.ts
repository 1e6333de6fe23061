// Lines of text in, rows of cells out.
import { parse } from 'csv-parse/sync';
import { decodeLines, MAX_ROW_BYTES, ROW_TOO_LONG } from './decode';
import { TableError } from './source';
import type { Source } from './source';
import { findStart } from './start';

export interface CsvRecord {
  /** The line that the record starts on. */
  readonly line: number;
  readonly cells: readonly string[];
}

const LINE_END = /\r\n?|\n/g;

function countLineEnds(text: string): number {
  return text.match(LINE_END)?.length ?? 0;
}

/** `String.split` costs twice as much on short lines. */
function splitLine(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end; (end = line.indexOf(delimiter, start)) >= 0; start = end + 1) {
    cells.push(line.slice(start, end).trim());
  }
  cells.push(line.slice(start).trim());
  return cells;
}

/** Several times faster than a CSV parser, and right whenever the text has no quotes. */
function splitPlain(text: string, delimiter: string, firstLine: number): CsvRecord[] {
  const lines = text.split(text.includes('\r') ? LINE_END : '\n');
  if (lines.at(-1) === '') lines.pop();
  return lines.map((line, i) => ({ line: firstLine + i, cells: splitLine(line, delimiter) }));
}

interface Split {
  readonly records: CsvRecord[];
  readonly nextLine: number;
  /** The text from the first record that could not be read. */
  readonly rest: string;
  readonly error?: { readonly code?: string; readonly column?: number };
}

function splitQuoted(text: string, delimiter: string, firstLine: number): Split {
  const bytes = Buffer.from(text);
  const records: CsvRecord[] = [];
  let nextLine = firstLine;
  let consumed = 0;
  try {
    parse(bytes, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (cells: string[], { bytes: end }) => {
        if (end - consumed > MAX_ROW_BYTES + '\r\n'.length) throw new RangeError(ROW_TOO_LONG);
        records.push({ line: nextLine, cells });
        for (const cell of cells) nextLine += countLineEnds(cell);
        nextLine++;
        consumed = end;
        return null;
      },
    });
    return { records, nextLine, rest: '' };
  } catch (error) {
    return { records, nextLine, rest: bytes.toString('utf8', consumed), error: error as object };
  }
}

/** Yields records from the header on, or from the first line if there is no header. */
export async function* readRecords(source: Source): AsyncGenerator<CsvRecord[]> {
  let line = 1;
  let pending = ''; // the text from `line` on that is not yet split
  let delimiter: string | undefined;
  let retryLength = 0;

  function* drain(atEnd: boolean): Generator<CsvRecord[]> {
    if (delimiter === undefined) {
      const start = findStart(pending, atEnd);
      if (!start) return;
      delimiter = start.delimiter;
      line += countLineEnds(pending.slice(0, start.offset));
      pending = pending.slice(start.offset);
    }
    if (!pending.includes('"')) {
      const records = splitPlain(pending, delimiter, line);
      line += records.length;
      pending = '';
      yield records;
      return;
    }
    const { records, nextLine, rest, error } = splitQuoted(pending, delimiter, line);
    [line, pending] = [nextLine, rest];
    yield records;
    if (!error) return;
    const column = `column ${(error.column ?? 0) + 1}`;
    const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED';
    if (error instanceof RangeError) throw new TableError(source, line, ROW_TOO_LONG);
    if (!unclosed) throw new TableError(source, line, 'text follows a closing quote', column);
    if (Buffer.byteLength(pending) > MAX_ROW_BYTES) {
      throw new TableError(source, line, `${ROW_TOO_LONG}, or its quote is never closed`, column);
    }
    if (atEnd) throw new TableError(source, line, 'a quote is never closed', column);
  }

  for await (const text of decodeLines(source, () => line + countLineEnds(pending))) {
    pending += text;
    if (pending.length < retryLength) continue;
    yield* drain(false);
    // Waiting for twice the text keeps a long quoted cell from being parsed over and over.
    retryLength = Math.min(pending.length * 2, MAX_ROW_BYTES);
  }
  yield* drain(true);
}
