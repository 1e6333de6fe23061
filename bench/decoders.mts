// Plants one-token faults in copies of three decoders, and counts those that each contender exposes.
// `verify` runs once for each decoder, on a right port that records its calls. Those are replayed on each fault.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLES } from './decoders/samples.mts';
import { CLI, figure, isInstalled, root, row, scratch, table } from './measure.mts';

/** Of all the faults that could be planted, every so many are, so that the benchmark takes minutes. */
const STRIDE = 4;

const SWAPS: Partial<Record<string, string>> = {
  ...{ '<': '<=', '<=': '<', '>': '>=', '>=': '>', '==': '!=', '!=': '==', '&&': '||', '||': '&&' },
  ...{
    '+': '-',
    '-': '+',
    '<<': '>>',
    '>>': '<<',
    '|': '&',
    '+=': '-=',
    '-=': '+=',
    '|=': '&=',
    '%': '/',
  },
};
const TOKEN = /\/\*[^]*?\*\/|#.*|".*?"|'.*?'+|[A-Za-z_]\w*|\d+|[-+<>=!&|%]+/g;

/** Each copy has one operator swapped, or one number off by one. */
function* faultyCopies(source: string): Generator<{ place: string; text: string }> {
  for (const { 0: token, index } of source.matchAll(TOKEN)) {
    const others = /^\d/.test(token)
      ? [1, -1].map((step) => `(${Number(token) + step})`)
      : [SWAPS[token] ?? []].flat();
    const line = source.slice(0, index).split('\n').length;
    for (const other of others)
      yield {
        place: `${line}: ${token} to ${other}`,
        text: source.slice(0, index) + other + source.slice(index + token.length),
      };
  }
}

function folderOf(files: readonly Buffer[]): string {
  const folder = mkdtempSync(join(scratch, 'samples-'));
  for (const [i, bytes] of files.entries()) writeFileSync(join(folder, String(i)), bytes);
  return folder;
}

/** Returns the file of a run's calls, and its seconds. */
function recordCalls(original: string, flags: string[]): { calls: string; seconds: number } {
  const folder = mkdtempSync(join(scratch, 'port-'));
  const [calls, library, port] = ['calls', 'right.so', 'port.cjs'].map((name) =>
    join(folder, name),
  ) as [string, string, string];
  execFileSync(process.execPath, [CLI, 'build', original, '--func', 'decode', '-o', library], {
    stdio: 'ignore',
  });
  writeFileSync(
    port,
    `const fs = require('node:fs'), file = fs.openSync(process.env.CALLS, 'a');
    const { decode } = require(process.env.PACKAGE).loadFunctions(process.env.LIBRARY);
    exports.decode = (input, out) => (fs.writevSync(file, [Uint32Array.of(input.length, out.length), input]), decode(input, out));`,
  );
  const began = performance.now();
  const all = [
    port,
    '--against',
    original,
    '--ok',
    '0..',
    '--written',
    'out',
    '--sweep',
    '100000',
    ...flags,
  ];
  const { status, stdout } = spawnSync(process.execPath, [CLI, 'verify', ...all], {
    env: { ...process.env, CALLS: calls, PACKAGE: root, LIBRARY: library },
    encoding: 'utf8',
  });
  assert(status !== 1 && stdout.includes(' cases'), `verify failed a right port:\n${stdout}`);
  return { calls, seconds: (performance.now() - began) / 1000 };
}

const compiles = (...args: string[]): boolean =>
  spawnSync('clang', ['-O1', '-w', '-fsanitize=fuzzer,address', ...args], { cwd: scratch })
    .status === 0;

/** A crash or a hang counts, as it does in `verify`. */
const exposes = (args: string[], env: NodeJS.ProcessEnv = {}): boolean =>
  spawnSync(join(scratch, 'compare'), args, {
    cwd: scratch,
    env: { ...process.env, ASAN_OPTIONS: 'symbolize=0', ...env },
    stdio: 'ignore',
  }).status !== 0;

function measure(name: string, samples: readonly Buffer[]): number[] {
  const original = join(root, `bench/decoders/${name}.c`);
  const source = readFileSync(original, 'utf8');
  const [ours, without] = [
    recordCalls(original, ['--samples', folderOf(samples)]),
    recordCalls(original, []),
  ];
  assert(
    compiles('-c', original, '-o', 'original.o') &&
      compiles('-c', join(root, 'bench/decoders/compare.c')),
  );
  const withRoom = samples.map((each) => Buffer.concat([Buffer.of(0x20, 0), each]));
  const fuzzing = [
    '-use_value_profile=1',
    '-seed=1',
    '-timeout=2',
    `-max_total_time=${Math.ceil(ours.seconds)}`,
  ];

  function contenders(text: string): boolean[] | undefined {
    writeFileSync(join(scratch, 'faulty.c'), text);
    if (!compiles('-Ddecode=faulty_decode', 'faulty.c', 'original.o', 'compare.o', '-o', 'compare'))
      return undefined;
    return [
      exposes([], { CALLS: ours.calls }),
      exposes([...fuzzing, folderOf(withRoom)]),
      exposes([], { CALLS: without.calls }),
    ];
  }
  assert.deepEqual(contenders(source), [false, false, false], 'a contender failed the right copy');
  const faults = [...faultyCopies(source)].filter((_, i) => i % STRIDE === 0);
  const results = faults.flatMap(({ place, text }) => {
    const found = contenders(text);
    if (found?.includes(true) && !found[0]) missed.push(`${name}.c:${place}`);
    return found ? [found] : [];
  });
  const tests = [
    () => true,
    (found: boolean[]) => found.includes(true),
    ...[0, 1, 2].map((k) => (found: boolean[]) => found[k]),
  ];
  const counts = tests.map((test) => results.filter(test).length);
  row(`\`${name}.c\``, ...counts.map(String), `${figure(ours.seconds)} s`);
  return counts;
}

const missed: string[] = [];
if (isInstalled('clang', '--version')) {
  table(
    'Faults in decoders',
    'Decoder',
    'Planted',
    'Exposed by any',
    '`verify`',
    'libFuzzer',
    '`verify` without samples',
    'Time for each',
  );
  const all = Object.entries(SAMPLES).map(([name, samples]) => measure(name, samples));
  row(
    'all',
    ...[0, 1, 2, 3, 4].map((k) => String(all.reduce((sum, counts) => sum + (counts[k] ?? 0), 0))),
    '',
  );
  console.log(`\nOnly another contender exposed: ${missed.join('; ') || 'none'}.`);
} else {
  console.log('\nclang is not installed, so the decoders were not measured.');
}
