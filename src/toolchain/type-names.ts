// What only the spelling of a type can tell: that it is `size_t`, which enum it is, or the bound of an
// array. To the compiler, such operands are plain integers and pointers.
import { QUALIFIER } from './definitions';
import { isWord, spelling } from './tokens';
import type { Token } from './tokens';

/** Enough for any chain of typedefs, and an end to one that seems to be circular. */
const LONGEST_CHAIN = 20;

/** The tokens before the first `[`, and those inside the brackets but for qualifiers. */
function splitAtBound(tokens: readonly Token[]): [head: Token[], bound: Token[]] {
  const open = tokens.findIndex(({ text }) => text === '[');
  const isOneRow = open >= 0 && !spelling(tokens).replaceAll(' ', '').includes('][');
  const inside = isOneRow ? tokens.slice(open + 1, -1) : [];
  const start = inside.findIndex(({ text }) => text !== 'static' && !QUALIFIER.test(text));
  return [tokens.slice(0, open >>> 0), inside.slice(start >>> 0)];
}

export class TypeNames {
  private readonly bounds = new Map<string, readonly Token[]>();
  private readonly aliases = new Map<string, string>();
  /** Undefined where two enums have the same name, so that neither is taken for the other. */
  private readonly enums = new Map<string, readonly string[] | undefined>();

  constructor(tokens: readonly Token[]) {
    const textAt = (at: number): string => tokens[at]?.text ?? ';';
    const endOf = (from: number, ending: RegExp): number => {
      let at = from;
      while (!ending.test(textAt(at))) at = (tokens[at]?.close ?? at) + 1;
      return at;
    };
    const wordsIn = (from: number, to: number): string[] =>
      tokens.slice(from, to).flatMap(({ text }) => (QUALIFIER.test(text) ? [] : text));

    for (const [at, { text }] of tokens.entries()) {
      if (text === 'typedef' || text === 'using') {
        const [head, bound] = splitAtBound(tokens.slice(at + 1, endOf(at, /^[;{]$/)));
        const words = wordsIn(at + 1, at + 1 + head.length);
        const [name, meaning] =
          text === 'using' ? [words[0], words.at(-1)] : [words.at(-1), words.at(-2)];
        if (name && meaning && name !== meaning && isWord(meaning)) this.aliases.set(name, meaning);
        if (name && bound.length > 0) this.bounds.set(name, bound);
      }
      const open = text === 'enum' ? endOf(at, /^[;{),=]$/) : -1;
      const close = textAt(open) === '{' ? tokens[open]?.close : undefined;
      if (close === undefined) continue;
      const members: string[] = [];
      for (let member = open + 1; member < close; member = endOf(member, /^[,};]$/) + 1)
        members.push(textAt(member));
      const tag = wordsIn(at, endOf(at, /^[:{]$/)).at(-1);
      const isTypedef = [at - 1, at - 2].some((before) => textAt(before) === 'typedef');
      const alias = isTypedef ? textAt(endOf(close + 1, /^[;,]$/) - 1) : undefined;
      for (const name of new Set([tag, alias])) {
        if (name !== undefined) this.enums.set(name, this.enums.has(name) ? undefined : members);
      }
    }
  }

  /** The name of an operand's type, and then the names that this stands for. */
  private chainOf(tokens: readonly Token[], operand: string | undefined): string[] {
    const words = splitAtBound(tokens)[0]
      .map(({ text }) => text)
      .filter((text) => isWord(text) && !QUALIFIER.test(text));
    const chain = [words.at(operand === undefined ? -1 : -2) ?? ''];
    for (let next; chain.length < LONGEST_CHAIN && (next = this.aliases.get(chain.at(-1) ?? ''));)
      chain.push(next);
    return chain;
  }

  isSize(tokens: readonly Token[], operand: string | undefined): boolean {
    return this.chainOf(tokens, operand).includes('size_t');
  }

  /** Empty unless it is declared as an array with a bound, here or in a typedef. */
  bound(tokens: readonly Token[], operand: string | undefined): readonly Token[] {
    const name = this.chainOf(tokens, operand).find((each) => this.bounds.has(each));
    return this.bounds.get(name ?? '') ?? splitAtBound(tokens)[1];
  }

  /** The names of its enumerators, if it is an enum. */
  enumerators(tokens: readonly Token[], operand: string | undefined): readonly string[] {
    const name = this.chainOf(tokens, operand).find((each) => this.enums.has(each));
    return this.enums.get(name ?? '') ?? [];
  }
}
