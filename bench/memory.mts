// Whether memory stays flat. Each figure is the resident size after a full collection.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { add, mathBatch, MathFunc } from 'mathtable';
import { column } from './data.mts';
import { figure, root, row, table } from './measure.mts';
import { tallies } from './tally.mts';

async function megabytes(): Promise<number> {
  globalThis.gc?.();
  await setTimeout(200); // V8 returns pages to the system on another thread
  return process.memoryUsage.rss() / 2 ** 20;
}

async function inTenths(what: string, tenth: () => unknown): Promise<void> {
  await tenth();
  const early = await megabytes();
  for (let i = 1; i < 10; i++) await tenth();
  const late = await megabytes();
  row(what, `${figure(early)} MB`, `${figure(late)} MB`, `${figure(late / early)}×`);
}

table('Memory', 'Work', 'After a tenth', 'At the end', 'Ratio');

await inTenths('100 million calls', () => {
  let sum = 0;
  for (let i = 0; i < 10_000_000; i++) sum = add(sum, 1);
  assert.equal(sum, 10_000_000);
});

await inTenths('a million handles, opened and freed', () => {
  for (const tally of Array.from({ length: 100_000 }, () => tallies.tally_open()))
    tallies.tally_close(tally);
});

await inTenths('a million structs from `new_NAME`', () => {
  for (let i = 0; i < 100_000; i++) assert.equal(tallies.tally_add(tallies.new_tally_t(), 1), 1);
});

await inTenths('100,000 async calls on 4 KB', async () => {
  const bytes = new Uint8Array(4096).fill(1);
  for (let i = 0; i < 10_000; i++)
    assert.equal(await tallies.tally_bytes.async(tallies.new_tally_t(), bytes), 4096);
});

const script = `if (require(${JSON.stringify(root)}).add(1, 2) !== 3) process.exit(1)`;
await inTenths('1,000 worker starts', async () => {
  for (let i = 0; i < 100; i++) {
    assert.deepEqual(await once(new Worker(script, { eval: true, execArgv: [] }), 'exit'), [0]);
  }
});

const xs = column(0, 16_000_000);
const out = xs.slice();
const before = await megabytes();
let most = before;
for (let i = 0; i < 20; i++) {
  mathBatch(MathFunc.ADD, { argc: 2, arg2: [xs, 1] }, { out });
  most = Math.max(most, process.memoryUsage.rss() / 2 ** 20);
}
console.log(`\nTwenty batches of 16 million rows with \`out\` added ${figure(most - before)} MB.`);
