// Runs the search of native/verify/search on C and C++ sources, and reads the calls that it finds.
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { ToolFailure } from '../../../toolchain/tools';
import type { Case } from '../../cases/calls';
import type { Leads, SearchGoal } from '../../cases/literals';
import { fitted } from '../../functions/func';
import type { Func } from '../../functions/func';
import { BOUNDARIES, EXTREMES } from '../../functions/values';
import type { Context } from '../implementation';
import type { Builds, Library } from './builds';
import { harnessFor } from './harness';

const CALL_INTS = 6;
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

/** All in one run of the compiler, which takes half as long as one for each. */
const PARTS = ['trace', 'corpus', 'values', 'solver'].flatMap((name) => [
  '-include',
  `verify/search/${name}.c`,
]);

/** Undefined if the compiler cannot trace comparisons. */
export async function searchLibrary(builds: Builds): Promise<Library | undefined> {
  const object = builds.compiler.compileOwn('verify/search/schedule.c', ['-O1', ...PARTS]);
  const recipe = { defaults: ['-w'], needs: NEEDS, main: { object, entry: 'mathtable_search' } };
  const unlessBuilt = (error: unknown): undefined => {
    if (!(error instanceof ToolFailure)) throw error;
    return undefined;
  };
  // C's `inline` has no definition unless it is inlined.
  return (
    (await builds.make(recipe, false).catch(unlessBuilt)) ??
    builds.make({ ...recipe, needs: [...NEEDS, '-O1'] }, false).catch(unlessBuilt)
  );
}

function* callsIn(bytes: Buffer, funcs: readonly Func[]): Generator<Case> {
  const seen = new Set<string>();
  const ints = new Int32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2);
  for (let at = 0; at + CALL_INTS <= ints.length; at += CALL_INTS) {
    const [func = 0, arity] = [ints[at], ints[at + 1]];
    const found = funcs.find(({ id, operands }) => id === func && operands.length === arity);
    const args = found?.operands.map((operand, k) => fitted(operand, ints[at + 2 + k] as number));
    if (args && seen.size < seen.add(`${func} ${args.join()}`).size) yield { func, args, why: WHY };
  }
}

/** `name` is that of the sources. */
export async function comparisonLeads(
  name: string,
  builds: Builds,
  library: Library | undefined,
  { funcs, seed }: SearchGoal,
  { workspace, timeoutMs }: Context,
): Promise<Leads> {
  if (!library) {
    const why = 'it does not build with -fsanitize-coverage';
    return { cases: [], note: `the comparisons in ${name} were not searched: ${why}` };
  }
  const words = [
    seed,
    funcs.length,
    ...funcs.flatMap(({ id, operands }) => [id, operands.length]),
    ...new Set([...EXTREMES, ...BOUNDARIES]),
  ];
  const { file, args, env } = (await harnessFor(builds, library))('s', ...words.map(String));
  const path = workspace.path('found');
  const found = openSync(path, 'w');
  const child = workspace.spawn(file, args, {
    env,
    stdio: ['ignore', 'ignore', 'ignore', 'ignore', found],
  });
  closeSync(found);
  const timer = setTimeout(
    () => {
      workspace.kill(child);
    },
    Math.min(Math.max(timeoutMs, LEAST_SEARCH_MS) * funcs.length, 2 ** 31 - 1),
  );
  await once(child, 'exit').finally(() => {
    clearTimeout(timer);
  });
  const cases = [...callsIn(readFileSync(path), funcs)];
  const early = child.exitCode === 0 ? '' : ', but the search ended early, in a crash or a hang';
  return { cases, note: `searched with the comparisons in ${name}${early}` };
}
