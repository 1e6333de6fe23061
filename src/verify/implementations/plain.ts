// Opens C that has no math_call, and a port of its plain functions in any language.
import { readLibrary } from '../../addon/library-file';
import { contentsOf } from '../../addon/signatures';
import { listed } from '../../core/listed';
import { isNarrow } from '../../core/signature';
import { Compiler } from '../../toolchain/compiler';
import { INIT_SIGNATURE } from '../../toolchain/entries';
import { HEADER, isCSource, RUST_SOURCE, SHARED_LIBRARY } from '../../toolchain/inputs';
import { mayChangeFiles } from '../../toolchain/library-calls';
import { readPlainCode, unusedSizes } from '../../toolchain/plain-code';
import type { Defined, PlainCode } from '../../toolchain/plain-code';
import { FOREIGN } from '../../toolchain/state';
import { findEntry, symbolsOf } from '../../toolchain/symbols';
import { Plan } from '../cases/plan';
import { Catalogue } from '../functions/catalogue';
import { operandsOf } from '../functions/func';
import type { Func } from '../functions/func';
import { matchFunctions, otherShape, parsePair } from '../functions/matching';
import type { Match, Matching } from '../functions/matching';
import { countProblem, expectedShape, passedTo } from '../functions/offers';
import { Selection } from '../functions/selection';
import type { VerifyCandidate } from '../types';
import { asBuilt } from './compiled/builds';
import { canGuardFiles } from './compiled/harness';
import { cPort, openCompiledFunctions, rustPort } from './compiled/ports';
import type { PlainPort } from './compiled/ports';
import { asArguments, kindOfFiles, naming, pathsIn } from './files';
import { resultBounds } from './hosts/protocol';
import { PYTHON_SOURCE, script, scriptOffers } from './hosts/scripts';
import type { Context } from './implementation';
import { asOriginal } from './original';
import type { Sides } from './sides';

/** The original's functions. Those of a library that `build` made have no source. */
export interface PlainOriginal extends PlainCode {
  readonly format?: number;
}

function builtFunctions(paths: readonly string[]): PlainOriginal | undefined {
  const [library = ''] = paths;
  const contents =
    paths.length === 1 && SHARED_LIBRARY.test(library) && contentsOf(readLibrary(library));
  if (!contents) return undefined;
  const defined = contents.signatures.map((signature): Defined => {
    const { name, state = [] } = signature;
    return {
      name,
      fullName: name,
      signature,
      variables: state.map((each) => ({ name: each, ...FOREIGN })),
    };
  });
  return { defined, files: paths, read: new Set(), text: '', format: contents.format };
}

/** Whether the original is C or C++ with no math_call, or a library that `build` made of such. */
export async function hasPlainOriginal(context: Context): Promise<boolean> {
  const { against, overflow, workspace } = context;
  if (against.length === 0) return false;
  const kind = kindOfFiles(against);
  if (kind === 'recorded')
    throw new Error(
      `--against takes an implementation, but ${against.join(' ')} holds recorded results`,
    );
  if (kind === 'script' || against.some((path) => RUST_SOURCE.test(path))) return false;
  if (!against.some(isCSource)) return builtFunctions(against) !== undefined;
  const compiler = new Compiler(workspace, context, against);
  const files = against.filter((path) => !HEADER.test(path));
  const objects = await naming(against, compiler.compile(files, asBuilt(overflow === 'wrap')));
  return !(await findEntry(compiler, files, objects));
}

export function onlyForMathCall(what: string, { against }: Context): Error {
  return new Error(
    `${what} is only for a math_call, and ${against.join(' ')} has none, but plain functions`,
  );
}

async function readOriginal(context: Context): Promise<PlainOriginal> {
  const { against, sizes, inits } = context;
  const built = builtFunctions(against);
  if (built && sizes.length + inits.length > 0)
    throw new Error(`--size and --init were settled when ${against.join()} was built`);
  const compiler = new Compiler(context.workspace, context, against);
  const names = inits.map((text) => parsePair('--init', text).name);
  if (!built) return readPlainCode(compiler, against, { sizes, inits: names });
  const risk = (await symbolsOf(compiler, against.join())).used.find(mayChangeFiles);
  return { ...built, defined: built.defined.map((each) => ({ ...each, risk })) };
}

