// The one way in which C and C++ are compiled, for `build`, `verify` and `cases` alike.
import { readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../addon/package-root';
import { attempt } from '../core/attempt';
import { shellWords } from '../core/shell';
import { contentHash, readCache, writeCache } from './cache';
import { CPP_SOURCE, HEADER, isSource } from './inputs';
import { findTool, onPath, onToolFailure, OwnFailure, runTool } from './tools';
import type { Tool } from './tools';
import type { Workspace } from './workspace';

export interface BuildOptions {
  readonly include: readonly string[];
  readonly define: readonly string[];
}

/** The variables that decide how C is built, so a replay command must repeat them. */
export const BUILD_VARIABLES = ['CC', 'CXX', 'CFLAGS', 'CXXFLAGS', 'LDFLAGS'];

/** The variables that compilers read by themselves, and that can change their output. */
const COMPILER_VARIABLE =
  /^(CPATH|C_INCLUDE_PATH|(COMPILER|LIBRARY|LD_RUN)_PATH|SDKROOT|\w+_DEPLOYMENT_TARGET|(GCC|CCC|CLANG|NIX)_\w+)$/;

/** How `build` optimises. */
export const OPTIMISED = ['-O2'];

/** Plain functions wrap on overflow. Their warnings come from another compilation. */
export const AS_LIBRARY = [...OPTIMISED, '-fwrapv', '-w'];

export const NATIVE = join(PACKAGE_ROOT, 'native');

export const flagsIn = (variable: string): string[] => shellWords(process.env[variable]);

export const realPath = (path: string): string =>
  attempt(() => realpathSync(path)) ?? resolve(path);

/** The folders that are searched before the system's, through these flags or the environment. */
function searchedFirst(flags: readonly string[]): string[] {
  const named = flags.flatMap((flag, i) =>
    flags[i - 1] === '-I' ? flag : (/^-I(.+)/.exec(flag)?.[1] ?? []),
  );
  return [...named, ...(process.env.CPATH?.split(delimiter) ?? [])].map(realPath);
}

/** Those of the user's flags that say which machine to build for. */
export function targetFlags(): string[] {
  const all = [...flagsIn('CFLAGS'), ...flagsIn('CXXFLAGS')];
  const takesValue = (flag = ''): boolean => /^-(arch|target|isysroot)$/.test(flag);
  return all.filter(
    (flag, i) =>
      /^(-m\d\d$|--target=|--sysroot=)/.test(flag) || takesValue(flag) || takesValue(all[i - 1]),
  );
}

const LANGUAGES = {
  c: { what: 'the C compiler', variable: 'CC', usual: 'cc', gcc: 'gcc', clang: 'clang' },
  cpp: { what: 'the C++ compiler', variable: 'CXX', usual: 'c++', gcc: 'g++', clang: 'clang++' },
};

/** If only the other language's compiler was named, this prefers its twin, as sanitizers do not mix. */
function findCompiler(own: typeof LANGUAGES.c, other: typeof LANGUAGES.c): Tool {
  const twins = flagsIn(other.variable).flatMap((word) => {
    const family = (['clang', 'gcc'] as const).find((each) => basename(word).includes(other[each]));
    const folder = word.slice(0, -basename(word).length);
    return family ? folder + basename(word).replace(other[family], own[family]) : [];
  });
  const usual = [...twins, own.usual, own.gcc, own.clang];
  return findTool(own.what, own.variable, usual, `${own.gcc} or clang`);
}

type System = 'windows' | 'macos' | 'elf';

export class Compiler {
  /** What the compiler said of the user's sources, though it succeeded. */
  warnings = '';
  /** The folders of the user's files, in which headers are looked for last. */
  readonly folders: readonly string[];
  private readonly c = findCompiler(LANGUAGES.c, LANGUAGES.cpp);
  private readonly cpp = findCompiler(LANGUAGES.cpp, LANGUAGES.c);

  constructor(
    readonly workspace: Workspace,
    private readonly options: BuildOptions,
    files: readonly string[],
  ) {
    this.folders = [...new Set(files.map((file) => resolve(dirname(file))))];
  }

  run(isCpp: boolean, args: readonly string[]): ReturnType<typeof runTool> {
    return runTool(this.workspace, isCpp ? this.cpp : this.c, args);
  }

  /** Does the work only the first time that this run asks with this key. */
  once<T>(key: readonly unknown[], work: () => Promise<T>): Promise<T> {
    const { finished } = this.workspace;
    const text = JSON.stringify(key);
    if (!finished.has(text)) finished.set(text, work());
    return finished.get(text) as Promise<T>;
  }

  /** The compiler's answer to a flag such as `-dumpmachine`; empty if it has none. */
  ask(flag: string): Promise<string> {
    return this.once([flag], async () => (await this.run(false, [flag])).output.trim()).catch(
      () => '',
    );
  }

  /** The system that the compiler builds for, which need not be this one. */
  async system(): Promise<System> {
    const triple = await this.ask('-dumpmachine');
    if (/mingw|windows|cygwin/.test(triple)) return 'windows';
    return /darwin|apple|macos/.test(triple) ? 'macos' : 'elf';
  }

  /** What that system puts before each C name. */
  async symbolPrefix(): Promise<string> {
    return (await this.system()) === 'macos' ? '_' : '';
  }

  /** The flag, if the compiler has it. */
  async supported(flag: string): Promise<string[]> {
    const args = [flag, '-E', '-x', 'c', this.workspace.write('empty.c', '')];
    const answer = this.once([flag], () => this.run(false, args).then(() => flag));
    return [await answer.catch(() => [])].flat();
  }

  /** A `.h` or `.C` file is C if it compiles as C. */
  async isCpp(file: string): Promise<boolean> {
    if (!/\.[hHC]$/.test(file)) return CPP_SOURCE.test(file) || HEADER.test(file);
    const compilesAs = (language: 'c' | 'c++'): Promise<string> =>
      this.onSource(file, OPTIMISED, ['-w', '-fsyntax-only'], language === 'c++').then(
        () => language,
      );
    const orCpp = onToolFailure((failure) =>
      compilesAs('c++').catch(() => Promise.reject(failure)),
    );
    const language = await this.once(['language', file, this.folders], () =>
      compilesAs('c').catch(orCpp),
    );
    return language === 'c++';
  }

  /** What the compiler has to say against preprocessed text, whatever warnings the user has turned off. */
  async objectionsTo(path: string, isCpp: boolean): Promise<string> {
    const theirs = flagsIn(isCpp ? 'CXXFLAGS' : 'CFLAGS').filter((flag) =>
      /^-(std=|m|f(?!(no-)?(diagnostics|message|show|max-errors|error-limit)))/.test(flag),
    );
    const ours = [
      '-fsyntax-only',
      '-Wcast-qual',
      '-Wformat',
      ...(isCpp ? [] : ['-Wstrict-prototypes']),
      ...(await this.supported('-ferror-limit=0')),
    ];
    const language = isCpp ? 'c++-cpp-output' : 'cpp-output';
    const compiling = this.run(isCpp, [...theirs, ...ours, '-x', language, path]);
    return compiling.then(
      ({ messages }) => messages,
      onToolFailure(({ message }) => message),
    );
  }

  /** Runs the compiler on one of the user's sources. Their flags beat `defaults`, but not `needs`. */
  async onSource(
    source: string,
    defaults: readonly string[],
    needs: readonly string[],
    asCpp?: boolean,
  ): ReturnType<typeof runTool> {
    const isCpp = asCpp ?? (await this.isCpp(source));
    const theirs = [
      ...this.options.include.flatMap((folder) => ['-I', resolve(folder)]),
      ...this.options.define.map((macro) => `-D${macro}`),
      ...flagsIn(isCpp ? 'CXXFLAGS' : 'CFLAGS'),
    ];
    // A folder that is named twice would lose its first place.
    const first = searchedFirst(theirs);
    const lastResorts = [...this.folders, join(NATIVE, 'toolchain', 'include'), NATIVE].filter(
      (folder) => !first.includes(realPath(folder)),
    );
    return this.run(isCpp, [
      '-ffp-contract=off', // or a*b+c would be rounded once on some CPUs, and twice on others
      ...defaults,
      ...theirs,
      ...lastResorts.flatMap((folder) => ['-idirafter', folder]),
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
    const objectOf = async (file: string): Promise<string> => {
      const object = this.workspace.path((await this.isCpp(file)) ? 'source.cpp.o' : 'source.o');
      const flags = [...needs, '-fPIC', '-fvisibility=default', '-fno-lto', '-c', '-o', object];
      const { messages } = await this.onSource(file, defaults, flags);
      if (!defaults.includes('-w')) this.warnings += messages; // a `#pragma message` shows even so
      return object;
    };
    const compiled: string[] = [];
    for (const file of files) {
      const key = [file, defaults, needs, this.folders];
      compiled.push(isSource(file) ? await this.once(key, () => objectOf(file)) : resolve(file));
    }
    return compiled;
  }

  /**
   * Compiles C of ours, without the user's flags. `source` is the whole path of a file that this run
   * wrote, or a path from the folder `native`. Those files never change, so their objects are cached.
   */
  compileOwn(source: string, flags: readonly string[]): Promise<string> {
    const args = [...targetFlags(), '-std=gnu11', '-fPIC', '-w', ...flags];
    return this.makeOwn('own.o', [source, args], !isAbsolute(source), async (object) => {
      const blame = `${this.c.command.join(' ')} cannot compile mathtable's own ${basename(source)}, which is no fault of your files`;
      const files = ['-I', NATIVE, '-c', resolve(NATIVE, source), '-o', object];
      await this.run(false, [...args, ...files]).catch(
        onToolFailure(({ message }) => Promise.reject(new OwnFailure(`${blame}:\n${message}`))),
      );
    });
  }

  /** Has `make` write a file of ours, once in a run. If it `isCached`, later runs get a copy instead. */
  makeOwn(
    name: string,
    recipe: readonly unknown[],
    isCached: boolean,
    make: (path: string) => Promise<unknown>,
  ): Promise<string> {
    return this.once(recipe, async () => {
      const identity = isCached && (await this.identity());
      const key = identity && JSON.stringify([identity, recipe]);
      const [path, cached] = [this.workspace.path(name), key && readCache(key)];
      if (cached)
        writeFileSync(path, cached, { mode: 0o700 }); // it may be a program
      else await make(path);
      if (key && !cached) writeCache(key, readFileSync(path));
      return path;
    });
  }

  /** All that a file of ours depends on besides its flags. Empty if the compiler gives no version. */
  private identity(): Promise<string> {
    const { command } = this.c;
    return this.once(['identity'], async () => {
      const { output, messages } = await this.run(false, ['-v']);
      // The program may be a script that adds flags, which its version would not show.
      const path = realPath(onPath(command[0]) ?? command[0]);
      const { size, mtimeMs } = statSync(path);
      const variables = Object.entries(process.env).filter(([key]) => COMPILER_VARIABLE.test(key));
      const compiler = [command, path, size, mtimeMs, output, messages, variables.sort()];
      return JSON.stringify([compiler, contentHash(NATIVE)]);
    }).catch(() => '');
  }
}
