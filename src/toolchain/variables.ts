// Who may change each variable. Every use in the compiler's output counts as a write, until the source
// shows that it only reads.
import { groupedBy } from '../core/grouped-by';
import type { Compiler } from './compiler';
import type { Definition } from './definitions';
import type { CompiledUnit, Part, Program } from './program';
import { demangled } from './symbols';
import { isWord } from './tokens';
import { pointerFreeAmong, readsAmong, usesIn } from './writes';
import type { Use } from './writes';

/** C++ has one of these for each `static` that the first call of its function sets. */
const GUARD = '_ZGV';

const isVariable = ({ emitted, symbol }: Part): boolean =>
  emitted?.kind === 'variable' && !symbol.startsWith(GUARD);

/** The name in the source, from such symbols as `count.0`, `next.count` and `next(int)::count`. */
function wordOf(name: string): string {
  return name.replace(/(\.\d+|\[abi:\w+\])+$/, '').replace(/^.*(::|\.)/, '');
}

/** Whether `static int first = x;` is in a function. Its first call then decides all the later ones. */
function isSetByFirstCall({ tokens }: CompiledUnit, { span }: Definition, word: string): boolean {
  const texts = tokens.slice(...span).map(({ text }) => text);
  const at = texts.indexOf(word);
  const statement = texts.findLastIndex((text, i) => i < at && text === 'static');
  const earlier = texts.slice(texts.indexOf('('), Math.max(statement, 0));
  const isDeclaredEarlier = (text: string): boolean =>
    isWord(text) &&
    earlier.some((each, i) => each === text && /^[,)=;]$/.test(earlier[i + 1] ?? ''));
  return statement < 0 || texts.slice(at + 1, texts.indexOf(';', at)).some(isDeclaredEarlier);
}

/** What is known of how one variable is used. */
export interface Usage {
  readonly word: string;
  /** The parts that may change it, or hand out its address. */
  readonly writers: Set<Part>;
  /** Whether C++ sets it in the first call of its function. */
  readonly isLazy: boolean;
  mayHoldPointer: boolean;
}

/**
 * Takes a function off a variable's writers if the source of this file shows that it only reads it.
 * Resolves to the uses that can mean only one variable, each with that variable's usage.
 */
async function strikeOutReaders(
  compiler: Compiler,
  program: Program,
  unit: CompiledUnit,
  usages: ReadonlyMap<Part, Usage>,
): Promise<Map<Use, Usage>> {
  const owners = new Array<Definition | undefined>(unit.tokens.length);
  for (const each of unit.definitions) owners.fill(each, ...each.span);
  const byWord = groupedBy([...usages], ([, { word }]) => word);
  const ownerAt = (index: number): Part | undefined =>
    owners[index] && program.partFor(unit, owners[index]);
  // A word in a function means a variable only if the compiler has that function reach it.
  const meantAt = (index: number): [Part, Usage][] =>
    (byWord.get(unit.tokens[index]?.text ?? '') ?? []).filter(([part]) => {
      const owner = ownerAt(index);
      const isReached = owner ? program.reachOf(owner).has(part) : owners[index] === undefined;
      return isReached && program.partOf(unit, part.symbol) === part;
    });
  const uses = usesIn(
    unit,
    (index) => meantAt(index).length > 0,
    (index) => owners[index] !== undefined,
  );
  const reads = await readsAmong(compiler, unit, uses);
  const sure = new Map<Use, Usage>();
  for (const use of uses) {
    const [owner, definition, meant] = [ownerAt(use.last), owners[use.last], meantAt(use.last)];
    const [part, usage] = meant[0] ?? [];
    if (!part || !usage || !definition) continue;
    // If the word may mean another variable of that name, the compiler's answer says nothing of this one.
    if (meant.length > 1 || !owner?.emitted?.uses.has(part.symbol)) continue;
    sure.set(use, usage);
    if (reads.has(use) && !(usage.isLazy && isSetByFirstCall(unit, definition, usage.word)))
      usage.writers.delete(owner);
  }
  // An address that is taken outside any function may be written through wherever the variable is reached.
  for (const { last } of uses.filter((use) => !reads.has(use)))
    for (const [part, { writers }] of meantAt(last)) writers.add(ownerAt(last) ?? part);
  return sure;
}

export const isEverSet = ({ writers, isLazy }: Usage): boolean => isLazy || writers.size > 0;

/** For each variable among these parts. */
export async function usagesIn(
  compiler: Compiler,
  program: Program,
  parts: readonly Part[],
): Promise<Map<Part, Usage>> {
  const variables = parts.filter(isVariable);
  const symbols = variables.map(({ symbol }) => symbol);
  const names = await demangled(compiler, symbols);
  const usages = new Map<Part, Usage>();
  for (const part of variables) {
    const { symbol, unit } = part;
    const isLazy = unit?.assembly.symbols.has(GUARD + symbol.slice(2)) === true;
    const name = names.get(symbol);
    const word =
      name === symbol ? `${symbol}, which c++filt could not name` : wordOf(name ?? symbol);
    usages.set(part, { word, isLazy, writers: new Set(), mayHoldPointer: true });
  }
  for (const user of parts)
    for (const used of program.usedBy(user)) usages.get(used)?.writers.add(user);

  const usesByUnit = new Map<CompiledUnit, Map<Use, Usage>>();
  for (const unit of variables.length > 0 ? program.units : [])
    usesByUnit.set(unit, await strikeOutReaders(compiler, program, unit, usages));
  // The pointers in a variable that is never set are in the compiler's output, and have been followed.
  for (const [unit, meanings] of usesByUnit) {
    const asked = [...meanings].flatMap(([use, usage]) => (isEverSet(usage) ? use : []));
    for (const use of await pointerFreeAmong(compiler, unit, asked))
      (meanings.get(use) as Usage).mayHoldPointer = false;
  }
  return usages;
}
