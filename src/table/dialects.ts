// The ways in which programs set a table out, and the lines that they add around its rows.
import { nextCells, Scanner } from './scanner';
import type { Punctuation } from './scanner';

export interface Dialect extends Punctuation {
  readonly cellsOf: (line: string) => string[];
  /** Whether its lines are drawn, and have to be rewritten from `cellsOf` for the scanner. */
  readonly isDrawn?: boolean;
  /** The true cause, if it is known, of a row whose `func` cell is no function. */
  readonly hint?: (func: string) => string | undefined;
}

const PSQL_HINT =
  'psql has spread a cell over two lines, which cannot be read: export with psql --csv';

/** A line is split as its row will be. One with a stray or open quote is split without its quotes. */
function delimited(delimiter: string, quote = '"', hasEscapes = false): Dialect {
  const punctuation = { delimiter, quote, hasEscapes };
  const split = (line: string): string[] | undefined => {
    const scanner = new Scanner(punctuation, 1);
    scanner.feed(Buffer.from(`${delimiter === ' ' ? line.trimEnd() : line}\n`));
    const cells = nextCells(scanner);
    return Array.isArray(cells) ? cells : undefined;
  };
  return {
    ...punctuation,
    cellsOf: (line) => split(line) ?? split(line.replaceAll(quote, '')) ?? [],
  };
}

function drawn(cellsOf: Dialect['cellsOf']): Dialect {
  return { delimiter: ',', quote: '"', cellsOf, isDrawn: true };
}

export const SPACED = delimited(' ');

/** What R's write.table makes. */
const R_SPACED = delimited(' ', '"', true);

/** Markdown, and the boxes of psql, mysql and sqlite3. */
const FRAMED = drawn((line) => {
  const bar = /^\s*([|│])/.exec(line)?.[1];
  if (!bar) return [line];
  const cells = line
    .trim()
    .slice(1)
    .split(bar === '|' ? /(?<!\\)\|/ : bar);
  return cells.map((cell) =>
    cell
      .trim()
      .replaceAll('\\|', '|')
      .replace(/^`([^`]*)`$/, '$1'),
  );
});

/** Columns with one `gap` before each of these places. Out of line, it falls back on `otherwise`. */
function aligned(starts: readonly number[], gap: string, otherwise: Dialect['cellsOf']): Dialect {
  return drawn((line) => {
    const characters = Array.from(line);
    if (!starts.every((start) => (characters[start - 1] ?? gap) === gap)) return otherwise(line);
    const ends = starts.slice(1).map((start) => start - 1);
    return starts.map((start, i) => characters.slice(start, ends[i]).join('').trim());
  });
}

const barred = (bar: string): Dialect =>
  drawn((line) => line.split(bar).map((cell) => cell.trim()));

/** A header's dialect, as the header itself and the line below it show it more exactly. */
export function refined(dialect: Dialect, header: string, below: string): Dialect {
  // sqlite3's column mode, where only the rule shows an empty cell.
  if (dialect === SPACED && /^-+( +-+)+\s*$/.test(below)) {
    return aligned(
      [...below.matchAll(/-+/g)].map(({ index }) => index),
      ' ',
      SPACED.cellsOf,
    );
  }
  // psql, which quotes nothing.
  if (/^[-─]+([+┼][-─]+)+\s*$/.test(below) && /^ [^|│].*[|│]/.test(header)) {
    const bar = header.includes('│') ? '│' : '|';
    const starts = [0, ...[...below.matchAll(/[+┼]/g)].map(({ index }) => index + 1)];
    return {
      ...aligned(starts, bar, barred(bar).cellsOf),
      hint: (func) => (func === '' ? PSQL_HINT : undefined),
    };
  }
  return dialect === SPACED && header.startsWith('"') ? R_SPACED : dialect;
}

export const [COMMAS, TABS] = [delimited(','), delimited('\t')];
export const SPREADSHEET_DIALECTS = [COMMAS, delimited(';'), TABS];
export const DIALECTS = [
  ...SPREADSHEET_DIALECTS,
  FRAMED,
  delimited('|'),
  barred('│'),
  delimited(',', "'"),
  SPACED,
];

const RULE = /^[-=+|:\s\u2500-\u257f]+$/;
const OTHER_LINE = /^(\(\d+ rows?\)|\d+ rows? in set\b.*|\\\.|```\w*)$/;

/** A rule, a row count, a Markdown fence, or the mark that ends a dump. */
export function isDecoration(line: string): boolean {
  return (RULE.test(line) && /[-=─═]/.test(line)) || OTHER_LINE.test(line.trim());
}

export function isBlank(cells: readonly string[]): boolean {
  const line = cells.join(' ').trim();
  return line === '' || isDecoration(line);
}

/** A spreadsheet's errors start with `#` too, and must not be taken for comments. */
export function looksLikeComment(line: string): boolean {
  return /^\s*#(?!N\/A|[A-Z/0]+[!?](?:$|[\s,;|]))/.test(line);
}

/** Rewrites a drawn table as CSV. It goes line for line, so that messages keep their line numbers. */
export function undrawn(bytes: Buffer, { cellsOf, isDrawn }: Dialect): Buffer {
  if (!isDrawn) return bytes;
  const rewrite = (line: string): string => {
    if (looksLikeComment(line) || isDecoration(line)) return '';
    return cellsOf(line)
      .map((cell) => `"${cell.replaceAll('"', '""')}"`)
      .join();
  };
  return Buffer.from(bytes.toString().replace(/[^\r\n]+/g, rewrite));
}
