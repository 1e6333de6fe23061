import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { mathBatch, mathBatchAsync, MathError, MathFunc } from 'mathtable';
import { arg, detach, rejectionOf } from '../support/api.mjs';

const { ADD, MULT, SLOPE } = MathFunc;
const ROWS = 1_000_000;
const counting = () => new Int32Array(ROWS).map((_, row) => row + 1);

describe('mathBatchAsync', () => {
  it('gives what mathBatch gives', async () => {
    const columns = arg(counting(), Array.from(counting()));
    const [ours, theirs] = [0, 1].map(() => ({ overflow: 'error', status: new Int8Array(ROWS) }));
    const actual = [await mathBatchAsync(MULT, columns, ours), ours.status];
    expect(isDeepStrictEqual(actual, [mathBatch(MULT, columns, theirs), theirs.status])).to.equal(
      true,
    );
    expect(await mathBatchAsync(ADD, arg([], 1))).to.eql(new Int32Array());
  });

  it('reports progress, and lets the event loop turn between slices', async () => {
    const steps = [];
    let turned = true;
    const onProgress = (done, total) => {
      expect({ turned, total }).to.eql({ turned: true, total: ROWS });
      expect(done).to.be.above(steps.at(-1) ?? 0);
      steps.push(done);
      turned = false;
      setImmediate(() => (turned = true));
    };
    await mathBatchAsync(ADD, arg(counting(), 1), { onProgress });
    expect(steps.length).to.be.above(1);
    expect(steps.at(-1)).to.equal(ROWS);
  });

  it('checks a plain array in slices too, and all of it before writing', async () => {
    const column = Array(ROWS).fill(1);
    const out = new Int32Array(ROWS);
    const job = mathBatchAsync(ADD, arg(column, 1), { out });
    await new Promise(setImmediate);
    column[ROWS - 1] = 0.5;
    expect((await rejectionOf(job)).message).to.contain(`arg2[0][${ROWS - 1}]`);
    expect(out[0]).to.equal(0);
  });

  it('counts index from the start of the whole batch, and computes every row', async () => {
    const xs = counting();
    xs[700_000] = xs[900_000] = 0;
    const error = await rejectionOf(mathBatchAsync(SLOPE, arg(0, 0, xs, 2 * ROWS), { out: xs }));
    expect(error).to.be.instanceOf(MathError).and.include({ index: 700_000 });
    expect(xs.at(-1)).to.equal(2);
  });

  it("rejects with the signal's reason, before or during the batch", async () => {
    const out = new Int32Array(ROWS);
    const start = (options) => mathBatchAsync(ADD, arg(counting(), 1), { out, ...options });
    expect(await rejectionOf(start({ signal: AbortSignal.abort('early') }))).to.equal('early');
    expect(out[0]).to.equal(0);

    const controller = new AbortController();
    const onProgress = () => controller.abort('late');
    expect(await rejectionOf(start({ signal: controller.signal, onProgress }))).to.equal('late');
    expect([out[0], out.at(-1)]).to.eql([2, 0]);
  });

  it('rejects if an array is transferred or shrunk on the way', async () => {
    const xs = counting();
    const transferred = mathBatchAsync(ADD, arg(xs, 1), { onProgress: () => detach(xs) });
    expect(await rejectionOf(transferred)).to.be.instanceOf(TypeError);

    const buffer = new ArrayBuffer(4 * ROWS, { maxByteLength: 4 * ROWS });
    const onProgress = () => buffer.resize(4);
    const shrunk = mathBatchAsync(ADD, arg(new Int32Array(buffer), 1), { onProgress });
    expect(await rejectionOf(shrunk)).to.be.instanceOf(RangeError);
  });

  it('rejects an overlap that is wider than a slice', async () => {
    const all = new Int32Array(2 * ROWS - 1);
    const job = mathBatchAsync(ADD, arg(all.subarray(0, ROWS), 1), { out: all.subarray(ROWS - 1) });
    expect((await rejectionOf(job)).message).to.contain('out overlaps arg2[0]');
    expect(all.includes(1)).to.equal(false);
  });

  it('rejects, and never throws, for bad arguments', async () => {
    for (const options of [
      null,
      { signal: {} },
      { signal: null },
      { onProgress: 1 },
      { out: [] },
    ]) {
      const job = mathBatchAsync(ADD, arg([1], 1), options);
      expect(await rejectionOf(job)).to.be.instanceOf(TypeError);
    }
  });
});
