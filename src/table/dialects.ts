// The ways in which programs set a table out, and the lines that they add around its rows.
import type { Punctuation } from './scanner';

export interface Dialect extends Punctuation {
  /** Good enough to recognise a line by, and safe on a title with a stray quote. */
  readonly cellsOf: (line: string) => string[];
  /** Whether its lines are drawn, and have to be rewritten from `cellsOf` for the scanner. */
  readonly isDrawn?: boolean;
}

function delimited(delimiter: string, quote = '"'): Dialect {
  return { delimiter, quote, cellsOf: (line) => line.replaceAll(quote, '').split(delimiter) };
}

function drawn(cellsOf: Dialect['cellsOf']): Dialect {
  return { delimiter: ',', quote: '"', cellsOf, isDrawn: true };
}

export const SPACED: Dialect = {
  delimiter: ' ',
  quote: '"',
  cellsOf: (line) => (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replaceAll('"', '')),
};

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

/** Columns that a rule marks out, as in sqlite3's column mode. Only the rule shows an empty cell. */
export function ruledDialect(rule: string): Dialect | undefined {
  if (!/^-+( +-+)+\s*$/.test(rule)) return undefined;
  const starts = [...rule.matchAll(/-+/g)].map(({ index }) => index);
  return drawn((line) => {
    const characters = Array.from(line);
    const isAligned = starts.every((start) => (characters[start - 1] ?? ' ') === ' ');
    if (!isAligned) return SPACED.cellsOf(line);
    return starts.map((start, i) =>
      characters
        .slice(start, starts[i + 1])
        .join('')
        .trim(),
    );
  });
}

export const [COMMAS, TABS] = [delimited(','), delimited('\t')];
export const SPREADSHEET_DIALECTS = [COMMAS, delimited(';'), TABS];
export const DIALECTS = [
  ...SPREADSHEET_DIALECTS,
  FRAMED,
  delimited('|'),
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
