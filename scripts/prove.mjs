// `npm run prove`: proves native/mathtable.c against its specification, with Frama-C's WP.
// It takes another copy of native/ as its argument, if that is what should be proved.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fail, quietly, root } from './run.mjs';

const native = resolve(process.argv[2] ?? join(root, 'native'));
const missing = ['frama-c', 'why3', 'z3', 'cvc4'].filter(
  (tool) => spawnSync(tool, ['--version']).error,
);
if (missing.length > 0) {
  fail(
    `the proof needs ${missing.join(', ')}. On Debian: apt-get install frama-c-base why3 z3 cvc4`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'mathtable-proof-'));
process.on('exit', () => {
  rmSync(folder, { recursive: true, force: true });
});
const env = { ...process.env, WHY3CONFIG: join(folder, 'why3.conf') };
quietly('why3 found no provers.', ['why3', 'config', 'detect'], { env });

const output = quietly(
  'Frama-C could not run; its messages are above.',
  [
    ...['frama-c', '-machdep', 'x86_64', 'proof/specification.c'],
    // Makes a goal of every operation that could be undefined, or could change a value as it converts.
    ...['-rte', '-warn-signed-downcast'],
    // WP has no model of a valid function pointer. The `calls` goal proves more: which four it can be.
    '-rte-no-pointer-call',
    ...['-then', '-wp', '-wp-prover', 'z3,cvc4', '-wp-par', String(availableParallelism())],
    ...['-wp-timeout', process.env.PROOF_TIMEOUT ?? '60'],
  ],
  { cwd: native, env: { ...env, PWD: native } },
);

// Frama-C exits with 0 whatever it has proved.
const [, proved, goals] = /Proved goals: +(\d+) \/ (\d+)/.exec(output) ?? [];
if (proved === undefined || proved !== goals || goals === '0') {
  console.error(output.match(/^.*(Failed|Proved goals).*$/gm)?.join('\n') ?? output);
  console.error('mathtable: the proof failed');
  process.exit(1);
}
console.log(`Proved all ${proved} goals for mathtable.c.`);
