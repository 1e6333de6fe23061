// Tables are written in one form only: UTF-8, commas, a header, and these columns first.
import { funcText } from '../core/call-text';
import type { TableCall } from '../core/call-text';

export const COLUMNS: readonly string[] = ['func', 'a', 'b', 'c', 'd', 'result'];

const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER = /^[+-]\d+(?:[.,]\d+)*(?:e[+-]?\d+)?$/i;

/** Semicolons and tabs are quoted too, since a spreadsheet may split at them and expose a formula. */
function textCell(text: string): string {
  const inert = FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function lineEnding(others: readonly string[]): string {
  return others.length === 0 ? '\n' : `,${others.map(textCell).join(',')}\n`;
}

export function headerLine(others: readonly string[] = []): string {
  return COLUMNS.join(',') + lineEnding(others);
}

export function rowLine(
  { func, args }: TableCall,
  result: number | string,
  others: readonly string[] = [],
): string {
  const last = args.length === 2 ? ',' : `${args[2] ?? ''},${args[3] ?? ''}`;
  const operands = `${args[0] ?? ''},${args[1] ?? ''},${last}`;
  return `${funcText(func)},${operands},${result}${lineEnding(others)}`;
}
