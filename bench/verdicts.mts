// The time from a command to its verdict. Before each run the port is edited, as a porter would.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { BASELINE, CLI, figure, race, ratio, root, row, scratch } from './measure.mts';
import { table, timed } from './measure.mts';
import type { Contender } from './measure.mts';

const RUNS = [
  ['a replay of `examples/checksum`', 'checksum', '--case', 'checksum 16777216 [255]'],
  ['a default run of `examples/checksum`', 'checksum'],
  ['a default run of `examples/fixed`', 'fixed'],
] as const;

let edits = 0;

/** Both examples have a fault, which each run must find. */
function verdict(cli: string, args: readonly string[], hasCache = true): Contender {
  const [name = '', ...flags] = args;
  const cwd = join(scratch, name);
  cpSync(join(root, 'examples', name), cwd, { recursive: true });
  return timed(1e9, () => {
    appendFileSync(join(cwd, `${name}.ts`), `// edit ${'x'.repeat(++edits)}\n`);
    const XDG_CACHE_HOME = hasCache ? join(scratch, 'cache') : mkdtempSync(join(scratch, 'empty'));
    const command = [cli, 'verify', `${name}.ts`, '--against', `${name}.c`, ...flags];
    const env = { ...process.env, XDG_CACHE_HOME };
    const { status, stdout } = spawnSync(process.execPath, command, { cwd, env, encoding: 'utf8' });
    assert(status === 1 && stdout.includes('FAIL:'), stdout);
  });
}

const beside = BASELINE ? ['The baseline', 'Time against it'] : [];
table('Time to a verdict', 'Run', 'Time', 'With an empty cache', ...beside);
for (const [what, ...args] of RUNS) {
  const { ours, first, baseline } = await race(
    {
      ours: verdict(CLI, args),
      first: verdict(CLI, args, false),
      baseline: BASELINE ? verdict(BASELINE, args) : () => NaN,
    },
    7,
    1,
  );
  const compared = BASELINE ? [`${figure(baseline)} s`, ratio(ours / baseline)] : [];
  row(what, `${figure(ours)} s`, `${figure(first)} s`, ...compared);
}
