// The limits of time and memory. No test here depends on how fast the machine is.
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { FEW, functionIn, HEADERS, verifyPair } from '../support/pairs.mjs';
import { skipWithout } from '../support/run.mjs';

const { TYPES } = require('./dist/core/value-types.js');
const { fixedCasesOf, generatedCasesOf } = require('./dist/verify/cases/typed.js');
const { compareGroup } = require('./dist/verify/compare/state.js');
const { operandsOf } = require('./dist/verify/functions/func.js');
const { NO_LIMITS, Budget } = require('./dist/verify/implementations/budget.js');
const { readOptions } = require('./dist/verify/options.js');
const { Block } = require('./dist/verify/values/block.js');
const { parseInteger } = require('./dist/verify/values/numbers.js');

const signatureOf = (length) => ({
  operands: [
    { name: 'p', type: 'uint8', array: { isConst: true, length } },
    ...(length === 'n' ? [{ name: 'n', type: 'int32', lengthOf: 'p' }] : []),
  ],
  result: 'int32',
});

const SIGNATURE = signatureOf('n');

function blockOf(lengths, signature = SIGNATURE) {
  const block = new Block(signature, lengths.length);
  for (const each of lengths) block.push([new Uint8Array(each)]);
  return block;
}

describe('the budget of a run', () => {
  it('gives a slow function ever less time, and leaves its neighbour alone', () => {
    const budget = Object.assign(new Budget(10_000), { casesMs: 20_000 });
    const [slow, other] = [blockOf([1, 2]), blockOf([1, 2], signatureOf('n'))];
    const first = budget.limitsFor(slow, 'cases').mostMs;
    let total = 0;
    for (let i = 0; i < 1000; i++) {
      const { mostMs } = budget.limitsFor(slow, 'cases');
      budget.record(slow, 'cases', mostMs, 1);
      total += mostMs;
    }
    expect(total).to.be.within(19_000, 20_000.001);
    expect([budget.isSpent(slow), [...budget.cut]]).to.eql([false, [SIGNATURE]]);
    budget.record(slow, 'cases', 11_000, 1);
    expect([budget.isSpent(slow), budget.isSpent(other)]).to.eql([true, false]);
    expect(budget.limitsFor(other, 'cases').mostMs).to.equal(first);
  });

  it('has no limit of time where many calls were asked for', () => {
    const isPatient = (options) => readOptions(options).isPatient;
    expect([{}, { cases: 99 }, { sweep: 1000 }].map(isPatient)).to.eql([false, false, false]);
    expect([{ cases: 100_000 }, { sweep: 2 ** 16 }, { exhaustive: true }].map(isPatient)).to.eql([
      true,
      true,
      true,
    ]);
    expect(new Budget(1).limitsFor(blockOf([1]), 'cases').mostMs).to.equal(Infinity);
  });

  it('blames a length only if it is long, is ours to choose, and shorter ones were answered', () => {
    const budget = new Budget(10_000);
    const [short, long, fixed] = [
      blockOf([3]),
      blockOf([4000, 3000, 3001]),
      blockOf([4000], signatureOf(4000)),
    ];
    expect(budget.limitsFor(long, 'cases').slowMs).to.equal(Infinity);
    budget.record(short, 'cases', 1, 1);
    expect([short, long, fixed].map((each) => budget.limitsFor(each, 'cases').slowMs)).to.eql([
      Infinity,
      1000,
      Infinity,
    ]);
    expect([budget.recordSlowCall(short, 0), budget.recordSlowCall(long, 0)]).to.eql([false, true]);
    expect([0, 1, 2].map((row) => budget.isTooLong(long, row))).to.eql([true, false, true]);
  });
});

describe('the cases of a large --size', () => {
  it('are fewer as the array grows, and each has its whole length', () => {
    const counts = [1e4, 1e6, 2 ** 24].map((length) => {
      const func = {
        id: 0,
        signature: signatureOf(length),
        operands: operandsOf(signatureOf(length)),
      };
      let count = 0;
      for (const source of [fixedCasesOf(func), generatedCasesOf(func, 100_000, 1)]) {
        for (const { args } of source) {
          count += args[0].length === length ? 1 : NaN;
          if (count > 1000) return count;
        }
      }
      return count;
    });
    expect(counts[0]).to.be.above(1000);
    expect(counts[1]).to.be.within(20, 80);
    expect(counts[2]).to.be.within(8, 20);
  });

  it('may have their lengths and ranges written with an exponent', () => {
    const read = (text) => parseInteger('x', text, TYPES.int64);
    expect(['1e7', '-2.5E3', '9.007199254740993e15'].map(read)).to.eql([
      10_000_000n,
      -2500n,
      9007199254740993n,
    ]);
    for (const text of ['1.25e1', '1e-2', '1e30'])
      expect(() => read(text), text).to.throw(RangeError);
  });
});

