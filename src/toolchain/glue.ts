// `build --glue`: one C file that makes a library of the user's sources, under any C11 compiler.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { entryName } from '../addon/signatures';
import { TYPES } from '../core/value-types';
import type { TypeName } from '../core/value-types';
import { NATIVE, OPTIMISED } from './compiler';
import type { Compiler } from './compiler';
import type { Defined, PlainFunction, Source } from './defined';
import { usedAmong } from './library-functions';
import { resultAndList } from './definitions';
import { entry, libraryCallees, signaturesText, startText } from './entries';
import type { Callee } from './entries';
import { chooseHeaders, needsOf } from './glue-types';
import type { Headers, Snippet } from './glue-types';
import { HEADER } from './inputs';
import { markOf, withoutRefused } from './refused';
import { operandNames } from './signatures';
import { spelling } from './tokens';
import { includeLine } from './unit';

export const GLUE_FIRST_WORDS = '/* Written by `mathtable build --glue`.';

export interface Glue {
  readonly text: string;
  /** The same, compiled for this machine. */
  readonly object: string;
  /** The reason against each function that it lacks. */
  readonly lacks: ReadonlyMap<Defined, string>;
  /** The types that it repeats, since no header gave them. */
  readonly copied: readonly string[];
}

/** Without the comment at its top, which speaks of mathtable's own files. */
const ownText = (name: string): string =>
  readFileSync(join(NATIVE, 'toolchain', name), 'utf8').replace(/^\/\*[^]*?\*\/\s*/, '');

/** MSVC knows few of the ways to spell `restrict`, and it is no part of a function's type. */
const withoutHints = (text: string): string =>
  text.replace(/\b(_*restrict_*|register|_Nonnull|_Nullable)\b ?/g, '');

function snippetOf({ source, size }: Defined & Pick<PlainFunction, 'size'>): Snippet {
  const { prototype } = (source as Source).definition;
  return { source: source as Source, text: size?.inC ?? prototype, isMeasured: size !== undefined };
}

function isInHeaders({ unit, definition: { span } }: Source, { given }: Headers): boolean {
  return given.has(spelling(unit.tokens.slice(span[0], span[1] + 1)));
}

/** Undefined if the glue can call it. `symbols` are those that the sources define. */
function reasonAgainst(
  { source, variables = [] }: Defined,
  headers: Headers,
  symbols: ReadonlySet<string>,
): string | undefined {
  const { definition, symbol, unit } = source as Source;
  if (symbol?.startsWith('_Z')) return 'the glue is C, and it is C++ without extern "C"';
  if (symbol !== undefined && symbol !== definition.name) return `the linker knows it as ${symbol}`;
  if (symbol !== undefined && symbols.has(symbol)) return undefined;
  if (!isInHeaders(source as Source, headers))
    return `it is ${definition.isStatic ? 'static' : 'only inline'}, so the glue cannot reach it`;
  if (variables.length === 0 || HEADER.test(unit.file)) return undefined;
  return 'it is static in a header and has state, of which the glue might get a copy of its own';
}

/** Declares their function, and the one through which its entry calls it. That checks each size. */
function callerOf({ id, signature, source }: Callee, isDeclared: boolean): string {
  const { definition } = source as Source;
  const { name } = definition;
  const [spelt, spelledList] = resultAndList(definition).map(withoutHints) as [string, string];
  const result = spelt || 'int'; // as old C has it
  const isOldStyle = spelledList.endsWith(';');
  const names = operandNames(definition);
  const operands = definition.operands.map(
    ({ name: own, tokens }, k) =>
      `${withoutHints(spelling(tokens))}${own ? '' : ` ${names[k] ?? ''}`}`,
  );
  const list = isOldStyle ? spelledList : `(${operands.join(', ') || 'void'})`;
  const declared = isOldStyle ? '()' : list;

  const check = (value: string, type: TypeName, what: string): string =>
    `  MATHTABLE_SIZE(${value}, ${TYPES[type].Cells.BYTES_PER_ELEMENT}, "${what} of ${name}");\n`;
  const checks = signature.operands.flatMap(({ name: own, type, array, handle }) => {
    if (handle || (array && type === 'uint8')) return []; // that may be a `void *`
    return array
      ? check(`*${own}`, type, `each element in ${own}`)
      : check(own, type, `the operand ${own}`);
  });
  if (signature.result !== 'void' && !signature.pointee)
    checks.push(check(result, signature.result, 'the result'));
  const isVoid = signature.result === 'void';
  // Through a volatile pointer, since a compiler would call its own `abs`, say, in place of theirs.
  return `#undef ${name}
${isDeclared ? '' : `${result} ${name}${declared};\n`}static ${result} (*volatile mathtable_to_${id})${declared} = ${name};
static ${isVoid ? 'void' : result} mathtable_theirs_${id}${list} {
${checks.join('')}  ${isVoid ? '' : 'return '}mathtable_to_${id}(${names.join(', ')});
}`;
}

