// 65,536 rows: each function and mode against a plain loop, and the cost of failing rows.
import assert from 'node:assert/strict';
import { mathBatch, MathFunc } from 'mathtable';
import type { MathBatchOptions } from 'mathtable';
import { column } from './data.mts';
import { ratio, figure, ns, race, repeated, row, table } from './measure.mts';
import { arrays, plainLoops, ROWS } from './plain-loops.mts';

const { a, b, c, d } = arrays;
const out = new Int32Array(ROWS);
const slopes = (x2: Int32Array, options: MathBatchOptions): Int32Array =>
  mathBatch(MathFunc.SLOPE, { argc: 4, arg4: [a, b, x2, d] }, options);

table(
  '65,536 rows, time for each',
  'Work',
  '`mathBatch`',
  'Best loop',
  'Speed-up',
  'Usual loop',
  'Speed-up',
);
for (const func of ['ADD', 'SUB', 'MULT', 'SLOPE'] as const) {
  for (const overflow of ['wrap', 'error', 'saturate'] as const) {
    const one = plainLoops(func, overflow, 'comparing');
    const two = plainLoops(func, overflow, 'truncating');
    const ours = (): Int32Array =>
      func === 'SLOPE'
        ? slopes(c, { out, overflow })
        : mathBatch(MathFunc[func], { argc: 2, arg2: [a, b] }, { out, overflow });
    const time = await race(
      {
        ours: repeated(200, ROWS, ours),
        best1: repeated(40, ROWS, () => one.best(arrays)),
        best2: repeated(40, ROWS, () => two.best(arrays)),
        usual1: repeated(20, ROWS, () => one.usual(arrays)),
        usual2: repeated(20, ROWS, () => two.usual(arrays)),
      },
      41,
    );
    for (const loop of [one.best, two.best, one.usual, two.usual]) {
      arrays.out.fill(0);
      loop(arrays);
      assert.deepEqual(out, arrays.out);
    }
    const [best, usual] = [Math.min(time.best1, time.best2), Math.min(time.usual1, time.usual2)];
    const overUsual = `${figure(usual / time.ours)}×`;
    row(
      `${func}, ${overflow}`,
      ns(time.ours),
      ns(best),
      ratio(best / time.ours),
      ns(usual),
      overUsual,
    );
  }
}

// Many sets of failures in turn, or the branch predictor would learn the one by heart.
const SETS = 32;
const dice = column(9, SETS * ROWS);
const sets = (percent: number): Int32Array[] =>
  Array.from({ length: SETS }, (_, n) =>
    c.map((x2, i) =>
      ((dice[n * ROWS + i] as number) + 32768) % 100 < percent ? (a[i] as number) : x2,
    ),
  );
const status = new Int8Array(ROWS);
const through = (all: Int32Array[]) => (): void => {
  for (const x2 of all) slopes(x2, { out, status });
};
const time = await race(
  {
    none: repeated(4, SETS * ROWS, through(sets(0))),
    some: repeated(4, SETS * ROWS, through(sets(1))),
  },
  41,
);
assert(Math.abs(status.filter(Boolean).length / ROWS - 0.01) < 0.002);
table('SLOPE with `status`, time for each row', 'None failing', '1% failing at random', 'Ratio');
row(ns(time.none), ns(time.some), ratio(time.some / time.none));

// From 2^24 a rise or run takes the kernels' slower division. x2 stays away from x1.
const widened = (values: Int32Array): Int32Array => values.map((value) => value * 9001);
const wide = { a: widened(a), b: widened(b), c: widened(c), d: widened(d), out: arrays.out };
const { usual } = plainLoops('SLOPE', 'wrap', 'comparing');
const wideTime = await race(
  {
    ours: repeated(200, ROWS, () =>
      mathBatch(MathFunc.SLOPE, { argc: 4, arg4: [wide.a, wide.b, wide.c, wide.d] }, { out }),
    ),
    usual: repeated(20, ROWS, () => usual(wide)),
  },
  41,
);
assert.deepEqual(out, wide.out);
table('SLOPE on 30-bit operands, time for each row', '`mathBatch`', 'Usual loop', 'Speed-up');
row(ns(wideTime.ours), ns(wideTime.usual), ratio(wideTime.usual / wideTime.ours));
