// Writes the C through which plain functions are called: for each, an entry as native/toolchain/rows.h
// describes it. The entry of a function with source goes at the end of that source.
import { entryName, oldEntryName, SIGNATURES_MARK } from '../addon/signatures';
import { groupedBy } from '../core/grouped-by';
import { argcFor, checkedResult, givenOperands, INIT_SIGNATURE, isNarrow } from '../core/signature';
import type { Signature } from '../core/signature';
import { MathStatus } from '../core/statuses';
import type { Compiler } from './compiler';
import { HEADER } from './inputs';
import type { Defined, PlainCode, PlainFunction, Source } from './defined';
import { extended, outOfLine } from './unit';

/** A function to call, and where it is. */
export interface Callee {
  readonly id: number;
  readonly signature: Signature;
  readonly source?: Source | undefined;
  /** For `new_NAME`: the C that gives its struct's size, in place of a call. */
  readonly sizeText?: string | undefined;
  /** Without source: its name in a compiled file. */
  readonly symbol?: string;
  /** Or its id in a library that `build` made, and that library's format. */
  readonly built?: { readonly id: number; readonly format: number };
  /** C++ to run if it throws. Without this, an exception ends the process. */
  readonly onThrow?: string | undefined;
  /** In a library: the C of its loop for batches, if it gets one. */
  readonly vectorLoop?: string | undefined;
}

/** What to build in place of the user's files, and how. */
export interface Entries {
  readonly inputs: readonly string[];
  /** A source with the rest of the generated code, if any. It is compiled without the user's flags. */
  readonly table: string | undefined;
  readonly flags: readonly string[];
  /** The user's own symbols that the library is to export. */
  readonly exported: readonly string[];
}

/** Each name is a flag, and the system limits how long all the flags may be. */
const MOST_NAMED_BUILTINS = 500;

const TABLE_HEAD = '#include "toolchain/cells.h"\n#include "toolchain/symbol.h"\n';

export const typeOf = (type: string): string => `mathtable_${type}`;

export function callText({ id, source, sizeText }: Callee, values: readonly string[]): string {
  if (sizeText !== undefined) return sizeText;
  if (!source) return `mathtable_theirs_${id}(${values.join(', ')})`;
  const { name } = source.definition;
  const own = source.unit.isCpp ? `::${name}` : name;
  // An entry has no `target`, so the compiler would fail to inline such a function into it.
  const callee =
    source.definition.mustBeInlined && source.unit.hasTargets
      ? `({ __typeof__(&${own}) volatile mathtable_to = &${own}; mathtable_to; })`
      : `(${own})`;
  if (!source.unit.isCpp) return `${callee}(${values.join(', ')})`;
  const casts = values.map(
    (value, k) => `static_cast<MATHTABLE_PART(::${name}, ${k + 1})>(${value})`,
  );
  return `${callee}(${casts.join(', ')})`;
}

export const linkage = ({ source }: Callee): string => (source?.unit.isCpp ? 'extern "C" ' : '');

export function entry(callee: Callee, isLibrary: boolean): string {
  const { signature } = callee;
  const given = givenOperands(signature);
  const cellTypes = given.map(({ type, array }) => typeOf(array ? 'span_t' : type));
  const cell = (name: string): string => {
    const k = given.findIndex((each) => each.name === name);
    const [column, at] = [`mathtable_column_${k}`, `mathtable_at & mathtable_mask_${k}`];
    return isLibrary ? `${column}[${at}]` : `${cellTypes[k] ?? ''}_get(${column}, ${at})`;
  };
  const values = signature.operands.map(({ name, type, array, handle, lengthOf }) => {
    if (handle) return `(void *)(mathtable_size_t)${cell(name)}`;
    if (lengthOf !== undefined) return `(${typeOf(type)})${cell(lengthOf)}.mathtable_length`;
    return array ? `${cell(name)}.mathtable_data` : cell(name);
  });
  const columns = cellTypes.map((type, k) => {
    const cells = `const ${type} *`;
    return `  ${cells}const mathtable_column_${k} = (${cells})mathtable_rows->mathtable_columns[${k}];
  const mathtable_size_t mathtable_mask_${k} = mathtable_rows->mathtable_masks[${k}];\n`;
  });
  const result = typeOf(isLibrary ? signature.result : checkedResult(signature));
  const cast = signature.pointee ? `(${result})(mathtable_size_t)` : `(${result})`;
  const call = cast + callText(callee, values);
  const storing = isLibrary
    ? `((${result} *)mathtable_out)[mathtable_at] = ${call}`
    : `${result}_put(mathtable_out, mathtable_at, ${call})`;
  const ifThrows = (code: string): string =>
    callee.onThrow ? `\n#ifdef __cpp_exceptions\n${code}\n#endif\n` : '';
  return `${linkage(callee)}void ${entryName(callee.id)}(mathtable_rows_t *mathtable_rows) {
${columns.join('')}  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  ${ifThrows('try {')}for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ${signature.result === 'void' ? `(void)mathtable_out, ${call}` : storing};
  }${ifThrows(`return; } catch (...) {} ${callee.onThrow ?? ''}`)}
}`;
}

