// The symbols of compiled files, and which of the user's files defines math_call.
import { resolve } from 'node:path';
import { entriesAmong, entryOf, exportedNames } from '../addon/entry';
import { readLibrary } from '../addon/library-file';
import { UNREAD } from './assembly';
import type { Compiler } from './compiler';
import { isSource, mentions, SHARED_LIBRARY } from './inputs';
import { onToolFailure, runTool } from './tools';
import { readUnit } from './unit';

export interface Symbols {
  readonly file: string;
  readonly defined: readonly string[];
  readonly weak: readonly string[];
  readonly used: readonly string[];
  /** Whether it has data that could be changed. A shared library is taken to. */
  readonly hasVariables: boolean;
  /** Whether it has code that runs as it loads. */
  readonly hasStartUp: boolean;
}

async function runBinutil(compiler: Compiler, name: string, args: string[]): Promise<string> {
  const command = [(await compiler.ask(`-print-prog-name=${name}`)) || name] as const;
  const tool = { command, what: 'the tool', advice: "Install your compiler's binutils." };
  const failed = (cause: Error): never => {
    throw new Error(`the compiler's ${name} failed: ${cause.message}`, { cause });
  };
  return (await runTool(compiler.workspace, tool, args).catch(onToolFailure(failed))).output;
}

/** The symbols of an object, an archive or a shared library, as C names them. */
export async function symbolsOf(compiler: Compiler, file: string): Promise<Symbols> {
  const [system, isLibrary] = [await compiler.system(), SHARED_LIBRARY.test(file)];
  const flags = isLibrary && system === 'elf' ? ['-P', '-D'] : ['-P'];
  const listing = runBinutil(compiler, 'nm', [...flags, resolve(file)]);
  // A library's exports are read here, so it can do without nm.
  const output = await (isLibrary ? listing.catch(() => '') : listing);
  const rows = [...output.matchAll(system === 'macos' ? /^_(\S+) (\S)\b/gm : /^(\S+) (\S)\b/gm)];
  const marked = (kinds: RegExp): string[] =>
    rows
      .filter(([, , kind = '']) => kinds.test(kind))
      .map(([, symbol = '']) => symbol.replace(/@.*/, ''));
  // nm does not list what a DLL imports.
  const isUnread = output === '' || (isLibrary && system === 'windows');
  return {
    file,
    defined: isLibrary ? exportedNames(readLibrary(file)) : marked(/[A-TV-Ziu]/),
    weak: isLibrary ? [] : marked(/[WV]/),
    used: isUnread ? [UNREAD] : marked(/[Uvw]/),
    // Any symbol but those of code, of read-only data, of sections and of debugging.
    hasVariables:
      isLibrary ||
      marked(/[^TtWRrUwNnaAi]/).some((symbol) => !/^\.(data|bss)$|^DW\.ref\./.test(symbol)),
    hasStartUp: mentions(file, '.init_array', '.ctors', '__mod_init_func', '__init_offsets'),
  };
}

/** Each symbol's name as C++ writes it. */
export async function demangled(
  compiler: Compiler,
  symbols: readonly string[],
): Promise<Map<string, string>> {
  const mangled = [...new Set(symbols)].filter((symbol) => symbol.startsWith('_Z'));
  if (mangled.length === 0) return new Map();
  const list = compiler.workspace.write('names', mangled.join('\n'));
  const output = await runBinutil(compiler, 'c++filt', ['-n', `@${list}`]).catch(() => '');
  const names = output.split(/\r?\n/);
  return new Map(mangled.map((symbol, i) => [symbol, names[i] || symbol]));
}

/** Whether the preprocessor shows that a file has no math_call, which is far quicker than to compile it. */
async function lacksEntry(compiler: Compiler, file: string): Promise<boolean> {
  const unlessRead = onToolFailure(() => undefined); // compiling will say why
  const unit = isSource(file) ? await readUnit(compiler, file).catch(unlessRead) : undefined;
  return unit?.preprocessed.includes('math_call') === false;
}

export interface Entry {
  readonly symbol: string;
  /** The file that defines it, as the user named it. */
  readonly file: string;
}

/**
 * `compile` gives the object of each source in `files`. Undefined if none of them has math_call.
 *
 * @throws if several have, since the linker would pick one in silence.
 */
export async function findEntry(
  compiler: Compiler,
  files: readonly string[],
  compile: () => Promise<readonly string[]>,
): Promise<Entry | undefined> {
  let mayHaveOne = false;
  for (const file of files) mayHaveOne ||= !(await lacksEntry(compiler, file));
  if (!mayHaveOne) return undefined;
  const all = await Promise.all((await compile()).map((path) => symbolsOf(compiler, path)));
  // An overload that another of the files calls is that file's helper.
  const isHelper = (name: string): boolean =>
    name !== 'math_call' &&
    all.some(({ used, defined }) => used.includes(name) && entriesAmong(defined).length > 0);
  const found = all.flatMap(({ defined, weak }, i) => {
    const names = defined.filter((name) => name.includes('math_call') && !isHelper(name));
    if (entriesAmong(names).length === 0) return [];
    const file = files[i] as string;
    const symbol = entryOf(file, names);
    const copies = names.filter((name) => name === symbol); // an archive may hold several
    return copies.map(() => ({ file, symbol, isWeak: weak.includes(symbol) }));
  });
  const strong = found.filter(({ isWeak }) => !isWeak);
  const [entry, other] = strong.length > 0 ? strong : found.slice(0, 1);
  if (!entry || !other) return entry;
  throw new Error(
    `math_call is defined twice, in ${entry.file} and in ${other.file}. Name the files of one ` +
      'implementation only; to compare two, put --against before each file of the original.',
  );
}