const pathOf = (name: string): string[] => name.split(/\.|::/);

async function portOf(
  paths: readonly string[],
  original: Promise<PlainOriginal>,
  context: Context,
): Promise<PlainPort> {
  const [path = ''] = paths;
  const asked = [...context.funcs, ...context.inits]
    .flatMap((text) => text.split('=').slice(1, 2))
    .map((name) => pathOf(name.trim()));
  if (kindOfFiles(paths) === 'compiled') {
    if (!paths.some((each) => RUST_SOURCE.test(each)))
      return cPort(paths, original, context.against, context);
    if (paths.length === 1) return rustPort(path, await original, asked, context);
    throw new Error(`name only the root of a Rust crate, but got ${paths.join(' ')}`);
  }
  return {
    language: PYTHON_SOURCE.test(path) ? 'python' : 'typescript',
    offers: await scriptOffers(path, context, asked),
    shapeProblem: (offer, { signature }) => countProblem(offer, signature),
    open: (functions, inits) =>
      script(
        path,
        context,
        {
          bindings: functions.map(({ id, signature, offer }) => {
            const [min, max] = resultBounds(signature, context.sameBits);
            return {
              id,
              signature,
              path: pathOf(offer.name),
              passed: passedTo(offer, signature),
              bounds: [String(min), String(max)],
              takesBooleans: true,
            };
          }),
          inits: inits.map(({ offer }) => pathOf(offer.name)),
        },
        ({ id }) => pathOf(functions.find((each) => each.id === id)?.offer.name ?? '').at(-1) ?? '',
      ),
  };
}

/** A generator is not checked whole without the function that seeds it, though that has no result. */
function withSetters(code: PlainOriginal): PlainOriginal {
  const defined = code.defined.map((each) =>
    each.asSetter ? { ...each, signature: each.asSetter } : each,
  );
  return { ...code, defined };
}

/** Where calls cannot be kept from the user's files, the functions that might change one are left out. */
async function withoutRisks(matching: Matching, context: Context): Promise<Matching> {
  const risky = matching.matches.filter(({ original }) => original.risk !== undefined);
  const compiler = new Compiler(context.workspace, context, context.against);
  if (risky.length === 0 || (await canGuardFiles(compiler))) return matching;
  const leftOut = risky.map(({ original: { name, risk = '' } }) => ({
    name,
    reason: `it or an init may reach ${risk}, and this system cannot keep made-up calls from your files`,
  }));
  const matches = matching.matches.filter((each) => !risky.includes(each));
  if (matches.length > 0)
    return { ...matching, matches, notCompared: [...leftOut, ...matching.notCompared] };
  throw new Error(
    listed(
      leftOut.map(({ name, reason }) => `${name} is not called: ${reason}`),
      '\n',
    ),
  );
}

