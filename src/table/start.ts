// Finds where a table starts, below any title, and which delimiter it uses.
import { parseFunc } from '../core/call-text';
import { MAX_ROW_BYTES } from './decode';
import { parseInteger } from '../core/integer-text';

const DELIMITERS = [',', ';', '\t'];
const MOST_TITLE_LINES = 100;

export interface Start {
  readonly delimiter: string;
  /** How much of the text comes before the table. */
  readonly offset: number;
}

export function isHeader(cells: readonly string[]): boolean {
  const names = cells.map((cell) => cell.trim().toLowerCase());
  return names.includes('func') && (names.includes('a') || names.includes('b'));
}

function isCall([func = '', a = '']: readonly string[]): boolean {
  return parseFunc(func) !== undefined && parseInteger(a) !== 'text';
}

/** Good enough to recognise a line by, and safe on a title with a stray quote. */
function roughCells(line: string, delimiter: string): string[] {
  return line.replaceAll('"', '').split(delimiter);
}

/**
 * Lines are skipped as a title only if a header follows. Without one, every line must be a call, so
 * that a mistyped first row is reported instead of lost. Undefined means that more text is needed.
 */
export function findStart(text: string, atEnd: boolean): Start | undefined {
  const offset = /^"?sep=."?(\r\n?|\n)/i.exec(text)?.[0].length ?? 0; // a hint for Excel
  let lines = 0;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const header = DELIMITERS.find((each) => isHeader(roughCells(line, each)));
    if (header) return { delimiter: header, offset: index };
    const call = DELIMITERS.find((each) => isCall(roughCells(line, each)));
    if (call) return { delimiter: call, offset };
    if (/[^\s,;"]/.test(line) && ++lines > MOST_TITLE_LINES) break;
  }
  if (!atEnd && lines <= MOST_TITLE_LINES && text.length <= MAX_ROW_BYTES) return undefined;
  return { delimiter: /[,;\t]/.exec(text)?.[0] ?? ',', offset };
}
