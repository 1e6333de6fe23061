// Builds the library that `loadFunctions` loads.
import { guessedLengths, isNarrow } from '../core/signature';
import { OPTIMISED } from './compiler';
import type { Compiler } from './compiler';
import { declarationsOf } from './declarations';
import {
  functionNamed,
  initNamed,
  isTaken,
  publicFirst,
  RULE,
  unusedSizes,
  withReasons,
} from './defined';
import type { Defined, PlainCode, PlainFunction } from './defined';
import { INIT_SIGNATURE, writeEntries } from './entries';
import { isSource } from './inputs';
import { linkLibrary, missingSymbols } from './linker';
import { readPlainCode } from './plain-code';
import type { Variable } from './state';
import { demangled } from './symbols';
import { ToolFailure } from './tools';

/** The values of the flags of these names. */
export interface PlainOptions {
  readonly func: readonly string[];
  readonly size: readonly string[];
  readonly init: readonly string[];
}

export interface Built {
  readonly library: string;
  readonly declarations?: string;
  /** The compiler's warnings, and which functions were left out. */
  readonly messages: string;
}

async function link(
  compiler: Compiler,
  code: PlainCode,
  functions: readonly PlainFunction[],
  inits: readonly Defined[],
): Promise<string> {
  const callees = functions.map((each, id) => ({ ...each, id }));
  const starts = inits.map(({ source }, i) => ({
    id: callees.length + i,
    signature: INIT_SIGNATURE,
    source,
  }));
  const entries = writeEntries(compiler, code, callees, starts, true);
  const objects = await Promise.all([
    compiler.compile(entries.inputs, [...OPTIMISED, '-fwrapv', '-w', ...entries.flags]),
    compiler.compileOwn(entries.table, OPTIMISED), // last, so that the inits follow C++'s constructors
  ]);
  return linkLibrary(compiler, objects.flat(), entries);
}

/** A sentence for each variable that is read, and that nothing in the library would ever set. */
function unsetWarnings({ defined }: PlainCode, functions: readonly PlainFunction[]): string[] {
  const taken = new Set(functions.map(({ name }) => name));
  const canBeInit = (name: string): boolean =>
    defined.some((each) => each.name === name && each.source?.definition.operands.length === 0);
  const readers = new Map<Variable, string>();
  for (const { name, variables = [] } of functions) {
    for (const variable of variables) if (!readers.has(variable)) readers.set(variable, name);
  }
  return [...readers].flatMap(([{ name, changedBy }, reader]) => {
    const init = changedBy.find(canBeInit);
    if (init === undefined || changedBy.some((each) => taken.has(each))) return [];
    return `${reader} reads ${name}, which ${init} sets. To call that as the library loads, add --init ${init}`;
  });
}

/** Each guessed length is shown, since a call that relies on a wrong one can crash Node. */
function guessNotes(functions: readonly PlainFunction[]): string[] {
  const lines = functions.flatMap(({ name, signature }) => {
    const guesses = guessedLengths(signature).join(', and ');
    return guesses ? `\n  in ${name}, ${guesses}` : [];
  });
  return lines.length > 0
    ? [`these lengths are guesses, which --size overrules:${lines.join('')}`]
    : [];
}

/** Those of 32-bit integers come first, since their places are their ids in the library's math_call. */
function narrowFirst(functions: readonly PlainFunction[]): PlainFunction[] {
  const rank = ({ signature }: PlainFunction): number => (isNarrow(signature) ? 0 : 1);
  return functions.toSorted((a, b) => rank(a) - rank(b));
}

/** For each of these functions that cannot be linked: one of the missing symbols that it reaches. */
async function lacksOf(
  functions: readonly PlainFunction[],
  missing: readonly string[],
  linkAlone: (each: PlainFunction) => Promise<unknown>,
): Promise<Map<PlainFunction, string>> {
  const lacks = new Map<PlainFunction, string>();
  for (const each of functions) {
    const symbol = each.outside?.find((outer) => missing.includes(outer));
    if (symbol !== undefined) lacks.set(each, symbol);
  }
  if (lacks.size > 0 || missing.length === 0) return lacks;
  // The way to the symbol leads through compiled code, which only the linker can follow.
  for (const each of functions.filter(({ outside = [] }) => outside.length > 0)) {
    const [symbol] = await linkAlone(each).then(() => [], missingSymbols);
    if (symbol !== undefined) lacks.set(each, symbol);
  }
  return lacks;
}

export async function buildPlain(
  compiler: Compiler,
  files: readonly string[],
  { func, size, init }: PlainOptions,
): Promise<Built> {
  const { warnings } = compiler;
  const code = await readPlainCode(compiler, files, { sizes: size, inits: init });
  const inits = [...new Set(init.map((name) => initNamed(code.defined, name)))];
  const named = [...new Set(func.map((name) => functionNamed(code.defined, name)))];
  const wanted = named.length > 0 ? named : code.defined;
  const leftOut = wanted.filter(
    (each) => !isTaken(each) && each.name !== 'main' && !inits.includes(each),
  );
  let functions = narrowFirst(wanted.filter(isTaken));

  // A function of 32-bit integers, or one that was asked for, must link. Any other is left out.
  async function leaveOutUnlinked(error: unknown): Promise<undefined> {
    const missing = missingSymbols(error);
    const names = await demangled(compiler, missing);
    const spelt = (symbol: string): string => names.get(symbol) ?? symbol;
    const lacks = await lacksOf(functions, missing, (each) => link(compiler, code, [each], inits));
    const isNeeded = ({ signature }: PlainFunction): boolean =>
      named.length > 0 || isNarrow(signature);
    const spared = [...lacks].filter(([each]) => !isNeeded(each));
    if (!(error instanceof ToolFailure)) throw error;
    if (spared.length === 0) throw new ToolFailure(error.message.replace(/_Z\w+/g, spelt));
    for (const [each, symbol] of spared) {
      const reason = `it reaches ${spelt(symbol)}, which none of the files defines`;
      leftOut.push({ ...each, reason });
    }
    functions = functions.filter((each) => isNeeded(each) || !lacks.has(each));
  }

  let library: string | undefined;
  while (library === undefined && functions.length > 0)
    library = await link(compiler, code, functions, inits).catch(leaveOutUnlinked);

  leftOut.sort((a, b) => Number(b.needsSize ?? false) - Number(a.needsSize ?? false));
  const list = leftOut.length > 0 ? [`left out: ${withReasons(publicFirst(leftOut), 2)}`] : [];
  if (library === undefined) {
    const headline = `${files.join(' ')} has no math_call, and no function to take.`;
    let advice = leftOut[0]?.needsSize ? '' : ` ${RULE}`;
    if (code.defined.length === 0 && !files.every(isSource))
      advice =
        ' A function is taken only from its definition in a source: a prototype and an object are not enough.';
    throw new Error([headline + advice, ...list].join('\n'));
  }
  const remarks = [
    ...list,
    ...guessNotes(functions),
    ...unusedSizes(size, functions),
    ...unsetWarnings(code, functions),
  ];
  return {
    library,
    declarations: declarationsOf(functions.map(({ signature }) => signature)),
    messages: warnings + remarks.map((remark) => `mathtable: ${remark}\n`).join(''),
  };
}