/** An entry with math_call's type. It takes `matharg_t` as ints, since the header's `ADD` may clash with a user's name. */
function tableEntry(callee: Callee): string {
  const { operands } = callee.signature;
  const values = operands.map(({ type }, k) => `(${typeOf(type)})mathtable_arg[${k + 1}]`);
  const int = typeOf('int32');
  return `${linkage(callee)}${int} ${oldEntryName(callee.id)}(${int} mathtable_id, const ${int} *mathtable_arg, ${int} *mathtable_res) {
  if (mathtable_arg[0] != ${argcFor(operands.length)}) return ${MathStatus.BAD_ARGC};
  *mathtable_res = (${int})${callText(callee, values)};
  return 0;
}`;
}

/** Declares a compiled function with the C's types, under a name that no header has. */
function declaration({ id, signature, symbol = '', built }: Callee): string {
  const types = signature.operands.map(({ type, array }) => (array ? 'void *' : typeOf(type)));
  const head = (list: readonly string[]): string =>
    `${typeOf(signature.result)} mathtable_theirs_${id}(${list.join(', ') || 'void'})`;
  if (!built) return `${head(types)} __asm__(SYMBOL(${JSON.stringify(symbol)}));`;

  // A built library may hide the function itself, so the call goes through that library's entry.
  const named = head(types.map((type, k) => `${type} a${k}`));
  const at = (name: string | number): number =>
    signature.operands.findIndex((each) => each.name === name);
  if (built.format === 1) {
    const ints = types.map((_, k) => `(int)a${k}`).join(', ');
    return `int ${oldEntryName(built.id)}(int, const int *, int *);
static ${named} { int arg[5] = {${argcFor(types.length)}, ${ints}}, res = 0; ${oldEntryName(built.id)}(0, arg, &res); return (${typeOf(signature.result)})res; }`;
  }
  const cells = givenOperands(signature).map(({ name, array }) => {
    const length = typeof array?.length === 'string' ? `a${at(array.length)}` : '0';
    return array ? `&(mathtable_span_t){a${at(name)}, ${length}}` : `&a${at(name)}`;
  });
  const isVoid = signature.result === 'void';
  return `mathtable_entry_fn ${entryName(built.id)};
static ${named} { ${typeOf(isVoid ? 'int32' : signature.result)} res; ${entryName(built.id)}(&(mathtable_rows_t){0, 1, &res, {${cells.join(', ') || '0'}}}); ${isVoid ? '' : 'return res;'} }`;
}

/** The characters in each piece of the signatures. Any short length would do. */
const PIECE = 80;

/** The signatures, as src/addon/signatures.ts reads them, in ASCII that any compiler takes. */
export function signaturesText(callees: readonly Callee[]): string {
  const json = JSON.stringify(callees.map(({ signature }) => signature)).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const pieces = `${SIGNATURES_MARK}${json}\n`.match(new RegExp(`[^]{1,${PIECE}}`, 'g')) ?? [];
  const lines = pieces.map((piece) => `  ${JSON.stringify(piece).replaceAll('?', '\\?')},\n`);
  return `const char mathtable_signatures[][${PIECE + 1}] = {\n${lines.join('')}};`;
}

/** Calls each init once. */
export function startText(inits: readonly Callee[]): string {
  const starts = inits.map(
    ({ id }) => `  { mathtable_rows_t row = {0, 1, 0, {0}, {0}}; ${entryName(id)}(&row); }\n`,
  );
  return `static void mathtable_start(void) {\n${starts.join('')}}`;
}

