// Which of the user's files defines math_call, and under what name.
import { entriesAmong, entryOf, exportedNames } from '../addon/entry';
import { readLibrary } from '../addon/library-file';
import type { Compiler } from './compiler';
import { SHARED_LIBRARY } from './inputs';
import { runTool } from './tools';

interface Symbols {
  readonly defined: readonly string[];
  readonly weak: readonly string[];
  readonly used: readonly string[];
  /** Whether it has data that could be changed. A shared library is taken to. */
  readonly hasVariables: boolean;
}

async function runBinutil(
  compiler: Compiler,
  name: string,
  args: readonly string[],
): Promise<string> {
  const path = await compiler.ask(`-print-prog-name=${name}`);
  const tool = {
    command: [path || name],
    what: 'the tool',
    advice: "Install your compiler's binutils.",
  } as const;
  return (await runTool(compiler.workspace, tool, args)).output;
}

/** Of an object, an archive or a shared library, as C names them. */
export async function symbolsOf(compiler: Compiler, path: string): Promise<Symbols> {
  if (SHARED_LIBRARY.test(path)) {
    return { defined: exportedNames(readLibrary(path)), weak: [], used: [], hasVariables: true };
  }
  const [output, system] = await Promise.all([
    runBinutil(compiler, 'nm', ['-P', path]),
    compiler.system(),
  ]);
  const rows = [...output.matchAll(system === 'macos' ? /^_(\S+) (\w)\b/gm : /^(\S+) (\w)\b/gm)];
  const marked = (kinds: RegExp): string[] =>
    rows.filter(([, , kind = '']) => kinds.test(kind)).map(([, symbol = '']) => symbol);
  const hasVariables = marked(/[BbCDd]/).some((symbol) => !symbol.startsWith('.'));
  return { defined: marked(/[A-TV-Ziu]/), weak: marked(/[WV]/), used: marked(/U/), hasVariables };
}

/** Each symbol's name as C++ writes it. */
export async function demangled(
  compiler: Compiler,
  symbols: Iterable<string>,
): Promise<Map<string, string>> {
  const mangled = [...new Set(symbols)].filter((symbol) => symbol.startsWith('_Z'));
  if (mangled.length === 0) return new Map();
  const list = compiler.workspace.write('names', mangled.join('\n'));
  const names = (await runBinutil(compiler, 'c++filt', ['-n', `@${list}`]).catch(() => '')).split(
    /\r?\n/,
  );
  return new Map(mangled.map((symbol, i) => [symbol, names[i] || symbol]));
}

export interface Entry {
  readonly symbol: string;
  /** The file that defines it, as the user named it. */
  readonly file: string;
}

/**
 * `compiled` has the object of each source in `files`. Undefined if none of them has math_call.
 *
 * @throws if several have, since the linker would pick one in silence.
 */
export async function findEntry(
  compiler: Compiler,
  files: readonly string[],
  compiled: readonly string[],
): Promise<Entry | undefined> {
  const all = await Promise.all(compiled.map((path) => symbolsOf(compiler, path)));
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
