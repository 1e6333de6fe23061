// Single calls, and the smallest batches.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { add, mathBatch, mathCall, MathFunc } from 'mathtable';
import { column } from './data.mts';
import * as library from './foreign.mts';
import { ratio, figure, ns, race, row, sharedLibrary, table, timed } from './measure.mts';

const CALLS = 1 << 19;
const SMALL = 16;
const xs = column(0, 1024);
const ys = column(1, 1024);

const headers = join(
  process.env.npm_config_nodedir ?? join(process.execPath, '../..'),
  'include/node',
);
const emptyAddon = sharedLibrary('empty.node', 'bench/empty.c', `-I${headers}`);
const { empty } = createRequire(import.meta.url)(emptyAddon) as { empty: () => void };

const { argAddress, foreign, foreignArg, foreignRes, loaded, resAddress } = library;

// Each loop is written out: one shared loop would make its call site polymorphic.
const loops = {
  plain(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + ((i + (ys[i & 1023] as number)) | 0)) | 0;
    return sum;
  },
  mathCall(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) {
      sum = (sum + mathCall(MathFunc.ADD, { argc: 2, arg2: [i, ys[i & 1023] as number] })) | 0;
    }
    return sum;
  },
  add(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + add(i, ys[i & 1023] as number)) | 0;
    return sum;
  },
  loadedCall(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) {
      sum =
        (sum + loaded.mathCall(MathFunc.ADD, { argc: 2, arg2: [i, ys[i & 1023] as number] })) | 0;
    }
    return sum;
  },
  loadedAdd(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + loaded.add(i, ys[i & 1023] as number)) | 0;
    return sum;
  },
  koffi(): number {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) {
      foreignArg[0] = 2;
      foreignArg[1] = i;
      foreignArg[2] = ys[i & 1023] as number;
      if (foreign(0, argAddress, resAddress) !== 0) throw new Error('math_call failed');
      sum = (sum + (foreignRes[0] as number)) | 0;
    }
    return sum;
  },
};

async function singleCalls(): Promise<void> {
  for (const loop of Object.values(loops)) assert.equal(loop(), loops.plain());
  const time = await race(
    {
      empty: timed(CALLS, () => {
        for (let i = 0; i < CALLS; i++) empty();
      }),
      mathCall: timed(CALLS, () => loops.mathCall()),
      add: timed(CALLS, () => loops.add()),
      loadedCall: timed(CALLS, () => loops.loadedCall()),
      loadedAdd: timed(CALLS, () => loops.loadedAdd()),
      koffi: timed(CALLS, () => loops.koffi()),
      plain: timed(CALLS, () => loops.plain()),
    },
    61,
  );
  table('Single calls', 'Call', 'Time', 'Ratio');
  row('an empty Node-API call', ns(time.empty), '');
  row('`mathCall`', ns(time.mathCall), `${ratio(time.mathCall / time.empty)} of the empty call`);
  row('`add`', ns(time.add), `${ratio(time.add / time.empty)} of the empty call`);
  row(
    "a library's `mathCall`",
    ns(time.loadedCall),
    `${ratio(time.loadedCall / time.mathCall)} of \`mathCall\``,
  );
  row("a library's `add`", ns(time.loadedAdd), `${ratio(time.loadedAdd / time.add)} of \`add\``);
  row(
    'koffi, on the same library',
    ns(time.koffi),
    `${ratio(time.koffi / time.mathCall)} of \`mathCall\``,
  );
  row('`(a + b) \\| 0`', ns(time.plain), `${figure(time.plain / time.add)}× of \`add\``);
}

async function smallBatches(): Promise<void> {
  const [a, b] = [xs.slice(0, SMALL), ys.slice(0, SMALL)];
  const [singly, out] = [new Int32Array(SMALL), new Int32Array(SMALL)];
  let fresh: Int32Array = out;
  const times = CALLS / SMALL;
  const time = await race(
    {
      singly: timed(times, () => {
        for (let n = 0; n < times; n++) {
          for (let i = 0; i < SMALL; i++) singly[i] = add(a[i] as number, b[i] as number);
        }
      }),
      out: timed(times, () => {
        for (let n = 0; n < times; n++) mathBatch(MathFunc.ADD, { argc: 2, arg2: [a, b] }, { out });
      }),
      fresh: timed(times, () => {
        for (let n = 0; n < times; n++) fresh = mathBatch(MathFunc.ADD, { argc: 2, arg2: [a, b] });
      }),
    },
    41,
  );
  assert.deepEqual([out, fresh], [singly, singly]);
  table('16 rows', 'Way', 'Time', 'Ratio to single calls');
  row('16 calls of `add`', ns(time.singly), '');
  row('`mathBatch` with `out`', ns(time.out), ratio(time.out / time.singly));
  row('`mathBatch` into a new array', ns(time.fresh), ratio(time.fresh / time.singly));
}

await singleCalls();
await smallBatches();
