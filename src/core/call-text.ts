// A call as text: the `func` cell of a table, or the words of a command line.
import { closest, distance } from 'fastest-levenshtein';
import { FUNC_NAMES } from './functions';
import type { MathArg } from './types';
import { explain, parseInteger } from './integer-text';
import { quoted } from './describe';

/** Any id, with two operands or four. */
export interface TableCall {
  readonly func: number;
  readonly args: readonly number[];
}

const FUNC_IDS = new Map(FUNC_NAMES.map((name, id) => [name, id]));

/** The id that a name or number stands for, which need not be a valid one. */
export function parseFunc(cell: string): number | undefined {
  const id =
    FUNC_IDS.get(cell) ??
    FUNC_IDS.get(cell.normalize('NFKC').trim().toUpperCase()) ??
    parseInteger(cell);
  return typeof id === 'number' ? id | 0 : undefined;
}

/** Such as MULT for `MUL` or `multiply`; undefined if nothing is near. */
function nearestName(text: string, names: readonly string[]): string | undefined {
  const word = text.trim().toUpperCase();
  const nearest = closest(word, names);
  const begun = names.find(
    (name) => word.startsWith(name) || (word.length > 1 && name.startsWith(word)),
  );
  return begun ?? (distance(word, nearest) <= Math.min(2, word.length / 2) ? nearest : undefined);
}

export function notAFunc(cell: string, names: readonly string[] = FUNC_NAMES): string {
  const nearest = nearestName(cell.slice(0, 100), names);
  const hint = nearest ? ` (did you mean ${nearest}?)` : '';
  return `${quoted(cell)} is not a function${hint}: expected ${names.join(', ')} or an id`;
}

/** Reads words such as `slope 0 0 2 -7`. */
export function parseCall([name = '', ...operands]: readonly string[]): TableCall {
  const func = parseFunc(name);
  if (func === undefined) throw new RangeError(notAFunc(name));
  if (operands.length !== 2 && operands.length !== 4) {
    throw new RangeError(`a call has 2 or 4 operands, but got ${operands.length}`);
  }
  const args = operands.map((operand, position) => {
    const value = parseInteger(operand);
    if (typeof value === 'number') return value | 0;
    throw new RangeError(`operand ${position + 1}: ${explain(operand, value)}`);
  });
  return { func, args };
}

export function toMathArg([a = 0, b = 0, c, d = 0]: readonly number[]): MathArg {
  return c === undefined ? { argc: 2, arg2: [a, b] } : { argc: 4, arg4: [a, b, c, d] };
}
