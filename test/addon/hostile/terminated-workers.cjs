const assert = require('node:assert');
const { once } = require('node:events');
const { setTimeout } = require('node:timers/promises');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');
const { add, mathBatch, mathBatchAsync, nativeInfo } = require('mathtable');

const xs = new Int32Array(1 << 21);
const { binary } = nativeInfo();
const WORK = [
  () => add(1, 2),
  () => mathBatch(0, { argc: 2, arg2: [xs, 1] }, { out: xs }),
  () => mathBatchAsync(0, { argc: 2, arg2: [xs, 1] }),
  // The addon throws here, which is when node-addon-api can abort.
  () =>
    assert.throws(() =>
      mathBatch(0, { argc: 2, arg2: [xs.subarray(1), 1] }, { out: xs.subarray(0, -1) }),
    ),
  () => process.dlopen({ exports: {} }, binary),
];

async function terminateMany(lane) {
  for (let i = 0; i < Number(process.env.ROUNDS ?? 15); i++) {
    const worker = new Worker(__filename, { workerData: (i + lane) % WORK.length });
    await once(worker, 'message');
    await setTimeout(i % 4);
    await worker.terminate();
    assert.equal(add(i, 1), i + 1);
  }
}

async function workForEver() {
  parentPort.postMessage('busy');
  for (;;) await WORK[workerData]();
}

if (isMainThread) Promise.all([0, 1, 2, 3].map(terminateMany)).then(() => console.log('survived'));
else workForEver();
