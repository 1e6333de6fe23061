// Plain functions that are compiled: the original, and ports in C, C++ or Rust.
import { checkedResult } from '../../../core/signature';
import { TYPES } from '../../../core/value-types';
import { Compiler, realPath } from '../../../toolchain/compiler';
import { lastName } from '../../../toolchain/defined';
import type { Defined, PlainCode, PlainFunction } from '../../../toolchain/defined';
import { withInits, writeEntries } from '../../../toolchain/entries';
import type { Callee } from '../../../toolchain/entries';
import { isCSource } from '../../../toolchain/inputs';
import { readPlainCode } from '../../../toolchain/plain-code';
import type { ProbedType } from '../../../toolchain/probe';
import { Crate } from '../../../toolchain/rust';
import { adapterName, rustAdapter, rustShapeProblem } from '../../../toolchain/rust-adapter';
import { rustFunctions } from '../../../toolchain/rust-functions';
import type { RustFunction } from '../../../toolchain/rust-functions';
import { symbolsOf } from '../../../toolchain/symbols';
import type { Export } from '../../functions/exports';
import type { Func } from '../../functions/func';
import { loosely } from '../../functions/names';
import { resultBounds } from '../hosts/protocol';
import type { BoundFunction, Context, Implementation, PlainPort } from '../implementation';
import { Code } from '../outcomes';
import { compiled } from './compiled';
import { PLAIN_HARNESS } from './harness';

type NamedCallee = Callee & { readonly name: string };

/** With its definition, unless it came compiled. */
type CExport = Export & { readonly own?: Defined };

interface PlainSide {
  /** As the user named them. */
  readonly named: readonly string[];
  /** What was read of them. Its `files` are what the compiler is given. */
  readonly code: Pick<PlainCode, 'files' | 'defined'> & { readonly text?: string };
  readonly callees: readonly NamedCallee[];
  readonly inits: readonly Callee[];
  readonly isOriginal?: boolean;
}