/** What makes a library: its signatures, its inits, and a math_call for the functions that fit one. */
function libraryPart(callees: readonly Callee[], inits: readonly Callee[]): string {
  const narrow = callees
    .filter(({ signature }) => isNarrow(signature))
    .map(({ id }) => oldEntryName(id));
  return `#include "mathtable.h"
typedef int entry_t(int, const int *, int *);
${narrow.map((name) => `entry_t ${name};`).join('\n')}
static entry_t *const table[] = {${[...narrow, 0].join(', ')}};

${signaturesText(callees)}

${inits.map(({ id }) => `mathtable_entry_fn ${entryName(id)};`).join('\n')}
__attribute__((constructor)) ${startText(inits)}

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  if (!arg || !res) return ${MathStatus.NULL_POINTER};
  if ((unsigned)func >= ${narrow.length}) return ${MathStatus.BAD_FUNCTION};
  return table[func](func, (const int *)arg, res);
}`;
}

/** The ids of a library's functions are their places, and those of its inits follow. */
export function libraryCallees(
  functions: readonly PlainFunction[],
  inits: readonly Defined[],
): [functions: Callee[], inits: Callee[]] {
  return [
    functions.map(({ signature, source, structSize }, id) => ({
      id,
      signature,
      source,
      sizeText: structSize?.inSource,
    })),
    inits.map(({ source }, i) => ({ id: functions.length + i, signature: INIT_SIGNATURE, source })),
  ];
}

/** Each once. An init that also resets the state is among the functions already. */
export const withInits = <T extends { readonly id: number }>(
  functions: readonly T[],
  inits: readonly T[],
): T[] => [...functions, ...inits.filter(({ id }) => !functions.some((each) => each.id === id))];

/** In a library, the inits run as it loads. For `verify`, they are entries like the others. */
export function writeEntries(
  compiler: Compiler,
  { files, defined }: Pick<PlainCode, 'files' | 'defined'>,
  callees: readonly Callee[],
  inits: readonly Callee[],
  isLibrary: boolean,
): Entries {
  const entriesOf = (callee: Callee): string[] => [
    entry(callee, isLibrary),
    ...(isLibrary && isNarrow(callee.signature) ? [tableEntry(callee)] : []),
    callee.vectorLoop ?? '',
  ];
  const byFile = groupedBy(withInits(callees, inits), ({ source }) => source?.unit.file);
  const sources = defined.flatMap(({ source }) => source ?? []);
  const withEntries = files.flatMap((file) => {
    const own = sources.filter(({ unit }) => unit.file === file);
    const inline = own.flatMap(({ definition }) =>
      definition.isOnlyInline ? definition.name : [],
    );
    const lines = [...inline.map(outOfLine), ...(byFile.get(file) ?? []).flatMap(entriesOf)];
    if (!own[0] || lines.length === 0) return HEADER.test(file) ? [] : file;
    const words = own.flatMap(({ definition }) => definition.name.split('::'));
    return extended(compiler, own[0].unit, words, lines);
  });
  const table = [
    ...(byFile.get(undefined) ?? []).flatMap((each) => [declaration(each), ...entriesOf(each)]),
    ...(isLibrary ? [libraryPart(callees, inits)] : []),
  ].join('\n');
  // Without these flags, the compiler would call its own `abs`, say, in place of the user's.
  const names = sources
    .map(({ definition }) => definition.name)
    .filter((name) => /^[a-z_\d]+$/.test(name));
  const noBuiltins =
    names.length > MOST_NAMED_BUILTINS
      ? ['-fno-builtin']
      : names.map((name) => `-fno-builtin-${name}`);
  const symbols = callees.flatMap(({ source }) => source?.symbol ?? []);
  return {
    inputs: withEntries,
    table: table ? compiler.workspace.write('table.c', `${TABLE_HEAD}${table}\n`) : undefined,
    flags: [
      ...['-ffunction-sections', '-fdata-sections'], // so that what cannot be reached may be missing
      ...noBuiltins,
      '-fno-semantic-interposition', // lets an entry inline its function
    ],
    exported: isLibrary ? ['math_call', ...symbols.filter((name) => !name.startsWith('_Z'))] : [],
  };
}
