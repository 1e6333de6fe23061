// What differs, what may be claimed and what passes, as pure functions.
import { expect } from 'chai';
import { require } from '../support/api.mjs';

const { judgeBlock } = require('./dist/verify/compare/compare-block.js');
const { faultFor } = require('./dist/verify/implementations/fault.js');
const { Code, Outcomes } = require('./dist/verify/implementations/outcomes.js');
const { readOptions } = require('./dist/verify/options.js');
const { claimsOf } = require('./dist/verify/report/claims.js');
const { whyNoVerdict } = require('./dist/verify/report/verdict.js');
const { Block } = require('./dist/verify/values/block.js');

/** The symptom of a block's last call. */
function symptomOf(calls, fill, { tolerance, ...rules } = {}) {
  const [expected, actual] = [0, 1].map((side) => fill(side));
  const all = { ...rules, tolerance: readOptions({ tolerance }).tolerance };
  return judgeBlock({ expected }, actual, all).mismatches.get(calls.count - 1)?.symptom;
}

describe('two results', () => {
  const WRONG = 'wrong result';
  const next = (value, steps) =>
    new Float32Array(
      Int32Array.of(new Int32Array(Float32Array.of(value).buffer)[0] + steps).buffer,
    )[0];
  const TABLE = [
    ['int32', 5, 5, undefined],
    ['int32', 5, 6, WRONG],
    ['int32', 5, 6, WRONG, { tolerance: 2 }],
    ['int32', 0, { kind: 'misfit', detail: '-0' }, 'negative zero'],
    ['int32', 0, { kind: 'refusal' }, 'wrongly refused'],
    ['int32', 0, { kind: 'crash', detail: '' }, 'crash'],
    ['int32', { kind: 'refusal' }, 0, 'wrongly accepted'],
    ['int32', { kind: 'refusal', status: 1 }, { kind: 'refusal', status: 2 }, undefined],
    [
      'int32',
      { kind: 'refusal', status: 1 },
      { kind: 'refusal', status: 2 },
      'wrong status',
      { strict: true },
    ],
    ['uint64', 2n ** 53n, 2n ** 53n + 1n, WRONG],
    ['uint64', 1n, 2n ** 32n + 1n, WRONG],
    ['int64', -1n, -1n, undefined],
    ['float64', NaN, NaN, undefined],
    ['float64', 0, -0, WRONG],
    ['float64', 0, -0, WRONG, { tolerance: 0 }],
    ['float64', 0, -0, undefined, { tolerance: '1ulp' }],
    ['float64', 1, 1 + 2 ** -52, WRONG],
    ['float64', 1, 1 + 2 ** -51, undefined, { tolerance: '2ulp' }],
    ['float64', 1, 1 + 3 * 2 ** -52, WRONG, { tolerance: '2ulp' }],
    ['float64', 1, -1, WRONG, { tolerance: '2ulp' }],
    ['float64', 1, NaN, WRONG, { tolerance: 1e300 }],
    ['float64', Infinity, Number.MAX_VALUE, WRONG, { tolerance: '9ulp' }],
    ['float64', Number.MAX_VALUE, Infinity, WRONG, { tolerance: '9ulp' }],
    ['float64', 1, Infinity, WRONG, { tolerance: Number.MAX_VALUE }],
    ['float64', 100, 100.5, undefined, { tolerance: 0.5 }],
    ['float64', 100, 99.25, WRONG, { tolerance: 0.5 }],
    ['float32', Math.fround(0.1), 0.1, WRONG],
    ['float32', Math.fround(0.1), 0.1, undefined, { tolerance: '0.5ulp' }],
    ['float32', 3, next(3, -2), undefined, { tolerance: '2ulp' }],
    ['float32', 3, next(3, 3), WRONG, { tolerance: '2ulp' }],
  ];
  const callsOf = (result) => Object.assign(new Block({ operands: [], result }, 2), { count: 2 });
  const show = (value) => value.kind ?? (Object.is(value, -0) ? '-0' : String(value));

  for (const [result, expected, actual, symptom, rules] of TABLE) {
    it(`${result} ${show(expected)} and ${show(actual)} ${JSON.stringify(rules) ?? ''}: ${symptom ?? 'agree'}`, () => {
      const [calls, zero] = [callsOf(result), result.endsWith('int64') ? 0n : 0];
      expect(
        symptomOf(calls, (side) => Outcomes.from(calls, [zero, [expected, actual][side]]), rules),
      ).to.equal(symptom);
    });
  }

  it('differ where only a port in C overflows', () => {
    const calls = callsOf('int32');
    const overflowing = (sides, mindsOverflow) =>
      symptomOf(
        calls,
        (side) => {
          const outcomes = Outcomes.from(calls, [0, 7]);
          if (sides.includes(side)) outcomes.codes[1] = Code.WRAPPED_RESULT;
          return outcomes;
        },
        { mindsOverflow },
      );
    expect(overflowing([1], true)).to.match(/^overflows/);
    expect([overflowing([0, 1], true), overflowing([0], true), overflowing([1], false)]).to.eql([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it('differ in any element of an array, and a tolerance does not let a const one change', () => {
    for (const isConst of [false, true]) {
      const operands = [{ name: 'out', type: 'float64', array: { isConst, length: 3 } }];
      const calls = new Block({ operands, result: 'void' }, 2);
      for (const row of [0, 1]) calls.push([Float64Array.of(row, 2, 3)]);
      const changing = (index, tolerance) =>
        symptomOf(
          calls,
          (side) => {
            const outcomes = Object.assign(Outcomes.from(calls, [0, 0]), {
              heap: Buffer.from(new Uint8Array(calls.heap).buffer),
            });
            calls.arrayAt(0, 1, outcomes.heap)[index] *= 1 + side / 1024;
            return outcomes;
          },
          { tolerance },
        );
      const symptom = isConst ? 'changes a const array' : WRONG;
      expect([0, 1, 2].map((index) => changing(index))).to.eql([symptom, symptom, symptom]);
      expect(changing(2, 0.1)).to.equal(isConst ? symptom : undefined);
    }
  });

  it('differ in the last bit of an array, though that is only the sign of a zero', () => {
    const operands = [{ name: 'out', type: 'float64', array: { isConst: false, length: 2 } }];
    const calls = new Block({ operands, result: 'void' }, 1);
    calls.push([Float64Array.of(1, 0)]);
    const leaving = (side) => {
      const heap = Buffer.from(Float64Array.of(1, [0, -0][side]).buffer);
      return Object.assign(Outcomes.from(calls, [0]), { heap });
    };
    expect(symptomOf(calls, leaving)).to.equal(WRONG);
  });

  it('take no tolerance that is negative or unreadable', () => {
    for (const tolerance of [-1, '-1ulp', 'ulp', '2 apples', '', NaN, Infinity, '1e999', null])
      expect(() => readOptions({ tolerance }), String(tolerance)).to.throw(/tolerance must be/);
  });
});

describe('what may be claimed of a function', () => {
  const WHOLE = {
    inputs: 256,
    getsEveryInput: true,
    hasState: false,
    calls: 256,
    compared: 256,
    failed: 0,
    undefined: 0,
    faults: [],
    isWatched: true,
    portState: [],
  };
  const lost = (fault) => ({
    calls: 250,
    compared: 250,
    undefined: 6,
    faults: [faultFor('arithmetic trap'), fault],
  });
  const TABLE = [
    ['every input agrees', {}, true, true],
    ['some inputs are undefined', lost(faultFor('division by zero', 'was stopped')), true, true],
    ['a third of the inputs', { calls: 85 }, false, false],
    ['one input short', { calls: 255 }, false, false],
    ['one call too many', { calls: 257 }, false, false],
    ['a port with state', { portState: ['calls'] }, true, false],
    ['as many seeded calls as inputs', { getsEveryInput: false }, false, false],
    ['state', { hasState: true }, false, false],
    ['a difference', { failed: 1 }, true, false],
    ['no sanitizer', { isWatched: false }, true, false],
    ['a missing symbol', lost(faultFor('missing symbol', 'helper')), true, false],
    ['a hang', lost({ kind: 'timeout', detail: '' }), true, false],
    ['a call that would write a file', lost(faultFor('stopped', 'killed by SIGSYS')), true, false],
    ['a death from outside', lost({ kind: 'crash', detail: 'killed by SIGKILL' }), true, false],
    ['no result at all', { calls: 0, compared: 0, undefined: 256 }, true, false],
  ];
  for (const [title, counts, exhaustive, proof] of TABLE) {
    it(title, () => expect(claimsOf({ ...WHOLE, ...counts })).to.include({ exhaustive, proof }));
  }
});

describe('a run without a difference', () => {
  const func = (name, compared, open = 0) => ({ name, compared, undefined: open });
  const SHOWN = {
    candidate: 'p',
    against: 'o',
    cases: 10,
    functions: [func('f', 10)],
    notCompared: [],
  };
  const absent = { notCompared: [{ name: 'g', reason: 'not in the port' }] };
  const TABLE = [
    ['passes on results', {}, {}, undefined],
    ['passes on some of the functions', absent, {}, undefined],
    ['passes beside a stub', { functions: [func('f', 10), func('g', 0)] }, {}, undefined],
    ['passes with some undefined calls', { functions: [func('f', 1, 999)] }, {}, undefined],
    [
      'passes without results if none were asked for',
      { functions: [func('f', 0)] },
      { needsResults: false },
      undefined,
    ],
    [
      'lacks a function that is required',
      absent,
      { required: ['f', 'g'] },
      /g was not compared: not in the port/,
    ],
    ['has no function left', { ...absent, functions: [] }, {}, /g was not compared/],
    ['has no cases', { cases: 0 }, { needsResults: false }, /no cases are left/],
    ['has only refusals', { functions: [func('f', 0)] }, {}, /refused every call of f/],
    [
      'has a function that is always undefined',
      { functions: [func('f', 10), func('g', 0, 1)] },
      {},
      /no result of g[^]*Nothing differs in f/,
    ],
    ['has a doubt', {}, { doubts: ['it hung'] }, /it hung/],
  ];
  for (const [title, shown, demands, reason] of TABLE) {
    it(title, () => {
      const why = whyNoVerdict(
        { ...SHOWN, ...shown },
        { needsResults: true, required: [], doubts: [], cures: [], ...demands },
      );
      if (reason) expect(why).to.match(reason);
      else expect(why).to.equal(undefined);
    });
  }
});
