// Checks the options of `verify` and `cases`.
import { fieldsOf, modeIndex } from '../core/call-arguments';
import { mustBe } from '../core/describe';
import type { OverflowMode } from '../core/types';
import type { Context } from './candidates/candidate';
import type { BuildOptions } from './candidates/compiled/compiler';
import type { Workspace } from './candidates/process/workspace';
import { CLASSES } from './cases/case';
import type { CaseClass, VerifyOptions } from './types';

export interface Settings extends BuildOptions {
  /** Empty for the reference. */
  readonly against: readonly string[];
  readonly overflow: OverflowMode | undefined;
  readonly strict: boolean;
  readonly skip: readonly CaseClass[];
  /** Names or ids; empty for all. */
  readonly funcs: readonly string[];
  readonly cases: number;
  readonly seed: number;
  readonly only: string | undefined;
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

function readTexts(name: string, value: string | readonly string[] = []): string[] {
  const texts = [value].flat();
  for (const text of texts)
    demand(typeof text === 'string' && text !== '', name, 'text that is not empty', text, 'string');
  return texts;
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
  const against = readTexts('against', options.against);
  if (against.length > 0 && overflow !== undefined) {
    throw new TypeError(
      'give overflow or against, not both: an original decides what overflow does',
    );
  }
  return {
    against,
    include: readTexts('include', options.include),
    define: readTexts('define', options.define),
    overflow,
    strict,
    skip: [skip].flat().map(readClass),
    funcs: [func].flat().map(String),
    cases,
    seed,
    only,
    timeout,
    onProgress,
  };
}

export function contextOf({ include, define, timeout }: Settings, workspace: Workspace): Context {
  return { include, define, workspace, timeoutMs: timeout * 1000 };
}
