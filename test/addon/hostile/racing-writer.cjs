const assert = require('node:assert');
const { once } = require('node:events');
const { isMainThread, Worker, workerData } = require('node:worker_threads');
const { mathBatch } = require('mathtable');

const ROWS = 1 << 19;

async function main() {
  const memory = new Int32Array(new SharedArrayBuffer(16 * ROWS));
  const columns = [0, 1, 2, 3].map((k) => memory.subarray(k * ROWS, (k + 1) * ROWS));
  const writer = new Worker(__filename, { workerData: memory });
  await once(writer, 'online');
  while (Atomics.load(memory, memory.length - 1) === 0);
  const status = new Int8Array(ROWS);
  for (let i = 0; i < 30; i++) {
    const overflow = ['wrap', 'error', 'saturate'][i % 3];
    mathBatch(3, { argc: 4, arg4: columns }, { out: columns[1], status, overflow });
    assert(status.every((each) => each === 0 || each === -4 || each === -5));
  }
  await writer.terminate();
  console.log('survived');
}

// These are the values that make an integer division trap.
function scribble(memory) {
  const values = [0, -1, -(2 ** 31), 1, 2 ** 31 - 1];
  for (let n = 0; ; n++) for (let i = 0; i < memory.length; i++) memory[i] = values[(i + n) % 5];
}

if (isMainThread) main();
else scribble(workerData);
