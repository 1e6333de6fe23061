// Reads what the compiler emits for one file: its functions and variables, and what each refers to.
// Only labels and directives are understood, so it works for any CPU.
import { resolve } from 'node:path';
import { unescapedPath } from './tokens';

export interface Emitted {
  /** A `variable` is data that the program could write to. */
  readonly kind: 'function' | 'variable' | 'constant';
  readonly uses: Set<string>;
  /** For a function: where its first instruction came from. */
  place?: { readonly file: string; readonly line: number };
}

export interface Assembly {
  readonly symbols: ReadonlyMap<string, Emitted>;
  /** Those that other files can see. */
  readonly globals: ReadonlySet<string>;
}

const NAME = /"[^"]+"|[A-Za-z_.\u0080-\uffff][\w.$\u0080-\uffff]*/g;
const LABEL = /^("[^"]+"|[\w.$\u0080-\uffff]+):/;

/** Labels inside a function or a variable, which begin nothing new. */
const INNER =
  /^(\.L|L|l)(FB|FE|BB|BE|VL|EH|LSDA|func_|tmp|cfi|exception|text|etext|oh)?[BE]?\d[\d_]*$/;
const ADDRESS = /^\.(quad|long|xword|word|[48]byte|dc\.a|set)$/;

function kindOfSection(directive: string, name: string): Emitted['kind'] | undefined {
  const section = directive === '.section' ? name : directive;
  // These hold addresses under no label of their own, which would count for the label before them.
  if (
    /debug|DWARF|eh_frame|except|\.note|(init|fini)_array|\.[cd]tors|__mod_(init|term)/.test(
      section,
    )
  )
    return undefined;
  if (/^"?\.text|__TEXT,__text|__StaticInit/.test(section)) return 'function';
  const isReadOnly = /rodata|\.rdata|rel\.ro|const|__TEXT|cstring|literal|,"a"/.test(section);
  return isReadOnly ? 'constant' : 'variable';
}

/** `prefix` is what the system puts before each C name. */
export function readAssembly(text: string, prefix: string): Assembly {
  const symbols = new Map<string, Emitted>();
  const globals = new Set<string>();
  const files = new Map<string, string>();
  const plain = (name: string): string => {
    const unquoted = name.replace(/^"(.*)"$/, (_, inside: string) => unescapedPath(inside));
    return prefix && unquoted.startsWith(prefix) ? unquoted.slice(prefix.length) : unquoted;
  };
  let section: Emitted['kind'] | undefined = 'function';
  let current: Emitted | undefined;
  const begin = (name: string, kind: Emitted['kind']): Emitted => {
    const emitted = { kind, uses: new Set<string>() };
    symbols.set(plain(name), emitted);
    return emitted;
  };

  for (const line of text.split('\n')) {
    const label = LABEL.exec(line)?.[1];
    if (label !== undefined) {
      const isInner =
        // Where C names get no prefix, `l2` is the user's own function.
        (INNER.test(label) && (prefix !== '' || label.startsWith('.'))) ||
        (section === 'function' && label.startsWith('.L') && !label.endsWith('$local'));
      if (!section || isInner) continue;
      if (label.endsWith('$local') && current)
        begin(label, 'constant').uses.add(plain(label.slice(2, -6)));
      else current = begin(label, section);
      continue;
    }
    const [, word = '', rest = ''] = /^\s*(\S+)\s*(.{0,2000})/.exec(line) ?? [];
    const [first = '', , third = ''] = rest.split(/\s*,\s*|\s+#/);
    if (/^\.(section|text|data|bss)$/.test(word)) section = kindOfSection(word, rest);
    else if (/^\.(globl|global|weak|weak_definition)$/.test(word)) globals.add(plain(first));
    else if (word === '.local') begin(first, 'variable');
    else if (/^\.(l?comm|tbss|zerofill)$/.test(word)) {
      const name = word === '.zerofill' ? third : first;
      if (word === '.comm' && !symbols.has(plain(name))) globals.add(plain(name));
      begin(name, 'variable');
    } else if (word === '.file') {
      const [, number, folder = '', path] =
        /^(\d+) (?:"((?:\\.|[^"\\])*)" )?"((?:\\.|[^"\\])*)"/.exec(rest) ?? [];
      if (number && path) files.set(number, resolve(unescapedPath(folder), unescapedPath(path)));
    } else if (word === '.loc' && current) {
      const [number = '', at] = rest.split(/\s+/);
      current.place ??= { file: files.get(number) ?? '', line: Number(at) };
    } else if (section && (ADDRESS.test(word) || /^[a-z]/.test(word))) {
      const user = word === '.set' ? begin(first, 'constant') : current;
      for (const name of rest.replace(/%\w+|@\w+|\s(#|\/\/|;)\s.*/g, ' ').match(NAME) ?? [])
        user?.uses.add(plain(name));
    }
  }
  return { symbols, globals };
}
