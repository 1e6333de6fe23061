// The one way in which C and C++ are compiled and linked, for `build`, `verify` and `cases` alike.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { mangledName } from '../../../addon/library-file';
import { PACKAGE_ROOT } from '../../../addon/package-root';
import { shellWords } from '../../../core/shell';
import { findTool, runTool, ToolFailure } from '../process/tools';
import type { Tool } from '../process/tools';
import type { Workspace } from '../process/workspace';
import { CPP_SOURCE, isSource, mentions, SHARED_LIBRARY } from './inputs';

export interface BuildOptions {
  readonly include: readonly string[];
  readonly define: readonly string[];
}

/** A replay command must carry these. */
export const BUILD_VARIABLES = ['CC', 'CXX', 'CFLAGS', 'CXXFLAGS', 'LDFLAGS'];

const NATIVE = join(PACKAGE_ROOT, 'native');
const CPP_SYMBOLS = ['__gxx_personality', '_ZNSt', '_ZSt', '_Znw', '_Zna', '_ZTV', '__cxa_guard'];

const flagsIn = (variable: string): string[] => shellWords(process.env[variable]);

/** The other half of a compiler that was named for one language only, as sanitizers do not mix. */
function partner(variable: string, from: readonly string[], to: readonly string[]): string[] {
  const named = shellWords(process.env[variable]).find((word) =>
    from.some((name) => word.includes(name)),
  );
  const at = from.findIndex((name) => named?.includes(name));
  const stem = from[at];
  return named && stem
    ? [named.replace(new RegExp(`${stem.replaceAll('+', '\\+')}(?=[^/\\\\]*$)`), to[at] as string)]
    : [];
}

function findCompilers(): { c: Tool; cpp: Tool } {
  const [cs, cpps] = [
    ['clang', 'gcc'],
    ['clang++', 'g++'],
  ];
  return {
    c: findTool(
      'the C compiler',
      'CC',
      [...partner('CXX', cpps, cs), 'cc', 'gcc', 'clang'],
      'gcc or clang',
    ),
    cpp: findTool(
      'the C++ compiler',
      'CXX',
      [...partner('CC', cs, cpps), 'c++', 'g++', 'clang++'],
      'g++ or clang',
    ),
  };
}

