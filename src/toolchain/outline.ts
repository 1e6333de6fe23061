// Cuts preprocessed C or C++ down to what a parser needs to find its functions: the user's own
// lines, with every body emptied, and without what only a compiler would understand.
import { dirname, resolve } from 'node:path';

export interface Outline {
  readonly text: string;
  /** The `file:line` that each line of the text comes from. */
  readonly places: readonly string[];
  /** Every file of the user's that was read. */
  readonly files: ReadonlySet<string>;
}

const LINE_MARKER = /^# (\d+) "((?:\\.|[^"\\])*)"(.*)/;
const TOKEN =
  /R"([^\s(]*)\([^]*?\)\1"|"(?:\\.|[^"\\\n])*"|\d[\w.']*|'(?:\\.|[^'\\\n])*'|[\w$]+|\s+|[^]/g;

/** Words that are dropped with the brackets after them. */
const ANNOTATION = /^(__attribute(__)?|__asm(__)?|asm|__declspec|_Alignas|alignas|_Static_assert)$/;
const RESPELT: Partial<Record<string, string>> = {
  ...{ __extension__: '', __restrict: '', __restrict__: '', restrict: '', _Noreturn: '' },
  ...{ __inline: 'inline', __inline__: 'inline', __signed__: 'signed', __const: 'const' },
};

/** Names in C, but keywords to a C++ parser. They get this ending, which `unmarked` takes off. */
const CPP_KEYWORD =
  /^(new|delete|class|this|template|typename|namespace|operator|private|protected|public|virtual|friend|using|try|catch|throw|explicit|mutable|final|override|concept|requires|and|or|not|xor)$/;
const MARK = '_in_c_';

export const unmarked = (text: string): string => text.replaceAll(MARK, '');

/** The user's lines. `folders` count as theirs, though the compiler calls them system folders. */
function ownLines(preprocessed: string, folders: readonly string[]): Outline {
  const isOwn = new Map<string, boolean>();
  const [lines, places] = [[] as string[], [] as string[]];
  let [file, number] = ['', 0];
  for (const line of preprocessed.split(/\r?\n/)) {
    const [, start, name, flags = ''] = LINE_MARKER.exec(line) ?? [];
    if (name === undefined) {
      if (isOwn.get(file) && /^\s*[^\s#]/.test(line))
        places[lines.push(line) - 1] = `${file}:${number}`;
      number++;
      continue;
    }
    const path = name.replace(/\\(.)/g, '$1');
    [file, number] = [resolve(path), Number(start)];
    // Only the first marker counts: gcc also marks the expansions of a system header's macros.
    const isSystem =
      flags.includes('3') &&
      !folders.some(
        (own) => `${dirname(file)}/`.startsWith(`${own}/`) && !file.startsWith('/usr/include/'),
      );
    if (!isOwn.has(file)) isOwn.set(file, !isSystem && !path.startsWith('<'));
  }
  const files = new Set([...isOwn.keys()].filter((each) => isOwn.get(each)));
  return { text: lines.join('\n'), places, files };
}

/** The index of the token that closes the first `open` from `start` on. */
function closing(tokens: readonly string[], start: number, open: string, close: string): number {
  for (let at = start, depth = 0; at < tokens.length; at++) {
    if (tokens[at] === open) depth++;
    if (tokens[at] === close && --depth === 0) return at;
  }
  return tokens.length;
}

/** Every line stays where it was, so that `places` still holds. */
function withoutBodies(text: string, isCpp: boolean): string {
  const tokens = text.match(TOKEN) ?? [];
  let [kept, statement] = ['', ''];
  for (let at = 0; at < tokens.length; at++) {
    const [start, token = ''] = [at, tokens[at]];
    let words = RESPELT[token] ?? token;
    if (ANNOTATION.test(token)) [at, words] = [closing(tokens, at, '(', ')'), ' '];
    else if (token === '[' && tokens[at + 1] === '[')
      [at, words] = [closing(tokens, at, '[', ']'), ' '];
    else if (
      token === '{' &&
      !(isCpp && /\bnamespace[\w\s:]*$|\bextern\s*"C(\+\+)?"\s*$/.test(statement))
    )
      [at, words] = [closing(tokens, at, '{', '}'), '{}'];
    else if (/^R?"/.test(token) && !/^"C(\+\+)?"$/.test(token)) words = '""';
    else if (!isCpp && CPP_KEYWORD.test(token)) words += MARK;
    const skipped = words === token ? '' : tokens.slice(start, at + 1).join('');
    kept += words + skipped.replace(/[^\n]+/g, '');
    statement = /[;{}]$/.test(words) ? '' : statement + words;
  }
  return kept;
}

/** A definition's names, and the declarations between them and its body. Only old C has `; {`. */
const OLD_STYLE =
  /\(\s*([\w$]+(?:\s*,\s*[\w$]+)*)\s*\)\s*((?:[A-Za-z_][^;{}]*;\s*){1,32})(?=\{\})/y;

/** Turns `f(a, b) short a, *b; {}` into `f(short a, short *b) {}`. */
function withPrototypes(text: string): string {
  const rewrite = (names: string, declarations: string): string | undefined => {
    const declared = new Map(names.split(',').map((name) => [name.trim(), `int ${name.trim()}`]));
    for (const declaration of declarations.split(';').slice(0, -1)) {
      const [first = '', ...others] = declaration
        .replace(/\s+/g, ' ')
        .trim()
        .split(/,(?![^(]*\))/);
      const type = /^[\w$ ]*?(?= ?([*(]|\b[\w$]+ ?(\[|$)))/.exec(first)?.[0] ?? '';
      for (const each of [first, ...others.map((other) => `${type} ${other.trim()}`)]) {
        const name = /[\w$]+/.exec(each.slice(type.length))?.[0] ?? '';
        if (!declared.has(name)) return undefined;
        declared.set(name, each);
      }
    }
    return `(${[...declared.values()].join(', ')})`;
  };
  let [kept, end] = ['', 0];
  for (const { index } of text.matchAll(/\(/g)) {
    OLD_STYLE.lastIndex = index;
    const [whole, names = '', declarations = ''] = (index >= end && OLD_STYLE.exec(text)) || [];
    const prototype = whole && rewrite(names, declarations);
    if (!whole || !prototype) continue;
    kept += text.slice(end, index) + prototype + whole.replace(/[^\n]+/g, '');
    end = index + whole.length;
  }
  return kept + text.slice(end);
}

export function outlineOf(
  preprocessed: string,
  isCpp: boolean,
  folders: readonly string[],
): Outline {
  const own = ownLines(preprocessed, folders);
  const text = withoutBodies(own.text, isCpp);
  return { ...own, text: isCpp ? text : withPrototypes(text) };
}
