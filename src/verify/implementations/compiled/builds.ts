// The libraries that are made of the user's compiled code: one as `build` makes it, and others that
// are watched by sanitizers or by the search.
import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readElf } from '../../../addon/elf';
import { readLibrary } from '../../../addon/library-file';
import { OPTIMISED } from '../../../toolchain/compiler';
import type { Compiler } from '../../../toolchain/compiler';
import type { Entries } from '../../../toolchain/entries';
import { SHARED_LIBRARY } from '../../../toolchain/inputs';
import { forLinker, forwarderTo, linkLibrary, missingSymbols } from '../../../toolchain/linker';
import type { LinkOptions } from '../../../toolchain/linker';
import { demangled, findEntry } from '../../../toolchain/symbols';

export interface Library {
  readonly path: string;
  /** The function that the harness calls. */
  readonly entry: string;
}

/** The files of one implementation, and how they are to be called. */
export interface Project {
  /** As the user named them. */
  readonly named: readonly string[];
  /** For each of those, what the compiler is to be given. */
  readonly inputs: readonly string[];
  /** For plain functions: the sources with their entries, which stand in for `inputs`. */
  readonly entries?: Entries;
  /** The ids of the entries to call first in each process. */
  readonly inits?: readonly number[];
  readonly hasArrays?: boolean;
  /** Whether it is known to have a math_call of C linkage, as a Rust adapter has. */
  readonly hasOurEntry?: boolean;
  /** Whether signed overflow wraps. */
  readonly wraps: boolean;
}

export interface Recipe {
  /** The user's flags come after these, and before `needs`. */
  readonly defaults: readonly string[];
  readonly needs?: readonly string[];
  readonly link?: readonly string[];
  /** An object of ours that brings its own entry. */
  readonly main?: { readonly object: Promise<string>; readonly entry: string };
}

/** The flags of `build`, without its warnings. */
export const asBuilt = (wraps: boolean): string[] => [
  ...OPTIMISED,
  ...(wraps ? ['-fwrapv'] : []),
  '-w',
];

export class Builds {
  /** The symbols that the code refers to, and that nothing defines. */
  private missing: readonly string[] = [];
  private entry = { symbol: 'math_call', file: '' };
  private pinning: string[] = [];

  private constructor(
    readonly compiler: Compiler,
    readonly project: Project,
  ) {}

  /** Also makes the library that `build` would, which shows what the others will need. */
  static async of(
    compiler: Compiler,
    project: Project,
  ): Promise<{ builds: Builds; optimised: Library }> {
    const builds = new Builds(compiler, project);
    const { named, inputs, wraps, entries, hasOurEntry } = project;
    const defaults = asBuilt(wraps);
    if (!entries && !hasOurEntry) {
      const entry = await findEntry(compiler, named, await compiler.compile(inputs, defaults));
      if (!entry)
        throw new Error(
          `${named.join(' ')} does not export math_call. To check plain functions, give their C sources with --against.`,
        );
      builds.entry = entry;
    }
    if ((await compiler.system()) === 'elf') builds.pinning = builds.pinLibraries();
    return { builds, optimised: await builds.make({ defaults }, false) };
  }

  /** Plain functions may lack the rest of their program, and each build may refer to more of it. */
  async make(recipe: Recipe, isLoose = true): Promise<Library> {
    const { entries } = this.project;
    for (;;) {
      const { missing } = this;
      try {
        return await this.link(recipe, missing, isLoose && !entries);
      } catch (error) {
        const more = missingSymbols(error).filter((name) => !missing.includes(name));
        if (!entries || more.length === 0) throw error;
        this.missing = [...new Set([...this.missing, ...more])];
      }
    }
  }

  private async link(
    { defaults, needs, link = [], main }: Recipe,
    missing: readonly string[],
    isLoose: boolean,
  ): Promise<Library> {
    const { compiler, entry } = this;
    const { inputs, entries, hasArrays } = this.project;
    const isInLibrary = SHARED_LIBRARY.test(entry.file);
    // Only ELF lets one library stand for several, so elsewhere that one finds the others itself.
    if (isInLibrary && !main && (inputs.length === 1 || (await compiler.system()) !== 'elf')) {
      return { path: resolve(entry.file), entry: entry.symbol };
    }
    const objects = await Promise.all([
      entries ? compiler.compileOwn(entries.table, OPTIMISED) : [],
      compiler.compile(entries?.files ?? inputs, [...defaults, ...(entries?.flags ?? [])], needs),
      forwarderTo(compiler, entry.symbol),
      this.standIns(missing),
      compiler.compileOwn('verify/checks.c', ['-O0']),
      hasArrays && link.length > 0
        ? compiler.compileOwn('verify/copies.c', ['-O1', '-fno-builtin', ...link])
        : [],
      main?.object ?? [],
    ]);
    const options: LinkOptions = {
      wanted: entries ? [] : [entry.symbol],
      exported: entries?.exported,
      flags: [...this.pinning, ...link],
      isLoose,
    };
    return {
      path: await linkLibrary(compiler, objects.flat(), options),
      entry: main?.entry ?? (entries ? 'mathtable_has_entries' : 'math_call'),
    };
  }

  private async standIns(missing: readonly string[]): Promise<string[]> {
    if (missing.length === 0) return [];
    const { compiler } = this;
    const names = await demangled(compiler, missing);
    const list = missing.map(
      (name, i) => `X(${i}, ${JSON.stringify(name)}, ${JSON.stringify(names.get(name) ?? name)})`,
    );
    const text = `#define MISSING(X) ${list.join(' ')}\n#include "toolchain/missing.h"\n`;
    return [
      await compiler.once([text], () =>
        compiler.compileOwn(compiler.workspace.write('missing.c', text), ['-fno-builtin']),
      ),
    ];
  }

  /**
   * The flags that make the system load the very libraries that were named. It looks for each by
   * its soname, which another file may have, so a folder of links to them is put first.
   */
  private pinLibraries(): string[] {
    const libraries = this.project.inputs
      .filter((path) => SHARED_LIBRARY.test(path))
      .map((path) => resolve(path));
    if (libraries.length === 0) return [];
    const folder = this.compiler.workspace.path('libraries');
    mkdirSync(folder);
    const named = new Map<string, string>();
    for (const path of libraries) {
      const name = basename(readElf(readLibrary(path))?.soname ?? path);
      if (!named.has(name)) symlinkSync(path, join(folder, name));
      named.set(name, path);
    }
    const rpaths = [folder, ...libraries.map(dirname)].flatMap((each) => forLinker('-rpath', each));
    return ['-Wl,--disable-new-dtags,--no-as-needed', ...rpaths];
  }
}
