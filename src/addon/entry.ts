// Which symbol is a library's math_call. C++ without `extern "C"` gives it another name.
import { readElf } from './elf';

/** Three parameters, of which the last is `int *`, as gcc, clang and MSVC write them. */
const MANGLED = /^(_Z9math_call\w+(Pi|S\d*_)|\?math_call@@YAH[\w@]+PE?AH@Z)$/;

/** The names that a shared library itself defines; never those of its dependencies. */
export function exportedNames(bytes: Buffer): string[] {
  const elf = readElf(bytes);
  if (elf) return elf.symbols.filter(({ isDefined }) => isDefined).map(({ name }) => name);
  // Elsewhere any name in the file may be one. Those systems look only in the library itself, so a
  // wrong guess is just not found. macOS puts an underscore before each name.
  const words = bytes.toString('latin1').match(/(?<=\0)[\w?@]+(?=\0)/g) ?? [];
  return [...new Set(process.platform === 'darwin' ? words.map((word) => word.slice(1)) : words)];
}

/** Those of these names that may be math_call. Several are overloads that cannot be told apart. */
export function entriesAmong(names: readonly string[]): string[] {
  if (names.includes('math_call')) return ['math_call'];
  const overloads = [...new Set(names.filter((name) => MANGLED.test(name)))];
  const real = overloads.filter((name) => name.includes('matharg'));
  return real.length > 0 ? real : overloads;
}

/** @throws with a message that starts with `file`, unless exactly one of the names is math_call. */
export function entryOf(file: string, names: readonly string[]): string {
  const [entry, other] = entriesAmong(names);
  if (entry === undefined) throw new Error(`${file} does not export math_call`);
  if (other === undefined) return entry;
  throw new Error(
    `${file} has two overloads of math_call, ${entry} and ${other}: mark the real one extern "C"`,
  );
}
