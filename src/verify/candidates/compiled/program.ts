// Builds the user's code into one of the programs of native/verify.
import { tmpdir } from 'node:os';
import { mangledName, readLibrary } from '../../../addon/library-file';
import type { Program } from '../process/session';
import type { Compiler } from './compiler';
import { SHARED_LIBRARY } from './inputs';

export interface Recipe {
  /** The file with `main`, and its flags. */
  readonly main: readonly [name: string, ...flags: string[]];
  /** For the user's sources. */
  readonly compile: readonly string[];
  readonly link: readonly string[];
}

/** As a C string, whatever its characters. */
function literal(text: string): string {
  return `"${[...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')}"`;
}

/** The object that opens these libraries at the start, and calls the first `math_call` in them. */
function opener(compiler: Compiler, libraries: readonly string[]): Promise<string> {
  const symbols = [
    'math_call',
    ...libraries.flatMap((path) => mangledName(readLibrary(path)) ?? []),
  ];
  return compiler.compileOwn('forward.c', [
    `-DLIBRARIES=${libraries.map(literal).join()}`,
    `-DSYMBOLS=${symbols.map(literal).join()}`,
    '-fvisibility=hidden',
  ]);
}

function cannotStart(cause: NodeJS.ErrnoException): Error | undefined {
  if (cause.code !== 'EACCES') return undefined;
  const advice = 'Set TMPDIR to a folder where they can.';
  return new Error(`programs cannot run in ${tmpdir()}, which may be mounted noexec. ${advice}`, {
    cause,
  });
}

export async function buildProgram(
  compiler: Compiler,
  files: readonly string[],
  recipe: Recipe,
): Promise<Program> {
  const [name, ...mainFlags] = recipe.main;
  const [main, compiled, system] = await Promise.all([
    compiler.compileOwn(name, mainFlags),
    compiler.compile(files, ['-g', '-O0'], ['-Dmain=candidate_main', '-w', ...recipe.compile]),
    compiler.system(),
  ]);
  const file = compiler.workspace.path(system === 'windows' ? 'program.exe' : 'program');
  const libraries = compiled.filter((path) => SHARED_LIBRARY.test(path));
  if (libraries.length === 0) {
    await compiler.link([main, ...compiled], recipe.link, file);
  } else {
    // The rest becomes a library too, opened last, so that the very files named are what it gets.
    const loose = system === 'macos' ? ['-undefined', 'dynamic_lookup'] : [];
    const rest =
      libraries.length < compiled.length ? [await compiler.linkShared(compiled, loose)] : [];
    const flags = [...recipe.link, ...(system === 'windows' ? [] : ['-rdynamic'])];
    await compiler.linkAsGiven(
      [main, await opener(compiler, [...libraries, ...rest])],
      flags,
      file,
    );
  }
  return { file, args: [], cannotStart };
}
