// The libraries that are made of the user's compiled code: one as `build` makes it, and others that
// are watched by sanitizers or by the search.
import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readElf } from '../../../addon/elf';
import { readLibrary } from '../../../addon/library-file';
import { OPTIMISED } from '../../../toolchain/compiler';
import type { Compiler } from '../../../toolchain/compiler';
import { SHARED_LIBRARY } from '../../../toolchain/inputs';
import { forLinker, linkLibrary, missingSymbols } from '../../../toolchain/linker';
import type { LinkOptions } from '../../../toolchain/linker';
import { demangled } from '../../../toolchain/symbols';
import type { SourceText } from '../sources';

/** The files of one implementation, and how they are to be built and run. */
export interface Project extends Pick<LinkOptions, 'wanted' | 'exported'> {
  /** As the user named them. */
  readonly named: readonly string[];
  /** What the compiler is given in their place, and with which more flags. */
  readonly inputs: readonly string[];
  readonly flags?: readonly string[];
  /** A source of ours that goes with them. */
  readonly table?: string | undefined;
  /** The symbol that the harness looks for as it loads the library. */
  readonly entry: string;
  /** A library of the user's that is to be run as it is. */
  readonly ready?: string | undefined;
  /** The harness's source, from the folder `native`. */
  readonly harness: string;
  /** The ids of the entries to call first in each process. */
  readonly inits?: readonly number[];
  /** What the text calls each function, and that text if it has been read already. */
  readonly source?: Partial<SourceText>;
  readonly hasArrays?: boolean;
  readonly isOriginal: boolean;
  /** Whether signed overflow wraps. */
  readonly wraps: boolean;
  /** Whether calls are stopped before they can change a file. */
  readonly guardsFiles: boolean;
  /** Whether a crash ends only its call, which is far quicker than a new process. */
  readonly survivesCrashes: boolean;
}

export interface Recipe {
  /** The user's flags come after these, and before `needs`. */
  readonly defaults: readonly string[];
  readonly needs?: readonly string[];
  readonly link?: readonly string[];
  /** One more object of ours to link in, such as the search. */
  readonly ours?: Promise<string>;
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
  private pinning: string[] | undefined;

  constructor(
    readonly compiler: Compiler,
    readonly project: Project,
  ) {}

  /** Returns a library's path. Code with a list of exports may lack the rest of its program. Each build may refer to more of that. */
  async make(recipe: Recipe): Promise<string> {
    const { ready, exported } = this.project;
    if (ready && !recipe.ours) return ready;
    for (;;) {
      const { missing } = this;
      try {
        return await this.link(recipe, missing);
      } catch (error) {
        const more = missingSymbols(error).filter((name) => !missing.includes(name));
        if (!exported || more.length === 0) throw error;
        this.missing = [...new Set([...this.missing, ...more])];
      }
    }
  }

  objects({ defaults, needs }: Recipe): Promise<string[]> {
    return this.compiler.compile(
      this.project.inputs,
      [...defaults, ...(this.project.flags ?? [])],
      needs,
    );
  }

  private async link(recipe: Recipe, missing: readonly string[]): Promise<string> {
    const { compiler, project } = this;
    const { link = [], ours = [] } = recipe;
    const isElf = (await compiler.system()) === 'elf';
    const pinning = (this.pinning ??= isElf ? this.pinLibraries() : []);
    const objects = await Promise.all([
      project.table ? compiler.compileOwn(project.table, OPTIMISED) : [],
      this.objects(recipe),
      this.standIns(missing),
      compiler.compileOwn('verify/checks.c', ['-O0']),
      project.hasArrays && link.includes('-fsanitize=address')
        ? compiler.compileOwn('verify/copies.c', ['-O1', '-fno-builtin', ...link])
        : [],
      ours,
    ]);
    return linkLibrary(compiler, objects.flat(), { ...project, flags: [...pinning, ...link] });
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
