// `npm start`: builds, then runs the command line, or a first demonstration if given no arguments.
import './build.mjs';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fail, root } from './run.mjs';

const CLI = 'dist/cli/main.js';
const TABLE = 'examples/calls.csv';
const NEXT = [
  ['call mult 46341 46341 --overflow saturate', 'one call'],
  ['verify examples/faulty.mjs', 'find the faults in a port'],
  ['verify examples/port.py', 'check a port that has none'],
];

/** @type {(input: string, ...args: string[]) => string} */
const mathtable = (input, ...args) =>
  execFileSync(process.execPath, [CLI, ...args], { cwd: root, input, encoding: 'utf8' });

/** @returns {void} */
function demonstrate() {
  const results = mathtable('', 'run', TABLE);
  console.error(`\nThe calls in ${TABLE}, with the results that the C computed:\n`);
  process.stdout.write(results);
  try {
    mathtable(results, 'verify', '--strict', '-');
  } catch {
    fail('the TypeScript reference disagrees with those results. Run: npm start -- verify');
  }
  const rows = results.trimEnd().split('\n').length - 1;
  console.error(`\nThe TypeScript reference agrees on all ${rows}. Try next:\n`);
  for (const [command = '', what = ''] of NEXT) {
    console.error(`  npm start --silent -- ${command.padEnd(43)} # ${what}`);
  }
}

if (process.argv.length === 2) {
  demonstrate();
} else {
  process.chdir(process.env.INIT_CWD ?? '.'); // npm has left the folder that the user's paths start from
  createRequire(import.meta.url)(`../${CLI}`);
}
