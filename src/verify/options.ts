// Checks the options of `verify` and `cases`.
import { closest } from 'fastest-levenshtein';
import { fieldsOf, modeIndex } from '../core/call-arguments';
import { mustBe } from '../core/describe';
import type { OverflowMode } from '../core/types';
import type { CaseClass, VerifyOptions } from './types';

export const CLASSES: readonly CaseClass[] = ['ordinary', 'overflow', 'invalid'];

export const DEFAULTS = { cases: 100_000, seed: 1, timeout: 10 } as const;

/** Whoever asks for a sweep of this size is willing to wait for all the cases too. */
export const PATIENT_SWEEP = 2 ** 16;

/** How far a float may be from the right one. */
export interface Tolerance {
  readonly unit: 'ulps' | 'absolute';
  readonly most: number;
  /** As `--tolerance` takes it. */
  readonly text: string;
}

/** Checks the value of the option with this name, which may be anything that JavaScript can pass. */
type Reader<T> = (name: string, value: unknown) => T;

/** A value of another type is a `TypeError`, and one that fails the test is a `RangeError`. */
function reader<T>(
  type: string,
  expected: string,
  test: (value: T) => boolean = () => true,
): Reader<T> {
  return (name, value) => {
    if (typeof value === type && test(value as T)) return value as T;
    throw new (typeof value === type ? RangeError : TypeError)(mustBe(name, expected, value));
  };
}

function withDefault<T, Default>(read: Reader<T>, usual: Default): Reader<T | Default> {
  return (name, value) => (value === undefined ? usual : read(name, value));
}

function listOf<T>(read: Reader<T>): Reader<readonly T[]> {
  return (name, value = []) => [value].flat().map((each) => read(name, each));
}

const texts = listOf(reader<string>('string', 'text that is not empty', (text) => text !== ''));
const flag = withDefault(reader<boolean>('boolean', 'true or false'), false);
const count = reader<number>('number', 'a count', (n) => Number.isSafeInteger(n) && n >= 0);
const seconds = reader<number>('number', 'above 0 seconds', (n) => Number.isFinite(n) && n > 0);

const percentage = reader<number>('number', 'from 0 to 100', (n) => n >= 0 && n <= 100);

function readClass(name: string, value: unknown): CaseClass {
  const find = (text: string): CaseClass | undefined =>
    CLASSES.find((each) => each === text.toLowerCase());
  const read = reader<string>('string', `one of ${CLASSES.join(', ')}`, (text) => !!find(text));
  return find(read(name, value)) as CaseClass;
}

function readMode(_: string, value: unknown): OverflowMode | undefined {
  modeIndex(value); // throws for any other value
  return value as OverflowMode | undefined;
}

function readTolerance(name: string, value: unknown): Tolerance {
  const isText = typeof value === 'string' || typeof value === 'number';
  const text = isText ? String(value).trim() : '';
  const [, amount, ulp] = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(ulps?)?$/i.exec(text) ?? [];
  if (Number.isFinite(Number(amount)))
    return { unit: ulp ? 'ulps' : 'absolute', most: Number(amount), text };
  const expected = 'an error that is not negative, such as 2ulp or 1e-6';
  throw new (isText ? RangeError : TypeError)(mustBe(name, expected, value));
}

/** types.ts says what each means. */
const OPTIONS = {
  against: texts,
  include: texts,
  define: texts,
  size: texts,
  init: texts,
  ok: listOf((_, value) => String(value)),
  written: texts,
  samples: texts,
  calls: texts,
  minCoverage: withDefault(percentage, undefined),
  tolerance: withDefault(readTolerance, undefined),
  sameBits: flag,
  overflow: readMode,
  encoding: withDefault(reader<string>('string', 'a name'), undefined),
  strict: flag,
  timeout: withDefault(seconds, DEFAULTS.timeout),
  cases: withDefault(count, DEFAULTS.cases),
  case: listOf(reader<string>('string', 'a string')),
  seed: withDefault(reader<number>('number', 'an integer', Number.isSafeInteger), DEFAULTS.seed),
  func: listOf((_, value) => String(value)),
  skip: listOf(readClass),
  range: texts,
  all: flag,
  exhaustive: flag,
  sweep: withDefault(count, undefined),
  onProgress: withDefault(reader<VerifyOptions['onProgress']>('function', 'a function'), undefined),
} satisfies Record<keyof VerifyOptions, Reader<unknown>>;

export const OPTION_NAMES = Object.keys(OPTIONS) as (keyof VerifyOptions)[];

type Options = { readonly [Name in keyof typeof OPTIONS]: ReturnType<(typeof OPTIONS)[Name]> };

export interface Settings extends Options {
  /** The options without their defaults, for a replay to repeat. */
  readonly given: VerifyOptions;
  /** Whether so many calls were asked for that the cases are to have no time limit. */
  readonly isPatient: boolean;
  readonly timeoutMs: number;
}

export function readOptions(given: VerifyOptions): Settings {
  // A misspelt `against` would change what the verdict means. Programs pass other keys, so it only warns.
  for (const name of Object.keys(fieldsOf('options', given)).filter(
    (key) => !Object.hasOwn(OPTIONS, key),
  )) {
    const hint = `The nearest is "${closest(name, OPTION_NAMES)}".`;
    process.emitWarning(
      `verify has no option "${name}", and ignores it. ${hint}`,
      'MathtableWarning',
    );
  }
  const entries = OPTION_NAMES.map((name) => [name, OPTIONS[name](name, given[name])]);
  const options = Object.fromEntries(entries) as Options;
  const { against, overflow = 'wrap', exhaustive, sweep, timeout } = options;
  const hasCalls = options.case.length > 0;
  if (against.length > 0 && overflow !== 'wrap')
    throw new TypeError(
      `give overflow ${overflow} or against, not both: an original can only be told to wrap`,
    );
  if (exhaustive && (hasCalls || sweep !== undefined))
    throw new TypeError(`give exhaustive or ${hasCalls ? 'case' : 'sweep'}, not both`);
  return {
    ...options,
    given,
    sweep: sweep ?? (hasCalls || given.cases !== undefined ? 0 : undefined),
    isPatient: exhaustive || (given.cases ?? 0) >= DEFAULTS.cases || (sweep ?? 0) >= PATIENT_SWEEP,
    timeoutMs: timeout * 1000,
  };
}
