// Runs native/verify/search.c on C and C++ sources, and reads the calls that it finds.
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import type { Case } from '../../cases/case';
import type { Leads, SearchGoal } from '../../cases/literals';
import { BOUNDARIES, EXTREMES } from '../../cases/values';
import { ToolFailure } from '../process/tools';
import type { Compiler } from './compiler';
import { isSource } from './inputs';
import { buildProgram } from './program';
import type { Recipe } from './program';

const CALL_INTS = 6;
const LEAST_SEARCH_MS = 10_000;
const WHY = 'found by following the comparisons in the code';

/** Without sanitizers, whose own comparisons are of addresses, and would differ from run to run. */
const RECIPE: Recipe = {
  main: ['search.c', '-O1'],
  compile: [
    '-O0',
    '-fno-sanitize=all',
    '-fsanitize-coverage=trace-pc,trace-cmp',
    '-fwrapv',
    '-fno-builtin-memcmp',
  ],
  link: [],
};

function* callsIn(bytes: Buffer): Generator<Case> {
  const seen = new Set<string>();
  const ints = new Int32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2);
  for (let at = 0; at + CALL_INTS <= ints.length; at += CALL_INTS) {
    const [func = 0, argc = 0, ...operands] = ints.subarray(at, at + CALL_INTS);
    const args = operands.slice(0, argc === 2 ? 2 : 4);
    if (seen.size < seen.add(`${func} ${args.join()}`).size) yield { func, args, why: WHY };
  }
}

export async function comparisonLeads(
  compiler: Compiler,
  files: readonly string[],
  { funcs, seed }: SearchGoal,
  timeoutMs: number,
): Promise<Leads> {
  const name = files.filter(isSource).join(' ');
  const program = await buildProgram(compiler, files, RECIPE).catch((error: unknown) => {
    if (!(error instanceof ToolFailure)) throw error;
  });
  if (!program) {
    return {
      cases: [],
      note: `the comparisons in ${name} were not searched: it does not build with -fsanitize-coverage`,
    };
  }
  const { workspace } = compiler;
  const path = workspace.path('found');
  const found = openSync(path, 'w');
  const args = [
    seed,
    funcs.length,
    ...funcs.flatMap(({ id, arity }) => [id, arity]),
    ...new Set([...EXTREMES, ...BOUNDARIES]),
  ];
  const child = workspace.spawn(program.file, args.map(String), {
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
  const cases = [...callsIn(readFileSync(path))];
  const early = child.exitCode === 0 ? '' : ', but the search ended early, in a crash or a hang';
  return { cases, note: `searched with the comparisons in ${name}${early}` };
}