export async function openCompiledFunctions(
  side: PlainSide,
  context: Context,
): Promise<Implementation> {
  const { named, code, callees, inits, isOriginal = false } = side;
  const compiler = new Compiler(context.workspace, context, named);
  const names = new Map(callees.map(({ id, name }) => [id, lastName(name)]));
  const nameOf = ({ id }: Func): string => names.get(id) ?? '';
  const project = {
    ...writeEntries(compiler, code, callees, inits, false),
    named: code.files.some(isCSource) ? code.files : named,
    entry: 'mathtable_attach', // any symbol would do, and every build has this one from checks.c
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

/** `asked` are the port's names that the flags give. */
export async function rustPort(
  path: string,
  asked: readonly string[],
  original: Pick<PlainCode, 'defined'>,
  context: Context,
): Promise<PlainPort> {
  const crate = await Crate.build(context.workspace, path, false);
  const names = original.defined.map(({ name }) => lastName(name));
  const snakeCase = (name: string): string =>
    name.replace(/(?<=[a-z\d])[A-Z]/g, '_$&').toLowerCase();
  const likely = [
    ...names.flatMap((name) => [name, snakeCase(name)]),
    ...asked.map((name) => name.replaceAll('.', '::')),
  ];
  const keys = new Set(names.map(loosely));
  const calleeOf = ({ id, signature, exported }: BoundFunction): NamedCallee => ({
    id,
    name: exported.name,
    symbol: adapterName(id),
    signature: { ...signature, result: checkedResult(signature) },
  });
  return {
    language: 'rust',
    functions: await rustFunctions(crate, likely, (word) => keys.has(loosely(word))),
    shapeProblem: (exported, { signature }) =>
      rustShapeProblem(exported as RustFunction, signature, context.ok.length > 0),
    open: async (functions, inits) => {
      const adapters = withInits(functions, inits).map(({ id, signature, exported }) =>
        rustAdapter(
          id,
          signature,
          exported as RustFunction,
          resultBounds(signature, context.sameBits),
        ),
      );
      const code = { files: [await crate.archive('functions', adapters.join('\n'))], defined: [] };
      const side = {
        named: [path],
        code,
        callees: functions.map(calleeOf),
        inits: inits.map(calleeOf),
      };
      return openCompiledFunctions(side, context);
    },
  };
}

/** The declaration is inside an entry, so it has C's linkage. */
const REFUSE = `void mathtable_abandon(int, const char *); mathtable_abandon(${Code.REFUSAL}, "threw an exception");`;

const isEnum = (type: ProbedType | string | undefined): boolean =>
  typeof type === 'object' && !!type.enumerators?.length;

/** Goes by the types that the compiler gave, so the port needs no `--size`. */
function typeProblem({ source }: Defined, original: PlainFunction): string | undefined {
  const types = source?.types ?? [];
  const { result, operands } = original.signature;
  const wanted = [{ type: result, array: undefined }, ...operands];
  const isAlike = (its: ProbedType | string, k: number): boolean => {
    const { type, array } = wanted[k] as (typeof wanted)[0];
    if (typeof its === 'string' || !its.pointer !== !array) return false;
    if (its.type === type || its.type === 'void' || type === 'void') return its.type === type;
    if (TYPES[its.type].kind === 'float' || TYPES[type].kind === 'float') return false;
    // Bytes are bytes, and an enum's sign is the compiler's choice.
    if (array) return TYPES[its.type].bits === 8 && TYPES[type].bits === 8;
    return isEnum(its) || isEnum(original.source?.types[k]);
  };
  if (types.length === wanted.length && types.every(isAlike)) return undefined;
  const [first, ...others] = types.map((each) =>
    typeof each === 'string' ? each : `${each.type}${each.pointer ? ' *' : ''}`,
  );
  return `has the type ${first ?? ''} (${others.join(', ')})`;
}

/** Sources say what types their functions have. A compiled file is taken to have the original's. */
export async function cPort(
  paths: readonly string[],
  original: Promise<Pick<PlainCode, 'read'>>,
  context: Context,
): Promise<PlainPort> {
  const compiler = new Compiler(context.workspace, context, paths);
  const [code, { read }] = await Promise.all([readPlainCode(compiler, paths), original]);
  const against = context.against.map(realPath);
  // Naming the original as its own port checks only that it has answers, but it is no accident.
  const isItself = paths.every((path) => against.includes(realPath(path)));
  const originals = new Set(isItself ? [] : [...read, ...against]);
  const flawOf = (file: string): string | undefined =>
    originals.has(realPath(file)) ? "comes from one of the original's own files" : undefined;

  const all = code.defined.map((own): CExport => {
    const { name, source, reason = '', variables } = own;
    const flaw = source ? flawOf(source.definition.file) : `cannot be taken, since ${reason}`;
    return { name, flaw, variables, own };
  });
  for (const path of paths.filter((each) => !isCSource(each))) {
    const { defined } = await symbolsOf(compiler, path);
    const names = defined.filter((name) => !/^(_[_A-Z]|\?|mathtable_)|[.$]/.test(name));
    all.push(...names.map((name) => ({ name, flaw: flawOf(path) })));
  }
  const calleeOf = ({ id, signature, exported }: BoundFunction): NamedCallee => {
    const { name, own }: CExport = exported;
    if (all.some((other) => other !== exported && other.name === name))
      throw new Error(`${name} is defined twice in ${paths.join(' ')}`);
    const onThrow = context.ok.length > 0 ? REFUSE : undefined;
    return { id, signature, name, source: own?.source, symbol: name, onThrow };
  };
  return {
    language: 'c',
    functions: [...new Map(all.map((each) => [each.name, each])).values()],
    shapeProblem: ({ own }: CExport, func) => own && typeProblem(own, func),
    open: (functions, inits) => {
      const side = {
        named: paths,
        code,
        callees: functions.map(calleeOf),
        inits: inits.map(calleeOf),
      };
      return openCompiledFunctions(side, context);
    },
  };
}
