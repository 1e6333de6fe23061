// Asks the compiler two things about the variables in a file: where one may be changed, and whether one
// may hold a pointer. For each, every use is rewritten so that the compiler objects if it is so.
import type { Compiler } from './compiler';
import { isReadOnlyArgument } from './read-only-arguments';
import type { CompiledUnit } from './program';
import { ASSIGNMENT, isWord } from './tokens';
import type { Token } from './tokens';

/** Words after which a name is used. After any other word, it is being declared. */
const BEFORE_A_USE = /^(return|else|do|case|sizeof|throw|co_\w+|delete|not|and|or|__\w+__)$/;

const OBJECTION =
  /mathtable-statement-(-?\d+):\d+:\d+: +(error|required from|note: in inst|warning: .*(qualifier|const))/g;

/** Goes at the end of the file, and should draw a warning. If it does not, other warnings may be missing too. */
const CANARY =
  '\n# 1 "mathtable-statement--1"\nint *mathtable_canary(const int *p) { return p; }\n';

/** The ways in which a pointer can lose its `const` with no objection at that place. */
const LOSES_CONST = {
  words: /^(__builtin_va_arg|u?intptr_t|union|(str|mem)r?chr|strstr|strpbrk|bsearch)$/,
  warnings: /-W(cast-qual|strict-prototypes|implicit-function)/,
};

/** Each field is the index of a token. `first` and `last` span the name with its qualifiers. */
export interface Use {
  readonly first: number;
  readonly last: number;
  readonly statement: number;
}

/** The uses of the words that `isWanted`, as against their declarations. */
export function usesIn(
  { tokens, isCpp }: CompiledUnit,
  isWanted: (index: number) => boolean,
  isInFunction: (index: number) => boolean,
): Use[] {
  const uses: Use[] = [];
  const textAt = (at: number): string => tokens[at]?.text ?? '';
  let [depth, statement, statementDepth, isStatic] = [0, 0, 0, false];
  let initialiserDepth: number | undefined;
  for (const [last, { text }] of tokens.entries()) {
    depth += Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text));
    if (depth < (initialiserDepth ?? 0) + Number(/^[,;]$/.test(text))) initialiserDepth = undefined;
    if (text === '=') initialiserDepth ??= depth;
    if (/^[;{}]$/.test(text) && initialiserDepth === undefined)
      [statement, statementDepth, isStatic] = [last + 1, depth, false];
    isStatic ||= text === 'static' || text === 'extern';
    const isField = !isCpp && /^(\.|->)$/.test(textAt(last - 1)); // in C++ it may be a static member
    if (!isWord(text) || isField || !isWanted(last)) continue;

    let first = last;
    while (textAt(first - 1) === '::') first -= isWord(textAt(first - 2)) ? 2 : 1;
    const before = textAt(first - 1);
    // `static Counter a(total), *b;` declares `b`, and uses `total`.
    const isNamed = before === '*' || (depth === statementDepth && before !== '{');
    const isDeclared = isWord(before)
      ? !BEFORE_A_USE.test(before)
      : isNamed && initialiserDepth === undefined && (isStatic || !isInFunction(last));
    if (!isDeclared) uses.push({ first, last, statement });
  }
  return uses;
}

const hasWord = ({ tokens }: CompiledUnit, pattern: RegExp): boolean =>
  tokens.some(({ text }) => pattern.test(text));

/** How many `[…]` follow the name. */
function subscriptsOf(tokens: readonly Token[], { last }: Use): number {
  let count = 0;
  for (let at = last + 1; tokens[at]?.text === '['; at = (tokens[at]?.close ?? at) + 1) count++;
  return count;
}

/** Such as `state.buffer[i] += 1`, which a constant `state` would allow if `buffer` is a pointer. */
function isAssigned(tokens: readonly Token[], { first, last }: Use): boolean {
  const textAt = (at: number): string => tokens[at]?.text ?? '';
  for (let next = last + 1; ;) {
    if (textAt(next) === '[') next = (tokens[next]?.close ?? next) + 1;
    else if (/^(\.|->)$/.test(textAt(next))) next += 2;
    else return ASSIGNMENT.test(textAt(next)) || /^(\+\+|--)$/.test(textAt(first - 1));
  }
}

/** Such as `&count`, or `table` where it is elsewhere `table[i]`. */
function takesAddress(tokens: readonly Token[], use: Use, arrays: ReadonlySet<string>): boolean {
  const [operand, sign] = [tokens[use.first - 2]?.text ?? '', tokens[use.first - 1]?.text];
  const isArray = arrays.has(tokens[use.last]?.text ?? '') && ![operand, sign].includes('sizeof');
  return (
    (sign === '&' && !/^(?!return$)(\w+|\])$/.test(operand)) ||
    (isArray && subscriptsOf(tokens, use) === 0)
  );
}

