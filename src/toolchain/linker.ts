// The one way in which a shared library is linked, for `build` and `verify` alike.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { readElf } from '../addon/elf';
import { uniqueNames } from '../addon/plan';
import { flagsIn } from './compiler';
import type { Compiler } from './compiler';
import { mentions, SHARED_LIBRARY } from './inputs';
import { ToolFailure } from './tools';

const CPP_SYMBOLS = [
  '__gxx_personality',
  '_ZNSt',
  '_ZSt',
  '_Znw',
  '_Zna',
  '_ZTV',
  '_ZTI',
  '__cxa_guard',
];

/** These may be missing from a library, since the program that loads it defines them. */
const SANITIZER_SYMBOL = /^_*(asan|ubsan|tsan|msan|sanitizer|sancov)_/;

/** A missing symbol in the words of GNU ld, of lld and mold, and of Apple's linker. */
const MISSING =
  /undefined reference to [`'](\S+)'|undefined symbol: (\S+)|^ +"?_([^\s",]+)"?, referenced from/gm;

export interface LinkOptions {
  /** What to pull out of an archive, though nothing refers to it. */
  readonly wanted?: readonly string[];
  /** If given, only these and our own names are exported, and whatever they cannot reach is left out. */
  readonly exported?: readonly string[] | undefined;
  /** Lets symbols be missing until the library is loaded. */
  readonly isLoose?: boolean;
  /** Brings in the C++ library, even if no input seems to need it. */
  readonly isCpp?: boolean;
  readonly flags?: readonly string[];
}

/** The symbols for whose lack a link failed. */
export function missingSymbols(error: unknown): string[] {
  const matches = error instanceof ToolFailure ? [...error.message.matchAll(MISSING)] : [];
  const names = new Set(matches.map(([, gnu, lld, apple]) => gnu ?? lld ?? apple ?? ''));
  return [...names].filter((name) => !SANITIZER_SYMBOL.test(name));
}

export const forLinker = (...words: string[]): string[] =>
  words.flatMap((word) => ['-Xlinker', word]);

async function systemFlags(
  compiler: Compiler,
  { wanted = [], exported, isLoose = false }: LinkOptions,
  folders: readonly string[],
  hidden: readonly string[],
): Promise<string[]> {
  const rpaths = folders.flatMap((folder) => forLinker('-rpath', folder));
  const pulled = (prefix: string): string[] => wanted.flatMap((name) => ['-u', prefix + name]);
  const list = (names: readonly string[]): string => names.map((name) => `"${name}";`).join(' ');
  const script = exported
    ? `global: mathtable_*; ${list(exported)} local: *;`
    : `local: ${list(hidden)}`;
  switch (await compiler.system()) {
    case 'elf':
      return [
        ...pulled(''),
        ...rpaths,
        '-Wl,-Bsymbolic', // its own functions and globals stay its own, whatever the process has
        ...(isLoose ? [] : ['-Wl,--no-undefined']),
        ...(exported ? ['-Wl,--gc-sections,--no-demangle'] : []),
        ...(exported || hidden.length > 0
          ? forLinker('--version-script', compiler.workspace.write('exports', `{ ${script} };`))
          : []),
      ];
    case 'macos':
      return [
        ...pulled('_'),
        ...rpaths,
        ...(isLoose ? ['-Wl,-undefined,dynamic_lookup'] : []),
        ...(exported ? ['-Wl,-dead_strip', '-Wl,--no-demangle'] : []),
        ...(exported ? ['mathtable_', ...exported] : []).flatMap((name) =>
          forLinker('-exported_symbol', `_${name}*`),
        ),
      ];
    case 'windows':
      return [...pulled(''), '-Wl,--export-all-symbols'];
  }
}

async function link(
  compiler: Compiler,
  inputs: readonly string[],
  options: LinkOptions,
  hidden: readonly string[],
): Promise<string> {
  const system = await compiler.system();
  const libraries = inputs.filter((path) => SHARED_LIBRARY.test(path));
  const needsCpp = (path: string): boolean =>
    path.endsWith('.cpp.o') || (!libraries.includes(path) && mentions(path, ...CPP_SYMBOLS));
  const isCpp = options.isCpp === true || inputs.some(needsCpp);
  // Archives, Rust's above all, expect these libraries. On Windows a DLL could not find the compiler's own.
  const usual = {
    elf: ['-lm', '-ldl', '-pthread'],
    macos: [],
    windows: ['-static', '-lws2_32', '-luserenv', '-lntdll'],
  }[system];
  const theirs = (variable: string): string[] =>
    flagsIn(variable).filter((flag) => !/^(-Wl,)?-(static-|no-)?pie$/.test(flag)); // for programs only
  const output = compiler.workspace.path(system === 'windows' ? 'table.dll' : 'table.so');
  await compiler.run(isCpp, [
    '-shared',
    ...(options.flags ?? []),
    ...(await systemFlags(compiler, options, libraries.map(dirname), hidden)),
    ...theirs(isCpp ? 'CXXFLAGS' : 'CFLAGS'),
    ...inputs,
    ...inputs.filter((path) => /\.(a|lib)$/i.test(path)), // again, so that their order does not matter
    ...theirs('LDFLAGS'),
    ...usual,
    ...['-o', output],
  ]);
  return output;
}

/** Returns the path of the library. */
export async function linkLibrary(
  compiler: Compiler,
  inputs: readonly string[],
  options: LinkOptions,
): Promise<string> {
  let library: string;
  try {
    library = await link(compiler, inputs, options, []);
  } catch (error) {
    const lacksOnlySanitizers =
      error instanceof ToolFailure &&
      error.message.search(MISSING) >= 0 &&
      missingSymbols(error).length === 0;
    if (options.isLoose || !lacksOnlySanitizers) throw error;
    return linkLibrary(compiler, inputs, { ...options, isLoose: true });
  }
  // g++ makes some C++ data unique in the process, even under -Bsymbolic, unless it is hidden.
  const elf = readElf(readFileSync(library));
  const unique = elf ? uniqueNames(elf) : [];
  return unique.length > 0 ? link(compiler, inputs, options, unique) : library;
}

/** Those of these symbols that neither the system's libraries nor those in `LDFLAGS` define. */
export async function missingAmong(
  compiler: Compiler,
  symbols: readonly string[],
  isCpp: boolean,
): Promise<string[]> {
  if (symbols.length === 0) return [];
  const lines = symbols.map(
    (symbol, i) =>
      `extern char s${i} __asm__(SYMBOL(${JSON.stringify(symbol)})); char *mathtable_${i} = &s${i};\n`,
  );
  const source = compiler.workspace.write(
    'wanted.c',
    `#include "toolchain/symbol.h"\n${lines.join('')}`,
  );
  const missing = await compiler
    .compileOwn(source, [])
    .then((object) => link(compiler, [object], { exported: [], isCpp }, []))
    .then((): string[] => [], missingSymbols);
  const rest = symbols.filter((symbol) => !missing.includes(symbol));
  // lld names only the first twenty.
  return rest.length < symbols.length
    ? [...missing, ...(await missingAmong(compiler, rest, isCpp))]
    : [];
}
