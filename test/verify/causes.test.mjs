// Which cause a group of differences gets. No process starts here.
import { expect } from 'chai';
import { require } from '../support/api.mjs';

const { TYPES } = require('./dist/core/value-types.js');
const { CandidateCauses } = require('./dist/verify/diagnose/causes.js');
const { FAULT_RULES } = require('./dist/verify/diagnose/fault-rules.js');
const { kindOf, VALUE_RULES } = require('./dist/verify/diagnose/value-rules.js');
const { faultFor } = require('./dist/verify/implementations/fault.js');

const misfit = (detail) => ({ kind: 'misfit', detail });
const times = (count, each) => Array(count).fill(each);

function difference(type, args, expected, outcome, symptom = outcome.kind ?? 'wrong result') {
  return { type: TYPES[type], args, expected, outcome, symptom };
}

function candidatesOf(differences) {
  const candidates = new CandidateCauses([...FAULT_RULES, ...VALUE_RULES]);
  for (const each of differences) candidates.eliminate(each);
  return candidates;
}

/** `passed` are the operands of the calls that agreed, and `others` the function's other differences. */
function causeOf(differences, { passed = [], others = [] } = {}) {
  const own = { passed: passed.map((args) => ({ args })), cases: passed.length, failed: 0 };
  const evidence = {
    count: differences.length,
    example: differences[0],
    own,
    ordinary: { passed: [] },
  };
  const all = [differences, ...others.map((each) => [each])].map(candidatesOf);
  return all[0].best(evidence, all)?.text ?? 'none';
}

describe('the cause that one difference shows', () => {
  const third = Math.fround(1 / 3);
  const TABLE = [
    [/wrong sign/, 'uint32', [1], 2 ** 31, misfit('-2147483648')],
    [/wrong sign/, 'int8', [1], -1, misfit('255')],
    [/^does not narrow/, 'uint8', [200, 100], 44, misfit('300')],
    [/not narrowed to 64 bits/, 'uint64', [1n], 5n, misfit(`${2n ** 64n + 5n}`)],
    [/none/, 'uint8', [1], 45, misfit('300')],
    [/none/, 'bool', [1], 0, misfit('2')],
    [/does not truncate/, 'int32', [7], 3, misfit('3.5')],
    [/none/, 'int32', [7], 3, misfit('4.5')],
    [/through a number/, 'uint64', [1n], 2n ** 60n, faultFor('unsafe number', `${2n ** 60n}`)],
    [/returns -0, which is no int32/, 'int32', [0], 0, misfit('-0'), 'negative zero'],
    [/returns -0, which no C/, 'int8', [0], 0, misfit('-0'), 'negative zero'],
    [/in doubles/, 'float32', [1], third, 1 / 3],
    [/none/, 'float32', [1], third, 2 / 3],
    [/none/, 'float64', [1], 1, 1 + 2 ** -52],
    [/rounds halves/, 'int32', [-2.5], -3, -2],
    [/none/, 'int32', [-2.25], -3, -2],
    [/only on NaN/, 'float64', [-0], 0, -0],
    [/only on NaN/, 'float64', [Float64Array.of(1, NaN)], 1, 2],
    [/none/, 'int32', [1], 0, 0, 'overflows where the original does not'],
    [/^signed overflow/, 'int32', [1], 0, faultFor('signed overflow')],
    [
      /^overflow panics/,
      'int32',
      [1],
      0,
      { kind: 'panic', detail: 'attempt to add with overflow' },
    ],
    [/^divides by zero/, 'int32', [0], 0, faultFor('division by zero')],
    [/none/, 'int32', [0], { kind: 'refusal' }, faultFor('division by zero')],
    [/must be synchronous/, 'int32', [0], 0, faultFor('promise')],
    [/none/, 'int32', [0], 0, { kind: 'refusal', detail: 'threw attempt to add with overflow' }],
  ];
  for (const [i, [cause, ...row]] of TABLE.entries()) {
    it(`is ${cause} in row ${i}`, () => expect(causeOf([difference(...row)])).to.match(cause));
  }

  it('must show in every difference of the group', () => {
    const [fits, odd] = ['300', '301'].map((text) => difference('uint8', [1], 44, misfit(text)));
    expect(causeOf([...times(99, fits), odd, fits])).to.equal('none');
  });

  it('keeps the differences of two faults in groups of their own', () => {
    const kinds = [
      difference('uint8', [1], 44, misfit('300')),
      difference('float32', [NaN], NaN, 0),
      difference('float32', [0.5], 1, 0),
      difference('float32', [1], third, 1 / 3),
      difference('float32', [1], 1, 5),
    ].map(kindOf);
    expect(new Set(kinds).size).to.equal(kinds.length);
  });
});

describe('a cause that says "only"', () => {
  const TABLE = [
    [/only on bytes above 127/, 'int32', Uint8Array.of(128), Uint8Array.of(127), 1, 2],
    [/only beyond ASCII/, 'int32', 'é', 'e', 2, 1],
    [/right below 2\^53/, 'int64', 2n ** 53n + 1n, 2n ** 52n, 1n, 0n],
  ];
  for (const [cause, type, having, lacking, expected, outcome] of TABLE) {
    const differences = times(8, difference(type, [having], expected, outcome));
    const passed = times(8, [lacking]);

    it(`is ${cause} where the other calls agree`, () => {
      expect(causeOf(differences, { passed })).to.match(cause);
    });

    it(`is not ${cause} on few calls, for a rare fault, or beside another`, () => {
      const others = [difference(type, [lacking], expected, outcome)];
      expect([
        causeOf(differences.slice(1), { passed }),
        causeOf(differences, { passed: passed.slice(1) }),
        causeOf(differences, { passed: [...passed, ...times(161, [having])] }),
        causeOf(differences, { passed, others }),
      ]).to.eql(times(4, 'none'));
    });
  }

  it('is not 2^53 where the port goes wrong only near 2^63', () => {
    const differences = times(8, difference('int64', [2n ** 62n], 1n, 0n));
    expect(causeOf(differences, { passed: times(8, [1n]) })).to.equal('none');
  });
});
