// `mathtable build`: a shared library, of the user's math_call or of their plain functions.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { systemReason } from '../../core/system-reason';
import { Compiler, OPTIMISED } from '../compiler';
import type { BuildOptions } from '../compiler';
import { checkReadable, HEADER, isCompilerInput, isSource, SHARED_LIBRARY } from '../inputs';
import { IS_WINDOWS } from '../kill';
import { linkLibrary } from '../linker';
import { findEntry } from '../symbols';
import { notCompiled } from '../tools';
import { withWorkspace } from '../workspace';
import { FIRST_WORDS } from './declarations';
import type { PlainOptions } from './functions';
import { GLUE_FIRST_WORDS } from './glue';
import { buildPlain } from './plain';
import type { Built, Outputs } from './plain';

export interface LibraryOptions extends BuildOptions, PlainOptions, Outputs {
  /** Where to write their TypeScript interface. */
  readonly types: string | undefined;
}

/** Windows lets a loaded DLL be renamed, but not replaced or removed. */
function moveAside(path: string): void {
  const aside = `${path}.${Date.now()}.old`;
  renameSync(path, aside);
  try {
    rmSync(aside);
  } catch {
    // It is loaded, so it stays under that name.
  }
}

/** The output is replaced by a rename, so a process that has the old library loaded keeps it whole. */
function install(file: string, output: string): void {
  const beside = `${output}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(output), { recursive: true });
    try {
      copyFileSync(file, beside);
      if (IS_WINDOWS && SHARED_LIBRARY.test(output) && existsSync(output)) moveAside(output);
      renameSync(beside, output);
    } finally {
      rmSync(beside, { force: true });
    }
  } catch (cause) {
    throw new Error(`cannot write ${output}: ${systemReason(cause)}`, { cause });
  }
}

async function build(
  compiler: Compiler,
  files: readonly string[],
  options: LibraryOptions,
): Promise<Built> {
  const code = files.filter((file) => !HEADER.test(file));
  const compile = (): Promise<string[]> => compiler.compile(code, OPTIMISED);
  const entry = await findEntry(compiler, code, compile);
  if (!entry) return buildPlain(compiler, files, options);
  if (SHARED_LIBRARY.test(entry.file)) {
    throw new Error(`math_call is in ${entry.file}, which is a library already: load that file`);
  }
  const { func, size, init, free, types, glue } = options;
  if ([func, size, init, free, types ?? [], glue ?? []].flat().length > 0) {
    throw new Error(
      `--func, --size, --init, --free, --glue and --types are for plain functions, but ${entry.file} has a math_call`,
    );
  }
  const objects = await compile();
  // A math_call in C++ gets its C name too.
  if (entry.symbol !== 'math_call')
    objects.unshift(
      await compiler.compileOwn('toolchain/forward.c', ['-O2', `-DMANGLED=${entry.symbol}`]),
    );
  const library = await linkLibrary(compiler, objects, { wanted: [entry.symbol] });
  return { library, messages: '' };
}

const isGlue = (file: string): boolean =>
  isSource(file) && readFileSync(file, 'utf8').startsWith(GLUE_FIRST_WORDS);
const isInterface = (file: string): boolean => readFileSync(file, 'utf8').includes(FIRST_WORDS);

/** A port or a source often has nearly the same name, so a slip here could cost the user that file. */
function checkOverwrite(flag: string, file: string, isOurs: (file: string) => boolean): void {
  if (!existsSync(file)) return;
  checkReadable(file);
  if (!isOurs(file))
    throw new Error(`${flag} would overwrite ${file}, which mathtable did not write`);
}

function checkOutputs(files: readonly string[], { output, types, glue }: LibraryOptions): void {
  const isOutput = (file: string): boolean =>
    output !== undefined && resolve(file) === resolve(output);
  if (
    output !== undefined &&
    (files.some(isOutput) || (isCompilerInput(output) && !SHARED_LIBRARY.test(output)))
  )
    throw new Error(`the output would overwrite ${output}: name a library, such as out.so`);
  if (types !== undefined) {
    if (!/\.[cm]?ts$/.test(types) || isOutput(types))
      throw new Error(`--types takes a TypeScript file, such as fixed.d.ts, but got ${types}`);
    checkOverwrite('--types', types, isInterface);
  }
  if (glue !== undefined) {
    if (!glue.endsWith('.c'))
      throw new Error(`--glue takes a C file, such as glue.c, but got ${glue}`);
    checkOverwrite('--glue', glue, isGlue);
  }
}

/** Resolves to what the user should read, though it succeeded. */
export function buildLibrary(named: readonly string[], options: LibraryOptions): Promise<string> {
  const { output, types, glue } = options;
  for (const file of named) {
    checkReadable(file);
    if (isCompilerInput(file)) continue;
    throw new Error(`cannot build ${file}: expected C or C++ sources, objects or archives`);
  }
  checkOutputs(named, options);
  // From the second run on, `*.c` has the glue too.
  const files = named.filter((file) => !isGlue(file));
  if (files.length === 0)
    throw new Error(`${named.join(' ')} is glue: name the sources that it was written from`);
  return withWorkspace(async (workspace) => {
    const compiler = new Compiler(workspace, options, files);
    const built = await build(compiler, files, options).catch((error: unknown) => {
      throw notCompiled(files, error);
    });
    if (output !== undefined) install(built.library as string, output);
    if (glue !== undefined) install(workspace.write('glue.c', built.glue ?? ''), glue);
    if (types !== undefined)
      install(workspace.write('types.d.ts', built.declarations ?? ''), types);
    return compiler.warnings + built.messages;
  });
}
