import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { MathFunc } from 'mathtable';
import { arg, detach, implementations, MAX, thrownBy } from '../support/api.mjs';

const { ADD, SUB, MULT, SLOPE } = MathFunc;
const ints = (...values) => Int32Array.from(values);

for (const [name, { mathBatch, MathError }] of implementations) {
  describe(`mathBatch (${name})`, () => {
    it('returns a new array each time', () => {
      const first = mathBatch(ADD, arg(ints(1, 2), ints(10, 20)));
      const second = mathBatch(SUB, arg(ints(1, 2), ints(10, 20)));
      expect([first, second]).to.eql([ints(11, 22), ints(-9, -18)]);
      expect(first.buffer.byteLength).to.equal(8);
    });

    it('works in place, with one number for every row', () => {
      const xs = ints(1, 2, 3);
      expect(mathBatch(MULT, arg(xs, 3), { out: xs })).to.equal(xs);
      mathBatch(SUB, arg(10, xs), { out: new Int32Array(xs.buffer) });
      expect(xs).to.eql(ints(7, 4, 1));
    });

    it("takes plain arrays, subarrays, shared memory and another realm's arrays", () => {
      const shared = new Int32Array(new SharedArrayBuffer(8)).fill(2);
      const foreign = runInNewContext('Int32Array.of(9, 21)');
      const columns = arg([0, -0], ints(7, 1, 1, 7).subarray(1, 3), shared, foreign);
      expect(mathBatch(SLOPE, columns)).to.eql(ints(4, 10));
    });

    it('gives an empty result for empty columns, whatever the id', () => {
      expect(mathBatch(ADD, arg([], ints()))).to.eql(ints());
      expect(mathBatch(9, arg([], 1))).to.eql(ints());
    });

    it('computes every row, then throws for the first that failed', () => {
      const xs = ints(1, MAX, 3, MAX);
      const error = thrownBy(() => mathBatch(ADD, arg(xs, 1), { out: xs, overflow: 'error' }));
      expect(error).to.be.instanceOf(MathError).and.include({ code: 'OVERFLOW', index: 1 });
      expect(error.message).to.contain('ADD(2147483647, 1) failed in row 1');
      expect(xs).to.eql(ints(2, MAX, 4, MAX));
    });

    it('writes statuses instead of throwing, and leaves failed rows alone', () => {
      const [out, status] = [ints(7, 7), Int8Array.of(9, 9)];
      mathBatch(SLOPE, arg(0, 0, [0, 2], 8), { out, status });
      expect([out, status]).to.eql([ints(7, 4), Int8Array.of(-4, 0)]);
      mathBatch(ADD, arg([5, 5], 1));
      expect(mathBatch(SLOPE, arg(0, 0, [0, 2], 8), { status })).to.eql(ints(0, 4));
    });

    it('fails every row for a bad id or argc', () => {
      const status = new Int8Array(2);
      mathBatch(4, arg([1, 2], 3), { status });
      expect(status).to.eql(Int8Array.of(-1, -1));
      const error = thrownBy(() => mathBatch(SLOPE, arg([1, 2], 3)));
      expect(error).to.include({ code: 'BAD_ARGC', index: 0 });
    });

    it('goes by what an array is, not by what it says', () => {
      const liar = Object.defineProperties(ints(1, 2), {
        length: { value: 1e6 },
        buffer: { value: new ArrayBuffer(4) },
        byteOffset: { value: 64 },
      });
      expect(mathBatch(ADD, arg(liar, 1))).to.eql(ints(2, 3));
      const fake = Object.setPrototypeOf(new Int8Array(2), Int32Array.prototype);
      expect(() => mathBatch(ADD, arg(fake, 1))).to.throw(TypeError, /got an Int8Array/);
    });

    const detached = () => {
      const array = ints(1, 2);
      detach(array);
      return array;
    };
    const bytesOf = (array, offset = 0) => new Int8Array(array.buffer, offset, array.length);

    // Each gets `out`, which is the first two ints of `all`.
    const REFUSALS = {
      'only numbers': [TypeError, /at least one column/, () => [arg(1, 2)]],
      'unequal lengths': [RangeError, /arg2\[1\] has 1/, () => [arg([1, 2], [1])]],
      'a short out': [RangeError, /out has 2/, () => [arg([1, 2, 3], 1)]],
      'a long status': [
        RangeError,
        /status has 3/,
        () => [arg([1, 2], 1), { status: new Int8Array(3) }],
      ],
      'a Uint32Array': [
        TypeError,
        /arg2\[0\] .* a Uint32Array/,
        () => [arg(new Uint32Array(2), 1)],
      ],
      'a plain out': [TypeError, /out must be an Int32Array/, () => [arg([1], 1), { out: [0] }]],
      'a Buffer status': [
        TypeError,
        /status must/,
        () => [arg([1, 2], 1), { status: Buffer.alloc(2) }],
      ],
      'a proxied column': [TypeError, /got an object/, () => [arg(new Proxy(ints(1, 2), {}), 1)]],
      'a fraction': [RangeError, /arg2\[1\]\[1\] .* 0.5/, () => [arg(1, [1, 0.5])]],
      'a hole': [TypeError, /arg2\[0\]\[0\] .* undefined/, () => [arg(Array(2), 1)]],
      'a large scalar': [RangeError, /arg2\[1\] must/, () => [arg([1, 2], 2 ** 31)]],
      'a detached column': [TypeError, /arg2\[1\] is detached/, () => [arg([1, 2], detached())]],
      'a detached out': [TypeError, /out is detached/, () => [arg([], 1), { out: detached() }]],
      'an unknown mode': [RangeError, /overflow/, () => [arg([1, 2], 1), { overflow: 'x' }]],
      'no threads': [RangeError, /threads/, () => [arg([1, 2], 1), { threads: 0 }]],
      'threads as text': [TypeError, /threads/, () => [arg([1, 2], 1), { threads: '2' }]],
      'a shifted out': [
        RangeError,
        /out overlaps arg2\[0\]/,
        (all) => [arg(all.subarray(1, 3), 1)],
      ],
      'status over out': [
        RangeError,
        /status overlaps out/,
        (all) => [arg([1, 2], 1), { status: bytesOf(all.subarray(0, 2), 7) }],
      ],
      'status over a column': [
        RangeError,
        /status overlaps arg2\[0\]/,
        (all) => [arg(all.subarray(2), 1), { status: bytesOf(all.subarray(2), 8) }],
      ],
    };
    for (const [what, [type, message, make]] of Object.entries(REFUSALS)) {
      it(`refuses ${what} before writing anything`, () => {
        const all = ints(7, 7, 7, 7);
        const [columns, options] = make(all);
        const call = () => mathBatch(ADD, columns, { out: all.subarray(0, 2), ...options });
        expect(call).to.throw(type, message);
        expect(all).to.eql(ints(7, 7, 7, 7));
      });
    }

    it('lets arrays touch, and columns overlap each other', () => {
      const all = ints(1, 2, 3, 0, 0);
      mathBatch(ADD, arg(all.subarray(0, 2), all.subarray(1, 3)), { out: all.subarray(3) });
      expect(all).to.eql(ints(1, 2, 3, 3, 5));
    });

    if (name !== 'native') return;
    it('sees an overlap through two handles on the same shared memory', () => {
      const memory = new SharedArrayBuffer(12);
      const out = new Int32Array(structuredClone(memory), 4);
      const call = () => mathBatch(ADD, arg(new Int32Array(memory, 0, 2), 1), { out });
      expect(call).to.throw(RangeError, /overlaps/);
    });
  });
}
