// The search for rare faults, beside libFuzzer with value profiles. Times include compiling.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { CLI, figure, isInstalled, median, root, row, scratch, table } from './measure.mts';

const FAULTS = Array.from({ length: 31 }, (_, i) => i + 1);
const PORT = join(root, 'test/verify/ports/rare.c');
const FUZZER_CALLS = 5_000_000;

function ours(fault: number): boolean {
  const env = { ...process.env, CC: 'clang' };
  return (
    spawnSync(process.execPath, [CLI, 'verify', PORT, `-DFAULT=${fault}`], { env }).status === 1
  );
}

function clang(...args: string[]): void {
  execFileSync('clang', ['-O1', `-I${join(root, 'native')}`, ...args], { cwd: scratch });
}

function libFuzzer(fault: number): boolean {
  clang(
    '-fsanitize=fuzzer',
    `-DFAULT=${fault}`,
    PORT,
    join(root, 'bench/fuzz.c'),
    'reference.o',
    '-o',
    'fuzz',
  );
  const flags = [
    '-use_value_profile=1',
    '-seed=1',
    '-max_len=17',
    '-len_control=0',
    `-runs=${FUZZER_CALLS}`,
  ];
  return spawnSync(join(scratch, 'fuzz'), flags, { cwd: scratch, stdio: 'ignore' }).status !== 0;
}

if (isInstalled('clang', '--version')) {
  clang('-c', '-Dmath_call=reference', join(root, 'native/mathtable.c'), '-o', 'reference.o');
  table('Rare faults', 'Search', 'Found', 'Median time to find', 'All the ports', 'A correct port');
  for (const [name, finds] of [
    ['`verify`', ours],
    ['libFuzzer', libFuzzer],
  ] as const) {
    const [correct, ...runs] = [0, ...FAULTS].map((fault) => {
      const began = performance.now();
      return { found: finds(fault), seconds: (performance.now() - began) / 1000 };
    });
    if (!correct || correct.found) throw new Error(`${name} failed the correct port`);
    const found = runs.filter((run) => run.found).map((run) => run.seconds);
    const total = runs.reduce((sum, run) => sum + run.seconds, 0);
    row(
      name,
      `${found.length} of ${runs.length}`,
      ...[median(found), total, correct.seconds].map((s) => `${figure(s)} s`),
    );
  }
} else {
  console.log('\nclang is not installed, so libFuzzer was not measured.');
}
