// test/slow runs these under the sanitizers, which see any step outside an array.
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { detach } from '../support/api.mjs';
import { skipWithout } from '../support/run.mjs';
import { PREBUILT_TABLES, tablePath } from '../support/tables.mjs';

const ARRAYS = {
  ...{
    bool: Uint8Array,
    int8: Int8Array,
    uint8: Uint8Array,
    int16: Int16Array,
    uint16: Uint16Array,
  },
  ...{ int32: Int32Array, uint32: Uint32Array, int64: BigInt64Array, uint64: BigUint64Array },
  ...{ float32: Float32Array, float64: Float64Array },
};

const sumOf = (text) => Buffer.from(text).reduce((sum, byte) => sum + byte, 0);
const resizable = (bytes) => new ArrayBuffer(bytes, { maxByteLength: 2 * bytes });

describe('loadFunctions, with arrays and text', () => {
  let f;
  before(function () {
    if (!PREBUILT_TABLES) skipWithout(this, 'cc');
    f = loadFunctions(tablePath('wide'));
  });

  function expectRefused(call, type, message) {
    const calls = f.count_calls();
    expect(call).to.throw(type, message);
    expect(f.count_calls(), 'calls that reached the C').to.equal(calls);
  }

  for (const [type, Cells] of Object.entries(ARRAYS)) {
    it(`lets the C change an array of ${type} in place, and takes no other kind`, () => {
      const from = (digits) => Cells.from(digits, Cells.name.startsWith('Big') ? BigInt : Number);
      const [reverse, whole] = [f[`reverse_${type}`], from('01100')];
      expect(reverse(whole.subarray(1, 4))).to.equal(undefined);
      expect(whole).to.eql(from('00110'));
      for (const Other of [...Object.values(ARRAYS), Uint8ClampedArray, Array, ArrayBuffer]) {
        if (Other !== Cells) expect(() => reverse(new Other(1))).to.throw(TypeError, Cells.name);
      }
    });
  }

  it('leaves lengths out of a call, and has no batch', () => {
    expect([f.sum.length, f.sum(Uint8Array.of(1, 2, 200), 7), f.sum.batch]).to.eql([
      2,
      210,
      undefined,
    ]);
    expectRefused(() => f.sum(new Uint8Array(3), 3, 7), TypeError, 'sum takes only (bytes, start)');
  });

  it('takes a Buffer, a subarray, shared memory, an array of another realm and an empty one', () => {
    const arrays = [
      Buffer.from([1, 2, 3]),
      Uint8Array.of(9, 1, 2, 3, 9).subarray(1, 4),
      new Uint8Array(new SharedArrayBuffer(3)).fill(2),
      new Uint8Array(new SharedArrayBuffer(3, { maxByteLength: 9 })).fill(2),
      runInNewContext('Uint8Array.of(1, 2, 3)'),
    ];
    for (const bytes of arrays) expect(f.sum(bytes, 0)).to.equal(6);
    for (const empty of [new Uint8Array(0), Buffer.alloc(0), new Uint8Array(99).subarray(99)])
      expect([f.sum(empty, 7), f.is_null(empty)]).to.eql([7, false]);
  });

  it('wants at least as many elements as --size says', () => {
    const [out, state] = [new Uint8Array(5), BigUint64Array.of(2n ** 63n)];
    f.split(0x04030201, out);
    expect([[...out], f.step(state), state[0]]).to.eql([
      [1, 2, 3, 4, 0],
      2n ** 63n + 1n,
      2n ** 63n + 1n,
    ]);
    expectRefused(
      () => f.split(0, new Uint8Array(3)),
      RangeError,
      'out must have at least 4 elements, but has 3',
    );
    expectRefused(() => f.step(new BigUint64Array(0)), RangeError, /^state must have at least 1/);
  });

  it('measures a length that two arrays share from one, and checks the other', () => {
    const [to, from] = [new Int16Array(3), Int16Array.of(-1, 2)];
    f.copy(to, from);
    expect([...to]).to.eql([-1, 2, 0]);
    expectRefused(
      () => f.copy(from, to),
      RangeError,
      'to must have at least 3 elements, but has 2',
    );
  });

  it('refuses a length that does not fit its C type', () => {
    expect(f.sum_few(new Uint8Array(127).fill(1))).to.equal(127);
    expectRefused(
      () => f.sum_few(new Uint8Array(128)),
      RangeError,
      'bytes has 128 elements, but count can be at most 127',
    );
  });

  it('refuses a bool that is neither 0 nor 1', () => {
    expect(() => f.reverse_bool(Uint8Array.of(1, 2))).to.throw(RangeError, 'xs[1] must be 0 or 1');
  });

  it('refuses an array that is detached, or outside its shrunk buffer', () => {
    const [gone, cut] = [new Uint8Array(99), new Uint8Array(resizable(99), 0, 99)];
    detach(gone);
    cut.buffer.resize(98);
    for (const bytes of [gone, cut]) {
      expectRefused(() => f.sum(bytes, 0), TypeError, /^bytes is detached/);
      expectRefused(() => f.split(0, bytes), TypeError, /^out is detached/);
      expectRefused(() => f.sum_all('', 0, bytes, '', ''), TypeError, /^bytes is detached/);
    }
  });

  it('follows an array whose length follows its buffer', () => {
    const bytes = new Uint8Array(resizable(99)).fill(1);
    bytes.buffer.resize(3);
    expect(f.sum(bytes, 0)).to.equal(3);
    expectRefused(() => f.split(0, bytes), RangeError, /but has 3/);
  });

  it('runs no getter in the middle of a call, and believes none', () => {
    const bytes = new Uint8Array(99).fill(1);
    const get = () => (detach(bytes), 2 ** 20);
    const liar = Object.defineProperties(new Uint8Array(3).fill(1), {
      length: { get },
      byteLength: { get },
      byteOffset: { get },
    });
    expect(f.sum(liar, 0)).to.equal(3);
    expectRefused(() => f.split(0, liar), RangeError, /but has 3/);
    expectRefused(() => f.sum(bytes, { valueOf: get }), TypeError, /^start must be/);
    expectRefused(
      () => f.sum_all('', 0, bytes, { toString: get }, ''),
      TypeError,
      /^b must be a string/,
    );
    expectRefused(
      () => f.sum(new Proxy(bytes, { get }), 0),
      TypeError,
      /^bytes must be a Uint8Array/,
    );
    expect(f.sum(bytes, 0)).to.equal(99);
  });

  it('refuses a batch whose column a getter has detached or shrunk', () => {
    for (const change of [detach, (xs) => xs.buffer.resize(8)]) {
      const xs = new Float64Array(resizable(800), 0, 100);
      const options = Object.defineProperty({}, 'threads', { get: () => void change(xs) });
      expect(() => f.same_float64.batch(xs, options)).to.throw(TypeError, /^x is detached/);
    }
  });

  it('passes text as UTF-8, of any length', () => {
    // The addon has 1,024 bytes for the short strings of a call.
    const nearLimit = Array.from({ length: 16 }, (_, i) => `${'a'.repeat(1012 + i)}😀`);
    for (const text of ['', 'a', 'é"\n😀', ...nearLimit, 'é'.repeat(100_000)]) {
      expect(f.sum_text(text)).to.equal(sumOf(text));
      expect(f.sum_all(text, 1, Uint8Array.of(2), 'xyz', text)).to.equal(
        3 + 4 * sumOf(text) + 2 * sumOf('xyz'),
      );
    }
  });

  it('refuses what C would not get as the same text', () => {
    expectRefused(() => f.sum_text('a\0b'), RangeError, /^text must be text without a NUL/);
    expectRefused(() => f.sum_text('\ud800'), RangeError, /lone surrogate/);
    for (const value of [Buffer.from('a'), Object('a'), 1, null])
      expectRefused(() => f.sum_text(value), TypeError, /^text must be a string/);
  });
});
