// Checks the options of `verify` and `cases`.
import { closest } from 'fastest-levenshtein';
import { fieldsOf, modeIndex } from '../core/call-arguments';
import { mustBe } from '../core/describe';
import type { OverflowMode } from '../core/types';
import type { BuildOptions } from '../toolchain/compiler';
import type { CaseClass, VerifyOptions } from './types';

export const CLASSES: readonly CaseClass[] = ['ordinary', 'overflow', 'invalid'];

/** How far a float may be from the right one. */
export interface Tolerance {
  readonly unit: 'ulps' | 'absolute';
  readonly most: number;
  /** As `--tolerance` takes it. */
  readonly text: string;
}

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
  /** The only calls to make. */
  readonly only: readonly string[] | undefined;
  /** Whether so many calls were asked for that the cases are to have no time limit. */
  readonly isPatient: boolean;
  readonly timeout: number;
  readonly timeoutMs: number;
  readonly ranges: readonly string[];
  readonly sizes: readonly string[];
  readonly inits: readonly string[];
  readonly all: boolean;
  readonly sameBits: boolean;
  readonly tolerance: Tolerance | undefined;
  /** Undefined for the default, which depends on what is checked. */
  readonly sweep: number | undefined;
  readonly exhaustive: boolean;
  readonly encoding: string | undefined;
  readonly onProgress: VerifyOptions['onProgress'];
}

export const DEFAULTS = { cases: 100_000, seed: 1, timeout: 10 } as const;

/** Whoever asks for a sweep of this size is willing to wait for all the cases too. */
export const PATIENT_SWEEP = 2 ** 16;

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

function readTolerance(given: string | number | undefined): Tolerance | undefined {
  if (given === undefined) return undefined;
  const text = ['string', 'number'].includes(typeof given) ? String(given).trim() : '';
  const [, amount, ulp] = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(ulps?)?$/i.exec(text) ?? [];
  const expected = 'an error that is not negative, such as 2ulp or 1e-6';
  demand(
    Number.isFinite(Number(amount)),
    'tolerance',
    expected,
    given,
    typeof given === 'number' ? 'number' : 'string',
  );
  return { unit: ulp ? 'ulps' : 'absolute', most: Number(amount), text };
}

function readFlag(name: string, value = false): boolean {
  demand(typeof value === 'boolean', name, 'true or false', value, 'boolean');
  return value;
}

const OPTION_NAMES = Object.keys({
  ...{ size: 0, init: 0, all: 0, sameBits: 0, tolerance: 0 },
  ...{ against: 0, include: 0, define: 0, overflow: 0, strict: 0, skip: 0, func: 0, range: 0 },
  ...{
    cases: 0,
    seed: 0,
    case: 0,
    sweep: 0,
    exhaustive: 0,
    timeout: 0,
    encoding: 0,
    onProgress: 0,
  },
} satisfies Record<keyof VerifyOptions, 0>);

/** A misspelt `against` would change what the verdict means. Programs pass other keys, so it only warns. */
function warnOfUnknown(options: object): void {
  for (const name of Object.keys(options).filter((key) => !OPTION_NAMES.includes(key))) {
    const hint = `The nearest is "${closest(name, OPTION_NAMES)}".`;
    process.emitWarning(
      `verify has no option "${name}", and ignores it. ${hint}`,
      'MathtableWarning',
    );
  }
}

export function readOptions(options: VerifyOptions): Settings {
  warnOfUnknown(fieldsOf('options', options));
  const { sweep, encoding } = options;
  const [strict, exhaustive] = [
    readFlag('strict', options.strict),
    readFlag('exhaustive', options.exhaustive),
  ];
  const { overflow, skip = [], func = [], onProgress } = options;
  const { cases = DEFAULTS.cases, seed = DEFAULTS.seed, timeout = DEFAULTS.timeout } = options;
  modeIndex(overflow);
  demand(Number.isSafeInteger(cases) && cases >= 0, 'cases', 'a count', cases, 'number');
  demand(
    sweep === undefined || (Number.isSafeInteger(sweep) && sweep >= 0),
    'sweep',
    'a count',
    sweep,
    'number',
  );
  demand(
    ['undefined', 'string'].includes(typeof encoding),
    'encoding',
    'a name',
    encoding,
    'string',
  );
  demand(Number.isSafeInteger(seed), 'seed', 'an integer', seed, 'number');
  demand(Number.isFinite(timeout) && timeout > 0, 'timeout', 'above 0 seconds', timeout, 'number');
  const calls = options.case === undefined ? [] : [options.case].flat();
  for (const call of calls) demand(typeof call === 'string', 'case', 'a string', call, 'string');
  const only = calls.length > 0 ? calls : undefined;
  const isCallback = ['undefined', 'function'].includes(typeof onProgress);
  demand(isCallback, 'onProgress', 'a function', onProgress, 'function');
  const against = readTexts('against', options.against);
  if (against.length > 0 && overflow !== undefined && overflow !== 'wrap') {
    throw new TypeError(
      `give overflow ${overflow} or against, not both: an original can only be told to wrap`,
    );
  }
  if (exhaustive && (only !== undefined || sweep !== undefined)) {
    throw new TypeError(`give exhaustive or ${only === undefined ? 'sweep' : 'case'}, not both`);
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
    isPatient:
      exhaustive || (options.cases ?? 0) >= DEFAULTS.cases || (sweep ?? 0) >= PATIENT_SWEEP,
    timeout,
    timeoutMs: timeout * 1000,
    ranges: readTexts('range', options.range),
    sizes: readTexts('size', options.size),
    inits: readTexts('init', options.init),
    all: readFlag('all', options.all),
    sameBits: readFlag('sameBits', options.sameBits),
    tolerance: readTolerance(options.tolerance),
    sweep: sweep ?? (only === undefined && options.cases === undefined ? undefined : 0),
    exhaustive,
    encoding,
    onProgress,
  };
}
