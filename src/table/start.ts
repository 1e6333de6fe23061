// Finds where a table starts, below any title, and how it is set out.
import { parseFunc } from '../core/call-text';
import { parseInteger } from '../core/integer-text';
import { COLUMNS, isHeader, rolesOf } from './columns';
import { COMMAS, DIALECTS, isDecoration, looksLikeComment, ruledDialect } from './dialects';
import { SPACED, SPREADSHEET_DIALECTS, TABS } from './dialects';
import type { Dialect } from './dialects';
import { MAX_ROW_BYTES } from './scanner';

const MOST_TITLE_LINES = 100;
const DUMP_HEADER = /^COPY [^(]* \((.*)\) FROM stdin;$/;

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

/** Even if one of the two is mistyped. */
function fitsHeader(cells: readonly string[], roles: readonly string[]): boolean {
  const [func = '', a = ''] = ['func', 'a'].map((role) => cells[roles.indexOf(role)]);
  return parseFunc(func) !== undefined || parseInteger(a) !== 'text';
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
    (COLUMNS.includes(roles[0] ?? '') && roles[0] !== 'result') || !fitsHeader(cellsOf(line), roles)
  );
}

/** A header that says `func`, in a spreadsheet's dialect, makes a title of all that is above it. */
function plainHeader(lines: readonly Line[]): Start | undefined {
  for (const { text, offset } of lines) {
    if (DUMP_HEADER.test(text)) continue;
    for (const dialect of SPREADSHEET_DIALECTS) {
      const names = dialect.cellsOf(text).map((cell) => cell.trim().toLowerCase());
      if (names.includes('func') && (names.includes('a') || names.includes('b')))
        return { dialect, offset, isAtHeader: true };
    }
    if (isPlainCall(text)) break;
  }
  return undefined;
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
      dialect: (dialect === SPACED && ruledDialect(below)) || dialect,
      offset,
      isAtHeader: true,
      roles,
    };
  }
  return undefined;
}

/** Any other header counts once a row that fits it follows, since it may be a title's words. */
function otherStart(lines: readonly Line[], offset: number, isAll: boolean): Start | undefined {
  let header: ReturnType<typeof headerIn>;
  for (const [i, line] of lines.entries()) {
    const found = isPlainCall(line.text) ? undefined : headerIn(line, lines[i + 1]?.text);
    if (found && !(found.names && header && !header.names)) header = found;
    if (found || looksLikeComment(line.text) || isDecoration(line.text)) continue;
    if (header && fitsHeader(header.dialect.cellsOf(line.text), header.roles)) return header;
    const dialect = DIALECTS.find(({ cellsOf }) => isCall(cellsOf(line.text)));
    if (!dialect) continue;
    // Bare numbers, such as a date, may yet turn out to be a title.
    const isNamed = parseInteger(dialect.cellsOf(line.text)[0] ?? '') === 'text';
    return isAll || isNamed || SPREADSHEET_DIALECTS.includes(dialect)
      ? { dialect, offset }
      : undefined;
  }
  if (!isAll) return undefined;
  const { text = '' } =
    lines.find((line) => !looksLikeComment(line.text) && !isDecoration(line.text)) ?? {};
  return (
    header ?? {
      dialect: DIALECTS.find(({ cellsOf }) => cellsOf(text).length > 1) ?? COMMAS,
      offset,
    }
  );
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
    if (index < offset || !/[^\s,;"]/.test(line)) continue;
    lines.push({ text: line, offset: index });
    if (!looksLikeComment(line) && ++counted > MOST_TITLE_LINES) break;
  }
  const isAll = atEnd || counted > MOST_TITLE_LINES || text.length > MAX_ROW_BYTES;
  return plainHeader(lines) ?? otherStart(lines, offset, isAll);
}
