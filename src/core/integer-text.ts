// Reads integers as people and spreadsheets write them, and never guesses.
import { quoted } from './describe';

export type NumberProblem = 'text' | 'fraction' | 'range' | 'ambiguous' | 'rounded';

const EXPLANATIONS: Record<NumberProblem, string> = {
  text: 'is not a number',
  fraction: 'is not a whole number',
  range: 'is outside the int32 range, -2147483648 to 2147483647',
  ambiguous: 'is ambiguous: its separator may mark thousands or decimals, so write it without one',
  rounded: 'may have lost digits to scientific notation: format the column as whole numbers',
};

const LONGEST_NUMBER = 400;
const LIMITS: Partial<Record<string, number>> = {
  INT_MAX: 0x7fffffff,
  '-INT_MAX': -0x7fffffff,
  INT_MIN: -0x80000000,
};

export function explain(cell: string, problem: NumberProblem): string {
  return `${quoted(cell)} ${EXPLANATIONS[problem]}`;
}

/** Nearly every cell is an optional minus and a few digits. Anything else gives NaN. */
function plainInteger(cell: string): number {
  const first = cell.charCodeAt(0) === 45 ? 1 : 0;
  if (cell.length === first || cell.length > 11) return NaN;
  let value = 0;
  for (let i = first; i < cell.length; i++) {
    const digit = cell.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return first ? -value : value;
}

/**
 * Such as `1e+05`, which R writes only for a number that it is exactly. Spreadsheets round to an
 * upper-case E, and printf to six digits.
 */
export function isShortScientific(cell: string): boolean {
  return (
    /^\s*[-+−]?\d(?:[.,]\d{1,4})?e\+?\d+\s*$/.test(cell) &&
    scientific(...partsOf(cell)) === 'rounded'
  );
}

function partsOf(text: string): [whole: string, fraction: string, exponent: number] {
  const [, whole = '', fraction = '', exponent] =
    /(\d+)(?:[.,](\d*))?e([+-]?\d+)/i.exec(text) ?? [];
  return [whole, fraction, Number(exponent)];
}

function scientific(whole: string, fraction: string, exponent: number): number | NumberProblem {
  const value = Number(`${whole}.${fraction}e${exponent}`);
  if (value >= 2 ** 32) return 'range';
  if (value === 0 && /[1-9]/.test(whole + fraction)) return 'fraction';
  if (value !== 0 && exponent > fraction.length) return 'rounded'; // the last digits are not shown
  return /[1-9]/.test((whole + fraction).slice(Math.max(whole.length + exponent, 0)))
    ? 'fraction'
    : value;
}

function magnitude(text: string): number | NumberProblem {
  if (/^0x[\da-f]+$/i.test(text)) return Number(text);
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) return 'ambiguous';

  if (isShortScientific(text)) return Number(text.replace(',', '.'));
  if (/^\d+(?:[.,]\d*)?e[+-]?\d{1,3}$/i.test(text)) return scientific(...partsOf(text));

  const parts =
    /^(?<whole>\d*)(?:[.,](?<fraction>\d*))?$/.exec(text) ??
    /^(?<whole>[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](?<fraction>\d*))?$/.exec(text);
  if (!parts || !/\d/.test(text)) return 'text';
  const { whole = '', fraction = '' } = parts.groups ?? {};
  return /[1-9]/.test(fraction) ? 'fraction' : Number(whole.replace(/\D/g, ''));
}

function spelledInteger(cell: string): number | NumberProblem {
  if (cell.length > LONGEST_NUMBER) return 'text';
  const text = cell
    .trim()
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/^[−–]/, '-');
  if (Object.hasOwn(LIMITS, text.toUpperCase())) return LIMITS[text.toUpperCase()] as number;
  const value = magnitude(text.replace(/^[+-]/, ''));
  return typeof value === 'number' && text.startsWith('-') ? -value : value;
}

/** The int32 in a cell, or what is wrong with it. The sign of `-0` is kept. */
export function parseInteger(cell: string): number | NumberProblem {
  const plain = plainInteger(cell);
  const value = Number.isNaN(plain) ? spelledInteger(cell) : plain;
  return typeof value === 'string' || (value | 0) === value ? value : 'range';
}