describe('a host that is stopped at a limit', () => {
  const { limitsFor } = Budget.prototype;
  const withLimits = (choose) => {
    Budget.prototype.limitsFor = (calls, work) => ({ ...NO_LIMITS, ...choose(calls, work) });
  };
  afterEach(() => (Budget.prototype.limitsFor = limitsFor));

  // A host looks at its limits when it replies, and a call that sleeps for 21 ms makes it do so.
  const ORIGINAL =
    'uint8_t mark(uint8_t x, uint8_t out[1]) { *out = x; return x; } uint8_t same(uint8_t x) { return x; }';
  const PORTS = {
    'p.mjs': [
      [],
      `const nap = (x) => x === 9 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 21);
      export const same = (x) => (nap(x), x), mark = (x, out) => (nap(x), (out[0] = x === 200 ? 0 : x), x);`,
    ],
    'p.py': [
      ['python3'],
      'import time\ndef same(x):\n    if x == 9: time.sleep(0.021)\n    return x\ndef mark(x, out):\n    out[0] = 0 if x == 200 else same(x)\n    return x',
    ],
    'p.c': [
      [],
      `${HEADERS}#include <unistd.h>
      uint8_t same(uint8_t x) { if (x == 9) usleep(21000); return x; }
      uint8_t mark(uint8_t x, uint8_t *out) { *out = x == 200 ? 0 : same(x); return x; }`,
    ],
  };
  for (const [name, [tools, port]] of Object.entries(PORTS)) {
    const slow = name === 'p.mjs' ? '' : 'slow: ';

    it(`${slow}of time leaves calls uncounted, and proves nothing, for ${name}`, async function () {
      skipWithout(this, 'cc', ...tools);
      withLimits(() => ({ mostMs: 0 }));
      const report = await verifyPair(ORIGINAL, name, port, { ...FEW, func: 'same' });
      const [{ compared, exhaustive, proof }] = report.functions;
      expect([report.ok, exhaustive, proof]).to.eql([true, false, false]);
      expect(compared).to.be.within(1, 10);
      expect(report.notes.join()).to.contain('the cases of same were cut short');
      expect(report.skipped).to.eql([
        { reason: 'not run, for lack of time', cases: 256 - compared },
      ]);
    });

    it(`${slow}of memory is replaced, and loses no call, for ${name}`, async function () {
      skipWithout(this, 'cc', ...tools);
      withLimits((_, work) => (work === 'cases' ? { megabytes: -1e6 } : {}));
      const report = await verifyPair(ORIGINAL, name, port, {
        cases: 0,
        sweep: 256,
        range: 'out=0..1',
      });
      expect(functionIn(report, 'same')).to.include({ compared: 256, proof: true });
      expect(report.failures.map((each) => each.case)).to.eql(['mark 200 [0]']);
      expect(report.notes.join()).to.contain('a process kept growing');
    });
  }

  it('of time still looks for the call that hung before it', async function () {
    skipWithout(this, 'cc');
    this.retries(2); // a pause of the machine may end the sweep before that call
    withLimits((_, work) => (work === 'sweep' ? { mostMs: 0 } : {}));
    const { failures } = await verifyPair(
      'int same(int x) { return x; }',
      'p.mjs',
      'export const same = (x) => { while (Math.imul(x, 0x2c1b3c6d) >>> 4 === 216428523); return x; };',
      { cases: 0, sweep: 2 ** 20, range: 'x=5000..1e6', timeout: 1 },
    );
    expect(failures.map((each) => [each.case, each.symptom, each.why])).to.eql([
      ['same 5211', 'timeout', 'every input'],
    ]);
  });

  it('for one slow call gets no longer arrays, and is said to have no hang', async function () {
    skipWithout(this, 'cc');
    Budget.prototype.limitsFor = function (calls, work) {
      const { slowMs } = limitsFor.call(this, calls, work);
      return { ...NO_LIMITS, slowMs: slowMs === Infinity ? slowMs : 20 };
    };
    const original = `#include <unistd.h>
      int size(const int16_t *p, int n) { if (n > 1000) usleep(21000); while (n > 20000) usleep(1000); return n; }`;
    const report = await verifyPair(original, 'p.mjs', 'export const size = (p) => p.length;');
    expect([report.ok, report.undefined]).to.eql([true, 0]);
    expect(report.notes.join()).to.contain('size is slow on long arrays');
  });
});

describe('long runs with state that use up their time', () => {
  it('leave their functions to the short runs', async () => {
    const funcs = [{ id: 0, name: 'next', variables: [], operands: [1], signature: {} }];
    const side = { newRunner: async () => ({ run: undefined, end() {} }) };
    const budget = Object.assign(new Budget(1), { casesMs: -1 });
    const remarks = { notes: [], hints: [], doubts: [] };
    const comparison = { budget, port: side, oracle: side, selection: {}, settings: {}, remarks };
    const left = await compareGroup(comparison, funcs, () => [[], []], true);
    expect([left, [...budget.cut]]).to.eql([funcs, [funcs[0].signature]]);
  });
});
