// Turns whatever `verify` or `cases` was given into the two sides of a run.
import { mustBe } from '../../core/describe';
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import { Compiler } from '../../toolchain/compiler';
import { functionNames } from '../../toolchain/header';
import type { PlainCode } from '../../toolchain/plain-code';
import type { Case } from '../cases/calls';
import { Catalogue } from '../functions/catalogue';
import { matchFunctions } from '../functions/matching';
import { Selection } from '../functions/selection';
import type { Settings } from '../options';
import type { MathCallFunction, VerifyCandidate, VerifyNotCompared } from '../types';
import { discover } from './discover';
import { execImplementation } from './exec';
import { kindOfFiles, naming, openFiles } from './files';
import type { Context, Implementation } from './implementation';
import { inProcess } from './javascript';
import { asOriginal } from './original';
import type { Original } from './original';
import { openPlainOriginal, plainCodeOf, plainPort } from './plain';
import { loadAddon } from './reference';

/** The side that has the right answers. */
export interface Standard {
  readonly selection: Selection;
  /** Undefined for the reference. */
  readonly original?: Original;
  /** Cases that came to light while its functions were being found. */
  readonly examples?: readonly Case[];
  /** Its plain functions that the run leaves alone. */
  readonly notCompared?: readonly VerifyNotCompared[];
}

/** The side that is checked. */
export interface Subject {
  readonly name: string;
  /** The arguments that name it to `mathtable verify`; undefined if none can. */
  readonly args: readonly string[] | undefined;
  /** Only the addon has several. */
  readonly checks: readonly { readonly port: Implementation; readonly mode: OverflowMode }[];
}

function pathsIn(given: VerifyCandidate | undefined): string[] | undefined {
  const paths: unknown[] = [given].flat();
  return paths.length > 0 && paths.every((path) => typeof path === 'string') ? paths : undefined;
}

function subjectOf(
  port: Implementation,
  mode: OverflowMode = 'wrap',
  args?: readonly string[],
): Subject {
  return { name: port.name, args, checks: [{ port, mode }] };
}

const asArguments = (paths: readonly string[]): string[] =>
  paths.map((path) => (/^-./.test(path) ? `./${path}` : path));

async function openSubject(
  given: VerifyCandidate | undefined,
  mode: OverflowMode | undefined,
  context: Context,
): Promise<Subject> {
  if (given === undefined) {
    const checks = (mode ? [mode] : MODES).flatMap((each) =>
      loadAddon()
        .addonParts(each)
        .map((port) => ({ port, mode: each })),
    );
    return { name: 'the addon', args: [], checks };
  }
  if (typeof given === 'function')
    return subjectOf(inProcess(given.name || 'a function', given), mode);
  const paths = pathsIn(given);
  if (paths) return subjectOf(await openFiles(paths, context), mode, asArguments(paths));
  const { exec, mathCall } = Object(given) as { exec?: unknown; mathCall?: unknown };
  if (typeof mathCall === 'function')
    return subjectOf(inProcess('mathCall', mathCall as MathCallFunction, given), mode);
  if (typeof exec === 'string') {
    if (exec.trim() === '') throw new RangeError(mustBe('exec', 'a command', exec));
    return subjectOf(execImplementation(exec, context), mode, ['--exec', exec]);
  }
  throw new TypeError(mustBe('candidate', 'paths, { exec }, { mathCall } or a function', given));
}

/** Undefined unless the original is C with no math_call. */
export async function plainOriginal(
  { against, overflow }: Settings,
  context: Context,
): Promise<PlainCode | undefined> {
  if (against.length === 0) return undefined;
  if (kindOfFiles(against) === 'recorded') {
    throw new Error(
      `--against takes an implementation, but ${against.join(' ')} holds recorded results`,
    );
  }
  return naming(against, plainCodeOf(against, context, overflow === 'wrap'));
}

export function onlyForMathCall(what: string, { against }: Settings): Error {
  return new Error(
    `${what} is only for a math_call, and ${against.join(' ')} has none, but plain functions`,
  );
}

/** For the reference, or an original that has a math_call. */
export async function openStandard(settings: Settings, context: Context): Promise<Standard> {
  const { against, overflow, funcs, only } = settings;
  if (against.length === 0) return { selection: new Selection(settings, new Catalogue()) };
  const hasHeader = kindOfFiles(against) === 'compiled' || context.include.length > 0;
  const [opened, names] = await Promise.all([
    openFiles(against, context, true, overflow === 'wrap'),
    hasHeader
      ? functionNames(new Compiler(context.workspace, context, against), against)
      : new Map<number, string>(),
  ]);
  const asked = (only === undefined ? funcs : only.trim().split(/\s+/, 1)).map((text) =>
    text.trim().toUpperCase(),
  );
  const isWanted = (id: number, name: string): boolean =>
    asked.length === 0 ||
    asked.some((text) => Number(text) === id || name.toUpperCase().includes(text));
  const found = await discover(opened, names, isWanted);
  const selection = new Selection(settings, new Catalogue(found.funcs));
  return { selection, original: asOriginal(opened, selection.catalogue), examples: found.examples };
}

async function openPlain(
  given: VerifyCandidate | undefined,
  code: PlainCode,
  settings: Settings,
  context: Context,
): Promise<[Subject, Standard]> {
  const { against, strict, funcs } = settings;
  const paths = pathsIn(given);
  if (strict) throw onlyForMathCall('--strict', settings);
  if (!paths)
    throw onlyForMathCall(
      typeof given === 'object' && 'exec' in given ? '--exec' : 'a port that is no file',
      settings,
    );
  if (kindOfFiles(paths) === 'recorded')
    throw onlyForMathCall('a CSV file of recorded results', settings);
  const port = await naming(paths, plainPort(paths, context));
  const { matches, notCompared } = matchFunctions(code, port.names, funcs);
  const selection = new Selection(
    settings,
    new Catalogue(
      matches.map(({ func }) => func),
      true,
    ),
  );
  const [opened, original] = await Promise.all([
    naming(paths, port.open(matches)),
    naming(against, openPlainOriginal(against, code, matches, context)),
  ]);
  const standard = { selection, original: asOriginal(original, selection.catalogue), notCompared };
  return [subjectOf(opened, 'wrap', asArguments(paths)), standard];
}

export async function openSides(
  given: VerifyCandidate | undefined,
  settings: Settings,
  context: Context,
): Promise<[Subject, Standard]> {
  const code = await plainOriginal(settings, context);
  if (code) return openPlain(given, code, settings, context);
  const mode = settings.against.length > 0 ? 'wrap' : settings.overflow;
  return Promise.all([openSubject(given, mode, context), openStandard(settings, context)]);
}
