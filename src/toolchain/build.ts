// `mathtable build`: a shared library, of the user's math_call or of their plain functions.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { systemReason } from '../core/system-reason';
import { Compiler, OPTIMISED } from './compiler';
import type { BuildOptions } from './compiler';
import { FIRST_WORDS } from './declarations';
import { checkReadable, HEADER, isCompilerInput, SHARED_LIBRARY } from './inputs';
import { IS_WINDOWS } from './kill';
import { linkLibrary } from './linker';
import { buildPlain } from './plain-library';
import type { Built, PlainOptions } from './plain-library';
import { findEntry } from './symbols';
import { notCompiled } from './tools';
import { withWorkspace } from './workspace';

export interface LibraryOptions extends BuildOptions, PlainOptions {
  readonly output: string;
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
  const objects = await compiler.compile(code, OPTIMISED);
  const entry = await findEntry(compiler, code, objects);
  if (!entry) return buildPlain(compiler, files, options);
  if (SHARED_LIBRARY.test(entry.file)) {
    throw new Error(`math_call is in ${entry.file}, which is a library already: load that file`);
  }
  const { func, size, init, types } = options;
  if (func.length + size.length + init.length > 0 || types !== undefined) {
    throw new Error(
      `--func, --size, --init and --types are for plain functions, but ${entry.file} has a math_call`,
    );
  }
  // A math_call in C++ gets its C name too.
  if (entry.symbol !== 'math_call')
    objects.unshift(
      await compiler.compileOwn('toolchain/forward.c', ['-O2', `-DMANGLED=${entry.symbol}`]),
    );
  const library = await linkLibrary(compiler, objects, { wanted: [entry.symbol] });
  return { library, messages: compiler.warnings };
}

/** The port often has the name of the C, so a slip here could cost the user that file. */
function checkTypesFile(types: string, output: string): void {
  if (!/\.[cm]?ts$/.test(types) || resolve(types) === resolve(output)) {
    throw new Error(`--types takes a TypeScript file, such as fixed.d.ts, but got ${types}`);
  }
  if (!existsSync(types)) return;
  checkReadable(types);
  if (!readFileSync(types, 'utf8').includes(FIRST_WORDS)) {
    throw new Error(`--types would overwrite ${types}, which mathtable did not write`);
  }
}

/** Resolves to what the user should read, though it succeeded. */
export function buildLibrary(files: readonly string[], options: LibraryOptions): Promise<string> {
  const { output, types } = options;
  for (const file of files) {
    checkReadable(file);
    if (isCompilerInput(file)) continue;
    throw new Error(`cannot build ${file}: expected C or C++ sources, objects or archives`);
  }
  const isInput = files.some((file) => resolve(file) === resolve(output));
  if (isInput || (isCompilerInput(output) && !SHARED_LIBRARY.test(output))) {
    throw new Error(`the output would overwrite ${output}: name a library, such as out.so`);
  }
  if (types !== undefined) checkTypesFile(types, output);
  return withWorkspace(async (workspace) => {
    const compiler = new Compiler(workspace, options, files);
    const built = await build(compiler, files, options).catch((error: unknown) => {
      throw notCompiled(files, error);
    });
    install(built.library, output);
    if (types !== undefined)
      install(workspace.write('types.d.ts', built.declarations ?? ''), types);
    return built.messages;
  });
}
