// Ports of plain functions that are compiled: C, C++, Rust and libraries.
import type { Signature } from '../../../core/signature';
import { TYPES } from '../../../core/value-types';
import { Compiler, OPTIMISED, realPath } from '../../../toolchain/compiler';
import { checkedResult, INIT_SIGNATURE, withInits, writeEntries } from '../../../toolchain/entries';
import type { Callee } from '../../../toolchain/entries';
import { isCSource } from '../../../toolchain/inputs';
import { lastName, readPlainCode } from '../../../toolchain/plain-code';
import type { Defined, PlainCode, PlainFunction } from '../../../toolchain/plain-code';
import type { ProbedType } from '../../../toolchain/probe';
import type { CompiledUnit } from '../../../toolchain/program';
import { Crate } from '../../../toolchain/rust';
import { adapterName, rustAdapter, rustShapeProblem } from '../../../toolchain/rust-adapter';
import { rustFunctions } from '../../../toolchain/rust-functions';
import type { RustFunction } from '../../../toolchain/rust-functions';
import { symbolsOf } from '../../../toolchain/symbols';
import type { Func } from '../../functions/func';
import type { Offers } from '../../functions/matching';
import { loosely } from '../../functions/names';
import type { Offer } from '../../functions/offers';
import { resultBounds } from '../hosts/protocol';
import type { Context, Implementation } from '../implementation';
import { compiled } from './compiled';
import { PLAIN_HARNESS } from './harness';

/** One of the port's functions, and the C function that it is to be called as. An init has no operands. */
export interface Bound {
  readonly id: number;
  readonly signature: Signature;
  readonly offer: Offer;
}

/** A port that has said what it offers. */
export interface PlainPort extends Offers {
  readonly open: (functions: readonly Bound[], inits: readonly Bound[]) => Promise<Implementation>;
}

export interface PlainSide {
  /** As the user named them. */
  readonly named: readonly string[];
  /** What was read of them. Its `files` are what the compiler is given. */
  readonly code: Pick<PlainCode, 'files' | 'defined'> & { readonly text?: string };
  readonly callees: readonly (Callee & { readonly name: string })[];
  readonly inits: readonly Callee[];
  readonly isOriginal: boolean;
}

export async function openCompiledFunctions(
  { named, code, callees, inits, isOriginal }: PlainSide,
  context: Context,
): Promise<Implementation> {
  const compiler = new Compiler(context.workspace, context, named);
  const options = { defined: code.defined, inits, isLibrary: false };
  const { files, flags, table, exported } = writeEntries(compiler, code.files, callees, options);
  const names = new Map(callees.map(({ id, name }) => [id, lastName(name)]));
  const nameOf = ({ id }: Func): string => names.get(id) ?? '';
  const project = {
    named: code.files.some(isCSource) ? code.files : named,
    inputs: files,
    flags,
    glue: async () => [await compiler.compileOwn(table, OPTIMISED)],
    entry: 'mathtable_has_entries',
    exported,
    harness: PLAIN_HARNESS,
    inits: inits.map(({ id }) => id),
    source: { nameOf, ...(code.text !== undefined && { text: code.text }) },
    hasArrays: callees.some(({ signature }) => signature.operands.some(({ array }) => array)),
    isOriginal,
    wraps: true,
    guardsFiles: true,
    survivesCrashes: true,
  };
  return { ...(await compiled(compiler, project, context)), name: named.join(' ') };
}

export async function rustPort(
  path: string,
  original: Pick<PlainCode, 'defined'>,
  asked: readonly string[][],
  context: Context,
): Promise<PlainPort> {
  const crate = await Crate.build(context.workspace, path, false);
  const keys = new Set(original.defined.map(({ name }) => loosely(name)));
  const likely = original.defined.flatMap(({ name }) => [
    lastName(name),
    lastName(name)
      .replace(/(?<=[a-z\d])[A-Z]/g, '_$&')
      .toLowerCase(),
  ]);
  const offers = await rustFunctions(
    crate,
    [...likely, ...asked.map((each) => each.join('::'))],
    (word) => keys.has(loosely(word)),
  );
  return {
    language: 'rust',
    offers,
    shapeProblem: (offer, { signature }) => rustShapeProblem(offer as RustFunction, signature),
    open: async (functions, inits) => {
      const calls = withInits(functions, inits).map(({ id, signature, offer }) => ({
        id,
        signature,
        target: offer as RustFunction,
        bounds: resultBounds(signature, context.sameBits),
      }));
      const calleeOf = ({ id, signature, offer }: Bound): Callee & { name: string } => ({
        id,
        name: offer.name,
        symbol: adapterName(id),
        signature: { ...signature, result: checkedResult(signature) },
      });
      const code = { files: [await crate.archive('functions', rustAdapter(calls))], defined: [] };
      return openCompiledFunctions(
        {
          named: [path],
          code,
          callees: functions.map(calleeOf),
          inits: inits.map(calleeOf),
          isOriginal: false,
        },
        context,
      );
    },
  };
}

