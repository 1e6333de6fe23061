// Gives a glue file the user's types. It includes their headers where it can, so that the target's own
// definitions count, and copies a definition where it cannot.
import { OPTIMISED } from '../compiler';
import type { Compiler } from '../compiler';
import type { Source } from '../defined';
import { ANNOTATION, definitionsIn } from '../definitions';
import { HEADER } from '../inputs';
import { symbolsOf } from '../symbols';
import { isWord } from '../tokens';
import { onToolFailure } from '../tools';
import { includeLine, readUnit } from '../unit';
import type { Unit } from '../unit';
import { TAG_WORD, topLevelOf } from './top-level';
import type { Declaration } from './top-level';

/** Some C, and the source in whose terms it is written. */
export interface Snippet {
  readonly source: Source;
  readonly text: string;
  /** Whether it needs the members of the structs that it names. */
  readonly needsMembers: boolean;
}

export interface Headers {
  readonly paths: readonly string[];
  /** The text of each declaration that they bring. */
  readonly given: ReadonlySet<string>;
  /** The names of their `static` functions. */
  readonly statics: ReadonlySet<string>;
}

export interface Needs {
  /** In their order in the source. */
  readonly copies: readonly Declaration[];
  readonly lines: readonly string[];
}

/** Where the usual types of the system come from. The compiler has the last word. */
const SYSTEM_HEADERS = Object.entries({
  'stdbool.h': /^bool$/,
  'stdint.h': /^u?int(\d+|_least\d+|_fast\d+|ptr|max)_t$/,
  'stdio.h': /^FILE$/,
  'stdatomic.h': /^atomic_/,
  'setjmp.h': /^jmp_buf$/,
  'time.h': /^(time_t|clock_t|struct (tm|timespec))$/,
  'sys/types.h': /^(ssize|off|mode|pid)_t$/,
  'pthread.h': /^pthread_\w+_t$/,
});

/** What must stand before a snippet, given what the headers declare. */
export function needsOf(snippet: Snippet, given: ReadonlySet<string>): Needs {
  const { declarations, byName } = topLevelOf(snippet.source.unit);
  const [includes, tags] = [new Set<string>(), new Set<string>()];
  const followed = new Set<Declaration>();

  /** `isCopied` if these words will stand in the glue, and not in a header. */
  function follow(words: readonly string[], isCopied: boolean, needsMembers: boolean): void {
    for (const [i, word] of words.entries()) {
      const keyword = TAG_WORD.test(words[i - 1] ?? '') && isWord(word) ? words[i - 1] : undefined;
      const name = keyword ? `struct ${word}` : word;
      const declaration = byName.get(name);
      const isStruct = keyword !== undefined && keyword !== 'enum';
      const [header] = SYSTEM_HEADERS.find(([, names]) => names.test(name)) ?? [];
      if (isCopied && header && !declaration) includes.add(`#include <${header}>`);
      if (isCopied && isStruct && !ANNOTATION.test(word)) tags.add(`${keyword} ${word};`);
      // A pointer to a struct needs only its tag.
      if (!declaration || followed.has(declaration) || (isStruct && !needsMembers)) continue;
      followed.add(declaration);
      const inside = declaration.tokens.map((token) => token.text);
      follow(inside, !given.has(declaration.text), needsMembers || inside.includes('{'));
    }
  }
  follow(snippet.text.match(/[\w$\u0080-\uffff]+|\S/g) ?? [], true, snippet.needsMembers);
  const copies = declarations.filter((each) => followed.has(each) && !given.has(each.text));
  return { copies, lines: [...includes, ...tags] };
}

/** Those of a source's `#include` lines that lead to a type or a prototype that the snippets use. */
function wantedHeaders(unit: Unit, snippets: readonly Snippet[]): string[] {
  if (HEADER.test(unit.file)) return [...unit.files.keys()].slice(0, 1);
  const own = snippets.filter(({ source }) => source.unit === unit);
  const names = new Set(own.map(({ source }) => source.definition.name));
  const homes = new Set([
    ...own.flatMap((each) => needsOf(each, new Set()).copies.map(({ file }) => file)),
    ...unit.tokens.flatMap(({ text, file }) => (names.has(text) ? file : [])),
  ]);
  return [...unit.files].flatMap(([file, included]) => (homes.has(file) ? (included ?? []) : []));
}

/** The text of each, with any `#pragma pack` that is in force there. */
function meaningsOf({ preprocessed }: Unit, declarations: readonly Declaration[]): string[] {
  const pragmas = [...preprocessed.matchAll(/^ *#pragma pack(.*)/gm)];
  return declarations.map(({ text, tokens }) => {
    const pragma = pragmas.findLast(({ index }) => index < (tokens[0]?.at ?? 0));
    return `${/\d+/.exec(pragma?.[1] ?? '')?.[0] ?? ''} ${text}`;
  });
}

/** Read from the text, since a sanitizer in `CFLAGS` gives every object a constructor. */
const RUNS_BY_ITSELF = /(__attribute_*\s*\(\s*\(|\[\[)[^;{]*\b_*(con|de)structor_*\b/;

/**
 * A header is included only if it means the same there as in the sources, which may have set macros
 * for it, and if it neither defines nor runs anything that they do too.
 */
export async function chooseHeaders(
  compiler: Compiler,
  snippets: readonly Snippet[],
): Promise<Headers> {
  const units = [...new Set(snippets.map(({ source }) => source.unit))];
  let headers: Headers = { paths: [], given: new Set(), statics: new Set() };
  let symbolCount = 0;
  let filesRead: Unit['files'] = new Map();
  for (const path of new Set(units.flatMap((unit) => wantedHeaders(unit, snippets)))) {
    if (filesRead.has(path)) continue;
    const paths = [...headers.paths, path];
    const lines = ['#include <stddef.h>', ...paths.map(includeLine), ''];
    const trial = compiler.workspace.write('headers.c', lines.join('\n'));
    const [object] = await compiler
      .compile([trial], [...OPTIMISED, '-w'])
      .catch(onToolFailure(() => []));
    if (object === undefined) continue;
    const together = await readUnit(compiler, trial);
    const { declarations } = topLevelOf(together);
    const given = new Set(declarations.map(({ text }) => text));
    const added = meaningsOf(
      together,
      declarations.filter(({ text }) => !headers.given.has(text)),
    );
    const readers = units.filter(({ files }) => files.has(path));
    const isSame = readers.every((unit) => {
      const theirs = new Set(meaningsOf(unit, topLevelOf(unit).declarations));
      return added.every((meaning) => theirs.has(meaning));
    });
    const symbols = (await symbolsOf(compiler, object)).defined.filter(
      (name) => !name.startsWith('.'),
    );
    const isInSource = readers.some(({ file }) => !HEADER.test(file));
    const repeats = symbols.length > symbolCount || RUNS_BY_ITSELF.test(together.preprocessed);
    if (isInSource && (!isSame || repeats)) continue;
    const statics = definitionsIn(together.tokens, false).filter(({ isStatic }) => isStatic);
    headers = { paths, given, statics: new Set(statics.map(({ name }) => name)) };
    symbolCount = symbols.length;
    filesRead = together.files;
  }
  return headers;
}
