// Builds the library that `loadFunctions` loads, or the glue that makes one.
import { listed } from '../../core/listed';
import { isComparable, isNarrow } from '../../core/signature';
import { AS_LIBRARY, OPTIMISED } from '../compiler';
import type { Compiler } from '../compiler';
import { initNamed, unusedSizes, withReasons } from '../defined';
import type { Defined, PlainCode, PlainFunction } from '../defined';
import { libraryCallees, writeEntries } from '../entries';
import type { Callee } from '../entries';
import { HEADER, isSource } from '../inputs';
import { linkLibrary, missingSymbols } from '../linker';
import { readPlainCode } from '../plain-code';
import { demangled, symbolsOf } from '../symbols';
import { onToolFailure, ToolFailure } from '../tools';
import { declarationsOf } from './declarations';
import { chooseFunctions, LIBRARY_RULE, usedAmong } from './functions';
import type { PlainOptions } from './functions';
import { writeGlue } from './glue';
import { guessNotes, threadNotes, unfreedNotes, unsetWarnings } from './remarks';
import { vectorLoopTest, withVectorLoop } from './vector-loops';

/** The paths to write to. At least one is given. */
export interface Outputs {
  readonly output: string | undefined;
  readonly glue: string | undefined;
}

export interface Built {
  readonly library?: string | undefined;
  readonly glue?: string;
  readonly declarations?: string;
  /** What the user should know, such as which functions were left out. */
  readonly messages: string;
}

interface Plan {
  readonly code: PlainCode;
  readonly functions: readonly PlainFunction[];
  readonly inits: readonly Defined[];
  /** Those that the user named, so that the build fails without them. */
  readonly needed: readonly Defined[];
  readonly getsLoop: (callee: Callee) => boolean;
}

interface Made extends Pick<Built, 'library' | 'glue'> {
  /** The reason against each function that was left out on the way. */
  readonly lacks: ReadonlyMap<Defined, string>;
  readonly remarks?: readonly string[];
}

async function link(
  compiler: Compiler,
  { code, inits, getsLoop }: Plan,
  functions: readonly PlainFunction[],
): Promise<string> {
  const [plain, starts] = libraryCallees(functions, inits);
  const callees = plain.map((each) => (getsLoop(each) ? withVectorLoop(each) : each));
  const entries = writeEntries(compiler, code, callees, starts, true);
  const objects = await Promise.all([
    compiler.compile(entries.inputs, [...AS_LIBRARY, ...entries.flags]),
    compiler.compileOwn(entries.table as string, OPTIMISED), // last, so that the inits follow C++'s constructors
  ]);
  return linkLibrary(compiler, objects.flat(), entries);
}

/**
 * Those of 32-bit integers come first, since their places are their ids in the library's math_call.
 * The others that `verify` takes follow, so that it can pass over the rest.
 */
function inOrder(functions: readonly PlainFunction[]): PlainFunction[] {
  const rank = ({ signature }: PlainFunction): number =>
    Number(isNarrow(signature)) + Number(isComparable(signature));
  return functions.toSorted((a, b) => rank(b) - rank(a));
}

/** Links these functions. Gives the library's path, or what went wrong. */
type Attempt = (functions: readonly PlainFunction[]) => Promise<string | ToolFailure>;

/** Halves the list until it has each function that fails alone, with its error. */
async function failingAmong(
  functions: readonly PlainFunction[],
  attempt: Attempt,
): Promise<[PlainFunction, ToolFailure][]> {
  const outcome = await attempt(functions);
  if (!(outcome instanceof ToolFailure)) return [];
  if (functions.length <= 1) return functions.map((each) => [each, outcome]);
  const half = functions.length >> 1;
  return [
    ...(await failingAmong(functions.slice(0, half), attempt)),
    ...(await failingAmong(functions.slice(half), attempt)),
  ];
}

/** A function of 32-bit integers, or one that was asked for, must link. Any other is left out. */
async function linkWhatCan(compiler: Compiler, plan: Plan): Promise<Made> {
  const lacks = new Map<PlainFunction, string>();
  const isNeeded = (each: PlainFunction): boolean =>
    plan.needed.includes(each) || isNarrow(each.signature);
  const attempt: Attempt = (some) =>
    link(compiler, plan, some).catch(onToolFailure((error) => error));

  for (;;) {
    const functions = usedAmong(plan.functions.filter((each) => !lacks.has(each)));
    if (functions.length === 0) return { lacks };
    const outcome = await attempt(functions);
    if (!(outcome instanceof ToolFailure)) return { library: outcome, lacks };

    const [missing, before] = [missingSymbols(outcome), lacks.size];
    const names = await demangled(compiler, missing);
    const spelt = (symbol: string): string => names.get(symbol) ?? symbol;
    const reaches = (symbol: string): string =>
      `it reaches ${spelt(symbol)}, which none of the files defines`;
    const optional = functions.filter((each) => !isNeeded(each));
    for (const each of optional) {
      const symbol = each.outside?.find((outer) => missing.includes(outer));
      if (symbol !== undefined) lacks.set(each, reaches(symbol));
    }
    if (lacks.size > before) continue;

    // The fault lies in compiled code or in an entry, where only the tools can find it.
    const isHopeless = (await attempt(functions.filter(isNeeded))) instanceof ToolFailure;
    const failing = isHopeless ? [] : await failingAmong(optional, attempt);
    if (failing.length === 0) throw new ToolFailure(outcome.message.replace(/_Z\w+/g, spelt));
    for (const [each, error] of failing) {
      const [symbol] = missingSymbols(error);
      const said = /error: (.*)/i.exec(error.message)?.[1] ?? '';
      lacks.set(each, symbol === undefined ? `its call does not build: ${said}` : reaches(symbol));
    }
  }
}

