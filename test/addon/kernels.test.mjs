import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { MathFunc, nativeInfo } from 'mathtable';
import * as reference from 'mathtable/reference';
import { arg, argcOf, BOUNDARIES, crossed, FUNCS, loadAfresh, MAX, MIN } from '../support/api.mjs';
import { MODES, operand, require, SEEDED, thrownBy } from '../support/api.mjs';

const { availableCores } = require('./dist/addon/cpu-quota.js');
const GUARD = 0x5a;

/** Everything that a batch does, the memory around its arrays included. */
function effects({ mathBatch }, func, columns, { overflow, offset = 0, withStatus = true }) {
  const rows = columns.find((column) => typeof column !== 'number').length;
  const [out, status] = [Int32Array, Int8Array].map((Kind) => new Kind(rows + 40).fill(GUARD));
  const inner = (array) => array.subarray(offset, offset + rows);
  const options = { overflow, out: inner(out), status: withStatus ? inner(status) : undefined };
  try {
    mathBatch(func, arg(...columns), options);
    return { out, status };
  } catch ({ message, index }) {
    return { out, status, message, index };
  }
}

for (const kernel of nativeInfo().kernels) {
  describe(`the ${kernel} kernel`, () => {
    const native = loadAfresh(kernel);
    const { addon, frame } = native.instance;
    const agrees = (...call) => {
      const [ours, oracle] = [native, reference].map((api) => effects(api, ...call));
      if (!isDeepStrictEqual(ours, oracle)) expect(ours).to.eql(oracle);
    };

    it('can be forced', () => expect(native.nativeInfo().kernel).to.equal(kernel));

    for (const [func, name] of FUNCS.entries()) {
      const argc = argcOf(func);
      for (const overflow of MODES) {
        it(`${name} ${overflow}: boundary values crossed`, () => {
          const values =
            argc === 4 ? [0, 1, -1, 2, -2, 256, MAX - 1, MAX, MIN + 1, MIN] : BOUNDARIES;
          const rows = [...crossed(values, argc)];
          const columns = rows[0].map((_, k) => Int32Array.from(rows, (row) => row[k]));
          agrees(func, columns, { overflow });
        });

        it(`${name} ${overflow}: lengths and offsets around the vector widths`, () => {
          const pool = Int32Array.from(fc.sample(operand, { ...SEEDED, numRuns: 2000 }));
          const lengths = [...Array(35).keys(), 63, 64, 65, 255, 256, 257, 273];
          for (const [i, rows] of lengths.entries()) {
            for (const offset of rows > 200 ? Array(17).keys() : [0, 1]) {
              const from = (k) => k * 401 + offset + i;
              const columns = Array.from({ length: argc }, (_, k) =>
                pool.subarray(from(k), from(k) + rows),
              );
              agrees(func, columns, { overflow, offset, withStatus: (i + offset) % 2 === 0 });
            }
          }
        });

        it(`${name} ${overflow}: any mix of arrays and scalars`, () => {
          const batches = fc.nat(70).chain((rows) => {
            const array = fc.array(operand, { minLength: rows, maxLength: rows });
            return fc.tuple(...Array(argc).fill(fc.oneof(array, operand)));
          });
          const property = fc.property(batches, fc.boolean(), (columns, withStatus) => {
            fc.pre(columns.some(Array.isArray));
            agrees(func, columns, { overflow, withStatus });
          });
          fc.assert(property, { ...SEEDED, numRuns: 40 });
        });
      }
    }

    it('SLOPE is exact next to a whole quotient, on both sides of 2^24', () => {
      const runs = [2, 3, 7, 255, 4095, 4097, 2 ** 23 + 1, 2 ** 24 + 1];
      const pairs = [2 ** 24 - 2, 2 ** 25, MAX - 1].flatMap((most) =>
        [-1, 0, 1].flatMap((off) =>
          Array.from({ length: 512 }, (_, i) => {
            const run = runs[i % 8] - (i % 8 > 2 ? i >> 3 : 0);
            return [run, (i % 3 ? 1 : -1) * (most - (most % run) + off)];
          }),
        ),
      );
      agrees(MathFunc.SLOPE, [0, 0, ...[0, 1].map((k) => pairs.map((pair) => pair[k]))], {});
    });

    it('gives the same results and first failure on any number of threads', () => {
      const rows = 2 ** 21 + 13;
      const runs = new Int32Array(rows).map((_, row) => (row % 1000) + 1);
      for (const row of [rows - 2, rows >> 1, (rows >> 1) - 1]) runs[row] = 0;
      const expected = runs.map((run) => (run === 0 ? GUARD : 1e9 / run));
      for (const threads of [1, 2, 7, undefined]) {
        const out = new Int32Array(rows + 1).fill(GUARD).subarray(1);
        const batch = () =>
          native.mathBatch(MathFunc.SLOPE, arg(0, 0, runs, 1e9), { out, threads });
        expect(thrownBy(batch).index).to.equal((rows >> 1) - 1);
        expect(isDeepStrictEqual(out, expected)).to.equal(true);
        expect(frame[addon.layout.threads]).to.equal(Math.min(threads ?? 2, 2, availableCores()));
      }
    });
  });
}

describe('choosing a kernel and threads', () => {
  it('takes the widest kernel by default', () => {
    const { kernel, kernels } = loadAfresh().nativeInfo();
    expect(kernels[0]).to.equal('portable');
    expect(kernel).to.equal(kernels.at(-1));
  });

  it('refuses a kernel that it does not know', () => {
    expect(() => loadAfresh('avx1024')).to.throw(RangeError, /MATHTABLE_KERNEL is "avx1024"/);
  });

  it("finds the tightest of a container's CPU quotas", () => {
    const quota = (files) =>
      require('./dist/addon/cpu-quota.js').cgroupQuota((path) => files[path] ?? '');
    expect(quota({})).to.equal(Infinity);
    const v2 = {
      '/proc/self/cgroup': '0::/a/b\n',
      '/sys/fs/cgroup/a/b/cpu.max': 'max 100000\n',
      '/sys/fs/cgroup/a/cpu.max': '250000 100000\n',
    };
    expect(quota(v2)).to.equal(2.5);
    const v1 = {
      '/proc/self/cgroup': '5:cpuset:/x\n4:cpu,cpuacct:/job\n',
      '/sys/fs/cgroup/cpu/job/cpu.cfs_quota_us': '50000\n',
      '/sys/fs/cgroup/cpu/job/cpu.cfs_period_us': '100000\n',
    };
    expect(quota(v1)).to.equal(0.5);
  });
});
