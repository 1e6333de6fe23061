import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { detach, rejectionOf, thrownBy } from '../support/api.mjs';
import { root, skipWithout, succeed } from '../support/run.mjs';
import { PREBUILT_TABLES, tablePath } from '../support/tables.mjs';

describe('async calls', () => {
  let f;
  before(function () {
    if (!PREBUILT_TABLES) skipWithout(this, 'cc');
    f = loadFunctions(tablePath('handles'));
  });

  /** Does `act` while the C is running, which also shows that the main thread is free. */
  async function during(promise, act) {
    while (f.holding() === 0) await setImmediate();
    try {
      act();
    } finally {
      f.release();
    }
    return promise;
  }

  it('give what plain calls give', async () => {
    const wide = loadFunctions(tablePath('wide'));
    expect(await wide.same_uint64.async(2n ** 64n - 1n)).to.equal(2n ** 64n - 1n);
    expect(await wide.sum_text.async('é'.repeat(900))).to.equal(wide.sum_text('é'.repeat(900)));
    expect(await f.box_close.async(await f.box_open.async(6))).to.equal(6);
    expect(f.cell_next(await f.new_cell_t.async())).to.equal(1);
    expect([await f.keep.async(1), await f.box_open.async(-1)]).to.eql([undefined, null]);
    expect(await f.as_text.async(Uint8Array.of(97, 0xff))).to.equal('a\ufffd');
  });

  it('work on copies, and copy back only what is not const', async () => {
    const [from, whole] = [Uint8Array.of(1, 2), new Uint8Array(4)];
    await during(f.hold.async(f.new_box_t(), from, whole.subarray(1, 3)), () => from.fill(9));
    expect([[...from], [...whole]]).to.eql([
      [9, 9],
      [0, 2, 3, 0],
    ]);
    expect(await f.is_same.async(whole, whole)).to.equal(true);
  });

  it('run in order, each with its own operands and text', async () => {
    const box = f.new_box_t();
    const appended = [1, 2, 3].map((digit) => f.box_append.async(box, digit));
    const texts = [4, 5].map((digit) => f.digit_text.async(digit));
    expect(await Promise.all([...appended, ...texts])).to.eql([1, 12, 123, '4', '5']);
  });

  it('reject bad operands as a plain call throws, and go on', async () => {
    for (const operands of [
      [{}, 1],
      [f.new_box_t(), 0.5],
      [f.new_box_t(), 1, 2],
    ]) {
      const { name, message } = thrownBy(() => f.box_append(...operands));
      expect(await rejectionOf(f.box_append.async(...operands))).to.include({ name, message });
    }
    expect(await f.version.async()).to.equal('1.0 ✓');
  });

  it('reject if an array is detached or shrunk in mid-call, and write to none', async () => {
    const resizable = (...range) =>
      new Uint8Array(new ArrayBuffer(8, { maxByteLength: 8 }), ...range);
    const shrink = (array) => array.buffer.resize(2);
    for (const [array, damage, message] of [
      [new Uint8Array(1 << 20), detach, /^TypeError: \w+ is detached/],
      [resizable(0, 8), shrink, /^TypeError: \w+ is detached, or outside/],
      [resizable(), shrink, /^RangeError: \w+ must have at least 8 elements, but has 2/],
    ]) {
      const other = new Uint8Array(8);
      const operands = damage === detach ? [array, other] : [other, array];
      const call = during(f.hold.async(f.new_box_t(), ...operands), () => damage(array));
      expect(String(await rejectionOf(call))).to.match(message);
      expect(other).to.eql(new Uint8Array(8));
    }
  });

  it('keep plain calls away from their handles, and free one only in its turn', async () => {
    const [box, bytes] = [f.box_open(1), new Uint8Array(1)];
    let closing;
    await during(f.hold.async(box, bytes, bytes), () => {
      for (const use of [f.box_value, f.box_close])
        expect(() => use(box)).to.throw(TypeError, 'in use by an async call');
      closing = f.box_close.async(box);
      expect(() => f.box_value(box)).to.throw(TypeError, 'was freed');
    });
    expect(await closing).to.equal(2);
  });

  // Each script asserts as it goes, in a process of its own, and prints one word if it gets to the end.
  const folder = join(root, 'test', 'addon', 'mid-call');
  for (const script of readdirSync(folder)) {
    it(`survive ${script}`, () => {
      const args = ['--expose-gc', join(folder, script), tablePath('handles')];
      expect(succeed(process.execPath, args)).to.equal('survived\n');
    });
  }
});
