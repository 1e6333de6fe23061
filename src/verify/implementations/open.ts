// Turns whatever `verify` or `cases` was given into the two sides of a run.
import { mustBe } from '../../core/describe';
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import { Compiler } from '../../toolchain/compiler';
import { functionNames } from '../../toolchain/header';
import { TableCatalogue } from '../functions/math-call';
import { Selection } from '../functions/selection';
import type { Settings } from '../options';
import type { MathCallFunction, VerifyCandidate } from '../types';
import { discover } from './discover';
import { execImplementation } from './exec';
import { kindOfFiles, naming, openFiles } from './files';
import type { Context, Implementation } from './implementation';
import { inProcess } from './javascript';
import { asOriginal } from './original';
import { isPlain, openPlain } from './plain';
import { loadAddon } from './reference';
import type { Standard, Subject } from './sides';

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

/** Whether the original is C with no math_call. */
export async function hasPlainOriginal(settings: Settings, context: Context): Promise<boolean> {
  const { against } = settings;
  if (against.length === 0) return false;
  if (kindOfFiles(against) === 'recorded') {
    throw new Error(
      `--against takes an implementation, but ${against.join(' ')} holds recorded results`,
    );
  }
  return naming(against, isPlain(settings, context));
}

export function onlyForMathCall(what: string, { against }: Settings): Error {
  return new Error(
    `${what} is only for a math_call, and ${against.join(' ')} has none, but plain functions`,
  );
}

/** For the reference, or an original that has a math_call. */
export async function openStandard(settings: Settings, context: Context): Promise<Standard> {
  const { against, overflow, funcs, only } = settings;
  if (against.length === 0) return { selection: new Selection(settings, new TableCatalogue()) };
  const hasHeader = kindOfFiles(against) === 'compiled' || context.include.length > 0;
  const [opened, names] = await Promise.all([
    openFiles(against, context, true, overflow === 'wrap'),
    hasHeader
      ? functionNames(new Compiler(context.workspace, context, against), against)
      : new Map<number, string>(),
  ]);
  const asked = (only?.flatMap((text) => text.trim().split(/\s+/, 1)) ?? funcs).map((text) =>
    text.trim().toUpperCase(),
  );
  const isWanted = (id: number, name: string): boolean =>
    asked.length === 0 ||
    asked.some((text) => Number(text) === id || name.toUpperCase().includes(text));
  const found = await discover(opened, names, isWanted, context.pace);
  const selection = new Selection(settings, new TableCatalogue(found.funcs));
  return {
    selection,
    original: asOriginal(opened, selection.catalogue, context.pace),
    examples: found.examples,
  };
}

/** A math_call has only `int`s, and nothing that could be called before it. */
function refusePlainFlags({ sizes, inits, sameBits, tolerance }: Settings): void {
  const given = {
    '--size': sizes[0],
    '--init': inits[0],
    '--same-bits': sameBits,
    '--tolerance': tolerance,
  };
  const [flag] = Object.entries(given).find(([, value]) => value) ?? [];
  if (flag)
    throw new Error(
      `${flag} is only for plain functions: give their C, without a math_call, with --against`,
    );
}

export async function openSides(
  given: VerifyCandidate | undefined,
  settings: Settings,
  context: Context,
): Promise<[Subject, Standard]> {
  if (!(await hasPlainOriginal(settings, context))) {
    refusePlainFlags(settings);
    const mode = settings.against.length > 0 ? 'wrap' : settings.overflow;
    return Promise.all([openSubject(given, mode, context), openStandard(settings, context)]);
  }
  const paths = pathsIn(given);
  if (settings.strict) throw onlyForMathCall('--strict', settings);
  if (!paths)
    throw onlyForMathCall(
      typeof given === 'object' && 'exec' in given ? '--exec' : 'a port that is no file',
      settings,
    );
  if (kindOfFiles(paths) === 'recorded')
    throw onlyForMathCall('a CSV file of recorded results', settings);
  const [port, standard] = await openPlain(paths, settings, context);
  return [subjectOf(port, 'wrap', asArguments(paths)), standard];
}
