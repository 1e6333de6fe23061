// Reads an original of plain functions: C or C++ without a math_call, or a library that `build` made of such.
import { readLibrary } from '../../addon/library-file';
import { contentsOf } from '../../addon/signatures';
import { isComparable } from '../../core/signature';
import { Compiler } from '../../toolchain/compiler';
import type { Defined, PlainCode } from '../../toolchain/defined';
import { HEADER, isCSource, RUST_SOURCE, SHARED_LIBRARY } from '../../toolchain/inputs';
import { mayChangeFiles } from '../../toolchain/library-calls';
import { readPlainCode } from '../../toolchain/plain-code';
import { FOREIGN } from '../../toolchain/state';
import { findEntry, symbolsOf } from '../../toolchain/symbols';
import { parsePair } from '../functions/matching';
import { asBuilt } from './compiled/builds';
import { kindOfFiles, naming } from './files';
import type { Context } from './implementation';

function builtContents([path = '', other]: readonly string[]): ReturnType<typeof contentsOf> {
  return !other && SHARED_LIBRARY.test(path) ? contentsOf(readLibrary(path)) : undefined;
}

export async function hasPlainOriginal(context: Context): Promise<boolean> {
  const { against, overflow, workspace } = context;
  if (against.length === 0) return false;
  const kind = kindOfFiles(against);
  if (kind === 'recorded')
    throw new Error(
      `--against takes an implementation, but ${against.join(' ')} holds recorded results`,
    );
  if (kind === 'script' || against.some((path) => RUST_SOURCE.test(path))) return false;
  if (!against.some(isCSource)) return builtContents(against) !== undefined;
  const compiler = new Compiler(workspace, context, against);
  const files = against.filter((path) => !HEADER.test(path));
  const compile = (): Promise<string[]> => compiler.compile(files, asBuilt(overflow === 'wrap'));
  return !(await naming(against, findEntry(compiler, files, compile)));
}

export async function readOriginal(
  compiler: Compiler,
  { against, size, init }: Context,
): Promise<PlainCode> {
  const built = builtContents(against);
  if (!built) {
    const inits = init.map((text) => parsePair('--init', text).name);
    const code = await readPlainCode(compiler, against, { sizes: size, inits });
    // A generator is not checked whole without the function that seeds it, though that has no result.
    const defined = code.defined.map((each) => ({
      ...each,
      signature: each.asSetter ?? each.signature,
    }));
    return { ...code, defined };
  }
  if (size.length + init.length > 0)
    throw new Error(`--size and --init were settled when ${against.join()} was built`);
  const risk = (await symbolsOf(compiler, against.join())).used.find(mayChangeFiles);
  const defined = built.signatures.filter(isComparable).map((signature): Defined => {
    const { name, state = [] } = signature;
    const variables = state.map((each) => ({ name: each, ...FOREIGN }));
    return { name, fullName: name, signature, variables, risk };
  });
  return { defined, files: against, read: new Set(), text: '', format: built.format };
}
