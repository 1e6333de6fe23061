// Cuts the user's C into its top-level definitions, and finds those of types.
import { ANNOTATION, definitionsIn, QUALIFIER } from '../definitions';
import { isWord, spelling } from '../tokens';
import type { Token } from '../tokens';
import type { Unit } from '../unit';

export interface Declaration {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly file: string;
  /** The typedefs, enumerators and tags that it defines. A tag of any kind is `struct NAME`. */
  readonly names: readonly string[];
  /** For a typedef: the name that it builds on, unless that is a struct without a tag. */
  readonly base?: string | undefined;
}

export interface TopLevel {
  readonly declarations: readonly Declaration[];
  /** The first that defines each name. */
  readonly byName: ReadonlyMap<string, Declaration>;
}

export const TAG_WORD = /^(struct|union|enum)$/;

/** `a`, `b` and `c` in `typedef int a, b[2], (*c)(int);`. `outer` are the indexes outside brackets. */
function typedefNames(all: readonly Token[], outer: readonly number[]): string[] {
  const textAt = (at = -1): string => all[at]?.text ?? '';
  return outer.flatMap((at, i) => {
    if (textAt(at) + textAt(at + 1) === '(*') return textAt((all[at]?.close ?? at) - 1);
    const next = textAt(outer[i + 1]);
    const endsName = /^[;,[]$/.test(next) || (next === '(' && textAt(at + 2) !== '*');
    return isWord(textAt(at)) && endsName ? textAt(at) : [];
  });
}

/** `struct s`, `ON` and `OFF` in `struct s { enum { ON, OFF } mode; };`. */
function innerNames(tokens: readonly Token[]): string[] {
  const hasEnum = tokens.some(({ text }) => text === 'enum');
  return tokens.flatMap(({ text }, i) => {
    const [before = '', after = ''] = [tokens[i - 1]?.text, tokens[i + 1]?.text];
    if (!isWord(text) || TAG_WORD.test(text)) return [];
    if (after === '{') return `struct ${text}`;
    return hasEnum && /^[{,]$/.test(before) && /^[,=}]$/.test(after) ? text : [];
  });
}

/** `struct s` in `typedef const struct s *p;`, and `t` in `typedef t u;`. */
function baseOf(words: readonly string[]): string | undefined {
  const isNoName = (word: string): boolean =>
    /^(typedef|__extension__)$/.test(word) || TAG_WORD.test(word) || QUALIFIER.test(word);
  const first = words.find((word) => !isNoName(word)) ?? '';
  if (!isWord(first) || first.includes('typeof')) return undefined;
  return words.some((word) => TAG_WORD.test(word)) ? `struct ${first}` : first;
}

/** Undefined for one that only declares, such as a prototype. */
function declarationOf(all: readonly Token[], from: number, to: number): Declaration | undefined {
  const textAt = (at: number): string => all[at]?.text ?? '';
  const outer: number[] = [];
  for (let at = from; at <= to; at = (all[at]?.close ?? at) + 1) {
    if (ANNOTATION.test(textAt(at))) at++;
    else outer.push(at);
  }
  const words = outer.map(textAt);
  const isTypedef = words.includes('typedef');
  const tagAt = words.findIndex((word) => TAG_WORD.test(word));
  const body = all[outer[words.indexOf('{')] ?? -1]?.close;
  const isType = isTypedef || (tagAt >= 0 && words.slice(tagAt, tagAt + 3).includes('{'));
  // Of `static struct s {…} one;`, only the type is wanted.
  const tokens =
    isType && !isTypedef
      ? [...all.slice(outer[tagAt], (body ?? to) + 1), ...all.slice(to, to + 1)]
      : all.slice(from, to + 1);
  const own = { text: spelling(tokens), tokens, file: all[from]?.file ?? '' };
  if (!isType) return words.includes('=') ? { ...own, names: [] } : undefined;
  const names = [...(isTypedef ? typedefNames(all, outer) : []), ...innerNames(tokens)];
  return { ...own, names, base: baseOf(words) };
}

const known = new WeakMap<Unit, TopLevel>();

export function topLevelOf(unit: Unit): TopLevel {
  const found = known.get(unit);
  if (found) return found;
  const { tokens, isCpp } = unit;
  const functions = new Map(definitionsIn(tokens, isCpp).map(({ span }) => span));
  const declarations: Declaration[] = [];
  for (let from = 0; from < tokens.length; from++) {
    const start = spelling(tokens.slice(from, from + 3));
    if (/^(extern ?"C" ?\{|"C" ?\{|[{}])/.test(start)) continue;
    let to = functions.get(from) ?? from;
    if (functions.has(from)) {
      const own = tokens.slice(from, to + 1);
      declarations.push({ text: spelling(own), tokens: own, file: own[0]?.file ?? '', names: [] });
    } else {
      while (!functions.has(to + 1) && (tokens[to]?.text ?? ';') !== ';')
        to = tokens[to]?.close ?? to + 1;
      const declaration = declarationOf(tokens, from, to);
      if (declaration) declarations.push(declaration);
    }
    from = to;
  }
  const named = declarations.flatMap((each) => each.names.map((name) => [name, each] as const));
  const topLevel = { declarations, byName: new Map(named.reverse()) };
  known.set(unit, topLevel);
  return topLevel;
}

/** Follows typedefs to the struct itself: its tag or first name, and its definition if that is there. */
export function structBehind(
  unit: Unit,
  spelt: string,
): { name: string; text: string | undefined } {
  const { byName } = topLevelOf(unit);
  const seen = new Set<string>();
  let name = spelt.replace(/^union /, 'struct ');
  while (!name.startsWith('struct ') && !seen.has(name) && byName.has(name)) {
    seen.add(name);
    const { base, names } = byName.get(name) as Declaration;
    name = base ?? names[0] ?? name;
  }
  return { name: name.replace('struct ', ''), text: byName.get(name)?.text };
}
