// A batch through a loaded table, beside loops over the same math_call.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import koffi from 'koffi';
import { MathFunc } from 'mathtable';
import { column } from './data.mts';
import * as library from './foreign.mts';
import { ns, race, ratio, repeated, root, row, sharedLibrary, table } from './measure.mts';

const { argAddress, foreign, foreignArg, foreignRes, libraryPath, loaded, resAddress } = library;
const ROWS = 65_536;
const [a, b, c, d] = [column(0, ROWS), column(1, ROWS), column(2, ROWS), column(3, ROWS)];
const [out, fromC, fromKoffi] = [new Int32Array(ROWS), new Int32Array(ROWS), new Int32Array(ROWS)];

const loopPath = sharedLibrary('loop.so', 'bench/loop.c', `-I${join(root, 'native')}`, libraryPath);
const loop = koffi
  .load(loopPath)
  .func('int loop(int, void *, void *, void *, void *, void *, int)');

function koffiLoop(func: number, argc: number): void {
  for (let i = 0; i < ROWS; i++) {
    foreignArg[0] = argc;
    foreignArg[1] = a[i] as number;
    foreignArg[2] = b[i] as number;
    if (argc === 4) {
      foreignArg[3] = c[i] as number;
      foreignArg[4] = d[i] as number;
    }
    if (foreign(func, argAddress, resAddress) === 0) fromKoffi[i] = foreignRes[0] as number;
  }
}

table(
  "A library's `math_call` on 65,536 rows, time for each",
  'Work',
  '`mathBatch`',
  'A C loop',
  'Ratio',
  'A koffi loop',
);
for (const name of ['ADD', 'SLOPE'] as const) {
  const func: number = MathFunc[name];
  const arg =
    name === 'ADD'
      ? ({ argc: 2, arg2: [a, b] } as const)
      : ({ argc: 4, arg4: [a, b, c, d] } as const);
  const time = await race(
    {
      ours: repeated(20, ROWS, () => loaded.mathBatch(func, arg, { out })),
      c: repeated(20, ROWS, () => loop(func, a, b, c, d, fromC, ROWS)),
      koffi: repeated(2, ROWS, () => {
        koffiLoop(func, arg.argc);
      }),
    },
    61,
  );
  assert.deepEqual([fromC, fromKoffi], [out, out]);
  row(name, ns(time.ours), ns(time.c), ratio(time.ours / time.c), ns(time.koffi));
}