/** With `-o` too, the library is made from the glue, so that one interface describes both. */
async function glueWhatCan(
  compiler: Compiler,
  plan: Plan,
  path: string,
  isLinked: boolean,
): Promise<Made> {
  const files = plan.code.files.filter((file) => !HEADER.test(file));
  const objects = await compiler.compile(files, OPTIMISED);
  const symbols = await Promise.all(objects.map((object) => symbolsOf(compiler, object)));
  const defined = new Set(symbols.flatMap((each) => each.defined));
  const { text, object, lacks, copied } = await writeGlue(compiler, path, plan, defined);
  const lacking = [...plan.needed, ...plan.inits].find((each) => lacks.has(each));
  if (lacking)
    throw new Error(`the glue cannot take ${lacking.name}, since ${lacks.get(lacking) ?? ''}`);
  const copies = `${path} repeats these as this machine reads them: ${listed(copied)}. If an #if changes one elsewhere, write the glue again there`;
  const remarks = copied.length > 0 ? [copies] : [];
  if (plan.inits.length > 0)
    remarks.push(`link ${path} last, so that --init follows your own constructors`);
  if (isLinked) {
    const wrapping = await compiler.compile(files, AS_LIBRARY);
    return {
      library: await linkLibrary(compiler, [...wrapping, object], {}),
      glue: text,
      lacks,
      remarks,
    };
  }
  const missing = await linkLibrary(compiler, [...objects, object], {}).then(
    () => [],
    missingSymbols,
  );
  if (missing.length > 0)
    remarks.push(`your build must supply what these files do not define: ${listed(missing)}`);
  return { glue: text, lacks, remarks };
}

/** The list of functions that were left out is cut short, so those that an app may want come first. */
function interestOf({ isInternal, source, needsSize }: Defined): number {
  return (isInternal ? 0 : 4) + (source?.definition.isStatic ? 0 : 2) + (needsSize ? 1 : 0);
}

export async function buildPlain(
  compiler: Compiler,
  files: readonly string[],
  options: PlainOptions & Outputs,
): Promise<Built> {
  const { size, init, glue, output } = options;
  const [code, getsLoop] = await Promise.all([
    readPlainCode(compiler, files, { sizes: size, inits: init }),
    vectorLoopTest(compiler, glue === undefined ? files : []),
  ]);
  const inits = [...new Set(init.map((name) => initNamed(code.defined, name)))];
  const chosen = await chooseFunctions(compiler, code.defined, inits, options);
  const plan = {
    code,
    functions: inOrder(chosen.functions),
    inits,
    needed: chosen.named,
    getsLoop,
  };
  const [made] = await Promise.all([
    glue === undefined
      ? linkWhatCan(compiler, plan)
      : glueWhatCan(compiler, plan, glue, output !== undefined),
    compiler.compile(files.filter(isSource), OPTIMISED), // only for its warnings
  ]);

  const functions = usedAmong(plan.functions.filter((each) => !made.lacks.has(each)));
  const leftOut = [
    ...chosen.leftOut,
    ...Array.from(made.lacks, ([each, reason]) => ({ ...each, reason })),
  ].sort((a, b) => interestOf(b) - interestOf(a));
  const list = leftOut.length > 0 ? [`left out: ${withReasons(leftOut, 2)}`] : [];
  if (functions.length === 0) {
    const headline = `${files.join(' ')} has no math_call, and no function to take.`;
    let advice = leftOut[0]?.needsSize || made.lacks.size > 0 ? '' : ` ${LIBRARY_RULE}`;
    if (code.defined.length === 0 && !files.every(isSource))
      advice =
        ' A function is taken only from its definition in a source: a prototype and an object are not enough.';
    throw new Error([headline + advice, ...list].join('\n'));
  }
  const remarks = [
    ...list,
    ...guessNotes(functions, chosen),
    ...unfreedNotes(functions),
    ...threadNotes(code),
    ...unusedSizes(size, functions),
    ...unsetWarnings(code, functions),
    ...(made.remarks ?? []),
  ];
  return {
    ...made,
    declarations: declarationsOf(functions.map(({ signature }) => signature)),
    messages: remarks.map((remark) => `mathtable: ${remark}\n`).join(''),
  };
}
