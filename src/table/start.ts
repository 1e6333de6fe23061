// Finds where a table starts, below any title, and how it is set out.
import { parseFunc } from '../core/call-text';
import { isFunc } from '../core/functions';
import { parseInteger } from '../core/integer-text';
import { COLUMNS, isHeader, rolesOf } from './columns';
import { COMMAS, DIALECTS, isDecoration, looksLikeComment, refined } from './dialects';
import { SPACED, SPREADSHEET_DIALECTS, TABS } from './dialects';
import type { Dialect } from './dialects';
import { MAX_ROW_BYTES } from './scanner';

const MOST_TITLE_LINES = 100;
const DUMP_HEADER = /^COPY [^(]* \((.*)\) FROM stdin;$/;

const DUMP_HINT =
  'a whole pg_dump file cannot be read: keep only its COPY statement and the rows below that';

export interface Start {
  readonly dialect: Dialect;
  /** How much of the text comes before the table. */
  readonly offset: number;
  readonly isAtHeader?: boolean;
  /** The columns, if a comment or a dump's COPY statement names them in place of a header. */
  readonly names?: readonly string[];
}

interface Line {
  readonly text: string;
  readonly offset: number;
}

/** Of the cells `func` and `a` under this header, how many look right. With one, it may be a mistyped call. */
function goodCells(cells: readonly string[], roles: readonly string[]): number {
  const count = (shift: number): number => {
    const [func = '', a = ''] = ['func', 'a'].map((role) => cells[roles.indexOf(role) + shift]);
    return Number(parseFunc(func) !== undefined) + Number(parseInteger(a) !== 'text');
  };
  return Math.max(count(0), cells.length > roles.length ? count(1) : 0); // after a row's name
}

function isCall([func = '', a = '']: readonly string[]): boolean {
  return parseFunc(func) !== undefined && parseInteger(a) !== 'text';
}

function isPlainCall(line: string): boolean {
  return SPREADSHEET_DIALECTS.some(({ cellsOf }) => isCall(cellsOf(line)));
}

/** Under a header whose first column is free text, a call may start with `#` too. */
export function isComment(line: string, { cellsOf }: Dialect, roles: readonly string[]): boolean {
  if (!looksLikeComment(line)) return false;
  return (
    (COLUMNS.includes(roles[0] ?? '') && roles[0] !== 'result') ||
    goodCells(cellsOf(line), roles) === 0
  );
}

/** A header that says `func`, in a spreadsheet's dialect, needs no row to bear it out. */
function plainHeader({ text, offset }: Line): Start | undefined {
  const dialect = SPREADSHEET_DIALECTS.find(({ cellsOf }) => {
    const names = cellsOf(text).map((cell) => cell.trim().toLowerCase());
    return names.includes('func') && (names.includes('a') || names.includes('b'));
  });
  return dialect && !DUMP_HEADER.test(text) ? { dialect, offset, isAtHeader: true } : undefined;
}

/** The names in a comment such as `# func,a,b`, which NumPy writes. */
export function commentedNames(text: string, dialect: Dialect): string[] | undefined {
  const names = dialect.cellsOf(text.replace(/^\s*#/, ''));
  const known = rolesOf(names).filter((role) => COLUMNS.includes(role));
  const isProse = dialect === SPACED && known.length < names.length;
  if (isProse || !['func', 'a', 'b'].every((role) => known.includes(role))) return undefined;
  // In the usual order it may be only a reminder, so the columns that it leaves off still count.
  return rolesOf(names).every((role, i) => role === COLUMNS[i]) ? [...COLUMNS] : names;
}

function headerIn({ text, offset }: Line, below = ''): (Start & { roles: string[] }) | undefined {
  const dumped = DUMP_HEADER.exec(text)?.[1]?.replaceAll('"', '').split(',');
  const isAside = dumped !== undefined || looksLikeComment(text);
  for (const dialect of dumped ? [TABS] : DIALECTS) {
    const names = dumped ?? (isAside ? commentedNames(text, dialect) : dialect.cellsOf(text));
    if (!names || !isHeader(names)) continue;
    const roles = rolesOf(names);
    if (isAside) return { dialect, offset: offset + text.length, names, roles };
    return {
      dialect: refined(dialect, text, below),
      offset,
      isAtHeader: true,
      roles,
    };
  }
  return undefined;
}

/**
 * Goes down the lines until one settles it, so that what comes later cannot change the answer.
 * Without such a line, this gives the best guess as `guess`.
 */
function startAmong(
  lines: readonly Line[],
  offset: number,
): { start?: Start; guess?: Start | undefined } {
  let header: ReturnType<typeof headerIn>;
  let guess: Start | undefined;
  for (const [i, line] of lines.entries()) {
    const plain = plainHeader(line);
    if (plain) return { start: plain };
    // Any other header may be the words of a title, so it counts once a call follows under it.
    const found = isPlainCall(line.text) ? undefined : headerIn(line, lines[i + 1]?.text);
    if (found && !(found.names && header && !header.names)) header = found;
    if (found || isDecoration(line.text)) continue;
    const good = header ? goodCells(header.dialect.cellsOf(line.text), header.roles) : 0;
    if (header && good === 2 && !isComment(line.text, header.dialect, header.roles)) {
      return { start: guess ?? header };
    }
    if (looksLikeComment(line.text)) continue;
    if (good === 1) guess ??= header;
    const dialect = DIALECTS.find(({ cellsOf }) => isCall(cellsOf(line.text)));
    if (!dialect) continue;
    guess ??= { dialect, offset };
    // Bare numbers, such as a date, may yet turn out to be a title.
    const id = parseFunc(dialect.cellsOf(line.text)[0] ?? '') ?? -1;
    if (isFunc(id) || SPREADSHEET_DIALECTS.includes(dialect)) return { start: guess };
  }
  return { guess: guess ?? header };
}

function byFirstLine(lines: readonly Line[], offset: number): Start {
  const { text = '' } =
    lines.find((line) => !looksLikeComment(line.text) && !isDecoration(line.text)) ?? {};
  return { dialect: DIALECTS.find(({ cellsOf }) => cellsOf(text).length > 1) ?? COMMAS, offset };
}

/**
 * Lines are skipped as a title only if a header follows. Without one, every line must be a call, so
 * that a mistyped first row is reported instead of lost. Undefined means that more text is needed.
 */
export function findStart(text: string, atEnd: boolean): Start | undefined {
  const offset = /^"?sep=."?(\r\n?|\n)/i.exec(text)?.[0].length ?? 0; // a hint for Excel
  const lines: Line[] = [];
  let counted = 0;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    if (index > MAX_ROW_BYTES) break;
    if (index < offset || !/[^\s,;"]/.test(line)) continue;
    lines.push({ text: line, offset: index });
    if (!looksLikeComment(line) && ++counted > MOST_TITLE_LINES) break;
  }
  const isAll = atEnd || counted > MOST_TITLE_LINES || text.length > MAX_ROW_BYTES;
  const { start, guess } = startAmong(lines, offset);
  const found = start ?? (isAll ? (guess ?? byFirstLine(lines, offset)) : undefined);
  const isDump = /^(--\r?\n)?-- PostgreSQL database dump/.test(text);
  return found && isDump
    ? { ...found, dialect: { ...found.dialect, hint: () => DUMP_HINT } }
    : found;
}
