// Opens C that has no math_call, and a port of its plain functions in any language.
import { readLibrary } from '../../addon/library-file';
import { signaturesIn } from '../../addon/signatures';
import type { Signature } from '../../core/int-types';
import { Compiler } from '../../toolchain/compiler';
import { writeFunctionTable } from '../../toolchain/function-table';
import type { TableFunction } from '../../toolchain/function-table';
import { HEADER, isSource, RUST_SOURCE, SHARED_LIBRARY } from '../../toolchain/inputs';
import { functionNamed, readPlainCode } from '../../toolchain/plain-code';
import type { PlainCode } from '../../toolchain/plain-code';
import { rustArchive, rustFunctions } from '../../toolchain/rust';
import { findEntry, symbolsOf } from '../../toolchain/symbols';
import type { Match } from '../functions/matching';
import { asBuilt } from './compiled/builds';
import { compiled } from './compiled/compiled';
import { kindOfFiles } from './files';
import type { Binding } from './hosts/protocol';
import { script, scriptFunctions } from './hosts/scripts';
import type { Context, Implementation } from './implementation';

const isText = (path: string): boolean => isSource(path) || HEADER.test(path);

/** Undefined if these files have a math_call of their own, or are no C. */
export async function plainCodeOf(
  paths: readonly string[],
  context: Context,
  wraps: boolean,
): Promise<PlainCode | undefined> {
  if (kindOfFiles(paths) !== 'compiled' || paths.some((path) => RUST_SOURCE.test(path)))
    return undefined;
  if (!paths.some(isText)) {
    const [library = ''] = paths;
    const built =
      paths.length === 1 && SHARED_LIBRARY.test(library) && signaturesIn(readLibrary(library));
    if (!built) return undefined;
    return {
      functions: built.map((each) => ({ ...each, fullName: each.name })),
      others: new Map(),
      files: paths,
    };
  }
  const compiler = new Compiler(context.workspace, context, paths);
  const files = paths.filter((path) => !HEADER.test(path));
  const entry = await findEntry(compiler, files, await compiler.compile(files, asBuilt(wraps)));
  return entry ? undefined : readPlainCode(compiler, paths);
}

async function withTable(
  paths: readonly string[],
  files: readonly string[],
  functions: readonly TableFunction[],
  context: Context,
  isOriginal: boolean,
): Promise<Implementation> {
  const compiler = new Compiler(context.workspace, context, paths);
  const isBuilt = isOriginal && !files.some(isText); // `build` wrote its table
  const code = {
    named: files,
    inputs: files,
    wraps: true,
    ...(!isBuilt && { table: writeFunctionTable(compiler, files, functions) }),
  };
  return {
    name: paths.join(' '),
    ...(await compiled(compiler, code, { isOriginal, isPlain: true }, context)),
  };
}

export function openPlainOriginal(
  paths: readonly string[],
  code: PlainCode,
  matches: readonly Match[],
  context: Context,
): Promise<Implementation> {
  const functions = matches.map(({ func, original }) => ({ ...original, id: func.id }));
  return withTable(paths, code.files, functions, context, true);
}

/** A port that has said what it offers. */
export interface PlainPort {
  readonly names: readonly string[];
  readonly open: (matches: readonly Match[]) => Promise<Implementation>;
}

function bindingsOf(matches: readonly Match[]): Binding[] {
  return matches.map(({ func: { id, operands, result }, path }) => ({
    id,
    path,
    operands: operands.map(({ type }) => type),
    result,
  }));
}

function rustPort(path: string, context: Context): PlainPort {
  const { workspace } = context;
  return {
    names: rustFunctions(path),
    open: async (matches) => {
      const inputs = [await rustArchive(workspace, path, bindingsOf(matches))];
      const code = { named: [path], inputs, hasOurEntry: true, wraps: false };
      const role = { isOriginal: false, isPlain: true };
      return {
        name: path,
        ...(await compiled(new Compiler(workspace, context, [path]), code, role, context)),
      };
    },
  };
}

function typeText({ operands, result }: Signature): string {
  return `${result} (${operands.map(({ type }) => type).join(', ')})`;
}

/** Sources say what types their functions have. A compiled file is taken to have the original's. */
async function cPort(paths: readonly string[], context: Context): Promise<PlainPort> {
  const compiler = new Compiler(context.workspace, context, paths);
  const code = await readPlainCode(compiler, paths);
  const lists = await Promise.all(
    paths.filter((path) => !isText(path)).map((path) => symbolsOf(compiler, path)),
  );
  const symbols = lists
    .flatMap(({ defined }) => defined)
    .filter((name) => !/^(_[_A-Z]|\?|mathtable_)|[.$]/.test(name));
  const inSource = [...code.functions.map(({ name }) => name), ...code.others.keys()];

  const functionFor = ({ func: { id }, original, path }: Match): TableFunction => {
    const name = path.join('::');
    const definitions =
      symbols.filter((each) => each === name).length + Number(inSource.includes(name));
    if (definitions > 1) throw new Error(`${name} is defined twice in ${paths.join(' ')}`);
    if (symbols.includes(name)) {
      return {
        id,
        name,
        fullName: name,
        operands: original.operands,
        result: original.result,
        prototype: original.prototype,
      };
    }
    if (inSource.length === 0)
      throw new Error(`${paths.join(' ')} has no function of C linkage named ${name}`);
    const own = functionNamed(code, name, 'the port');
    if (typeText(own) === typeText(original)) return { ...own, id };
    throw new Error(
      `the port's ${name} has the type ${typeText(own)}, but the original's has ${typeText(original)}. ` +
        'Give it a wrapper of that type, or pick other functions with --func.',
    );
  };
  return {
    names: [...new Set([...inSource, ...symbols])],
    open: (matches) => withTable(paths, code.files, matches.map(functionFor), context, false),
  };
}

export async function plainPort(paths: readonly string[], context: Context): Promise<PlainPort> {
  const [path = ''] = paths;
  if (kindOfFiles(paths) === 'script') {
    const names = await scriptFunctions(path, context);
    return { names, open: (matches) => script(path, context, bindingsOf(matches)) };
  }
  if (!paths.some((each) => RUST_SOURCE.test(each))) return cPort(paths, context);
  if (paths.length === 1) return rustPort(path, context);
  throw new Error(`name only the root of a Rust crate, but got ${paths.join(' ')}`);
}