export class Compiler {
  /** What the compiler said of the user's sources, though it succeeded. */
  warnings = '';
  private readonly tools = findCompilers();
  private triple: Promise<string> | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly options: BuildOptions,
  ) {}

  /** The system that the compiler builds for, which need not be this one. */
  async system(): Promise<'windows' | 'macos' | 'elf'> {
    this.triple ??= runTool(this.workspace, this.tools.c, ['-dumpmachine']).then(
      ({ output }) => output,
      () => '',
    );
    const triple = await this.triple;
    return /mingw|windows|cygwin/.test(triple)
      ? 'windows'
      : /darwin|apple|macos/.test(triple)
        ? 'macos'
        : 'elf';
  }

  /** Runs the compiler on one of the user's sources. Their flags beat `defaults`, but not `needs`. */
  onSource(
    source: string,
    defaults: readonly string[],
    needs: readonly string[],
    beside: readonly string[],
  ): ReturnType<typeof runTool> {
    const isCpp = CPP_SOURCE.test(source);
    const lastResorts = [...beside.map(dirname), join(NATIVE, 'verify', 'include'), NATIVE];
    return runTool(this.workspace, isCpp ? this.tools.cpp : this.tools.c, [
      ...defaults,
      ...this.options.include.flatMap((folder) => ['-I', resolve(folder)]),
      ...this.options.define.map((macro) => `-D${macro}`),
      ...flagsIn(isCpp ? 'CXXFLAGS' : 'CFLAGS'),
      ...[...new Set(lastResorts)].flatMap((folder) => ['-idirafter', resolve(folder)]),
      ...needs,
      ...['-x', isCpp ? 'c++' : 'c', resolve(source)], // so that no name can pass for an option
    ]);
  }

  /** Turns each source into an object, and leaves compiled files as they are. */
  async compile(
    files: readonly string[],
    defaults: readonly string[],
    needs: readonly string[] = [],
  ): Promise<string[]> {
    const compiled: string[] = [];
    for (const file of files) {
      const object = isSource(file) ? this.workspace.path('source.o') : resolve(file);
      compiled.push(object);
      if (!isSource(file)) continue;
      const flags = [...needs, '-fPIC', '-fvisibility=default', '-fno-lto', '-c', '-o', object];
      this.warnings += (await this.onSource(file, defaults, flags, files)).messages;
    }
    return compiled;
  }

  /** Compiles a file of native/verify, for the machine that the user's flags name. */
  async compileOwn(name: string, flags: readonly string[]): Promise<string> {
    const object = this.workspace.path('own.o');
    const machine = [...flagsIn('CFLAGS'), ...flagsIn('CXXFLAGS')].join(' ');
    const target =
      machine.match(/(?<=^| )(-m\d\d|--target=\S+|--sysroot=\S+|-(arch|target|isysroot) \S+)/g) ??
      [];
    const source = join(NATIVE, 'verify', name);
    await runTool(this.workspace, this.tools.c, [
      ...shellWords(target.join(' ')),
      '-std=gnu11',
      '-fPIC',
      ...flags,
      '-c',
      source,
      '-o',
      object,
    ]);
    return object;
  }

  /** Links compiled files into `output`, with a `math_call` of C linkage whichever kind they define. */
  async link(inputs: readonly string[], flags: readonly string[], output: string): Promise<string> {
    const mangled = inputs.map((path) => mangledName(readFileSync(path))).find(Boolean);
    if (mangled) {
      const forwarder = await this.compileOwn('forward.c', ['-O2', `-DMANGLED=${mangled}`]);
      try {
        return await this.linkAsGiven([forwarder, ...inputs], flags, output);
      } catch (error) {
        // They may define both kinds. If not, the first messages are the ones that help.
        if (!(error instanceof ToolFailure) || !/multiple|duplicate/.test(error.message))
          throw error;
      }
    }
    return this.linkAsGiven(inputs, flags, output);
  }

  async linkShared(inputs: readonly string[], flags: readonly string[] = []): Promise<string> {
    const system = await this.system();
    const folders = inputs.filter((path) => SHARED_LIBRARY.test(path)).map(dirname);
    const rpaths = folders.flatMap((folder) => ['-Xlinker', '-rpath', '-Xlinker', folder]);
    // `-u` pulls math_call out of an archive. `-Bsymbolic` keeps their own helpers their own.
    const own = {
      elf: ['-Wl,-u,math_call', '-Wl,-Bsymbolic', ...rpaths],
      macos: ['-Wl,-u,_math_call', ...rpaths],
      windows: ['-Wl,-u,math_call', '-Wl,--export-all-symbols'],
    }[system];
    const output = this.workspace.path(system === 'windows' ? 'table.dll' : 'table.so');
    return this.link(inputs, ['-shared', ...own, ...flags], output);
  }

  async linkAsGiven(
    inputs: readonly string[],
    flags: readonly string[],
    output: string,
  ): Promise<string> {
    const isCpp = inputs.some(
      (path) => !SHARED_LIBRARY.test(path) && mentions(path, ...CPP_SYMBOLS),
    );
    // Archives, Rust's above all, take these for granted. Windows has no place to find a runtime in.
    const libraries = {
      elf: ['-lm', '-ldl', '-pthread'],
      macos: [],
      windows: ['-static', '-lws2_32', '-luserenv', '-lntdll'],
    }[await this.system()];
    const archives = inputs.filter((path) => /\.(a|lib)$/i.test(path));
    await runTool(this.workspace, isCpp ? this.tools.cpp : this.tools.c, [
      ...flagsIn(isCpp ? 'CXXFLAGS' : 'CFLAGS'),
      ...flags,
      ...inputs,
      ...archives, // again, so that their order does not matter
      ...flagsIn('LDFLAGS'),
      ...libraries,
      ...['-o', output],
    ]);
    return output;
  }
}

/** Puts the names of the files above the compiler's own messages. */
export function notCompiled(files: readonly string[], error: unknown): unknown {
  if (!(error instanceof ToolFailure)) return error;
  return new Error(`${files.join(' ')} did not compile:\n${error.message}`, { cause: error });
}
