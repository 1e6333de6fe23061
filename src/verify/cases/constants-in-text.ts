// Finds the numbers, characters and strings in source text of any language.
import type { Scalar } from '../../core/value-types';
import type { Constants } from '../values/domain';
import { integersIn } from './integers-in-text';

const LONG_INTEGER = /(?<![\w.])(0x[\da-f_']{14,22}|\d[\d_']{15,25})(?![\d.])/gi;
const FRACTION = /(?<![\w.])(?:\d+\.\d+|\.\d+|\d+(?=e))(?:e[+-]?\d+)?/gi;

/** Quotes of three kinds, and a regular expression where one can start. */
const QUOTED =
  /"((?:\\.|[^"\\\n]){1,64})"|'((?:\\.|[^'\\\n]){1,64})'|`([^`\n]{1,64})`|(?<=[(=,] ?)\/((?:\\.|[^/\\\n]){1,64})\//g;
const ESCAPE = /\\(?:x([\da-f]{1,2})|u([\da-f]{4}|\{[\da-f]{1,5}\})|([0-7]{1,3})|(.))/gi;
const NAMED: Partial<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  v: '\v',
  f: '\f',
  b: '\b',
  a: '\x07',
};

const MOST_OF_A_KIND = 1000;

function unescaped(text: string): string {
  return text.replace(ESCAPE, (_, byte?: string, point?: string, octal?: string, other = '') => {
    const digits = byte ?? point?.replace('{', '') ?? octal;
    return digits === undefined
      ? (NAMED[other as string] ?? (other as string))
      : String.fromCodePoint(parseInt(digits, octal ? 8 : 16));
  });
}

function stringsIn(text: string): string[] {
  return [...text.matchAll(QUOTED)].flatMap(([, double, single, back, pattern]) => {
    const whole = unescaped(double ?? single ?? back ?? pattern ?? '');
    // A string may be a set of characters, or a list of words.
    const parts = whole.length <= 12 || pattern ? (whole.match(/\w{2,}|[^]/gu) ?? []) : [];
    return [whole, ...parts];
  });
}

export function constantsIn(text: string): Constants {
  const long = Array.from(text.matchAll(LONG_INTEGER), ([digits]) =>
    BigInt(digits.replace(/[_']/g, '')),
  );
  const fractions = Array.from(text.matchAll(FRACTION), ([digits]) => Number(digits));
  const some = <T>(all: readonly T[]): T[] => [...new Set(all)].slice(0, MOST_OF_A_KIND);
  return {
    numbers: [...some<Scalar>(long), ...some(fractions), ...some(integersIn(text))],
    strings: some(stringsIn(text)),
  };
}
