// The sweep and `--exhaustive`, as whole commands, beside the loops that one would write by hand.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { loadTable, MathFunc } from 'mathtable';
import {
  built,
  CLI,
  figure,
  growth,
  race,
  ratio,
  root,
  row,
  runTo,
  table,
  timed,
} from './measure.mts';
import type { Contender } from './measure.mts';
import { hash32 } from './ports/hash.mjs';
import { mathCall } from './ports/tight.mjs';

const CALLS = 2 ** 28;
const PYTHON_CALLS = 2 ** 22;
const HASH_INPUTS = 2 ** 32;
const ROWS = 65_536;
const [a, b, out] = [new Int32Array(ROWS), new Int32Array(ROWS), new Int32Array(ROWS)];
const original = loadTable(built('original.so', 'examples/port.c'));
const hashes = loadTable(built('hashes.so', 'bench/ports/functions.c'));

function sweepByHand(): void {
  let state = 1;
  let wrong = 0;
  for (let done = 0; done < CALLS; done += ROWS) {
    for (let i = 0; i < ROWS; i++) {
      a[i] = state = (Math.imul(state, 1664525) + 1013904223) | 0;
      b[i] = state = (Math.imul(state, 1664525) + 1013904223) | 0;
    }
    original.mathBatch(MathFunc.MULT, { argc: 2, arg2: [a, b] }, { out });
    for (let i = 0; i < ROWS; i++) {
      if (mathCall(MathFunc.MULT, { argc: 2, arg2: [a[i] as number, b[i] as number] }) !== out[i])
        wrong++;
    }
  }
  assert.equal(wrong, 0);
}

function hashesByHand(): void {
  const HASH32 = 2; // its place in functions.c
  let wrong = 0;
  for (let done = 0; done < HASH_INPUTS; done += ROWS) {
    for (let i = 0, first = done | 0; i < ROWS; i++) a[i] = first + i;
    hashes.mathBatch(HASH32, { argc: 2, arg2: [a, 0] }, { out });
    for (let i = 0; i < ROWS; i++) if ((hash32((a[i] as number) >>> 0) | 0) !== out[i]) wrong++;
  }
  assert.equal(wrong, 0);
}

const sweepOf = (port: string, calls: number): string[] => [
  ...['verify', join(root, port), '--against', join(root, 'examples/port.c')],
  ...['--func', 'MULT', '--sweep', String(calls)],
];

function command(calls: number, args: string[]): Contender {
  return timed(calls, () => {
    runTo('output', process.execPath, [CLI, ...args]);
  });
}

function show(title: string, time: Record<string, number>): void {
  table(title, 'Way', 'Million calls a second', 'Speed beside the loop');
  for (const [name, each] of Object.entries(time))
    row(name, figure(1e3 / each), ratio((time['a loop by hand'] ?? NaN) / each));
}

show(
  'A sweep of 2²⁸ calls against a C original (2²² for Python)',
  await race(
    {
      'a loop by hand': timed(CALLS, sweepByHand),
      'a JS port': command(CALLS, sweepOf('bench/ports/tight.mjs', CALLS)),
      'a C port': command(CALLS, sweepOf('native/mathtable.c', CALLS)),
      'a Rust port': command(CALLS, sweepOf('examples/port.rs', CALLS)),
      'a Python port': command(PYTHON_CALLS, sweepOf('examples/port.py', PYTHON_CALLS)),
    },
    3,
    0,
  ),
);
growth(
  'A sweep of 2²⁴ calls, and one of 2²⁸',
  sweepOf('bench/ports/tight.mjs', 2 ** 24),
  sweepOf('bench/ports/tight.mjs', CALLS),
);

const exhaustive = [
  'verify',
  join(root, 'bench/ports/hash.mjs'),
  '--against',
  join(root, 'bench/ports/functions.c'),
  '--exhaustive',
];
show(
  'All 2³² inputs of a hash, JS against C',
  await race(
    {
      'a loop by hand': timed(HASH_INPUTS, hashesByHand),
      '`--exhaustive`': command(HASH_INPUTS, exhaustive),
    },
    1,
    0,
  ),
);

table('A default `verify`', 'Port', 'With `--sweep 0`', 'With the sweep', 'Ratio');
for (const port of ['examples/port.mjs', 'examples/port.c']) {
  const args = ['verify', join(root, port)];
  const { bare, whole } = await race(
    { bare: command(1e9, [...args, '--sweep', '0']), whole: command(1e9, args) },
    5,
    1,
  );
  row(port, `${figure(bare)} s`, `${figure(whole)} s`, ratio(whole / bare));
}
