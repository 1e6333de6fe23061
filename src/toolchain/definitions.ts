// Finds the function definitions among the user's tokens. It goes by brackets and knows no types, so a
// declaration that it does not understand cannot hide the next. The compiler checks what it finds.
import { isWord, spelling } from './tokens';
import type { Token } from './tokens';

export interface SpeltOperand {
  /** Undefined for an unnamed one. */
  readonly name: string | undefined;
  readonly tokens: readonly Token[];
}

export interface Definition {
  /** With its namespaces and classes, if it has any. */
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly prototype: string;
  readonly operands: readonly SpeltOperand[];
  /** Its parameter list with any old-style declarations, to be compiled again. */
  readonly list: readonly Token[];
  /** The indexes of its first token and its last. */
  readonly span: readonly [number, number];
  readonly isStatic: boolean;
  /** Whether it is C's `inline`, which alone defines nothing that can be called. */
  readonly isOnlyInline: boolean;
  readonly mustBeInlined: boolean;
  /** Why it cannot be taken, where its spelling shows that already. */
  readonly reason: string | undefined;
}

/** Words whose brackets are no parameter list. The first kind is no part of a type either. */
export const ANNOTATION =
  /^(__attribute(__)?|__asm(__)?|__declspec|_Alignas|alignas|_Static_assert|_Pragma|__pragma)$/;
const TYPE_OPERATOR = /^((__)?typeof(__|_unqual)?|decltype|_Atomic|_BitInt|sizeof|asm)$/;
const CPP_OPERATOR = /^(noexcept|throw|requires|explicit|static_assert)$/;

export const QUALIFIER =
  /^(const|volatile|register|(__)?restrict(__)?|__const|struct|union|enum|_Atomic|_Nonnull|_Nullable)$/;
const TYPE_WORD =
  /^(void|char|short|int|long|(__)?signed(__)?|unsigned|float|double|_Bool|_Complex|__int128)$/;
const STORAGE = /^(static|extern|(__)?inline(__)?|register|constexpr|__extension__|_Noreturn|"C")$/;

interface Scope {
  readonly isStatic?: boolean | undefined;
  readonly isTemplate?: boolean;
  readonly isClass?: boolean;
}

class Reader {
  readonly definitions: Definition[] = [];

  constructor(
    private readonly tokens: readonly Token[],
    private readonly isCpp: boolean,
  ) {}

  /** Reads the declarations from `from` up to `to`. */
  readScope(from: number, to: number, prefix: string, scope: Scope = {}): void {
    for (let start = from, at = from; at < to; at++) {
      const text = this.textAt(at);
      if (this.isCpp && text === ':' && /^(public|private|protected)$/.test(this.textAt(at - 1)))
        start = at + 1;
      if (text === ';' && !this.isInOldStyleHead(start, at)) start = at + 1;
      const close = this.tokens[at]?.close ?? at;
      if (text === '{' && this.readBraces(start, at, prefix, scope)) start = close + 1;
      at = close;
    }
  }

  private textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  /** The indexes from `from` up to `to` that are outside all brackets, without annotations. */
  private outerIndexes(from: number, to: number): number[] {
    const indexes: number[] = [];
    for (let at = from; at < to; at = (this.tokens[at]?.close ?? at) + 1) {
      if (ANNOTATION.test(this.textAt(at))) at++;
      else if (this.textAt(at) + this.textAt(at + 1) !== '[[') indexes.push(at);
    }
    return indexes;
  }

  private withoutAnnotations(from: number, to: number): Token[] {
    return this.outerIndexes(from, to).flatMap((at) => {
      const { close } = this.tokens[at] as Token;
      const inside = close === undefined ? [] : this.withoutAnnotations(at + 1, close + 1);
      return [this.tokens[at] as Token, ...inside];
    });
  }

