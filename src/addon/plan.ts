// Makes the plan by which native/node/library.h binds a library. That file describes both.
import { existsSync, readFileSync } from 'node:fs';
import { machine } from 'node:os';
import { dirname, resolve } from 'node:path';
import { Binding, readElf } from './elf';
import type { Elf, ElfSymbol } from './elf';

/** The libraries that every process shares, and that are nobody's own. */
const RUNTIME =
  /^(ld-|lib(c|m|dl|rt|pthread|gcc_s|unwind|(std)?c\+\+(abi)?|(a|ub|t)san|clang_rt)[.-])/;

/** Node holds the only working copy of each of these. */
const PROCESS_VARIABLE = /^(_*(environ|tzname|timezone)|_ZSt\dw?c(in|out|err|log))$/;

/** The allocator, and what the linker defines in every file. */
const NEVER_OWN =
  /^((m|c|re|v|aligned_)alloc|free|(posix_)?memalign|_Z(n[wa]|d[la]).*|_(init|fini|end|edata|_bss_start))$/;

/** What is in namespace `std`. Each library has copies of its templates, and any copy will do. */
const STANDARD = /^_Z(T[A-Z]|G[VR]|Z|P)*N?[rVKRO]*(S[tabsiod]|9__gnu_cxx|10__cxxabiv1)/;

function isOwn({ name, binding, isDefined }: ElfSymbol): boolean {
  const isCopy = binding === Binding.WEAK || binding === Binding.UNIQUE;
  return isDefined && !NEVER_OWN.test(name) && !(isCopy && STANDARD.test(name));
}

/** Its own symbols that the system would share with any other library that has them. */
export function uniqueNames({ symbols }: Elf): string[] {
  const unique = symbols.filter((each) => isOwn(each) && each.binding === Binding.UNIQUE);
  return unique.map(({ name }) => name);
}

/** The libraries that it needs, and that those need, as far as they can be found. */
function dependenciesOf(path: string, elf: Elf, lastFolders: readonly string[]): Elf[] {
  const found = new Map([[path, elf]]);
  const folders: string[] = [];
  for (const [file, { needed, folders: own }] of found) {
    folders.push(...own.map((folder) => folder.replace(/\$\{?ORIGIN\}?/g, () => dirname(file))));
    for (const name of needed.filter((each) => !RUNTIME.test(each))) {
      const places = name.includes('/') ? ['.'] : [...folders, ...lastFolders];
      const next = places.map((folder) => resolve(folder, name)).find(existsSync);
      const dependency = next && !found.has(next) && readElf(readFileSync(next));
      if (dependency) found.set(next, dependency);
    }
  }
  return [...found.values()].slice(1);
}

function symbolLists(path: string, elf: Elf): string[] {
  const named = process.env.LD_LIBRARY_PATH?.split(':') ?? [];
  const usual = ['/usr/local/lib', `/usr/lib/${machine()}-linux-gnu`, '/usr/lib64', '/usr/lib'];
  const symbolsWith = (folders: readonly string[]): ElfSymbol[] =>
    dependenciesOf(path, elf, folders).flatMap(({ symbols }) => symbols);

  const all = [...elf.symbols, ...symbolsWith([...named, ...usual])];
  const shared = all.find(({ name, isDefined }) => !isDefined && PROCESS_VARIABLE.test(name));
  // Node's zlib serves as well as the system's, so an installed library is no reason to refuse.
  const others = shared ? symbolsWith(named) : all.slice(elf.symbols.length);
  const symbols = [...elf.symbols, ...others];
  const late = new Set(symbols.filter((each) => each.isBoundLate).map(({ name }) => name));
  const own = symbols.filter((each) => isOwn(each) && late.has(each.name)).map(({ name }) => name);
  const elsewhere = new Set(others.filter((each) => each.isDefined).map(({ name }) => name));
  const unique = uniqueNames(elf).filter((name) => late.has(name) && !elsewhere.has(name));
  return [shared?.name ?? '', ...new Set(own), '', ...unique, ''];
}

/** `bytes` are those of the library at the absolute `path`. */
export function planFor(path: string, bytes: Buffer, entry: string): string {
  const elf = readElf(bytes);
  return `${[path, entry, ...(elf ? symbolLists(path, elf) : ['', '', ''])].join('\0')}\0`;
}
