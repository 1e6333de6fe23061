// Finds where a file may change a variable. Each use of the variable is made a use of a constant, and
// the compiler then objects to every one that writes to it, or lets it be written.
import type { Compiler } from './compiler';
import { isWord } from './tokens';
import type { Token } from './tokens';
import { ToolFailure } from './tools';
import type { ReadUnit } from './unit';

const ASSIGNMENT = /^(\+\+|--|([-+*/%&|^]|<<|>>)?=)$/;

/** Words after which a name is used. After any other word, it is being declared. */
const BEFORE_A_USE = /^(return|else|do|case|sizeof|throw|co_return|co_yield|delete|not|and|or)$/;

const OBJECTION =
  /mathtable-statement-(\d+):\d+:\d+: +(error|required from|note: in inst|warning: .*(qualifier|const))/g;

/** Each field is the index of a token. `first` and `last` span the name with its qualifiers. */
interface Use {
  readonly first: number;
  readonly last: number;
  readonly statement: number;
}

export interface Search {
  /** Whether the word at this index may mean a variable of interest. */
  readonly isWanted: (index: number) => boolean;
  readonly isInFunction: (index: number) => boolean;
}

/** Also gives the variables that are declared as plain pointers. */
function usesIn(tokens: readonly Token[], search: Search): { uses: Use[]; pointers: Set<string> } {
  const [uses, pointers] = [[] as Use[], new Set<string>()];
  const textAt = (at: number): string => tokens[at]?.text ?? '';
  let [depth, statement, isStatic] = [0, 0, false];
  let initialiserDepth: number | undefined;
  for (const [last, { text }] of tokens.entries()) {
    depth += Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text));
    if (depth < (initialiserDepth ?? 0) + Number(/^[,;]$/.test(text))) initialiserDepth = undefined;
    if (text === '=') initialiserDepth ??= depth;
    if (/^[;{}]$/.test(text) && initialiserDepth === undefined)
      [statement, isStatic] = [last + 1, false];
    isStatic ||= text === 'static' || text === 'extern';
    if (!isWord(text) || /^(\.|->)$/.test(textAt(last - 1)) || !search.isWanted(last)) continue;

    let first = last;
    while (textAt(first - 1) === '::') first -= isWord(textAt(first - 2)) ? 2 : 1;
    const before = textAt(first - 1);
    const isDeclared = isWord(before)
      ? !BEFORE_A_USE.test(before)
      : initialiserDepth === undefined &&
        before !== '&' &&
        (isStatic || !search.isInFunction(last));
    if (!isDeclared) uses.push({ first, last, statement });
    else if (before === '*' && !/^[[)]$/.test(textAt(last + 1))) pointers.add(text);
  }
  return { uses, pointers };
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

function withConstants(
  unit: ReadUnit,
  uses: readonly Use[],
  pointers: ReadonlySet<string>,
): string {
  const { tokens, preprocessed } = unit;
  let [source, end] = ['', 0];
  for (const [i, { first, last, statement }] of uses.entries()) {
    const [start, from, to] = [tokens[statement], tokens[first], tokens[last]] as [
      Token,
      Token,
      Token,
    ];
    if (uses[i - 1]?.statement !== statement) {
      source += `${preprocessed.slice(end, start.at)}\n# 1 "mathtable-statement-${statement}"\n`;
      end = start.at;
    }
    const name = preprocessed.slice(from.at, to.end);
    // Without the line markers inside it, the statement keeps its label.
    source += preprocessed.slice(end, from.at).replace(/^# \d.*/gm, '');
    source += pointers.has(to.text)
      ? `((const __typeof__(*${name}) *)${name})`
      : `(*(const __typeof__(${name}) *)&${name})`;
    end = to.end;
  }
  return source + preprocessed.slice(end);
}

/** Resolves to the indexes of the words at which a variable of interest may be changed. */
export async function writesIn(
  compiler: Compiler,
  unit: ReadUnit,
  search: Search,
): Promise<number[]> {
  const { uses, pointers } = usesIn(unit.tokens, search);
  const doubtful = uses.filter((use) => !isAssigned(unit.tokens, use));
  let messages = '';
  if (doubtful.length > 0) {
    const path = compiler.workspace.write('uses.i', withConstants(unit, doubtful, pointers));
    messages = await compiler.objectionsTo(path, unit.isCpp).catch((error: unknown) => {
      if (error instanceof ToolFailure) return error.message;
      throw error;
    });
  }
  const objections = new Set(Array.from(messages.matchAll(OBJECTION), ([, at]) => Number(at)));
  const isCutShort = /too many errors|terminated due to|fatal error/.test(messages);
  // The compiler lets these change what is constant.
  const hasLoophole =
    unit.isCpp && unit.tokens.some(({ text }) => /^(mutable|const_cast)$/.test(text));
  const harmless = new Set(
    doubtful.filter(({ statement }) => !isCutShort && !hasLoophole && !objections.has(statement)),
  );
  return uses.filter((use) => !harmless.has(use)).map(({ last }) => last);
}
