import { fieldsOf, modeIndex } from '../core/call-arguments';
import { mustBe } from '../core/describe';
import { FUNC_NAMES } from '../core/functions';
import { parseFunc } from '../core/call-text';
import type { OverflowMode } from '../core/types';
import { CLASSES, parseCase } from './cases/kinds';
import type { Case, CaseClass } from './cases/kinds';

/** Options of `verify`, named as its flags are. */
export interface VerifyOptions {
  /** The mode that the candidate should follow. The default is `'wrap'`; for the addon, all three. */
  readonly overflow?: OverflowMode | undefined;
  /** Also compare statuses and, for C, the handling of pointers and odd `argc` values. */
  readonly strict?: boolean | undefined;
  /** Classes to leave out. */
  readonly skip?: CaseClass | readonly CaseClass[] | undefined;
  /** The only functions to check, by name or id. */
  readonly func?: string | number | readonly (string | number)[] | undefined;
  /** How many cases to generate, on top of the fixed ones. The default is 100,000. */
  readonly cases?: number | undefined;
  /** The seed of the generated cases. The default is 1. */
  readonly seed?: number | undefined;
  /** The one call to check, such as `'MULT 46341 46341'`. */
  readonly case?: string | undefined;
  /** The longest wait for an answer, in seconds. The default is 10. */
  readonly timeout?: number | undefined;
  /** Called now and then with the number of cases run so far. */
  readonly onProgress?: ((done: number) => void) | undefined;
}

export interface Settings {
  readonly overflow: OverflowMode | undefined;
  readonly strict: boolean;
  readonly skip: readonly CaseClass[];
  /** Names; empty for all. */
  readonly funcs: readonly string[];
  readonly cases: number;
  readonly seed: number;
  readonly only: Case | undefined;
  readonly timeout: number;
  readonly onProgress: ((done: number) => void) | undefined;
}

export const DEFAULTS = { cases: 100_000, seed: 1, timeout: 10 } as const;

function demand(
  holds: boolean,
  name: string,
  expected: string,
  value: unknown,
  type: string,
): void {
  if (holds) return;
  const message = mustBe(name, expected, value);
  throw typeof value === type ? new RangeError(message) : new TypeError(message);
}

function readClass(name: CaseClass): CaseClass {
  const found = CLASSES.find((each) => each === (typeof name === 'string' && name.toLowerCase()));
  demand(found !== undefined, 'skip', `one of ${CLASSES.join(', ')}`, name, 'string');
  return found as CaseClass;
}

function readFunc(func: string | number): string {
  const name = FUNC_NAMES[parseFunc(String(func)) ?? -1];
  demand(name !== undefined, 'func', `one of ${FUNC_NAMES.join(', ')}`, func, 'string');
  return name as string;
}

export function readOptions(options: VerifyOptions): Settings {
  fieldsOf('options', options);
  const { overflow, strict = false, skip = [], func = [], case: only, onProgress } = options;
  const { cases = DEFAULTS.cases, seed = DEFAULTS.seed, timeout = DEFAULTS.timeout } = options;
  modeIndex(overflow);
  demand(typeof strict === 'boolean', 'strict', 'true or false', strict, 'boolean');
  demand(Number.isSafeInteger(cases) && cases >= 0, 'cases', 'a count', cases, 'number');
  demand(Number.isSafeInteger(seed), 'seed', 'an integer', seed, 'number');
  demand(Number.isFinite(timeout) && timeout > 0, 'timeout', 'above 0 seconds', timeout, 'number');
  demand(['undefined', 'string'].includes(typeof only), 'case', 'a string', only, 'string');
  const isCallback = ['undefined', 'function'].includes(typeof onProgress);
  demand(isCallback, 'onProgress', 'a function', onProgress, 'function');
  return {
    overflow,
    strict,
    skip: [skip].flat().map(readClass),
    funcs: [func].flat().map(readFunc),
    cases,
    seed,
    only: only === undefined ? undefined : parseCase(only),
    timeout,
    onProgress,
  };
}