/** The result and then each operand, as the compiler gave them. They need no `--size`. */
function typesOf({ source }: Defined): readonly (ProbedType | string)[] {
  const answer = source && (source.unit as CompiledUnit).answers.get(source.definition);
  return typeof answer === 'object' ? answer.types : [];
}

function typeProblem(own: Defined, original: PlainFunction): string | undefined {
  const { signature, enumerators } = original;
  const types = typesOf(own);
  const wanted = [{ name: '', type: signature.result, array: undefined }, ...signature.operands];
  const isAlike = (its: ProbedType | string, k: number): boolean => {
    const { name, type, array } = wanted[k] as (typeof wanted)[0];
    if (typeof its === 'string' || (its.pointer === undefined) !== (array === undefined))
      return false;
    if (its.type === type || its.type === 'void' || type === 'void') return its.type === type;
    // An enum's sign is the compiler's choice, and bytes are bytes.
    const isEnum = [its, typesOf(original)[k]].some(
      (each) => typeof each === 'object' && each.enumerators?.length,
    );
    const isInteger = TYPES[its.type].kind !== 'float' && TYPES[type].kind !== 'float';
    return (
      isInteger &&
      (array
        ? TYPES[its.type].bits === 8 && TYPES[type].bits === 8
        : isEnum || !!enumerators?.get(name)?.length)
    );
  };
  if (types.length === wanted.length && types.every(isAlike)) return undefined;
  const [result, ...operands] = types.map((each) =>
    typeof each === 'string' ? each : `${each.type}${each.pointer ? ' *' : ''}`,
  );
  return `has the type ${result ?? ''} (${operands.join(', ')})`;
}

/** Sources say what types their functions have. A compiled file is taken to have the original's. */
export async function cPort(
  paths: readonly string[],
  original: Promise<Pick<PlainCode, 'read'>>,
  against: readonly string[],
  context: Context,
): Promise<PlainPort> {
  const compiler = new Compiler(context.workspace, context, paths);
  const [code, { read }] = await Promise.all([readPlainCode(compiler, paths), original]);
  // Naming the original as its own port checks only that it has answers, but it is no accident.
  const isItself = paths.every((path) => against.map(realPath).includes(realPath(path)));
  const isShared = (file: string): boolean =>
    !isItself && (read.has(realPath(file)) || against.map(realPath).includes(realPath(file)));
  const SHARED = "comes from one of the original's own files";

  const defined = new Map<Offer, Defined>();
  for (const each of code.defined) {
    const file = each.source?.definition.file;
    const flaw =
      file === undefined
        ? `cannot be taken, since ${each.reason ?? ''}`
        : isShared(file)
          ? SHARED
          : undefined;
    defined.set({ name: each.name, flaw, variables: each.variables }, each);
  }
  const symbols: Offer[] = [];
  for (const path of paths.filter((each) => !isCSource(each))) {
    const names = (await symbolsOf(compiler, path)).defined.filter(
      (name) => !/^(_[_A-Z]|\?|mathtable_)|[.$]/.test(name),
    );
    symbols.push(...names.map((name) => ({ name, flaw: isShared(path) ? SHARED : undefined })));
  }
  const all = [...defined.keys(), ...symbols];
  const calleeOf = ({ id, signature, offer }: Bound): Callee & { name: string } => {
    if (all.some((other) => other !== offer && other.name === offer.name))
      throw new Error(`${offer.name} is defined twice in ${paths.join(' ')}`);
    return {
      id,
      signature,
      name: offer.name,
      source: defined.get(offer)?.source,
      symbol: offer.name,
    };
  };
  return {
    language: 'c',
    offers: [...new Map(all.map((each) => [each.name, each])).values()],
    shapeProblem: (offer, func) =>
      defined.has(offer) ? typeProblem(defined.get(offer) as Defined, func) : undefined,
    open: (functions, inits) => {
      const side = {
        named: paths,
        code,
        callees: functions.map(calleeOf),
        inits: inits.map((each) => calleeOf({ ...each, signature: INIT_SIGNATURE })),
        isOriginal: false,
      };
      return openCompiledFunctions(side, context);
    },
  };
}
