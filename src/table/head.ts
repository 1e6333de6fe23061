// Reads a table's header, and looks at the first rows for what the header leaves unsaid.
import { parseFunc } from '../core/call-text';
import { isFunc } from '../core/functions';
import { parseInteger } from '../core/integer-text';
import { COLUMNS, isHeader, layoutOf, rolesOf } from './columns';
import type { Layout } from './columns';
import { isBlank } from './dialects';
import { MAX_ROW_BYTES, nextCells, Scanner } from './scanner';
import { TableError } from './source';
import type { Source, Warning } from './source';
import { isComment } from './start';
import type { Start } from './start';

const SAMPLE_BYTES = 1 << 15;

const NAME_OR_SEPARATOR =
  'the row has one cell more than the header. If its first cell names the row, add a name for that ' +
  'column to the header. If not, remove the last cell or separator';

export interface Head {
  readonly layout: Layout;
  /** Whether each row starts with a name that the header has no cell for, as R and pandas print. */
  readonly hasRowNames: boolean;
  /** Where the rows start. */
  readonly offset: number;
  readonly line: number;
  readonly warnings: readonly Warning[];
}

const isName = (cell = ''): boolean =>
  parseFunc(cell) !== undefined && parseInteger(cell) === 'text';

function isNumbered(cells: readonly string[] = []): boolean {
  return (
    cells.length > 0 && [0, 1].some((from) => cells.every((cell, i) => cell === String(from + i)))
  );
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  /** Whether its first cell is quoted and a later number is not, as R writes a row's name. */
  readonly startsWithText: boolean;
}

/** The first rows, and whether they are all that the sample will ever hold. */
function sampleFrom(scanner: Scanner): { rows: Row[]; isWhole: boolean } {
  const rows: Row[] = [];
  for (const end = scanner.at + SAMPLE_BYTES; rows.length < 2 || scanner.at < end;) {
    const cells = nextCells(scanner);
    // A row that cannot be scanned ends the sample. It is reported when its turn comes.
    if (!Array.isArray(cells)) return { rows, isWhole: cells !== undefined };
    const startsWithText =
      scanner.isQuoted(0) && cells.some((cell, i) => /^-?\d+$/.test(cell) && !scanner.isQuoted(i));
    if (!isBlank(cells)) rows.push({ cells, line: scanner.rowLine, startsWithText });
  }
  return { rows, isWhole: true };
}

/** Whether each row starts with a name that the header has no cell for. Undefined if it may or may not. */
function findRowNames(header: readonly string[], rows: readonly Row[]): boolean | undefined {
  const [first] = rows;
  const roles = rolesOf(header);
  const func = roles.indexOf('func');
  if (!first || first.cells.length <= header.length || isName(first.cells[func])) return false;
  if (isName(first.cells[func + 1])) return true;
  // With ids for functions, the extra cell may be a name in front, or a separator left at the end.
  const isCallAfterName = ({ cells }: Row): boolean =>
    cells.length === header.length + 1 &&
    ['func', 'a', 'b'].every(
      (role) => typeof parseInteger(cells[roles.indexOf(role) + 1] ?? '') === 'number',
    );
  if (!isCallAfterName(first)) return false;
  if (first.startsWithText && func === 0) return true;
  const areDistinct = new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
  const endsEmpty = first.cells.at(-1)?.trim() === ''; // any other surplus cell is refused anyway
  const looksCounted = rows.some(
    ({ cells: [name = ''] }, i) => (i === 0 && /^[01]$/.test(name)) || !isFunc(Number(name)),
  );
  return endsEmpty && looksCounted && areDistinct && rows.every(isCallAfterName)
    ? undefined
    : false;
}

/** The bytes that are looked at: the same ones, however many more have come. */
function windowOf(bytes: Buffer): Buffer {
  if (bytes.length <= MAX_ROW_BYTES) return bytes;
  const most = bytes.subarray(0, MAX_ROW_BYTES + 1);
  return most.subarray(0, Math.max(most.lastIndexOf('\n'), most.lastIndexOf('\r')) + 1);
}

/** `bytes` begin where the table does, on `firstLine`. Undefined means that more are needed. */
export function readHead(
  source: Source,
  start: Start,
  bytes: Buffer,
  firstLine: number,
  atEnd: boolean,
): Head | undefined {
  let header = start.names;
  const scanner = new Scanner(
    start.dialect,
    firstLine,
    (text) =>
      (header !== undefined || !start.isAtHeader) &&
      isComment(text, start.dialect, rolesOf(header ?? COLUMNS)),
  );
  scanner.feed(windowOf(bytes));
  if (start.isAtHeader) {
    const cells = nextCells(scanner);
    if (Array.isArray(cells) && isHeader(cells)) header = cells;
    else [scanner.at, scanner.nextLine] = [0, firstLine];
  }
  const { at: offset, nextLine: line } = scanner;
  const { rows, isWhole } = sampleFrom(scanner);
  const [one, two] = rows;
  const hasRowNames = header ? findRowNames(header, rows) : false;

  // Where the header leaves something unsaid, later rows may say it, so the whole sample must come.
  const isSaid = header !== undefined && header.at(-1)?.trim() !== '' && hasRowNames !== undefined;
  const isEnough =
    isWhole || atEnd || bytes.length > MAX_ROW_BYTES || (one && (isSaid || source.isTyped));
  if (!isEnough) return undefined;
  if (!header && !one && !isWhole && scanner.at === bytes.length && atEnd) {
    throw new TableError(source, 1, 'there are no calls: the input is empty');
  }
  if (hasRowNames === undefined) throw new TableError(source, one?.line ?? line, NAME_OR_SEPARATOR);

  const width = rows.reduce(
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
  const mayBeNames = one && !header && isNumbered(one.cells) && isName(two?.cells[0]);
  const warnings = mayBeNames
    ? [
        {
          line: one.line,
          text: 'read as a call, but if these numbers name the columns, remove them',
        },
      ]
    : [];
  return { layout, hasRowNames, offset, line, warnings };
}
