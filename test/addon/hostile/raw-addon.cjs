const assert = require('node:assert');
const fc = require('fast-check');
const { nativeInfo } = require('mathtable');

const raw = { exports: {} };
process.dlopen(raw, nativeInfo().binary);
const { call, batch, checkBatch, takeFrame, layout } = raw.exports;
const frame = takeFrame();
assert.equal(takeFrame(), undefined);

const pool = new ArrayBuffer(4096);
const KINDS = [Int32Array, Int32Array, Int8Array, Uint8Array, Float64Array, BigInt64Array];
const length = fc.constantFrom(0, 1, 17, 17, 17, 300);

function damaged(Kind, rows, how) {
  const buffer = new ArrayBuffer(8 * rows, { maxByteLength: 8 * rows });
  const array = new Kind(buffer, 0, rows);
  if (how === 'shrunk') buffer.resize(rows);
  else structuredClone(buffer, { transfer: [buffer] });
  return array;
}

const kind = fc.constantFrom(...KINDS);
const anything = fc.oneof(
  fc.anything({ withBigInt: true, withTypedArray: true, withBoxedValues: true, maxDepth: 1 }),
  fc.constantFrom(pool, new DataView(pool), Symbol(), frame, undefined),
  fc.tuple(kind, length, fc.nat(40)).map(([Kind, rows, at]) => new Kind(pool, 8 * at, rows)),
  fc.tuple(kind, length, fc.constantFrom('shrunk', 'detached')).map((args) => damaged(...args)),
);
const field = fc.oneof({ arbitrary: fc.integer({ min: -1, max: 4 }), weight: 9 }, fc.integer());
const fields = fc.array(field, { minLength: frame.length, maxLength: frame.length });

// Arguments start out right and have a few replaced, so that many calls reach the kernels.
let computed = 0;
const replacements = fc.array(fc.tuple(fc.nat(7), anything), { maxLength: 3 });
const property = fc.property(fields, length, replacements, (values, rows, changes) => {
  const args = [0, 1, 2, 3, 4, 5].map((i) => new (i === 1 ? Int8Array : Int32Array)(rows));
  for (const [position, value] of changes) args[position] = value;
  for (const native of [call, checkBatch, batch]) {
    frame.set(values);
    try {
      native.apply(args[7], args);
      if (native === batch && rows > 0 && frame[layout.status] === 0) computed++;
    } catch (error) {
      assert(error instanceof TypeError || error instanceof RangeError, error);
    }
  }
});
fc.assert(property, { seed: 451, numRuns: 20_000 });
assert(computed > 100);

frame.fill(0);
frame[layout.argc] = 2;
assert.throws(
  () => batch(new Int32Array(9), undefined, damaged(Int32Array, 9, 'shrunk')),
  RangeError,
);
assert.throws(() => batch(), TypeError);
console.log('survived');
