// The libraries that are made of the user's compiled code: one as `build` makes it, and others that
// are watched by sanitizers or by the search.
import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readElf } from '../../../addon/elf';
import { readLibrary } from '../../../addon/library-file';
import { OPTIMISED } from '../../../toolchain/compiler';
import type { Compiler } from '../../../toolchain/compiler';
import type { FunctionTable } from '../../../toolchain/function-table';
import { SHARED_LIBRARY } from '../../../toolchain/inputs';
import { forLinker, forwarderTo, linkLibrary, missingSymbols } from '../../../toolchain/linker';
import type { LinkOptions } from '../../../toolchain/linker';
import { findEntry } from '../../../toolchain/symbols';

export interface Library {
  readonly path: string;
  /** The function that the harness calls. */
  readonly entry: string;
}

export interface Code {
  /** As the user named them. */
  readonly named: readonly string[];
  /** For each of those, what the compiler is to be given. */
  readonly inputs: readonly string[];
  /** For plain functions: the table that was written around them, which stands in for `inputs`. */
  readonly table?: FunctionTable;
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
    readonly code: Code,
  ) {}

  /** Also makes the library that `build` would, which shows what the others will need. */
  static async of(compiler: Compiler, code: Code): Promise<{ builds: Builds; optimised: Library }> {
    const builds = new Builds(compiler, code);
    const defaults = asBuilt(code.wraps);
    if (!code.table && !code.hasOurEntry) {
      const entry = await findEntry(
        compiler,
        code.named,
        await compiler.compile(code.inputs, defaults),
      );
      if (!entry)
        throw new Error(
          `${code.named.join(' ')} does not export math_call. To check plain functions, give their C sources with --against.`,
        );
      builds.entry = entry;
    }
    if ((await compiler.system()) === 'elf') builds.pinning = builds.pinLibraries();
    for (;;) {
      try {
        return { builds, optimised: await builds.make({ defaults }, false) };
      } catch (error) {
        const more = missingSymbols(error).filter((name) => !builds.missing.includes(name));
        if (!code.table || more.length === 0) throw error;
        builds.missing = [...builds.missing, ...more];
      }
    }
  }

  async make({ defaults, needs, link = [], main }: Recipe, isLoose = true): Promise<Library> {
    const { compiler, entry } = this;
    const { inputs, table } = this.code;
    const isInLibrary = SHARED_LIBRARY.test(entry.file);
    // Only ELF lets one library stand for several, so elsewhere that one finds the others itself.
    if (isInLibrary && !main && (inputs.length === 1 || (await compiler.system()) !== 'elf')) {
      return { path: resolve(entry.file), entry: entry.symbol };
    }
    const objects = await Promise.all([
      ...(table ? [compiler.compileOwn(table.table, OPTIMISED)] : []),
      compiler.compile(table?.files ?? inputs, [...defaults, ...(table?.flags ?? [])], needs),
      forwarderTo(compiler, entry.symbol),
      this.standIns(),
      compiler.compileOwn('verify/checks.c', ['-O0']),
      main?.object ?? [],
    ]);
    const ours = [
      'mathtable_attach',
      ...(this.missing.length > 0 ? ['mathtable_missing_at'] : []),
      ...(main ? [main.entry] : []),
    ];
    const options: LinkOptions = {
      wanted: [entry.symbol],
      exported: table && [...table.exported, ...ours],
      flags: [...this.pinning, ...link],
      isLoose,
    };
    return {
      path: await linkLibrary(compiler, objects.flat(), options),
      entry: main?.entry ?? 'math_call',
    };
  }

  private async standIns(): Promise<string[]> {
    if (this.missing.length === 0) return [];
    const list = this.missing.map((name, i) => `X(${i}, ${JSON.stringify(name)})`).join(' ');
    const text = `#define MISSING(X) ${list}\n#include "toolchain/missing.h"\n`;
    const { compiler } = this;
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
    const libraries = this.code.inputs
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
