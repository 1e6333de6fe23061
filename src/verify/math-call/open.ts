// Opens the two sides of a run on a math_call.
import { mustBe } from '../../core/describe';
import { Compiler } from '../../toolchain/compiler';
import { Selection } from '../functions/selection';
import { asArguments, kindOfFiles, naming, pathsIn } from '../implementations/files';
import type { Context } from '../implementations/implementation';
import type { Sides } from '../implementations/sides';
import type { MathCallFunction, VerifyCandidate } from '../types';
import { MathCallCatalogue } from './catalogue';
import { compiledMathCall, inProcess, scriptMathCall } from './code';
import { discover } from './discover';
import { execImplementation } from './exec';
import { functionNames } from './header';
import { mathCallOriginal } from './original';
import type { MathCallOracle } from './plan';
import { recorded } from './recorded';
import { reference } from './reference';
import type { MathCallSide } from './side';

async function openFiles(
  paths: readonly string[],
  context: Context,
  isOriginal = false,
): Promise<MathCallSide> {
  const kind = kindOfFiles(paths);
  if (kind === 'recorded') return recorded(paths, context);
  if (kind === 'script') return naming(paths, scriptMathCall(paths.join(), context));
  return naming(paths, compiledMathCall(paths, context, isOriginal));
}

export async function openPort(
  given: VerifyCandidate,
  context: Context,
): Promise<Pick<Sides, 'port' | 'portArgs'>> {
  const paths = pathsIn(given);
  if (paths) return { port: await openFiles(paths, context), portArgs: asArguments(paths) };
  if (typeof given === 'function')
    return { port: inProcess(given.name || 'a function', given), portArgs: undefined };
  const { exec, mathCall } = Object(given) as { exec?: unknown; mathCall?: MathCallFunction };
  if (typeof mathCall === 'function')
    return { port: inProcess('mathCall', mathCall, given), portArgs: undefined };
  if (typeof exec !== 'string')
    throw new TypeError(mustBe('candidate', 'paths, { exec }, { mathCall } or a function', given));
  if (exec.trim() === '') throw new RangeError(mustBe('exec', 'a command', exec));
  return { port: execImplementation(exec, context), portArgs: ['--exec', exec] };
}

/** With `usesAddon`, the reference lets the addon answer the sweep for it. */
export async function openOracle(
  context: Context,
  usesAddon: boolean,
): Promise<MathCallOracle & Pick<Sides, 'original'>> {
  const { against, overflow, func, case: calls, workspace, budget } = context;
  if (against.length === 0) {
    const catalogue = new MathCallCatalogue();
    const selection = new Selection(context, catalogue);
    return { oracle: reference(overflow ?? 'wrap', usesAddon), catalogue, selection, examples: [] };
  }
  const hasHeader = kindOfFiles(against) === 'compiled' || context.include.length > 0;
  const [opened, names] = await Promise.all([
    openFiles(against, context, true),
    hasHeader
      ? functionNames(new Compiler(workspace, context, against), against)
      : new Map<number, string>(),
  ]);
  const asked = (calls.length > 0 ? calls : func).flatMap((text) =>
    text.trim().toUpperCase().split(/\s+/, 1),
  );
  const isWanted = (id: number, name: string): boolean =>
    asked.length === 0 ||
    asked.some((text) => Number(text) === id || name.toUpperCase().includes(text));
  const found = await discover(opened, names, isWanted, budget);
  const catalogue = new MathCallCatalogue(found.funcs);
  const selection = new Selection(context, catalogue);
  const original = mathCallOriginal(opened, selection.catalogue, budget);
  return { oracle: original, original, catalogue, selection, examples: found.examples };
}
