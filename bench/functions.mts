// Plain functions through loadFunctions, beside the built-in call, koffi and C loops.
import assert from 'node:assert/strict';
import koffi from 'koffi';
import { add, loadFunctions } from 'mathtable';
import { column } from './data.mts';
import { built, ns, race, ratio, repeated, row, sharedLibrary, table, timed } from './measure.mts';

interface Binary<Column> {
  (a: number, b: number): number;
  readonly batch: (a: Column, b: Column, options: { out: Column }) => Column;
}

const CALLS = 1 << 19;
const ROWS = 65_536;
const library = built('libfunctions.so', 'bench/ports/functions.c');
const { sum32, blend8 } = loadFunctions<{ sum32: Binary<Int32Array>; blend8: Binary<Uint8Array> }>(
  library,
);
const foreign = koffi.load(library).func('int sum32(int, int)') as (a: number, b: number) => number;
const [xs, ys] = [column(0, ROWS), column(1, ROWS)];

// An app calls functions of several types, and they share code.
for (let i = 0; i < ROWS; i++) blend8(i & 255, 7);

// Each loop is written out: one shared loop would make its call site polymorphic.
const loops = {
  add(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + add(i, ys[i & 1023] as number)) | 0;
    return sum;
  },
  loaded(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + sum32(i, ys[i & 1023] as number)) | 0;
    return sum;
  },
  koffi(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + foreign(i, ys[i & 1023] as number)) | 0;
    return sum;
  },
};
assert.deepEqual([loops.loaded(), loops.koffi()], [loops.add(), loops.add()]);
const single = await race(
  {
    add: timed(CALLS, () => loops.add()),
    loaded: timed(CALLS, () => loops.loaded()),
    koffi: timed(CALLS, () => loops.koffi()),
  },
  61,
);
table('A plain function, one call', 'Call', 'Time', 'Ratio to `add`');
row('`loadFunctions`', ns(single.loaded), ratio(single.loaded / single.add));
row('koffi', ns(single.koffi), ratio(single.koffi / single.add));

const cLoops = koffi.load(sharedLibrary('loops.so', 'bench/function-loops.c', library));

async function batches<Column extends Int32Array | Uint8Array>(
  bits: number,
  func: Binary<Column>,
  a: Column,
  b: Column,
): Promise<void> {
  const loop = cLoops.func(`void loop${bits}(void *, void *, void *, int)`);
  const [out, fromC] = [a.slice() as Column, a.slice()];
  const time = await race(
    {
      ours: repeated(20, ROWS, () => func.batch(a, b, { out })),
      c: repeated(20, ROWS, () => loop(a, b, fromC, ROWS)),
    },
    61,
  );
  assert.deepEqual(out, fromC);
  row(`${bits} bits`, ns(time.ours), ns(time.c), ratio(time.ours / time.c));
}

table(
  'A plain function on 65,536 rows, time for each',
  'Operands',
  '`.batch`',
  'A C loop',
  'Ratio',
);
await batches(32, sum32, xs, ys);
await batches(8, blend8, Uint8Array.from(xs), Uint8Array.from(ys));
