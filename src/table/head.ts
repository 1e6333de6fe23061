// Reads a table's header, and looks at the first rows for what the header leaves unsaid.
import { parseFunc } from '../core/call-text';
import { parseInteger } from '../core/integer-text';
import { COLUMNS, isHeader, layoutOf, rolesOf } from './columns';
import type { Layout } from './columns';
import { isBlank } from './dialects';
import { MAX_ROW_BYTES, ScanError, Scanner } from './scanner';
import { TableError, warnAt } from './source';
import type { Source } from './source';
import { isComment } from './start';
import type { Start } from './start';

const SAMPLE_BYTES = 1 << 15;

export interface Head {
  readonly layout: Layout;
  /** Whether each row starts with a name that the header has no cell for, as R and pandas print. */
  readonly hasRowNames: boolean;
  /** Where the rows start. */
  readonly offset: number;
  readonly line: number;
}

const isName = (cell = ''): boolean =>
  parseFunc(cell) !== undefined && parseInteger(cell) === 'text';

function isNumbered(cells: readonly string[] = []): boolean {
  return (
    cells.length > 0 && [0, 1].some((from) => cells.every((cell, i) => cell === String(from + i)))
  );
}

/** A row that cannot be scanned ends the sample. It is reported when its turn comes. */
function nextCells(scanner: Scanner): string[] | undefined {
  try {
    return scanner.next() ? scanner.texts() : undefined;
  } catch (error) {
    if (error instanceof ScanError) return undefined;
    throw error;
  }
}

/** `bytes` begin where the table does, on `firstLine`. Undefined means that more are needed. */
export function readHead(
  source: Source,
  start: Start,
  bytes: Buffer,
  firstLine: number,
  atEnd: boolean,
): Head | undefined {
  const isAll = atEnd || bytes.length > MAX_ROW_BYTES;
  let header = start.names;
  const scanner = new Scanner(
    start.dialect,
    firstLine,
    (text) =>
      (header !== undefined || !start.isAtHeader) &&
      isComment(text, start.dialect, rolesOf(header ?? COLUMNS)),
  );
  scanner.feed(bytes);
  if (start.isAtHeader) {
    const cells = nextCells(scanner);
    if (cells && isHeader(cells)) header = cells;
    else [scanner.at, scanner.nextLine] = [0, firstLine];
  }
  const { at: offset, nextLine: line } = scanner;

  const sample: { cells: string[]; line: number }[] = [];
  for (
    let cells;
    (sample.length < 2 || scanner.at < offset + SAMPLE_BYTES) && (cells = nextCells(scanner));
  ) {
    if (!isBlank(cells)) sample.push({ cells, line: scanner.rowLine });
  }
  const [one, two] = sample;
  const mayBeNames = !header && isNumbered(one?.cells);
  if (!isAll && !(mayBeNames ? two : one)) return undefined;
  if (!header && !one && scanner.at === bytes.length && atEnd) {
    throw new TableError(source, 1, 'there is no table: the input is empty');
  }
  if (one && mayBeNames && isName(two?.cells[0])) {
    warnAt(source, one.line, 'read as a call, but if these numbers name the columns, remove them');
  }

  const func = rolesOf(header ?? []).indexOf('func');
  const cells = one?.cells ?? [];
  const hasRowNames =
    header !== undefined &&
    cells.length > header.length &&
    isName(cells[func + 1]) &&
    !isName(cells[func]);
  const width = sample.reduce(
    (most, row) => Math.max(most, row.cells.findLastIndex((cell) => cell.trim() !== '') + 1),
    0,
  );
  const layout = layoutOf(
    header && hasRowNames ? ['', ...header] : header,
    width,
    (cause, column) => {
      throw new TableError(source, firstLine, cause, column);
    },
  );
  return { layout, hasRowNames, offset, line };
}
