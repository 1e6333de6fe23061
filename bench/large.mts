// 16 million rows: the memory limit, and the cost of staying responsive.
import assert from 'node:assert/strict';
import { mathBatch, mathBatchAsync, MathFunc } from 'mathtable';
import type { MathColumn } from 'mathtable';
import { column } from './data.mts';
import { ratio, figure, ns, race, row, table, timed } from './measure.mts';

const ROWS = 16_000_000;
const [a, b] = [column(0, ROWS), column(1, ROWS)];
const arg = { argc: 2, arg2: [a, b] } as const;
const [out, asyncOut] = [new Int32Array(ROWS), new Int32Array(ROWS)];

const time = await race(
  {
    memcpy: timed(ROWS, () => {
      out.set(a);
    }),
    single: timed(ROWS, () => mathBatch(MathFunc.ADD, arg, { out, threads: 1 })),
    sync: timed(ROWS, () => mathBatch(MathFunc.ADD, arg, { out })),
    async: timed(ROWS, () => mathBatchAsync(MathFunc.ADD, arg, { out: asyncOut })),
  },
  41,
);
assert.deepEqual(asyncOut, out);

table('ADD on 16 million rows', 'Way', 'Time for each row', 'GB/s read and written', 'Ratio');
row('`memcpy` of one column, one thread', ns(time.memcpy), figure(8 / time.memcpy), '');
row('`mathBatch`, one thread', ns(time.single), figure(12 / time.single), '');
row('`mathBatch`', ns(time.sync), figure(12 / time.sync), '');
const overSync = `${ratio(time.async / time.sync)} of \`mathBatch\``;
row('`mathBatchAsync`', ns(time.async), figure(12 / time.async), overSync);

/** The longest wait between two turns of the event loop, over ten batches. */
async function longestDelay(first: MathColumn, into: Int32Array | undefined): Promise<string> {
  let longest = 0;
  let last = performance.now();
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    ticker = setImmediate(tick);
  };
  let ticker = setImmediate(tick);
  for (let i = 0; i < 10; i++) {
    await mathBatchAsync(MathFunc.ADD, { argc: 2, arg2: [first, b] }, { out: into });
  }
  clearImmediate(ticker);
  return `${figure(longest)} ms`;
}

table('Longest event-loop delay in `mathBatchAsync`', 'Batch', 'Delay');
row('Int32Arrays, with `out`', await longestDelay(a, out));
row('Int32Arrays, into a new array', await longestDelay(a, undefined));
const plain = Array.from(a);
globalThis.gc?.(); // building that array leaves the collector work that is not the batch's
row('a plain array, with `out`', await longestDelay(plain, out));
