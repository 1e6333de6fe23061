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
  return name.replace(/(\.\d+|\[abi:\w+\]|\$tlv\$init)+$/, '').replace(/^.*(::|\.)/, '');
}

/** Whether `static int first = x;` is in a function. Its first call then decides all the later ones. */
function isSetByFirstCall(
  { tokens }: CompiledUnit,
  { span: [from, to] }: Definition,
  word: string,
): boolean {
  const texts = tokens.slice(from, to).map(({ text }) => text);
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

/** Strikes out the writers that only read, by the source of one file. */
async function weighSource(
  compiler: Compiler,
  program: Program,
  unit: CompiledUnit,
  usages: ReadonlyMap<Part, Usage>,
): Promise<Map<Use, Usage[]>> {
  const owners = new Array<Definition | undefined>(unit.tokens.length);
  for (const each of unit.definitions) owners.fill(each, ...each.span);
  const byWord = groupedBy([...usages], ([, { word }]) => word);
  const ownerAt = (index: number): Part | undefined =>
    owners[index] && program.partFor(unit, owners[index]);
  // A word in a function means a variable only if the compiler has that function reach it.
  const meantAt = (index: number): Usage[] =>
    (byWord.get(unit.tokens[index]?.text ?? '') ?? []).flatMap(([part, usage]) => {
      const owner = ownerAt(index);
      const isInScope = owner && program.partOf(unit, part.symbol) === part;
      return isInScope && program.reachOf(owner).has(part) ? usage : [];
    });
  const uses = usesIn(unit.tokens, (index) => meantAt(index).length > 0);
  const reads = await readsAmong(compiler, unit, uses);
  const writes = uses.filter((use) => !reads.has(use));
  for (const { last } of reads) {
    for (const { word, isLazy, writers } of meantAt(last)) {
      if (!isLazy || !isSetByFirstCall(unit, owners[last] as Definition, word))
        writers.delete(ownerAt(last) as Part);
    }
  }
  for (const { last } of writes)
    for (const { writers } of meantAt(last)) writers.add(ownerAt(last) as Part);
  return new Map(uses.map((use) => [use, meantAt(use.last)]));
}

export const isEverSet = ({ writers, isLazy }: Usage): boolean => isLazy || writers.size > 0;

/** For each variable among these parts. */
export async function usagesIn(
  compiler: Compiler,
  program: Program,
  parts: readonly Part[],
): Promise<Map<Part, Usage>> {
  const variables = parts.filter(isVariable);
  const names = await demangled(
    compiler,
    variables.map(({ symbol }) => symbol),
  );
  const usages = new Map<Part, Usage>();
  for (const part of variables) {
    const { symbol, unit } = part;
    const isLazy = unit?.assembly.symbols.has(GUARD + symbol.slice(2)) === true;
    const word = wordOf(names.get(symbol) ?? symbol);
    usages.set(part, { word, isLazy, writers: new Set(), mayHoldPointer: true });
  }
  for (const user of parts)
    for (const used of program.usedBy(user)) usages.get(used)?.writers.add(user);

  const usesByUnit = new Map<CompiledUnit, Map<Use, Usage[]>>();
  for (const unit of variables.length > 0 ? program.units : [])
    usesByUnit.set(unit, await weighSource(compiler, program, unit, usages));
  // The pointers in a variable that is never set are in the compiler's output, and have been followed.
  for (const [unit, meanings] of usesByUnit) {
    const asked = [...meanings].flatMap(([use, meant]) => (meant.some(isEverSet) ? use : []));
    for (const use of await pointerFreeAmong(compiler, unit, asked)) {
      const [usage, namesake] = meanings.get(use) ?? [];
      if (usage && !namesake) usage.mayHoldPointer = false;
    }
  }
  return usages;
}
