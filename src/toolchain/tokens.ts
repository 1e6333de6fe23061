// Splits preprocessed C or C++ into tokens, and tells the user's own lines from the system's.
import { resolve } from 'node:path';

export interface Token {
  readonly text: string;
  /** Where it starts and ends in the preprocessed text. */
  readonly at: number;
  readonly end: number;
  /** The file that it is really in, whatever a `#line` says. */
  readonly file: string;
  readonly line: number;
  /** For an opening bracket: the index of the token that closes it. */
  close?: number;
}

export interface OwnCode {
  readonly tokens: readonly Token[];
  /** Every file of the user's that was read, with the main file's `#include` that led to it. */
  readonly files: ReadonlyMap<string, string | undefined>;
  /** The paths that line markers give to the user's lines, which a `#line` may have made up. */
  readonly markedNames: ReadonlySet<string>;
}

const LINE_MARKER = /^# (\d+) "((?:\\.|[^"\\])*)"(.*)/;

/** A string is only begun here, since matching a very long one would overflow the stack. */
const TOKEN =
  /[ \t\r\f\v]*(?:((?:u8|[uUL])?R"[^\s()]*\()|((?:u8|[uUL])?["'])|(\.?\d(?:[eEpP][+-]|'(?=\w)|[\w.])*|(?:[\w$\u0080-\uffff]|\\[uU])+|\.\.\.|::|->|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^=!<>])=|[^]))/y;

export const ASSIGNMENT = /^(\+\+|--|([-+*/%&|^]|<<|>>)?=)$/;

export const isWord = (text = ''): boolean => /^[A-Za-z_$\u0080-\uffff][^"']*$/.test(text);

/** gcc writes `ö` in a name as `\U000000f6`. */
function withLetters(word: string): string {
  return word.replace(/\\(?:U([\da-f]{8})|u([\da-f]{4}))/gi, (_, long?: string, short?: string) =>
    String.fromCodePoint(parseInt(long ?? short ?? '', 16)),
  );
}

/** The path in a C string, as a line marker or an assembler's `.file` has it. */
export function unescapedPath(text: string): string {
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(/\\([0-7]{1,3}|.)/g, (_, code: string) =>
      /\d/.test(code) ? String.fromCharCode(parseInt(code, 8)) : code,
    );
  return Buffer.from(bytes, 'latin1').toString();
}

function endOfQuoted(text: string, from: number, quote: string): number {
  let at = from;
  while (at < text.length && text[at] !== quote && text[at] !== '\n')
    at += text[at] === '\\' ? 2 : 1;
  return text[at] === quote ? at + 1 : at;
}

function pairBrackets(tokens: readonly Token[]): void {
  const open: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    if (/^[([{]$/.test(token.text)) open.push(token);
    const opener = /^[)\]}]$/.test(token.text) && open.pop();
    if (opener) opener.close = index;
  }
}

/** `isOwn` is asked of each file that the compiler calls a system header. */
export function ownCode(text: string, isOwn: (file: string) => boolean): OwnCode {
  const tokens: Token[] = [];
  const [files, markedNames] = [new Map<string, string | undefined>(), new Set<string>()];
  const including: { file: string; isOwn: boolean }[] = [];
  let line = 0;

  // Flag 1 enters a file, 2 leaves one, and 3 says that it is the system's. Only an entry's 3 counts,
  // since gcc also puts one on the expansions of a system header's macros.
  function takeMarker([, number, name = '', flags = '']: readonly (string | undefined)[]): void {
    const path = unescapedPath(name);
    line = Number(number) - 1;
    if (flags.includes('2')) including.pop();
    if (flags.includes('1') || including.length === 0) {
      const file = resolve(path);
      const isSystem = path.startsWith('<') || (flags.includes('3') && !isOwn(file));
      including.push({ file, isOwn: !isSystem });
    }
    const current = including.at(-1);
    if (!current?.isOwn) return;
    if (!files.has(current.file)) files.set(current.file, including[1]?.file);
    markedNames.add(resolve(path));
  }

  for (let at = 0; at < text.length; at++, line++) {
    let lineEnd = text.indexOf('\n', at) >>> 0;
    const marker = text[at] === '#' && LINE_MARKER.exec(text.slice(at, lineEnd));
    if (marker) takeMarker(marker);
    const current = including.at(-1);
    const isDirective = /^[ \t]*#/.test(text.slice(at, Math.min(at + 80, lineEnd)));
    while (current?.isOwn && !isDirective && at < lineEnd) {
      TOKEN.lastIndex = at;
      const [, raw, quote, other] = TOKEN.exec(text) ?? [];
      const begun = raw ?? quote ?? other ?? '\n';
      if (begun.trim() === '') break;
      const start = TOKEN.lastIndex - begun.length;
      const ending = raw ? `)${raw.slice(raw.indexOf('"') + 1, -1)}"` : '';
      at = TOKEN.lastIndex;
      if (raw) at = (text.indexOf(ending, at) >>> 0) + ending.length;
      if (quote) at = endOfQuoted(text, at, quote.slice(-1));
      const whole = other === undefined ? text.slice(start, at) : withLetters(other);
      tokens.push({ text: whole, at: start, end: at, file: current.file, line });
      if (at <= lineEnd) continue;
      line += whole.split('\n').length - 1; // a raw string may span lines
      lineEnd = text.indexOf('\n', at) >>> 0;
    }
    at = lineEnd;
  }
  pairBrackets(tokens);
  return { tokens, files, markedNames };
}

/** The tokens as one line of C, spaced as they were written. */
export function spelling(tokens: readonly Token[]): string {
  const isApart = (token: Token, before: Token | undefined): boolean =>
    before !== undefined &&
    before.end < token.at &&
    !/^[(),]$/.test(token.text) &&
    before.text !== '(';
  return tokens.map((token, i) => (isApart(token, tokens[i - 1]) ? ' ' : '') + token.text).join('');
}
