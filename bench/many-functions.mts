// How `verify`, `build` and `loadFunctions` grow with the number of functions in a file.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BASELINE, CLI, figure, race, ratio, root, row, scratch, table } from './measure.mts';

const COUNTS = [100, 300, 1000];

interface Cost {
  seconds: number;
  megabytes: number;
}

/** Bodies in C and in JS. Each function has its own constant, so that none can share another's cases. */
const SHAPES: ((k: number) => [c: string, js: string])[] = [
  (k) => [`(a ^ b >> 7) * ${k}u`, `Math.imul(a ^ (b >>> 7), ${k}) >>> 0`],
  (k) => [`a < ${k}u ? a + b : a - b`, `(a < ${k} ? a + b : a - b) >>> 0`],
  (k) => [`(a << 9 | a >> 23) + (b & ${k}u)`, `(((a << 9) | (a >>> 23)) + (b & ${k})) >>> 0`],
  (k) => [`a % ${k}u + b / 3`, `((a % ${k}) + Math.floor(b / 3)) >>> 0`],
];

function generate(count: number): { source: string; port: string; library: string } {
  const [c, js] = [['#include <stdint.h>'], [] as string[]];
  for (let i = 0; i < count; i++) {
    const shape = SHAPES[i % SHAPES.length];
    assert(shape);
    const [inC, inJs] = shape((Math.imul(i + 1, 0x2c1b3c6d) | 1) >>> 0);
    c.push(`uint32_t step${i}(uint32_t a, uint32_t b) { return ${inC}; }`);
    js.push(`export function step${i}(a, b) { return ${inJs}; }`);
  }
  const stem = join(scratch, `steps${count}`);
  writeFileSync(`${stem}.c`, `${c.join('\n')}\n`);
  writeFileSync(`${stem}.mjs`, `${js.join('\n')}\n`);
  return { source: `${stem}.c`, port: `${stem}.mjs`, library: `${stem}.so` };
}

// `footprint` gives the largest Node process. This hook records only the one that is started here.
const [hook, log] = [join(scratch, 'own-peak.cjs'), join(scratch, 'own-peak.log')];
writeFileSync(
  hook,
  `const fs = require('fs');
  // Not maxRSS, which a Linux process inherits from its parent.
  const peak = () => process.platform === 'linux'
    ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]
    : String(process.resourceUsage().maxRSS);
  if (process.ppid === ${process.pid} && require('worker_threads').isMainThread)
    process.on('exit', () => fs.writeFileSync(${JSON.stringify(log)}, peak()));`,
);

/** Runs Node, and throws unless it exits with 0. */
function node(...args: string[]): Cost & { output: string } {
  writeFileSync(log, '');
  const began = performance.now();
  const output = execFileSync(process.execPath, ['--require', hook, ...args], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - began) / 1000;
  const kilobytes = Number(readFileSync(log, 'utf8'));
  assert(kilobytes > 0, 'the peak memory was not recorded');
  return { seconds, megabytes: kilobytes / 1024, output };
}

// Starting Node takes longer than loading, so the call is timed from inside.
const LOAD = `const { loadFunctions } = require(${JSON.stringify(join(root, 'dist/index.js'))});
  const began = performance.now();
  const functions = loadFunctions(process.argv[1]);
  const seconds = (performance.now() - began) / 1000;
  console.log(JSON.stringify({ seconds, loaded: Object.keys(functions).length }));`;

const runs = COUNTS.map((count) => {
  const { source, port, library } = generate(count);

  const verify = node(CLI, 'verify', port, '--against', source, '--json');
  const { functions } = JSON.parse(verify.output) as { functions: { compared: number }[] };
  assert.equal(functions.filter(({ compared }) => compared > 0).length, count);
  const results = functions.reduce((sum, { compared }) => sum + compared, 0);

  const build = node(CLI, 'build', source, '-o', library);

  const { megabytes, output } = node('-e', LOAD, library);
  const { seconds, loaded } = JSON.parse(output) as { seconds: number; loaded: number };
  assert.equal(loaded, count);

  return { count, results, verify, build, loadFunctions: { seconds, megabytes } };
});

const [fewest] = runs;
assert(fewest);
const beside = `a function, beside ${fewest.count}`;
for (const step of ['verify', 'build', 'loadFunctions'] as const) {
  table(
    `\`${step}\` of many functions`,
    'Functions',
    'Time',
    `Time ${beside}`,
    'Peak memory',
    `Memory ${beside}`,
  );
  for (const { count, [step]: cost } of runs) {
    const each = (key: keyof Cost): string =>
      ratio(cost[key] / count / (fewest[step][key] / fewest.count));
    row(
      figure(count),
      `${figure(cost.seconds)} s`,
      each('seconds'),
      `${figure(cost.megabytes)} MB`,
      each('megabytes'),
    );
  }
}

// A default sweep is cut short after ten seconds, so less time can mean less work.
const work = runs.map(({ count, results }) => `${figure(results / count)} with ${figure(count)}`);
console.log(`\nResults that \`verify\` compared for each function: ${work.join('; ')}.`);
console.log('Memory is that of the command itself, without its compilers and other processes.');

if (BASELINE) {
  const { source, library } = generate(Math.max(...COUNTS));
  const building = (cli: string) => () => node(cli, 'build', source, '-o', library).seconds;
  const { ours, baseline } = await race(
    { ours: building(CLI), baseline: building(BASELINE) },
    3,
    0,
  );
  table('`build` of the most functions', 'Time', 'The baseline', 'Time against it');
  row(`${figure(ours)} s`, `${figure(baseline)} s`, ratio(ours / baseline));
}
