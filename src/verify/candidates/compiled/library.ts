// `mathtable build`: a shared library that exports math_call.
import { copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { systemReason } from '../../../core/system-reason';
import { checkReadable } from '../files';
import { withWorkspace } from '../process/workspace';
import { Compiler, notCompiled } from './compiler';
import type { BuildOptions } from './compiler';
import { HEADER, isCompilerInput, SHARED_LIBRARY } from './inputs';

const CALLER =
  'int math_call(int, void *, void *);\nint main(void) { return math_call(0, 0, 0); }\n';

/** By renaming, so that a process that has the old library loaded keeps it whole. */
function install(library: string, output: string): void {
  const beside = `${output}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(output), { recursive: true });
    try {
      copyFileSync(library, beside);
      renameSync(beside, output);
    } finally {
      rmSync(beside, { force: true });
    }
  } catch (cause) {
    throw new Error(`cannot write ${output}: ${systemReason(cause)}`, { cause });
  }
}

/** Resolves to the compiler's warnings. */
export function buildLibrary(
  files: readonly string[],
  output: string,
  options: BuildOptions,
): Promise<string> {
  for (const file of files) {
    checkReadable(file);
    if (isCompilerInput(file)) continue;
    throw new Error(`cannot build ${file}: expected C or C++ sources, objects or archives`);
  }
  const isInput = files.some((file) => resolve(file) === resolve(output));
  if (isInput || (isCompilerInput(output) && !SHARED_LIBRARY.test(output))) {
    throw new Error(`the output would overwrite ${output}: name a library, such as table.so`);
  }
  return withWorkspace(async (workspace) => {
    const compiler = new Compiler(workspace, options);
    try {
      const objects = await compiler.compile(
        files.filter((file) => !HEADER.test(file)),
        ['-O2'],
      );
      const library = await compiler.linkShared(objects);
      // A linker lets a library lack symbols, even math_call, but not a program that uses it.
      const caller = workspace.path('caller.c');
      writeFileSync(caller, CALLER);
      await compiler.linkAsGiven(
        [library],
        ['-w', '-x', 'c', caller, '-x', 'none'],
        workspace.path('caller.exe'),
      );
      install(library, output);
    } catch (error) {
      throw notCompiled(files, error);
    }
    return compiler.warnings;
  });
}
