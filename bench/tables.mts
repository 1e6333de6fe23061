// The command line: `run` against DuckDB and against itself, and the start-up of `call`.
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tool } from '../scripts/tool.mjs';
import { column } from './data.mts';
import {
  CLI,
  figure,
  race,
  ratio,
  root,
  row,
  runTo,
  scratch,
  table,
  growth,
  timed,
} from './measure.mts';
import type { Contender } from './measure.mts';

const ROWS = 5_000_000;
const DUCKDB = [join(root, 'bench/duckdb-peer.cjs'), tool('@duckdb/node-api', '1.5.6-r.1')];
const [a, b, c, d, dice] = [0, 1, 2, 3, 7].map((k) => column(k, ROWS));

/** The functions come in random order. */
function writeTable(name: string, cell: (text: string) => string, copies = 1): string {
  const line = (cells: readonly unknown[]): string =>
    `${cells.map((each) => cell(String(each))).join()}\n`;
  const body = Array.from({ length: ROWS }, (_, i) => {
    const func = ['ADD', 'SUB', 'MULT', 'SLOPE'][((dice?.[i] ?? 0) >> 4) & 3];
    return line([func, a?.[i], b?.[i], ...(func === 'SLOPE' ? [c?.[i], d?.[i]] : ['', ''])]);
  }).join('');
  const path = join(scratch, name);
  writeFileSync(path, line(['func', 'a', 'b', 'c', 'd']));
  for (let i = 0; i < copies; i++) appendFileSync(path, body);
  return path;
}

/** In milliseconds. Neither side pays for removing its last output. */
function command(output: string, stdout: string, ...args: string[]): Contender {
  const run = timed(1e6, () => {
    runTo(stdout, process.execPath, args);
  });
  return () => {
    rmSync(join(scratch, output), { force: true });
    return run();
  };
}

const plain = writeTable('plain.csv', (text) => text);
const inputs = {
  'plain cells': plain,
  'every cell quoted': writeTable('quoted.csv', (text) => `"${text}"`),
};
const large = writeTable('large.csv', (text) => text, 10);
globalThis.gc?.();

table('`run` on 5 million rows, file to file', 'Table', '`run`', 'DuckDB', 'Speed-up');
for (const [name, input] of Object.entries(inputs)) {
  const ms = await race(
    {
      ours: command('ours.csv', 'ours.csv', CLI, 'run', input),
      duckdb: command('theirs.csv', 'output', ...DUCKDB, input, join(scratch, 'theirs.csv')),
    },
    11,
    1,
  );
  assert(readFileSync(join(scratch, 'ours.csv')).equals(readFileSync(join(scratch, 'theirs.csv'))));
  row(name, `${figure(ms.ours)} ms`, `${figure(ms.duckdb)} ms`, ratio(ms.duckdb / ms.ours));
}

const startUp = await race(
  {
    call: command('output', 'output', CLI, 'call', 'add', '2', '3'),
    node: command('output', 'output', '-e', '0'),
  },
  31,
);
table('Start-up', '`call add 2 3`', '`node -e 0`', 'Ratio');
row(`${figure(startUp.call)} ms`, `${figure(startUp.node)} ms`, ratio(startUp.call / startUp.node));

growth('`run` on 5 and on 50 million rows', ['run', plain], ['run', large]);
