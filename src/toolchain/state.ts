// Which functions have state: those that can reach a variable which some function may change.
import type { Compiler } from './compiler';
import type { Definition } from './definitions';
import { isLentToReader } from './lending';
import type { CompiledUnit, Part, Program } from './program';
import { demangled } from './symbols';
import { isWord } from './tokens';
import { writesIn } from './writes';

export interface Variable {
  readonly name: string;
  /** The functions that may change it, directly or through others. Empty where it is not known which. */
  readonly changedBy: readonly string[];
}

/** Functions of the C library that have state of their own, or read the clock. */
const LIBRARY_STATE =
  /^(rand|random|[dlm]rand48|arc4random\w*|getrandom|strtok|time|clock|clock_gettime|gettimeofday|getpid)$/;

/** A compound literal, and the temporary behind a C++ reference. No word in the source means them. */
const UNNAMED = /compound_?literal|^_ZGR/;

/** The name in the source, from such symbols as `count.0`, `next.count` and `next(int)::count`. */
function wordOf(name: string): string {
  return name.replace(/(\.\d+|\[abi:\w+\]|\$tlv\$init)+$/, '').replace(/^.*(::|\.)/, '');
}

const partsOf = (
  program: Program,
  unit: CompiledUnit,
  definition: Definition | undefined,
): Part[] => {
  const answer = definition && unit.answers.get(definition);
  return typeof answer === 'object' ? [program.partOf(unit, answer.symbol)] : [];
};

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
  return statement >= 0 && texts.slice(at + 1, texts.indexOf(';', at)).some(isDeclaredEarlier);
}

/** For each variable: the functions whose own code may change it. Undefined stands for any other code. */
async function findWriters(
  compiler: Compiler,
  program: Program,
  words: ReadonlyMap<Part, string>,
): Promise<Map<Part, Set<Part | undefined>>> {
  const writers = new Map<Part, Set<Part | undefined>>();
  const add = (variable: Part, writer: Part | undefined): void => {
    writers.set(variable, (writers.get(variable) ?? new Set()).add(writer));
  };
  const byWord = new Map<string, Part[]>();
  for (const [part, word] of words) byWord.set(word, [...(byWord.get(word) ?? []), part]);

  for (const unit of program.units) {
    const owners = new Array<Definition | undefined>(unit.tokens.length);
    for (const each of unit.definitions) owners.fill(each, ...each.span);
    const meantAt = (index: number): Part[] => {
      const [owner] = partsOf(program, unit, owners[index]);
      // A word in a function means a variable only if the compiler has that function use it.
      return (byWord.get(unit.tokens[index]?.text ?? '') ?? []).filter(
        (part) =>
          program.partOf(unit, part.symbol) === part &&
          (owner?.emitted?.uses.has(part.symbol) ?? true),
      );
    };
    const isWanted = (index: number): boolean =>
      meantAt(index).length > 0 && !isLentToReader(unit, index);
    const isInFunction = (index: number): boolean => owners[index] !== undefined;
    for (const index of await writesIn(compiler, unit, { isWanted, isInFunction })) {
      for (const part of meantAt(index)) add(part, partsOf(program, unit, owners[index])[0]);
    }
    for (const definition of unit.isCpp ? unit.definitions : []) {
      const [owner] = partsOf(program, unit, definition);
      for (const part of owner ? program.usedBy(owner) : []) {
        const isGuarded = owner?.emitted?.uses.has(part.symbol.replace('_Z', '_ZGV')) === true;
        if (isGuarded && isSetByFirstCall(unit, definition, words.get(part) ?? ''))
          add(part, owner);
      }
    }
  }
  return writers;
}

export interface StateQuestion {
  /** Each function of the program, by the name that the user knows. */
  readonly functions: ReadonlyMap<string, Part>;
  /** The names of those that are called first. What only they change is no state. */
  readonly inits: readonly string[];
  /** For each symbol of a compiled file that has variables: that file. Nothing more is known of those. */
  readonly opaque: ReadonlyMap<string, string>;
}

/** The state of each function, by its name. */
export async function findState(
  compiler: Compiler,
  program: Program,
  { functions, inits, opaque }: StateQuestion,
): Promise<Map<string, Variable[]>> {
  const reaches = new Map(Array.from(functions, ([name, part]) => [name, program.reach([part])]));
  const variables = [...program.reach([...functions.values()])].filter(
    ({ emitted }) => emitted?.kind === 'variable',
  );
  const names = await demangled(
    compiler,
    variables.map(({ symbol }) => symbol),
  );
  const words = new Map(
    variables.map((part) => [part, wordOf(names.get(part.symbol) ?? part.symbol)]),
  );
  const writers = variables.length > 0 ? await findWriters(compiler, program, words) : undefined;

  // A static helper of an init counts as that init. Any other function that calls it is still counted.
  const inInits = program.reach(inits.flatMap((name) => functions.get(name) ?? []));
  const others = [...functions].filter(
    ([name, part]) =>
      !inits.includes(name) &&
      !(inInits.has(part) && !part.unit?.assembly.globals.has(part.symbol)),
  );
  const changed = new Map<Part, Variable>();
  for (const [variable, own] of writers ?? []) {
    const changedBy = others.flatMap(([name]) =>
      [...own].some((writer) => writer && reaches.get(name)?.has(writer)) ? name : [],
    );
    if (own.has(undefined) || changedBy.length > 0)
      changed.set(variable, { name: words.get(variable) ?? '', changedBy });
  }

  const stateIn = (part: Part): Variable | [] => {
    const { symbol, unit } = part;
    if (!unit && opaque.has(symbol))
      return { name: `the variables of ${opaque.get(symbol) ?? ''}`, changedBy: [] };
    if (!unit && LIBRARY_STATE.test(symbol))
      return { name: `the state behind ${symbol}()`, changedBy: [] };
    if (part.emitted?.kind === 'variable' && UNNAMED.test(symbol))
      return { name: 'a variable without a name', changedBy: [] };
    return changed.get(part) ?? [];
  };
  return new Map(Array.from(reaches, ([name, reach]) => [name, [...reach].flatMap(stateIn)]));
}
