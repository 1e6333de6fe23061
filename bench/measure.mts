// Timing. Contenders take turns, so that a noisy moment hits them all, and medians are reported.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(root, 'dist/cli/main.js');
/** The command of a built checkout of another commit, to compare with. */
export const BASELINE = process.env.MATHTABLE_BASELINE
  ? resolve(process.env.MATHTABLE_BASELINE, 'dist/cli/main.js')
  : undefined;
export const scratch = mkdtempSync(join(tmpdir(), 'mathtable-bench-'));
process.on('exit', () => {
  rmSync(scratch, { recursive: true, force: true });
});

/** Does its work once, and says how many nanoseconds each unit of it took. */
export type Contender = () => number | Promise<number>;

export function timed(units: number, work: () => unknown): Contender {
  return async () => {
    const began = performance.now();
    await work();
    return ((performance.now() - began) * 1e6) / units;
  };
}

export function repeated(times: number, unitsEach: number, work: () => unknown): Contender {
  return timed(times * unitsEach, () => {
    for (let i = 0; i < times; i++) work();
  });
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export async function race<K extends string>(
  contenders: Record<K, Contender>,
  rounds: number,
  warmUps = 3,
): Promise<Record<K, number>> {
  const entries = Object.entries<Contender>(contenders).map(([name, run]) => {
    return { name, run, times: [] as number[] };
  });
  for (let round = -warmUps; round < rounds; round++) {
    for (const { run, times } of entries) {
      const time = await run();
      if (round >= 0) times.push(time);
    }
  }
  const medians = entries.map(({ name, times }) => [name, median(times)]);
  return Object.fromEntries(medians) as Record<K, number>;
}

export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function ns(value: number): string {
  return `${figure(value)} ns`;
}

export function table(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n\n| ${columns.join(' | ')} |\n|${' --- |'.repeat(columns.length)}`);
}

export function row(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function ratio(value: number): string {
  return `${figure(value)}×`;
}

export function isInstalled(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

export function sharedLibrary(name: string, source: string, ...flags: string[]): string {
  const path = join(scratch, name);
  const loose = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  const tuned = ['-O3', '-fPIC', '-fno-semantic-interposition', '-shared'];
  execFileSync('cc', [...tuned, ...loose, join(root, source), ...flags, '-o', path]);
  return path;
}

/** A library from `mathtable build`. */
export function built(name: string, source: string, ...flags: string[]): string {
  const path = join(scratch, name);
  execFileSync(process.execPath, [CLI, 'build', join(root, source), ...flags, '-o', path]);
  return path;
}

/** Runs a program with its output in a file. */
export function runTo(output: string, program: string, args: string[], NODE_OPTIONS = ''): void {
  const file = openSync(join(scratch, output), 'w');
  const env = { ...process.env, NODE_OPTIONS };
  execFileSync(program, args, { stdio: ['ignore', file, 'inherit'], env });
  closeSync(file);
}

/** The time of one command, and the peak memory of the largest Node process in it. */
export function footprint(...args: string[]): { seconds: number; megabytes: number } {
  const [hook, log] = [join(scratch, 'peak.cjs'), join(scratch, 'peak.log')];
  // Not maxRSS, which a Linux process inherits from its parent.
  const peak = `process.platform === 'linux'
    ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]
    : process.resourceUsage().maxRSS`;
  const append = `fs.appendFileSync(${JSON.stringify(log)}, (${peak}) + ' ')`;
  writeFileSync(hook, `const fs = require('fs'); process.on('exit', () => ${append})`);
  writeFileSync(log, '');
  const began = performance.now();
  runTo('output', process.execPath, [CLI, ...args], `--require ${JSON.stringify(hook)}`);
  const seconds = (performance.now() - began) / 1000;
  const kilobytes = Math.max(...readFileSync(log, 'utf8').split(' ').map(Number));
  return { seconds, megabytes: kilobytes / 1024 };
}

/** Compares a command with one that has much more work. */
export function growth(what: string, small: string[], large: string[]): void {
  const runs = [0, 1, 2].map(() => [footprint(...small), footprint(...large)] as const);
  table(what, 'Measure', 'Smaller', 'Larger', 'Ratio');
  for (const key of ['seconds', 'megabytes'] as const) {
    const once = median(runs.map(([first]) => first[key]));
    const grown = median(runs.map(([, second]) => second[key]));
    row(key, figure(once), figure(grown), ratio(grown / once));
  }
}
