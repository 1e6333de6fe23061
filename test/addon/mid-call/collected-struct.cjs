const assert = require('node:assert');
const { setTimeout } = require('node:timers/promises');
const f = require('mathtable').loadFunctions(process.argv[2]);

async function collect() {
  for (let i = 0; i < 3; i++) await setTimeout(10).then(globalThis.gc);
}

// Nothing but the call holds the box, and nothing but the box holds the cell that it lies in.
function start() {
  const box = f.cell_box(f.new_cell_t());
  return [f.hold.async(box, new Uint8Array(1 << 20), new Uint8Array(1 << 20)), new WeakRef(box)];
}

(async () => {
  const [call, box] = start();
  await collect();
  assert(box.deref());
  f.release();
  assert.equal(await call, 1);
  await collect();
  assert.equal(box.deref(), undefined);
  console.log('survived');
})();
