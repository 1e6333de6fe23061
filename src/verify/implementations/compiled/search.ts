// Searches compiled code for cases: by the comparisons that it makes, with native/verify/search, and by
// the constants in its text.
import { closeSync, openSync, readFileSync } from 'node:fs';
import type { Compiler } from '../../../toolchain/compiler';
import { isCSource, RUST_SOURCE } from '../../../toolchain/inputs';
import { onToolFailure } from '../../../toolchain/tools';
import type { Findings, SearchGoal } from '../../cases/search';
import type { Case } from '../../functions/call';
import { withEqualLengths } from '../../functions/func';
import type { Func, Operand } from '../../functions/func';
import { BOUNDARIES, EXTREMES } from '../../values/corners';
import type { Context, Implementation } from '../implementation';
import { searchText } from '../sources';
import type { Builds } from './builds';
import { harnessFor } from './harness';

/** As in native/verify/search/operands.h. */
const MOST_ARRAY_BYTES = 4096;

const LEAST_SEARCH_MS = 10_000;
const WHY = 'found by following the comparisons in the code';

/** Without sanitizers, whose own comparisons are of addresses, and would differ from run to run. */
const NEEDS = [
  '-O0',
  '-fno-sanitize=all',
  '-fsanitize-coverage=trace-pc,trace-cmp',
  '-fwrapv',
  '-fno-builtin-memcmp',
];

export function searchObject(compiler: Compiler): Promise<string> {
  return compiler.compileOwn('verify/search/schedule.c', ['-O2']);
}

/** Undefined if the compiler cannot trace comparisons. */
export async function searchLibrary(builds: Builds): Promise<string | undefined> {
  const recipe = { defaults: ['-w'], needs: NEEDS, ours: searchObject(builds.compiler) };
  const unlessBuilt = onToolFailure(() => undefined);
  // C's `inline` has no definition unless it is inlined.
  return (
    (await builds.make(recipe).catch(unlessBuilt)) ??
    builds.make({ ...recipe, needs: [...NEEDS, '-O1'] }).catch(unlessBuilt)
  );
}

/** The bits of an element, and the least and the greatest length. */
function kindOf({ domain }: Operand): number[] {
  const { type, lengths, isText } = domain.extent;
  return [isText ? 8 : type.bits, lengths?.least ?? -1, lengths?.most ?? -1];
}

function isSearchable({ operands }: Func): boolean {
  return operands
    .map(kindOf)
    .every(([bits = 0, least = 0]) => (Math.max(8, bits) * least) / 8 <= MOST_ARRAY_BYTES);
}

/** A search that was stopped may leave half a call at the end. */
function* callsIn(bytes: Buffer, funcs: readonly Func[]): Generator<Case> {
  // One id may be searched with several numbers of operands, while its own is not known.
  const byShape = new Map(funcs.map((func) => [`${func.id} ${func.operands.length}`, func]));
  let at = 0;
  const next = (length: number): Buffer => bytes.subarray(at, (at += length));
  const nextInt = (): number => (at + 4 <= bytes.length ? next(4).readUInt32LE() : next(4).length);
  for (let func; at < bytes.length && (func = byShape.get(`${nextInt()} ${nextInt()}`));) {
    const parts = func.operands.map(() => next(nextInt()));
    if (at > bytes.length) return;
    const args = func.operands.map((each, k) => each.domain.fromBytes(parts[k] as Buffer));
    yield { func: func.id, args: withEqualLengths(func, args), why: WHY };
  }
}

/** `name` is that of the sources. */
async function searchComparisons(
  name: string,
  builds: Builds,
  library: string | undefined,
  { funcs, seed }: SearchGoal,
  { workspace, timeoutMs }: Context,
): Promise<Findings> {
  if (!library) {
    const why = 'it does not build with -fsanitize-coverage';
    return { note: `the comparisons in ${name} were not searched: ${why}` };
  }
  const boundaries = [...new Set([...EXTREMES, ...BOUNDARIES])];
  const functions = funcs
    .filter(isSearchable)
    .flatMap(({ id, operands, fixedColumns }) => [
      ...[id, operands.length, ...operands.flatMap(kindOf)],
      ...[fixedColumns.length, ...fixedColumns],
    ]);
  const words = [seed, boundaries.length, ...boundaries, ...functions];
  const { file, args, env } = (await harnessFor(builds, library))('s', ...words.map(String));
  const path = workspace.path('found');
  const found = openSync(path, 'w');
  const child = workspace.spawn(file, args, {
    env,
    stdio: ['ignore', 'ignore', 'ignore', found, found, found], // the syscall filter keeps all three for us
  });
  closeSync(found);
  await workspace.waitFor(child, Math.max(timeoutMs, LEAST_SEARCH_MS) * funcs.length);
  const cases = callsIn(readFileSync(path), funcs);
  const left = funcs.filter((func) => !isSearchable(func)).map((func) => func.name);
  const without = left.length > 0 ? `, but for ${left.join(', ')}, whose arrays are too long` : '';
  const early = child.exitCode === 0 ? '' : ', but the search ended early, in a crash or a hang';
  return { cases, note: `searched with the comparisons in ${name}${without}${early}` };
}

/** `library` gives what `searchLibrary` has made. */
export function searcher(
  builds: Builds,
  library: () => Promise<string | undefined>,
  context: Context,
): Implementation['search'] {
  const { named, source } = builds.project;
  const sources = named.filter(isCSource);
  const rust = named.filter((file) => RUST_SOURCE.test(file));
  const opaque = named.filter((file) => !sources.includes(file) && !rust.includes(file)).join(' ');
  return async (goal) => [
    ...(sources.length > 0
      ? [await searchComparisons(sources.join(' '), builds, await library(), goal, context)]
      : []),
    ...searchText(sources, source),
    ...searchText(rust, source),
    ...(opaque ? [{ note: `no search for rare faults in ${opaque}, for lack of source` }] : []),
  ];
}
