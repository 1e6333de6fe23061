const assert = require('node:assert');
const { add, mathBatch, mathBatchAsync } = require('mathtable');

const ROWS = 1 << 20;
const resizable = () => new ArrayBuffer(4 * ROWS, { maxByteLength: 8 * ROWS });
const isRefusal = (error) => error instanceof TypeError || error instanceof RangeError;
const ATTACKS = [
  (buffer) => structuredClone(buffer, { transfer: [buffer] }),
  (buffer) => buffer.resize(0),
  (buffer) => buffer.resize(8),
  () => {
    throw new TypeError('from a callback');
  },
];

async function main() {
  for (const change of ATTACKS) {
    for (const length of [ROWS, undefined]) {
      const fresh = () => {
        const xs = new Int32Array(resizable(), 0, length);
        const attack = () => {
          add(1, 2);
          mathBatch(0, { argc: 2, arg2: [[1], 2] });
          change(xs.buffer);
          global.gc();
        };
        return { xs, attack, ys: new Int32Array(ROWS) };
      };

      let { xs, ys, attack } = fresh();
      const options = new Proxy(
        { out: xs },
        { get: (own, key) => (key === 'threads' ? attack() : own[key]) },
      );
      assert.throws(() => mathBatch(0, { argc: 2, arg2: [ys, 1] }, options), isRefusal);

      ({ xs, attack } = fresh());
      const plain = Object.defineProperty(Array(ROWS).fill(0), 0, { get: () => (attack(), 0) });
      assert.throws(() => mathBatch(0, { argc: 2, arg2: [xs, plain] }), isRefusal);

      ({ xs, ys, attack } = fresh());
      const job = mathBatchAsync(0, { argc: 2, arg2: [ys, 1] }, { out: xs, onProgress: attack });
      await assert.rejects(job, isRefusal);
    }
  }

  class Liar extends Int32Array {
    static get [Symbol.species]() {
      throw new Error('the species was asked for');
    }
    get length() {
      return 2 ** 30;
    }
    get byteOffset() {
      return 2 ** 20;
    }
  }
  const out = new Liar(3);
  await mathBatchAsync(0, { argc: 2, arg2: [new Liar(3), 5] }, { out });
  assert.deepEqual([out[0], out[2]], [5, 5]);

  const endless = new Proxy([], { get: (_, key) => (key === 'length' ? 2 ** 50 : 1) });
  const tooLarge = { name: 'RangeError', message: /too large to allocate/ };
  assert.throws(() => mathBatch(0, { argc: 2, arg2: [endless, 1] }), tooLarge);
  await assert.rejects(mathBatchAsync(0, { argc: 2, arg2: [endless, 1] }), tooLarge);
  console.log('survived');
}
main();