export async function openPlain(
  candidate: VerifyCandidate | undefined,
  context: Context,
): Promise<Sides> {
  const { against } = context;
  const paths = pathsIn(candidate);
  const isExec = typeof candidate === 'object' && 'exec' in candidate;
  if (context.strict) throw onlyForMathCall('--strict', context);
  if (!paths) throw onlyForMathCall(isExec ? '--exec' : 'a port that is no file', context);
  if (kindOfFiles(paths) === 'recorded')
    throw onlyForMathCall('a CSV file of recorded results', context);
  const reading = naming(against, readOriginal(context));
  const [read, port] = await Promise.all([reading, naming(paths, portOf(paths, reading, context))]);
  const code = withSetters(read);
  const matching = await withoutRisks(matchFunctions(code, port, context), context);

  const asked = context.only?.map((text) => text.trim().split(/\s/)[0]);
  const absent = matching.notCompared.find(({ name }) => asked?.includes(name));
  if (absent) throw new RangeError(`${absent.name} cannot be called: ${absent.reason}`);

  // A built library has entries of its own, so the ids of ours come after those.
  const firstId = code.format ? code.defined.length : 0;
  const places = new Map(code.defined.map((each, i) => [each, i]));
  const idOf = (func: Defined): number => firstId + (places.get(func) as number);
  const isInit = (name: string): boolean =>
    matching.inits.some(({ offer }) => offer?.name === name);
  const funcOf = ({ original, offer }: Match): Func => {
    const { name, signature, enumerators, variables = [] } = original;
    return {
      id: idOf(original),
      name,
      signature,
      operands: operandsOf(signature, enumerators),
      fixedColumns: [],
      variables,
      portState: (offer.variables ?? [])
        .filter(({ changedBy }) => changedBy.length === 0 || !changedBy.every(isInit))
        .map((each) => each.name),
      // A run that passed before such functions were taken must not fail for the shape of their ports.
      misshapenReason:
        context.only || isNarrow(signature)
          ? undefined
          : (thrown) =>
              thrown === undefined
                ? otherShape(
                    port.language,
                    offer,
                    'never gives a result of the right kind',
                    signature,
                  )
                : `the port's ${offer.name} fails whenever it is called as ${expectedShape(port.language, signature)}. It ${thrown}`,
    };
  };
  const whole = new Catalogue(matching.matches.map(funcOf));
  const selection = new Selection(context, whole, []);

  const callees = matching.matches.map(({ original: each }) => ({
    ...each,
    id: idOf(each),
    ...(code.format && { built: { id: idOf(each) - firstId, format: code.format } }),
  }));
  const inits = matching.inits.map(({ original, offer }) => ({
    id: idOf(original),
    signature: INIT_SIGNATURE,
    source: original.source,
    offer,
  }));
  const [opened, original] = await Promise.all([
    naming(
      paths,
      port.open(
        matching.matches.map(({ original: func, offer }) => ({
          id: idOf(func),
          signature: func.signature,
          offer,
        })),
        inits.flatMap(({ offer, ...init }) => (offer ? { ...init, offer } : [])),
      ),
    ),
    naming(
      against,
      openCompiledFunctions({ named: against, code, callees, inits, isOriginal: true }, context),
    ),
  ]);

  const notes = [
    ...unusedSizes(
      context.sizes,
      matching.matches.map((each) => each.original),
    ),
    ...matching.matches.flatMap(({ offer }) =>
      offer.from ? `the port's ${offer.name} is imported from ${offer.from}` : [],
    ),
    ...matching.matches.flatMap(({ original: { signature }, offer }) => {
      const lengths = offer.parameters
        ? passedTo(offer, signature).filter((each) => each.lengthOf)
        : [];
      const names = lengths.map(({ name }) => name).join(' and ');
      return names
        ? `the port's ${offer.name} was given ${names} too, since it declares every operand`
        : [];
    }),
    ...matching.inits.map(({ original: { name }, offer }) =>
      offer
        ? `${name} was called first, and the port's ${offer.name} too`
        : `${name} was called first, and the port has no such function`,
    ),
  ];
  const isPublic = (each: Defined): boolean =>
    matching.matches.some((match) => match.original === each) ||
    !(each.isInternal === true || matching.inits.some((init) => init.original === each));
  const oracle = asOriginal(original, selection.catalogue, context.pace);
  return {
    port: opened,
    portArgs: asArguments(paths),
    oracle,
    original: oracle,
    mindsOverflow: port.language === 'c' && opened.isWatched && oracle.isWatched,
    selection,
    plan: new Plan(context, selection, Math.min(opened.defaultSweep, oracle.defaultSweep)),
    publicNames: code.defined.filter(isPublic).map(({ name }) => name),
    requiredNames: matching.asked,
    notCompared: matching.notCompared,
    remarks: { notes, hints: [...matching.hints], doubts: [] },
  };
}
