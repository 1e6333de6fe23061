// Gives functions a loop for batches, as native/toolchain/vector_loop.h describes it. Only those get one
// whose results vector instructions cannot change.
import { readFileSync } from 'node:fs';
import { vectorLoopName } from '../../addon/signatures';
import { hasBatch } from '../../core/signature';
import { readAssembly } from '../assembly';
import { AS_LIBRARY, BUILD_VARIABLES, flagsIn } from '../compiler';
import type { Compiler } from '../compiler';
import { definitionsIn } from '../definitions';
import { callText, linkage, typeOf } from '../entries';
import type { Callee } from '../entries';
import { addressText, READABLE_ASSEMBLY } from '../probe';
import { withoutRefused } from '../refused';
import { onToolFailure } from '../tools';
import { extended, readUnits } from '../unit';
import type { Unit } from '../unit';

/** As in native/toolchain/vector_loop.h. */
const MOST_COLUMNS = 8;

/** Where C leaves a result open, the two kinds of instruction may differ: `1 << 33` is 2, but 0 in a vector. */
const MARK_OPEN_RESULTS = [
  '-fsanitize=shift-exponent,float-cast-overflow,builtin',
  // `signbit` may give any number but 0, so it becomes a conversion, which UBSan checks.
  ...['', 'f', 'l'].map((type) => `-D__builtin_signbit${type}(x)=((int)(x))`),
  // Of 0 and -0, these may give either.
  ...['fmin', 'fminf', 'fmax', 'fmaxf'].map((name) => `-fno-builtin-${name}`),
];

/** UBSan must put a call into this function. If it does not, its silence on the user's proves nothing. */
const CANARY = `static int mathtable_canary(int mathtable_by) { return 1 << mathtable_by; }
int (*mathtable_address_canary)(int) = mathtable_canary;`;

/** Flags and pragmas that let the compiler round floats another way, or that hide a check. */
const LOOSE_FLAG =
  /^-(Ofast|mrecip|mfpmath|f.*(-math$|fp-|zeros|approx|veclib|sanitize|denormal|excess))/;
const LOOSE_PRAGMA =
  /^ *#pragma .*(optimize|\bfp\b|float_control|FP_CONTRACT)|optimize_* ?\(|no_sanitize/m;

/** A loop inlines all that its function calls, so a longer chain could take for ever to compile. */
const DEEPEST_CALLS = 2;

/** The names of the functions that, optimised and under UBSan, reach no check, variable or other file. */
async function selfContainedIn(compiler: Compiler, unit: Unit): Promise<string[]> {
  if (unit.hasTargets || LOOSE_PRAGMA.test(unit.preprocessed)) return [];
  const callable = definitionsIn(unit.tokens, unit.isCpp).filter(({ reason }) => !reason);
  const path = compiler.workspace.path('unit.s');
  const inOnePiece = await compiler.supported('-fno-reorder-blocks-and-partition');
  const needs = [...MARK_OPEN_RESULTS, ...inOnePiece, ...READABLE_ASSEMBLY, '-o', path];
  const [names] = await withoutRefused(callable, async (kept) => {
    const lines = [CANARY, ...kept.map((each, i) => addressText(each, i, unit.isCpp))];
    const words = kept.flatMap(({ name }) => name.split('::'));
    await compiler.onSource(extended(compiler, unit, words, lines), AS_LIBRARY, needs);
    return kept.map(({ name }) => name);
  });
  const text = readFileSync(path, 'utf8');
  const { symbols } = readAssembly(text, await compiler.symbolPrefix(), unit.preprocessed);
  function isSelfContained(symbol: string, callsLeft: number): boolean {
    const { kind = 'variable', uses = [] } = symbols.get(symbol) ?? {};
    if (kind === 'variable' || callsLeft < 0) return false;
    return [...uses].every((each) => each === symbol || isSelfContained(each, callsLeft - 1));
  }
  const hasNoChecks = (which: number | 'canary'): boolean => {
    const [symbol = ''] = symbols.get(`mathtable_address_${which}`)?.uses ?? [];
    return isSelfContained(symbol, DEEPEST_CALLS);
  };
  return hasNoChecks('canary') ? [] : names.filter((_, i) => hasNoChecks(i));
}

/** Resolves to a test of whether a function of these files is to get a loop. */
export async function vectorLoopTest(
  compiler: Compiler,
  files: readonly string[],
): Promise<(callee: Callee) => boolean> {
  const isLoose = BUILD_VARIABLES.flatMap(flagsIn).some((flag) => LOOSE_FLAG.test(flag));
  const byFile = new Map<string, Set<string>>();
  for (const unit of isLoose ? [] : await readUnits(compiler, files))
    byFile.set(
      unit.file,
      new Set(await selfContainedIn(compiler, unit).catch(onToolFailure(() => []))),
    );
  return ({ signature, source }) =>
    hasBatch(signature) &&
    signature.operands.length <= MOST_COLUMNS &&
    byFile.get(source?.unit.file ?? '')?.has(source?.definition.name ?? '') === true;
}

export function withVectorLoop(callee: Callee): Callee {
  const { operands, result } = callee.signature;
  const cells = operands.map(
    ({ type }, k) => `((const ${typeOf(type)} *)mathtable_${k})[mathtable_at]`,
  );
  const vectorLoop = `${linkage(callee)}MATHTABLE_VECTOR_CODE MATHTABLE_VECTOR_LOOP(${vectorLoopName(callee.id)}) {
  mathtable_size_t mathtable_at = 0;
  for (; mathtable_at < mathtable_groups * MATHTABLE_GROUP_ROWS; mathtable_at++)
    ((${typeOf(result)} *)mathtable_out)[mathtable_at] = (${typeOf(result)})${callText(callee, cells)};
}`;
  return { ...callee, vectorLoop, signature: { ...callee.signature, hasVectorLoop: true } };
}
