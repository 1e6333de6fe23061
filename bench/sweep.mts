// The sweep and `--exhaustive`, as whole commands, beside the loops that one would write by hand.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import koffi from 'koffi';
import { loadFunctions, loadTable, MathFunc } from 'mathtable';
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
  scratch,
  sharedLibrary,
  table,
  timed,
} from './measure.mts';
import type { Contender } from './measure.mts';
import { hash32 } from './ports/hash.mjs';
import { mathCall } from './ports/tight.mjs';
import { hashKey, softClip } from './ports/wide.mjs';

interface Hashes {
  hash32: {
    batch: (x: Uint32Array, options: { out: Uint32Array; threads: number }) => Uint32Array;
  };
}

const CALLS = 2 ** 28;
const PYTHON_CALLS = 2 ** 22;
const HASH_INPUTS = 2 ** 32;
const HASH_CALLS = 2 ** 30;
const DOUBLE_CALLS = 2 ** 28;
const KEY_CALLS = 2 ** 26;
const ROWS = 65_536;
const [a, b, out] = [new Int32Array(ROWS), new Int32Array(ROWS), new Int32Array(ROWS)];
const original = loadTable(built('original.so', 'examples/port.c'));
const hashes = loadFunctions<Hashes>(built('hashes.so', 'bench/ports/functions.c'));
const [inputs, hashed] = [new Uint32Array(ROWS), new Uint32Array(ROWS)];
const wide = koffi.load(sharedLibrary('wide.so', 'bench/ports/wide.c'));
const softClipInC = wide.func('double soft_clip(double)') as typeof softClip;
const hashKeyInC = wide.func('uint32_t hash_key(const uint8_t *)') as typeof hashKey;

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

function fillInOrder(done: number): void {
  for (let i = 0, first = done | 0; i < ROWS; i++) inputs[i] = first + i;
}

/** Goes on from the last input of the block before. */
function fillAtRandom(): void {
  let state = (inputs[ROWS - 1] as number) | 0;
  for (let i = 0; i < ROWS; i++) inputs[i] = state = (Math.imul(state, 1664525) + 1013904223) | 0;
}

function hashesByHand(calls: number, fill: (done: number) => void): void {
  let wrong = 0;
  for (let done = 0; done < calls; done += ROWS) {
    fill(done);
    hashes.hash32.batch(inputs, { out: hashed, threads: 1 });
    for (let i = 0; i < ROWS; i++) if (hash32(inputs[i] as number) !== hashed[i]) wrong++;
  }
  assert.equal(wrong, 0);
}

function doublesByHand(): void {
  let state = 1;
  let wrong = 0;
  for (let i = 0; i < DOUBLE_CALLS; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const x = state / 65_536;
    if (!Object.is(softClip(x), softClipInC(x))) wrong++;
  }
  assert.equal(wrong, 0);
}

function keysByHand(): void {
  const words = new Int32Array(4);
  const key = new Uint8Array(words.buffer);
  let state = 1;
  let wrong = 0;
  for (let done = 0; done < KEY_CALLS; done++) {
    for (let i = 0; i < 4; i++) words[i] = state = (Math.imul(state, 1664525) + 1013904223) | 0;
    if (hashKey(key) !== hashKeyInC(key)) wrong++;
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

/** A `verify` of one function, which must pass and must compare at least so many results. */
function comparing(calls: number, args: string[]): Contender {
  const run = command(calls, [...args, '--json']);
  return async () => {
    const time = await run();
    const { ok, functions } = JSON.parse(readFileSync(join(scratch, 'output'), 'utf8')) as {
      ok: boolean;
      functions: { compared: number; failed: number }[];
    };
    const [only, ...others] = functions;
    assert(ok && only?.failed === 0 && others.length === 0, 'verify did not pass one function');
    assert(only.compared >= calls, `verify compared ${only.compared} results, not ${calls}`);
    return time;
  };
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
      'a JS port': comparing(CALLS, sweepOf('bench/ports/tight.mjs', CALLS)),
      'a C port': comparing(CALLS, sweepOf('native/mathtable.c', CALLS)),
      'a Rust port': comparing(CALLS, sweepOf('examples/port.rs', CALLS)),
      'a Python port': comparing(PYTHON_CALLS, sweepOf('examples/port.py', PYTHON_CALLS)),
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

const verifyOf = (port: string, source: string, func: string): string[] => [
  ...['verify', join(root, 'bench/ports', port)],
  ...['--against', join(root, 'bench/ports', source), '--func', func],
];
const ofHash = verifyOf('hash.mjs', 'functions.c', 'hash32');
const ofDouble = verifyOf('wide.mjs', 'wide.c', 'soft_clip');
const ofKey = [...verifyOf('wide.mjs', 'wide.c', 'hash_key'), '--size', 'hash_key.key=16'];

for (const { title, calls, byHand, args, flag } of [
  {
    title: 'All 2³² inputs of a hash, JS against C, beside `.batch`',
    calls: HASH_INPUTS,
    byHand: () => {
      hashesByHand(HASH_INPUTS, fillInOrder);
    },
    args: ofHash,
    flag: '--exhaustive',
  },
  {
    title: 'A sweep of 2³⁰ calls of that hash, beside `.batch`',
    calls: HASH_CALLS,
    byHand: () => {
      hashesByHand(HASH_CALLS, fillAtRandom);
    },
    args: ofHash,
    flag: '--sweep',
  },
  {
    title: 'A sweep of 2²⁸ calls of a function of a double, beside koffi',
    calls: DOUBLE_CALLS,
    byHand: doublesByHand,
    args: ofDouble,
    flag: '--sweep',
  },
  {
    title: 'A sweep of 2²⁶ calls of a hash of 16 bytes, beside koffi',
    calls: KEY_CALLS,
    byHand: keysByHand,
    args: ofKey,
    flag: '--sweep',
  },
]) {
  const amount = flag === '--sweep' ? [flag, String(calls)] : [flag];
  const ours = comparing(calls, [...args, ...amount]);
  show(title, await race({ 'a loop by hand': timed(calls, byHand), [`\`${flag}\``]: ours }, 1, 0));
}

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
