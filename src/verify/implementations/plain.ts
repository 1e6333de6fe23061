// Opens the two sides of a run on plain functions: the C, and its port in any language.
import { listed } from '../../core/listed';
import { INIT_SIGNATURE } from '../../core/signature';
import { Compiler } from '../../toolchain/compiler';
import { unusedSizes } from '../../toolchain/defined';
import type { Defined, PlainCode } from '../../toolchain/defined';
import { RUST_SOURCE } from '../../toolchain/inputs';
import { Plan } from '../cases/plan';
import { Catalogue } from '../functions/catalogue';
import { expectedShape, passedTo } from '../functions/exports';
import type { Language } from '../functions/exports';
import { operandsOf } from '../functions/func';
import type { Func } from '../functions/func';
import { matchFunctions } from '../functions/matching';
import type { Match, Matching } from '../functions/matching';
import { namesOf, otherShape } from '../functions/matching-messages';
import { refusalsOf } from '../functions/refusals';
import { Selection } from '../functions/selection';
import type { VerifyCandidate } from '../types';
import { canGuardFiles } from './compiled/harness';
import { cPort, openCompiledFunctions, rustPort } from './compiled/ports';
import { asArguments, kindOfFiles, naming, pathsIn } from './files';
import { scriptPort } from './hosts/scripts';
import type { Context, PlainPort } from './implementation';
import { asOriginal } from './original';
import { readOriginal } from './plain-original';
import { refusing } from './refusing';
import type { Sides } from './sides';

export function onlyForMathCall(what: string, { against }: Context): Error {
  return new Error(
    `${what} is only for a math_call, and ${against.join(' ')} has none, but plain functions`,
  );
}

function portPaths(candidate: VerifyCandidate | undefined, context: Context): string[] {
  const paths = pathsIn(candidate);
  const isExec = 'exec' in Object(candidate);
  if (context.strict) throw onlyForMathCall('--strict', context);
  if (!paths) throw onlyForMathCall(isExec ? '--exec' : 'a port that is no file', context);
  if (kindOfFiles(paths) !== 'recorded') return paths;
  throw onlyForMathCall('a CSV file of recorded results', context);
}

async function readPort(
  paths: readonly string[],
  original: Promise<PlainCode>,
  context: Context,
): Promise<PlainPort> {
  const asked = [...context.func, ...context.init].flatMap(
    (text) => text.split('=')[1]?.trim() ?? [],
  );
  if (kindOfFiles(paths) === 'script') return scriptPort(paths.join(), asked, context);
  if (!paths.some((each) => RUST_SOURCE.test(each))) return cPort(paths, original, context);
  if (paths.length === 1) return rustPort(paths.join(), asked, await original, context);
  throw new Error(`name only the root of a Rust crate, but got ${paths.join(' ')}`);
}

/** Where calls cannot be kept from the user's files, the functions that might change one are left out. */
async function withoutRisks(matching: Matching, compiler: Compiler): Promise<Matching> {
  const risky = matching.matches.filter(({ original }) => original.risk !== undefined);
  if (risky.length === 0 || (await canGuardFiles(compiler))) return matching;
  const leftOut = risky.map(({ original: { name, risk = '' } }) => ({
    name,
    reason: `it or an init may reach ${risk}, and this system cannot keep made-up calls from your files`,
  }));
  const matches = matching.matches.filter((each) => !risky.includes(each));
  if (matches.length > 0)
    return { ...matching, matches, notCompared: [...leftOut, ...matching.notCompared] };
  const lines = leftOut.map(({ name, reason }) => `${name} is not called: ${reason}`);
  throw new Error(listed(lines, '\n'));
}

function funcOf(match: Match, id: number, language: Language, { inits }: Matching): Func {
  const { original, exported, isOptional } = match;
  const { name, signature, source, variables = [] } = original;
  const isInit = (changer: string): boolean =>
    inits.some((each) => each.exported?.name === changer);
  const portState = (exported.variables ?? []).filter(
    ({ changedBy }) => changedBy.length === 0 || !changedBy.every(isInit),
  );
  const misshapenReason = (thrown: string | undefined): string =>
    thrown === undefined
      ? otherShape(language, exported, 'never gives a result of the right kind', signature)
      : `the port's ${exported.name} fails whenever it is called as ${expectedShape(language, signature)}. It ${thrown}. If that is how it refuses bad input, give --ok and --samples`;
  return {
    id,
    name,
    signature,
    operands: operandsOf(signature, source?.types),
    fixedColumns: [],
    lines: original.lines,
    variables,
    portState: namesOf(portState),
    misshapenReason: isOptional ? misshapenReason : undefined,
  };
}

