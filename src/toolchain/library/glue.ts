// `build --glue`: one C file that makes a library of the user's sources, under any C11 compiler.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { entryName } from '../../addon/signatures';
import { AS_LIBRARY, NATIVE } from '../compiler';
import type { Compiler } from '../compiler';
import type { Defined, PlainFunction, Source } from '../defined';
import { entry, libraryCallees, signaturesText, startText } from '../entries';
import { markOf, withoutRefused } from '../refused';
import { includeLine } from '../unit';
import { usedAmong } from './functions';
import { callerOf, unreachableAmong, withoutHints } from './glue-calls';
import type { Scope } from './glue-calls';
import { chooseHeaders, needsOf } from './glue-types';
import type { Snippet } from './glue-types';

export const GLUE_FIRST_WORDS = '/* Written by `mathtable build --glue`.';

export interface Glue {
  readonly text: string;
  /** The same, compiled for this machine. */
  readonly object: string;
  /** The reason against each function that it lacks. */
  readonly lacks: ReadonlyMap<Defined, string>;
  /** What it has as this machine reads it: types that no header gave, and prototypes with macros. */
  readonly copied: readonly string[];
}

/** Without the comment at its top, which speaks of mathtable's own files. */
const ownText = (name: string): string =>
  readFileSync(join(NATIVE, 'toolchain', name), 'utf8').replace(/^\/\*[^]*?\*\/\s*/, '');

interface Contents {
  readonly functions: readonly PlainFunction[];
  readonly inits: readonly Defined[];
}

function snippetOf({ source, structSize }: Defined): Snippet {
  const { prototype } = (source as Source).definition;
  return {
    source: source as Source,
    text: structSize?.inC ?? prototype,
    needsMembers: structSize !== undefined,
  };
}

/** Whether a macro gave a word of its prototype, such as a type or the length of an array. */
function hasMacro({ unit, definition: { file, prototype, span, list } }: Source): boolean {
  const wordsOf = (text: string): string[] => text.replaceAll('_Bool', 'bool').match(/\w+/g) ?? [];
  const [first = 1, last] = [unit.tokens[span[0]]?.line, list.at(-1)?.line];
  const written = wordsOf(
    readFileSync(file, 'utf8')
      .split('\n')
      .slice(first - 1, last)
      .join(' '),
  );
  return wordsOf(prototype).some((word) => !written.includes(word));
}

/** `before` gives a line to put before each function's part. */
function textOf(
  { functions, inits }: Contents,
  scope: Scope,
  includes: readonly string[],
  before?: (func: Defined) => string,
): string {
  const [callees, starts] = libraryCallees(functions, inits);
  const all = [...functions, ...inits];
  const written = new Set<string>();
  const parts = [...callees, ...starts].map((callee) => {
    const func = all[callee.id] as Defined;
    const { copies, lines } = needsOf(snippetOf(func), scope.headers.given);
    const types = [...lines, ...copies.map(({ text }) => withoutHints(text))].filter(
      (line) => !written.has(line),
    );
    for (const line of types) written.add(line);
    // The glue calls an init's entry itself, and must not get another library's of that name.
    const linkage = starts.includes(callee) ? 'static' : 'MATHTABLE_EXPORT';
    return [
      ...(before ? [before(func)] : []),
      ...types,
      ...(func.structSize ? [] : [callerOf(callee, scope)]),
      `${linkage} mathtable_entry_fn ${entryName(callee.id)};`,
      `${linkage} ${entry({ ...callee, source: undefined, sizeText: func.structSize?.inC }, true)}\n`,
    ].join('\n');
  });
  return [
    `${GLUE_FIRST_WORDS} Compile it with your sources, for loadFunctions. */`,
    '/* clang-format off */',
    '#ifndef _DEFAULT_SOURCE\n#define _DEFAULT_SOURCE /* or -std=c11 would hide the types of POSIX */\n#endif',
    '#include <stddef.h>',
    ...includes.map(includeLine),
    `\n${ownText('glue.h')}`,
    ownText('rows.h'),
    ...parts,
    `MATHTABLE_EXPORT ${signaturesText(callees)}\n`,
    ...(starts.length > 0 ? [startText(starts), 'MATHTABLE_AT_LOAD(mathtable_start)\n'] : []),
  ].join('\n');
}

/** `symbols` are those that the user's sources define. */
export async function writeGlue(
  compiler: Compiler,
  path: string,
  { functions, inits }: Contents,
  symbols: ReadonlySet<string>,
): Promise<Glue> {
  const all = [...new Set([...functions, ...inits])];
  const headers = await chooseHeaders(
    compiler,
    all.filter(({ isInternal }) => !isInternal).map(snippetOf),
  );
  const scope = { headers, symbols };
  const lacks = await unreachableAmong(
    compiler,
    all.filter(({ structSize }) => !structSize),
    scope,
  );
  const contentsOf = (kept: readonly Defined[]): Contents => ({
    functions: usedAmong(functions.filter((each) => kept.includes(each))),
    inits: inits.filter((each) => kept.includes(each)),
  });

  // A trial on this machine, in which an error costs only the function whose part has it.
  const reachable = all.filter((each) => !lacks.has(each));
  const [[object = ''], refused] = await withoutRefused(reachable, (kept) => {
    const trial = textOf(contentsOf(kept), scope, headers.paths, (func) =>
      markOf(kept.indexOf(func)),
    );
    return compiler.compile([compiler.workspace.write('glue.c', trial)], AS_LIBRARY);
  });
  for (const [each, error] of refused)
    lacks.set(each, `the glue needs its types from a C header that compiles alone: ${error}`);

  const contents = contentsOf(all.filter((each) => !lacks.has(each)));
  const includes = headers.paths.map((header) =>
    relative(dirname(resolve(path)), header).replaceAll(sep, '/'),
  );
  const copies = contents.functions.flatMap(
    (each) => needsOf(snippetOf(each), headers.given).copies,
  );
  const withMacros = contents.functions.filter(
    ({ source, structSize }) => !structSize && hasMacro(source as Source),
  );
  const copied = new Set([
    ...copies.map(({ names: [name = ''] }) => name.replace('struct ', '')),
    ...withMacros.map(({ name }) => `the prototype of ${name}`),
  ]);
  return { text: textOf(contents, scope, includes), object, lacks, copied: [...copied] };
}
