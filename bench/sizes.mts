// How the time and the memory of a default `verify` grow with `--size`. It reads /proc, so it needs Linux.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { CLI, figure, ratio, row, scratch, table } from './measure.mts';

const SIZES = [1e4, 1e5, 1e6, 2 ** 24];
const SAMPLE_EVERY_MS = 50;

const [source, port, hook, log] = ['image.c', 'image.mjs', 'stall.cjs', 'stall.log'].map((name) =>
  join(scratch, name),
) as [string, string, string, string];
writeFileSync(
  source,
  'void invert(unsigned char *image) { for (int i = 0; i < SIZE; i++) image[i] ^= 255; }\n',
);
writeFileSync(
  port,
  'export function invert(image) { for (let i = 0; i < image.length; i++) image[i] ^= 255; }\n',
);
// A signal waits for as long as the event loop is held up.
writeFileSync(
  hook,
  `const delays = require('perf_hooks').monitorEventLoopDelay();
  delays.enable();
  process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(log)}, String(delays.max / 1e9)));`,
);

/** Of a process and all that it has started. */
function megabytesOf(pid: string): number {
  try {
    const own = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return [...children].reduce((sum, child) => sum + megabytesOf(child), Number(own) / 1024);
  } catch {
    return 0; // it has just ended
  }
}

if (process.platform === 'linux') {
  table(
    'A default `verify` of a function that inverts an array of bytes',
    ...['`--size`', 'Results', 'Time', 'Peak memory', 'Memory an element, beside the first'],
    'Longest wait for a signal',
  );
  let first: number | undefined;
  for (const size of SIZES) {
    const flags = ['--against', source, `-DSIZE=${size}`, '--size', `image=${size}`, '--json'];
    const began = performance.now();
    const child = spawn(process.execPath, ['--require', hook, CLI, 'verify', port, ...flags], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let peak = 0;
    const sampler = setInterval(() => {
      peak = Math.max(peak, megabytesOf(String(child.pid)));
    }, SAMPLE_EVERY_MS);
    const [output] = await Promise.all([text(child.stdout), once(child, 'exit')]);
    clearInterval(sampler);
    assert.equal(child.exitCode, 0);
    const { functions } = JSON.parse(output) as { functions: [{ compared: number }] };
    first ??= peak / size;
    row(
      size.toLocaleString('en-US'),
      figure(functions[0].compared),
      `${figure((performance.now() - began) / 1000)} s`,
      `${figure(peak)} MB`,
      ratio(peak / size / first),
      `${figure(Number(readFileSync(log, 'utf8')))} s`,
    );
  }
}
