// Reads what the compiler emits for one file: its functions and variables, and what each refers to.
// It knows labels, sections and words, and no instructions, so it works for any CPU. Where it errs,
// it errs toward more uses and more variables.
import { resolve } from 'node:path';
import { unescapedPath } from './tokens';

export interface Emitted {
  /** A `variable` is data that the program could write to. */
  readonly kind: 'function' | 'variable' | 'constant';
  readonly uses: Set<string>;
  /** For a function: where its instructions came from, in order. */
  readonly places: { readonly file: string; readonly line: number }[];
}

export interface Assembly {
  readonly symbols: ReadonlyMap<string, Emitted>;
  /** Those that other files can see. */
  readonly globals: ReadonlySet<string>;
}

/** A symbol of ours that uses the functions which run as the library loads. */
export const START_UP = 'start-up code';

/** A symbol of ours that nothing defines. Whatever could not be read uses it, and so is in doubt. */
export const UNREAD = 'code that could not be read';

const NAME = /"[^"]+"|(?<![\w%@.])[A-Za-z_.\u0080-\uffff][\w.$\u0080-\uffff]*/g;
const LINE = /^\s*(?:("[^"]+"|[\w.$\u0080-\uffff]+):)?\s*(\S*)\s*(.*)/;

/** With `-g`, gcc and clang put one of these after every function. */
const FUNCTION_END = /^\.?L(FE|func_end)\d+$/;
const ADDRESS = /^\.(quad|long|xword|word|[48]byte|dc\.a)$/;
const START_UP_SECTION = /^(\.init_array|\.ctors|\.CRT\$XC|__DATA\w*,__mod_init_func)/;

/** Only inline assembly has these. After one, it is not known which section a line is in. */
const UNFOLLOWED = /^\.(pushsection|previous|subsection|include|macro)$/;

/** Instructions that reach the system or a clock. Each counts as a call of an unknown function. */
const SYSTEM_INSTRUCTION = /(^|;)\s*(syscall|sysenter|int|svc|rdtscp?|rdpmc|rdrand\w?|rdseed\w?)\b/;

/** Instructions that set how floats are rounded. Each counts as a call of `fesetround`. */
const MODE_INSTRUCTION = /^(v?ldmxcsr|msr)$/;

/** Goes by the section's flags, since its name may include a variable's. In doubt, it is writable. */
function kindOfSection(name: string, attributes: string): Emitted['kind'] {
  const flags = /^"(\w*)"/.exec(attributes)?.[1];
  // Mach-O names a segment and a section. Only the loader writes to `__const` and `.data.rel.ro`.
  if (/^(\.text|__TEXT,__text)$/.test(name) || attributes.includes('pure_instructions'))
    return 'function';
  if (/^(__TEXT,|__DATA(_CONST)?,__const$|\.data\.rel\.ro(\.|$)|\.ro?data$)/.test(name))
    return 'constant';
  if (flags === undefined || flags.includes('w')) return 'variable';
  if (flags.includes('x')) return 'function';
  return /^[aMSGoR]*$|r/.test(flags) ? 'constant' : 'variable'; // as ELF and COFF say read-only
}

interface Section {
  readonly kind: Emitted['kind'];
  /** The symbol that its next line belongs to. */
  current?: string | undefined;
}

class Reader {
  readonly symbols = new Map<string, Emitted>();
  readonly globals = new Set<string>();
  /** Whether some line belongs to no symbol that it knows of. */
  isLost = false;
  private readonly files = new Map<string, string>();
  private readonly sections = new Map<string, Section>();
  private section: Section = this.enter('.text');

  constructor(private readonly prefix: string) {}

  read(line: string): void {
    const [, label, word = '', rest = ''] = LINE.exec(line) ?? [];
    if (label !== undefined) this.readLabel(label);
    if (rest.startsWith('= ')) this.readAlias(word, rest);
    else if (word.startsWith('.')) this.readDirective(word, rest);
    else if (/^[a-z{]/i.test(word)) this.readInstruction(word, rest);
  }

  /** The name without its quotes, the system's prefix, and marks such as `__imp_` that lead to the same symbol. */
  private plain(name: string): string {
    const bare = name
      .replace(/^"(.*)"$/, (_, inside: string) => unescapedPath(inside))
      .replace(/^\.L(.*)\$local$|^__imp_(.*)|\$tlv\$init$/, '$1$2');
    return this.prefix && bare.startsWith(this.prefix) ? bare.slice(this.prefix.length) : bare;
  }

  private define(name: string, kind: Emitted['kind']): Emitted {
    const emitted = this.symbols.get(name) ?? { kind, uses: new Set<string>(), places: [] };
    this.symbols.set(name, emitted);
    return emitted;
  }

  private use(user: string | undefined, text: string): void {
    const { uses } = this.symbols.get(user ?? '') ?? {};
    for (const name of text.match(NAME) ?? [])
      uses?.add(this.plain(name.replace(/^\.refptr\./, '')));
  }

  private enter(text: string): Section {
    const [, name = '', attributes = ''] = /^(__\w+,\w+|"[^"]*"|[^,\s]*),?\s*(.*)/.exec(text) ?? [];
    // gcc gives a section's flags only the first time.
    const section = this.sections.get(name) ?? { kind: kindOfSection(name, attributes) };
    this.sections.set(name, section);
    if (START_UP_SECTION.test(name)) this.define((section.current = START_UP), 'constant');
    return (this.section = section);
  }

  private readLabel(label: string): void {
    const [{ section }, name] = [this, this.plain(label)];
    const { kind, current } = section;
    const isPrivate =
      label.startsWith('.L') || /^\d/.test(label) || (this.prefix !== '' && /^[Ll]/.test(label));
    if (kind === 'function' && FUNCTION_END.test(label)) section.current = undefined;
    if (kind === 'function' && isPrivate) return;
    // A label that inline assembly puts inside a function is one more way into that function.
    if (kind === 'function' && current !== undefined)
      this.define(name, 'constant').uses.add(current);
    else this.define((section.current = name), kind);
  }

  private readAlias(name: string, value: string): void {
    const { uses } = this.define(this.plain(name), 'constant');
    this.use(this.plain(name), value);
    // An offset from here may lead to any of the data that follows.
    if (/^[=,]\s*\.(\s|$)/.test(value)) uses.add(UNREAD);
  }

  private readInstruction(word: string, operands: string): void {
    const { kind, current } = this.section;
    if (kind !== 'function' || current === undefined) this.isLost = true;
    if (MODE_INSTRUCTION.test(word)) this.use(current, `${this.prefix}__fesetround`);
    const isSystem = SYSTEM_INSTRUCTION.test(`${word} ${operands}`);
    this.use(current, isSystem ? `"${UNREAD}"` : operands);
  }

  private readDirective(word: string, rest: string): void {
    const { current } = this.section;
    const [first = '', , third = ''] = rest.split(/\s*,\s*/, 3);
    if (word === '.section') this.enter(rest);
    else if (/^\.(text|data|bss)$/.test(word)) this.enter(word);
    else if (ADDRESS.test(word)) this.use(current, rest);
    else if (/^\.(set|equ|weakref)$/.test(word)) this.readAlias(first, rest.slice(first.length));
    else if (/^\.(globl|global|weak|weak_definition)$/.test(word))
      this.globals.add(this.plain(first));
    else if (/^\.(local|l?comm|tbss|zerofill)$/.test(word)) {
      const name = this.plain(word === '.zerofill' ? third : first);
      if (word === '.comm' && !this.symbols.has(name)) this.globals.add(name);
      this.define(name, 'variable');
    } else if (word === '.file') {
      const [, number, folder = '', path] =
        /^(\d+) (?:"((?:\\.|[^"\\])*)" )?"((?:\\.|[^"\\])*)"/.exec(rest) ?? [];
      if (number && path)
        this.files.set(number, resolve(unescapedPath(folder), unescapedPath(path)));
    } else if (word === '.loc' && current !== undefined) {
      const [number = '', line] = rest.split(/\s+/);
      const file = this.files.get(number) ?? '';
      this.define(current, 'function').places.push({ file, line: Number(line) });
    } else if (UNFOLLOWED.test(word)) this.isLost = true;
  }
}

/** `prefix` is what the system puts before each C name, and `source` is the file after the preprocessor. */
export function readAssembly(text: string, prefix: string, source: string): Assembly {
  const reader = new Reader(prefix);
  for (const line of text.split(/\r?\n/)) reader.read(line);
  const { symbols, globals, isLost } = reader;
  // Any other word is a register or the like, or a call that the compiler added, such as of `memcpy`.
  const words = new Set(source.match(/[\w$]+/g));
  const isSymbol = (name: string): boolean =>
    symbols.has(name) || words.has(name) || name === UNREAD || /^_|\$|\P{ASCII}/u.test(name);
  for (const { uses } of symbols.values()) {
    for (const name of uses) if (!isSymbol(name)) uses.delete(name);
    if (isLost) uses.add(UNREAD);
  }
  return { symbols, globals };
}