export async function writeGlue(
  compiler: Compiler,
  path: string,
  allFunctions: readonly PlainFunction[],
  allInits: readonly Defined[],
  symbols: ReadonlySet<string>,
): Promise<Glue> {
  const all = [...new Set<Defined & Pick<PlainFunction, 'size'>>([...allFunctions, ...allInits])];
  const mayBeReached = all.filter(({ isInternal }) => !isInternal);
  const headers = await chooseHeaders(compiler, mayBeReached.map(snippetOf));
  const lacks = new Map(
    all.flatMap((each) => {
      const reason = each.size ? undefined : reasonAgainst(each, headers, symbols);
      return reason === undefined ? [] : [[each, reason] as const];
    }),
  );

  /** For the trial on this machine, each part is marked, and the headers have their whole paths. */
  function textOf(kept: readonly Defined[], isTrial: boolean): string {
    const functions = usedAmong(allFunctions.filter((each) => kept.includes(each)));
    const inits = allInits.filter((each) => kept.includes(each));
    const [callees, starts] = libraryCallees(functions, inits);
    const written = new Set<string>();
    const once = (line: string): boolean => !written.has(line) && Boolean(written.add(line));
    const parts = [...callees, ...starts].map((callee, i) => {
      const func = [...functions, ...inits][i] as Defined & Pick<PlainFunction, 'size'>;
      const source = callee.source as Source;
      const { copies, lines } = needsOf(snippetOf(func), headers.given);
      // To declare a function that is `inline` in a header would define it a second time.
      const isDeclared = isInHeaders(source, headers) && symbols.has(source.symbol ?? '');
      return [
        ...(isTrial ? [markOf(kept.indexOf(func))] : []),
        ...[...lines, ...copies.map(({ text }) => withoutHints(text))].filter(once),
        ...(func.size ? [] : [callerOf(callee, isDeclared)]),
        `MATHTABLE_EXPORT mathtable_entry_fn ${entryName(callee.id)};`,
        `MATHTABLE_EXPORT ${entry({ ...callee, source: undefined, sizeText: func.size?.inC }, true)}\n`,
      ].join('\n');
    });
    const fromGlue = (header: string): string =>
      relative(dirname(resolve(path)), header).replaceAll(sep, '/');
    return [
      `${GLUE_FIRST_WORDS} Compile it with your sources into a shared library, for loadFunctions. */`,
      '#include <stddef.h>',
      ...headers.paths.map((header) => includeLine(isTrial ? header : fromGlue(header))),
      `\n${ownText('glue.h')}`,
      ownText('rows.h'),
      ...parts,
      `MATHTABLE_EXPORT ${signaturesText(callees)}\n`,
      ...(starts.length > 0 ? [startText(starts), 'MATHTABLE_AT_LOAD(mathtable_start)\n'] : []),
    ].join('\n');
  }

  const reachable = all.filter((each) => !lacks.has(each));
  const [[object = ''], refused] = await withoutRefused(reachable, (kept) => {
    const trial = compiler.workspace.write('glue.c', textOf(kept, true));
    return compiler.compile([trial], [...OPTIMISED, '-fwrapv', '-w']);
  });
  for (const [each, error] of refused)
    lacks.set(each, `the glue needs its types from a C header that compiles alone: ${error}`);
  const kept = all.filter((each) => !lacks.has(each));
  const used = [...usedAmong(allFunctions.filter((each) => !lacks.has(each))), ...allInits];
  const copies = used.flatMap((each) => needsOf(snippetOf(each), headers.given).copies);
  const copied = [...new Set(copies.flatMap(({ names }) => names.slice(0, 1)))];
  return { text: textOf(kept, false), object, lacks, copied };
}
