const assert = require('node:assert');
const { once } = require('node:events');
const { setTimeout } = require('node:timers/promises');
const { isMainThread, Worker, workerData } = require('node:worker_threads');
const library = process.argv[2];
const f = require('mathtable').loadFunctions(library, { trusted: true });

async function endInMidCall(how) {
  const worker = new Worker(__filename, {
    argv: [library],
    workerData: { how, box: f.new_box_t() },
  });
  const exited = once(worker, 'exit');
  while (f.holding() === 0) await setTimeout(1);
  const own = f.spin.async(1); // must wait for the worker's
  if (how === 'terminate') worker.terminate();
  await setTimeout(50);
  f.release();
  await Promise.all([exited, own]);
}

if (isMainThread) {
  (async () => {
    for (let i = 0; i < 3; i++) for (const how of ['terminate', 'exit']) await endInMidCall(how);
    assert.equal(f.most_holding(), 1);
    console.log('survived');
  })();
} else {
  assert.throws(() => f.box_value(workerData.box), TypeError);
  f.hold.async(f.new_box_t(), new Uint8Array(1 << 20), new Uint8Array(1 << 20));
  f.version.async();
  if (workerData.how === 'exit') process.exit();
}
