// The search for rare faults, beside libFuzzer with value profiles. Times include compiling.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, figure, isInstalled, median, root, row, scratch, table } from './measure.mts';

interface Fault {
  readonly name: string;
  readonly operands: number;
}

const FAULTY = join(root, 'test/verify/ports/rare.c');
const [ORIGINAL, CORRECT] = [join(scratch, 'original.c'), join(scratch, 'correct.c')];
const FUZZER_CALLS = 5_000_000;

const source = readFileSync(FAULTY, 'utf8');
const FAULTS = Array.from(source.matchAll(/^(PAIR|LINE)\((\w+),/gm), ([, shape, name = '']) => ({
  name,
  operands: shape === 'PAIR' ? 2 : 4,
}));

function ours(port: string, { name }: Fault): boolean {
  const args = [CLI, 'verify', port, '--against', ORIGINAL, '--func', name];
  return spawnSync(process.execPath, args, { env: { ...process.env, CC: 'clang' } }).status === 1;
}

function clang(...args: string[]): void {
  execFileSync('clang', ['-O1', ...args], { cwd: scratch });
}

function libFuzzer(port: string, { name, operands }: Fault): boolean {
  const macros = [`-DPORT=${name}`, `-DORIGINAL=right_${name}`, `-DOPERANDS=${operands}`];
  const files = [port, join(root, 'bench/fuzz.c'), 'original.o'];
  clang('-fsanitize=fuzzer', ...macros, ...files, '-o', 'fuzz');
  const flags = [
    '-use_value_profile=1',
    '-seed=1',
    '-max_len=16',
    '-len_control=0',
    `-runs=${FUZZER_CALLS}`,
  ];
  return spawnSync(join(scratch, 'fuzz'), flags, { cwd: scratch, stdio: 'ignore' }).status !== 0;
}

function timed(finds: () => boolean): { found: boolean; seconds: number } {
  const began = performance.now();
  return { found: finds(), seconds: (performance.now() - began) / 1000 };
}

if (isInstalled('clang', '--version')) {
  for (const path of [ORIGINAL, CORRECT]) writeFileSync(path, `#define RIGHT\n${source}`);
  clang('-c', ...FAULTS.map(({ name }) => `-D${name}=right_${name}`), ORIGINAL);
  table('Rare faults', 'Search', 'Found', 'Median time to find', 'All of them', 'A correct port');
  for (const [name, finds] of [
    ['`verify`', ours],
    ['libFuzzer', libFuzzer],
  ] as const) {
    const correct = timed(() => finds(CORRECT, FAULTS[0] as Fault));
    if (correct.found) throw new Error(`${name} failed the correct port`);
    const runs = FAULTS.map((fault) => timed(() => finds(FAULTY, fault)));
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
