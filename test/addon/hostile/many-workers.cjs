const assert = require('node:assert');
const { once } = require('node:events');
const { isMainThread, Worker, workerData } = require('node:worker_threads');
const { add, mathBatch } = require('mathtable');

if (isMainThread) {
  const workers = Array.from({ length: 16 }, (_, i) => new Worker(__filename, { workerData: i }));
  Promise.all(workers.map((worker) => once(worker, 'exit'))).then((codes) => {
    assert.deepEqual(codes.flat(), Array(16).fill(0));
    console.log('survived');
  });
} else {
  for (let i = 0; i < 200_000; i++) assert.equal(add(i, workerData), i + workerData);
  const sums = mathBatch(0, { argc: 2, arg2: [new Int32Array(1 << 21), workerData] });
  assert(sums.every((sum) => sum === workerData));
}