/** Compiles the file with each use rewritten. Gives the uses that the compiler surely has nothing against. */
async function accepted(
  compiler: Compiler,
  { tokens, preprocessed, isCpp }: CompiledUnit,
  uses: readonly Use[],
  rewrite: (name: string, use: Use) => string,
): Promise<{ uses: Use[]; messages: string }> {
  if (uses.length === 0) return { uses: [], messages: '' };
  const tokenAt = (at: number): Token => tokens[at] as Token;
  let [source, end] = ['', 0];
  for (const [i, use] of uses.entries()) {
    const [start, from, to] = [tokenAt(use.statement), tokenAt(use.first), tokenAt(use.last)];
    if (uses[i - 1]?.statement !== use.statement) {
      source += `${preprocessed.slice(end, start.at)}\n# 1 "mathtable-statement-${use.statement}"\n`;
      end = start.at;
    }
    // Without the line markers inside it, the statement keeps its label.
    source += preprocessed.slice(end, from.at).replace(/^# \d.*/gm, '');
    source += rewrite(preprocessed.slice(from.at, to.end), use);
    end = to.end;
  }
  const text = (source + preprocessed.slice(end)).replace(/^\s*#pragma \w+ diagnostic.*/gm, '');
  const path = compiler.workspace.write('uses.i', text + CANARY);
  const messages = await compiler.objectionsTo(path, isCpp);
  const objections = new Set(Array.from(messages.matchAll(OBJECTION), ([, at]) => Number(at)));
  const isComplete = objections.has(-1);
  return {
    uses: uses.filter(({ statement }) => isComplete && !objections.has(statement)),
    messages,
  };
}

/** Those of the uses that surely leave their variable as it is. They still compile if it is constant. */
export async function readsAmong(
  compiler: Compiler,
  unit: CompiledUnit,
  uses: readonly Use[],
): Promise<Set<Use>> {
  const { tokens, isCpp } = unit;
  if (isCpp && hasWord(unit, /^(mutable|const_cast)$/)) return new Set(); // these may change what is constant
  const passed = new Set(uses.filter(({ last }) => isReadOnlyArgument(unit, last)));
  const unassigned = uses.filter((use) => !passed.has(use) && !isAssigned(tokens, use));
  const asConst = (name: string): string => `(*(const __typeof__(${name}) *)&${name})`;
  const { uses: harmless, messages } = await accepted(compiler, unit, unassigned, asConst);
  const hasOldStyle = unit.definitions.some(({ list }) => list.at(-1)?.text === ';');
  const mayLoseConst =
    hasOldStyle || LOSES_CONST.warnings.test(messages) || hasWord(unit, LOSES_CONST.words);
  const arrays = new Set(
    tokens.flatMap(({ text }, at) => (tokens[at + 1]?.text === '[' ? text : [])),
  );
  const reads = harmless.filter((use) => !(mayLoseConst && takesAddress(tokens, use, arrays)));
  return new Set([...passed, ...reads]);
}

/** Those of the uses whose variable surely holds no pointer. */
export async function pointerFreeAmong(
  compiler: Compiler,
  unit: CompiledUnit,
  uses: readonly Use[],
): Promise<Use[]> {
  const { tokens } = unit;
  if (hasWord(unit, /^u?intptr_t$/)) return []; // then any number may be a pointer
  const mayBePacked = hasWord(unit, /^_*packed_*$/) || /pragma pack/.test(unit.preprocessed);
  const rewrite = (name: string, use: Use): string => {
    // The builtin gives 5 for a pointer, and from 10 on for a struct or the like.
    const isNumber = (each: string): string =>
      `__builtin_classify_type(${each}) != 5 && __builtin_classify_type(${each}) < 10`;
    const isArray = (each: string): string =>
      `__builtin_classify_type(${each}) != 12 && sizeof(${each}) != sizeof(void *)`;
    const length = subscriptsOf(tokens, use) + 1;
    const levels = Array.from({ length }, (_, i) => name + '[0]'.repeat(i));
    const isNumbers = [isNumber(levels.pop() ?? ''), ...levels.map(isArray)].join(' && ');
    const hasSmallParts = mayBePacked ? '0' : `__alignof__(__typeof__(${name})) < sizeof(void *)`;
    return `(&${name})[0 * sizeof(char[${hasSmallParts} || (${isNumbers}) ? 1 : -1])]`;
  };
  return (await accepted(compiler, unit, uses, rewrite)).uses;
}