function* notesOn({ matches, inits }: Matching, sizes: readonly string[]): Generator<string> {
  yield* unusedSizes(
    sizes,
    matches.map(({ original }) => original),
  );
  for (const { original, exported } of matches) {
    const { name, from, parameters } = exported;
    const lengths = namesOf(passedTo(exported, original.signature).filter((each) => each.lengthOf));
    if (from) yield `the port's ${name} is imported from ${from}`;
    if (parameters && lengths.length > 0)
      yield `the port's ${name} was given ${lengths.join(' and ')} too, since it declares every operand`;
  }
  for (const { original, exported } of inits) {
    const inPort = exported ? `the port's ${exported.name} too` : 'the port has no such function';
    yield `${original.name} was called first, and ${inPort}`;
  }
}

export async function openPlain(
  candidate: VerifyCandidate | undefined,
  context: Context,
): Promise<Sides> {
  const { against, workspace, budget } = context;
  const paths = portPaths(candidate, context);
  const compiler = new Compiler(workspace, context, against);
  const reading = naming(against, readOriginal(compiler, context));
  const [code, listing] = await Promise.all([
    reading,
    naming(paths, readPort(paths, reading, context)),
  ]);
  const { defined, format } = code;
  const matching = await withoutRisks(matchFunctions(defined, listing, context), compiler);
  const { matches, notCompared } = matching;

  const called = context.case.map((text) => text.trim().split(/\s/)[0]);
  const absent = notCompared.find(({ name }) => called.includes(name));
  if (absent) throw new RangeError(`${absent.name} cannot be called: ${absent.reason}`);

  // A built library has entries of its own, so the ids of ours come after those.
  const idOf = (func: Defined): number => defined.indexOf(func) + (format ? defined.length : 0);
  const refusals = refusalsOf(
    context,
    defined.flatMap(({ signature }) => signature ?? []),
  );
  const funcs = matches.map((each) => ({
    ...funcOf(each, idOf(each.original), listing.language, matching),
    ...refusals(each.original.signature),
  }));
  const selection = new Selection(context, new Catalogue(funcs), []);
  const callees = matches.map(({ original, exported }) => ({
    ...original,
    id: idOf(original),
    exported,
    ...(format && { built: { id: defined.indexOf(original), format } }),
  }));
  const inits = matching.inits.map(({ original, exported }) => ({
    id: idOf(original),
    signature: INIT_SIGNATURE,
    source: original.source,
    exported,
  }));
  const portInits = inits.flatMap(({ exported, ...init }) =>
    exported ? { ...init, exported } : [],
  );
  const side = { named: against, code, callees, inits, isOriginal: true };
  const [port, opened] = await Promise.all([
    naming(paths, listing.open(callees, portInits)),
    naming(against, openCompiledFunctions(side, context)),
  ]);

  const isPublic = (func: Defined): boolean =>
    matches.some(({ original }) => original === func) ||
    !(func.isInternal === true || matching.inits.some(({ original }) => original === func));
  const oracle = asOriginal(refusing(opened, selection.catalogue), selection.catalogue, budget);
  return {
    port: refusing(port, selection.catalogue),
    portArgs: asArguments(paths),
    oracle,
    original: oracle,
    mindsOverflow: listing.language === 'c' && port.isWatched && oracle.isWatched,
    selection,
    plan: new Plan(context, selection, Math.min(port.defaultSweep, oracle.defaultSweep)),
    publicNames: namesOf(defined.filter(isPublic)),
    requiredNames: matching.asked,
    notCompared,
    remarks: {
      notes: [...notesOn(matching, context.size)],
      hints: [...matching.hints],
      doubts: [],
    },
  };
}