  /** In `f(a, b) short a; long b; {`, the semicolons do not end the definition. */
  private isInOldStyleHead(start: number, at: number): boolean {
    const list = this.isCpp ? undefined : this.listIn(start, at);
    if (!list) return false;
    const close = this.tokens[list.open]?.close ?? at;
    const inside = this.tokens.slice(list.open + 1, close).map(({ text }) => text);
    const after = this.outerIndexes(close + 1, at).map((index) => this.textAt(index));
    return (
      inside.every((text, i) => (i % 2 === 0 ? isWord(text) : text === ',')) &&
      isWord(after[0]) &&
      this.tokens.slice(close, at).some(({ text }) => isWord(text) && inside.includes(text))
    );
  }

  /** Where a head's name and parameter list are. Undefined if it declares no function. */
  private listIn(from: number, to: number): { name: number; open: number } | undefined {
    let angles = 0;
    const indexes = this.outerIndexes(from, to);
    for (const [i, at] of indexes.entries()) {
      const [text, before] = [this.textAt(at), indexes[i - 1] ?? -1];
      const word = this.textAt(before);
      if (this.isCpp && text === 'operator') {
        const open = indexes.slice(i + 2).find((index) => this.textAt(index) === '(');
        return open === undefined ? undefined : { name: at, open };
      }
      if (this.isCpp && /^[<>]$/.test(text)) angles += text === '<' ? 1 : -1;
      if (angles > 0) continue;
      if (text === '=') return undefined;
      if (text !== '(' || TYPE_OPERATOR.test(word) || (this.isCpp && CPP_OPERATOR.test(word)))
        continue;
      const close = this.tokens[at]?.close ?? at;
      if (/^[([]$/.test(this.textAt(close + 1)) && this.textAt(close + 2) !== '[') {
        // The name is inside these brackets, as in `int (f)(int)` or `int (*f(int))(int)`.
        const isBare = close === at + 2;
        return isBare ? { name: at + 1, open: close + 1 } : this.listIn(at + 1, close);
      }
      if (word === '>' || (isWord(word) && !TYPE_WORD.test(word))) {
        const name = indexes.slice(0, i).findLast((index) => this.textAt(index + 1) === '<');
        return { name: word === '>' ? (name ?? before) : before, open: at };
      }
    }
    return undefined;
  }

  /** Returns whether the braces end the declaration, as those of a function or a namespace do. */
  private readBraces(start: number, open: number, prefix: string, scope: Scope): boolean {
    const close = this.tokens[open]?.close ?? open;
    const words = this.outerIndexes(start, open).map((at) => this.textAt(at));
    const head = words.join(' ');
    const isTemplate = scope.isTemplate === true || (this.isCpp && words.includes('template'));
    if (this.isCpp && /^(inline )?namespace\b|^extern "C(\+\+)?"$/.test(head)) {
      const name = /namespace (.+)/.exec(head)?.[1]?.replace(/ (inline )?/g, '');
      const isStatic = scope.isStatic === true || words.at(-1) === 'namespace';
      this.readScope(open + 1, close, name ? `${prefix}${name}::` : prefix, { isStatic });
      return true;
    }
    const list = this.listIn(start, open);
    if (list) {
      const isInitialiser = words.includes(':') && /^[,{]$/.test(this.textAt(close + 1));
      if (!isInitialiser)
        this.readFunction([start, close], open, list, prefix, { ...scope, isTemplate });
      return !isInitialiser;
    }
    const name = /(?<!enum )\b(?:struct|class|union) ([^\s:<]+)(?: final)?(?: [:<] .*)?$/.exec(
      head.replace(/^template <.*?> (?=struct|class|union)/, ''),
    )?.[1];
    const inner = { ...scope, isTemplate, isClass: true };
    if (this.isCpp && name !== undefined)
      this.readScope(open + 1, close, `${prefix}${name}::`, inner);
    return false;
  }

  private operandsIn(open: number, declarations: readonly Token[]): SpeltOperand[] {
    const close = this.tokens[open]?.close ?? open;
    const cuts = [open];
    let angles = 0;
    for (const at of this.outerIndexes(open + 1, close)) {
      angles += Number(this.textAt(at) === '<') - Number(this.textAt(at) === '>');
      if (this.textAt(at) === ',' && angles <= 0) cuts.push(at);
    }
    const operands = cuts.map((cut, i) => {
      const whole = this.withoutAnnotations(cut + 1, cuts[i + 1] ?? close);
      const tokens = whole.slice(0, whole.findIndex(({ text }) => text === '=') >>> 0);
      const name = this.nameIn(tokens);
      // An old-style operand has its type in the statement that declares it.
      const at = declarations.findIndex(({ text }) => text === name);
      const from = declarations.findLastIndex(({ text }, k) => k < at && text === ';') + 1;
      return { name, tokens: at < 0 ? tokens : declarations.slice(from, at + 1) };
    });
    return /^(void)?$/.test(spelling(operands[0]?.tokens ?? [])) ? [] : operands;
  }

  /** The last word before any array bound or parameter list, unless that word is the type. */
  private nameIn(tokens: readonly Token[]): string | undefined {
    const texts = tokens.map(({ text }) => text);
    const end = texts.findIndex(
      (text, i) => text === '[' || (text === '(' && texts[i - 1] === ')'),
    );
    const words = texts.slice(0, end >>> 0).filter((text) => !QUALIFIER.test(text) && text !== ')');
    const [last = '', before] = [words.at(-1), words.at(-2)];
    const isType = TYPE_WORD.test(last) || before === '::' || (this.isCpp && before === undefined);
    return isWord(last) && !isType ? last : undefined;
  }

  private readFunction(
    span: readonly [number, number],
    body: number,
    { name: nameAt, open }: { name: number; open: number },
    prefix: string,
    { isTemplate, isClass, isStatic }: Scope,
  ): void {
    const { file, line, text } = this.tokens[nameAt] as Token;
    if (this.isCpp && text === 'catch') return; // the handler of a function-try-block
    let first = this.textAt(nameAt - 1) === '~' ? nameAt - 1 : nameAt;
    while (this.textAt(first - 1) === '::' && isWord(this.textAt(first - 2))) first -= 2;
    const isOperator = this.isCpp && text === 'operator';
    const name = spelling(this.tokens.slice(first, isOperator ? open : nameAt + 1));
    const close = this.tokens[open]?.close ?? open;
    const declarations = this.textAt(body - 1) === ';' ? this.tokens.slice(close + 1, body) : [];
    const before = this.withoutAnnotations(span[0], nameAt).map((token) => token.text);
    const operands = this.operandsIn(open, declarations);
    const reasons = {
      'it is a template': isTemplate,
      'it is an operator': isOperator,
      'it is a friend, defined inside its class': before.includes('friend'),
      'it is a method': isClass === true && !before.includes('static'),
      'it takes any number of operands': this.textAt(close - 1) === '...',
    };
    const head = [...this.withoutAnnotations(span[0], close + 1), ...declarations];
    const isInline = before.some((word) => word.includes('inline') && STORAGE.test(word));
    const annotated = this.tokens.slice(span[0], body);
    this.definitions.push({
      name: prefix + name.replace(/ ?:: ?/g, '::'),
      file,
      line,
      prototype: spelling(head.filter((token) => !STORAGE.test(token.text))),
      operands,
      list: [...this.tokens.slice(open, close + 1), ...declarations],
      span,
      isStatic: isStatic === true || (!isClass && before.includes('static')),
      isOnlyInline: !this.isCpp && isInline && !before.includes('static'),
      mustBeInlined: annotated.some((token) => token.text.includes('always_inline')),
      reason: Object.entries(reasons).find(([, holds]) => holds)?.[0],
    });
  }
}

export function definitionsIn(tokens: readonly Token[], isCpp: boolean): Definition[] {
  const reader = new Reader(tokens, isCpp);
  reader.readScope(0, tokens.length, '');
  return reader.definitions;
}

/** Its prototype in two: the result's type, and the parameter list with any old-style declarations. */
export function resultAndList({ name, prototype }: Definition): [result: string, list: string] {
  const own = name.replace(/.*:/, '').replaceAll('$', '\\$');
  const named = new RegExp(`(?<![\\w$])(?:\\w+::)*${own}(?=\\()|\\(${own}\\)(?=\\()`).exec(
    prototype,
  );
  if (!named) return ['', ''];
  return [prototype.slice(0, named.index).trim(), prototype.slice(named.index + named[0].length)];
}
