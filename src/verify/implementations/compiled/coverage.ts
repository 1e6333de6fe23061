// Measures which lines calls run, with `--coverage` and the compiler's own gcov.
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Compiler } from '../../../toolchain/compiler';
import { mentions } from '../../../toolchain/inputs';
import { findTool, runTool } from '../../../toolchain/tools';
import type { Tool } from '../../../toolchain/tools';
import type { Func } from '../../functions/func';
import { Host } from '../hosts/host';
import type { Context, LineCounts, Meter } from '../implementation';
import type { Builds, Recipe } from './builds';
import { harnessFor } from './harness';

const NEEDS = ['-O0', '-fno-sanitize=all', '--coverage'];

/** A count, or marks for none, and then the line's number. gcc and clang print the same. */
const COUNTED_LINE = /^ *(?:(\d+)\*?|[#=]{5}): *(\d+):/;

const isClangCompiler = async (compiler: Compiler): Promise<boolean> =>
  (await compiler.ask('--version')).includes('clang');

async function findGcov(compiler: Compiler): Promise<Tool> {
  const isClang = await isClangCompiler(compiler);
  const name = isClang ? 'llvm-cov' : 'gcov';
  // Its version must be the compiler's.
  const [major = ''] = (await compiler.ask('-dumpversion')).split('.');
  const usual = [`${name}-${major}`, await compiler.ask(`-print-prog-name=${name}`), name];
  const install = isClang ? 'llvm, which has llvm-cov' : 'gcov, which comes with gcc';
  const tool = findTool('the coverage tool', 'GCOV', usual, install);
  const [file, ...args] = tool.command;
  return basename(file).includes('llvm-cov') && args.length === 0
    ? { ...tool, command: [file, 'gcov'] }
    : tool;
}

function countsIn(report: string): LineCounts {
  const counts = new Map<string, number>();
  let path = '';
  for (const line of report.split(/\r?\n/)) {
    const source = /^ *-: *0:Source:(.*)/.exec(line)?.[1];
    if (source !== undefined) path = resolve(source);
    // A line comes again for each file that includes it, and for each instance of a template.
    const [, count = 0, number] = COUNTED_LINE.exec(line) ?? [];
    const place = `${path}:${number ?? ''}`;
    if (number) counts.set(place, Math.max(counts.get(place) ?? 0, Number(count)));
  }
  return counts;
}

export function lineMeter(builds: Builds, funcs: readonly Func[], context: Context): Meter {
  const [{ compiler }, { workspace }] = [builds, context];
  const recipe: Recipe = { defaults: ['-w', '-fwrapv'], needs: NEEDS, link: ['--coverage'] };
  const lines = new Map(funcs.map((func) => [func, [...(func.lines?.() ?? [])]]));

  // What one function ran must not count for another, so those that share a line get folders of their own.
  const owners = new Map<string, number>();
  for (const line of [...lines.values()].flat()) owners.set(line, (owners.get(line) ?? 0) + 1);
  const [current, common] = [workspace.path('counts'), workspace.path('counts')];
  const isShared = (line: string): boolean => owners.get(line) !== 1;
  const folders = new Map<number, string>();
  for (const [{ id }, own] of lines)
    folders.set(id, own.some(isShared) ? workspace.path('counts') : common);
  for (const folder of new Set([common, ...folders.values()])) mkdirSync(folder);

  async function start(): Promise<Host> {
    const ours = compiler.compileOwn('verify/line_counts.c', []);
    const command = (await harnessFor(builds, await builds.make({ ...recipe, ours })))('cg');
    const env = { ...command.env, GCOV_PREFIX: current, GCOV_PREFIX_STRIP: '999' };
    return new Host(context, { ...command, env }, { work: 'sweep' }).start();
  }
  // A failure here, or a tool's below, costs the coverage and not the verdict.
  const starting = start();
  const started = starting.catch(() => undefined);
  const gcov = findGcov(compiler);

  async function read(folder: string): Promise<LineCounts> {
    const files = readdirSync(folder).map((name) => join(folder, name));
    for (const object of await builds.objects(recipe)) {
      const notes = object.replace(/\.o$/, '.gcno');
      if (notes !== object && existsSync(notes)) copyFileSync(notes, join(folder, basename(notes)));
    }
    if (files.length === 0) return new Map();
    return countsIn((await runTool(workspace, await gcov, ['-t', ...files])).output);
  }

  async function finish(onDoubt: (doubt: string) => void): Promise<Map<Func, LineCounts>> {
    (await starting).end();
    // clang works counts out from each other, as if every call returned.
    const jumps = (await builds.objects(recipe)).some((each) =>
      mentions(each, 'longjmp', '__cxa_throw'),
    );
    if (jumps && (await isClangCompiler(compiler)))
      onDoubt(
        'with clang, lines that a longjmp or an exception skips may count as run. gcc counts them rightly',
      );
    const [all, inCommon] = [new Map<Func, LineCounts>(), await read(common)];
    for (const [func, own] of lines) {
      const folder = folders.get(func.id) ?? common;
      const counts = folder === common ? inCommon : await read(folder);
      const counted = own.filter((line) => counts.has(line));
      all.set(func, new Map(counted.map((line) => [line, counts.get(line) ?? 0])));
    }
    return all;
  }

  return {
    add: async (calls) => {
      const [host, folder] = [await started, folders.get(calls.id)];
      if (!host || !folder) return;
      renameSync(folder, current);
      await host.run(calls, 'bulk', true);
      renameSync(current, folder);
    },
    restart: async () => (await started)?.end(),
    finish: (onDoubt) =>
      finish(onDoubt).catch((error: unknown) => (error as Error).message.slice(0, 300)),
  };
}
