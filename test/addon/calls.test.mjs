import { expect } from 'chai';
import fc from 'fast-check';
import * as native from 'mathtable';
import * as reference from 'mathtable/reference';
import { arg, argcOf, BOUNDARIES, crossed, FUNCS, implementations } from '../support/api.mjs';
import { MAX, MIN, MODES, operand, SEEDED, thrownBy } from '../support/api.mjs';

const { ADD, SUB, MULT, SLOPE } = native.MathFunc;

// Worked out by hand: function, operands, result, and the saturated result if it overflows.
const EXAMPLES = [
  [ADD, [2, 3], 5],
  [ADD, [MAX, MIN], -1],
  [ADD, [MAX, 1], MIN, MAX],
  [ADD, [MIN, MIN], 0, MIN],
  [SUB, [2, 3], -1],
  [SUB, [-1, MAX], MIN],
  [SUB, [0, MIN], MIN, MAX],
  [MULT, [0, -5], 0],
  [MULT, [46340, 46340], 2147395600],
  [MULT, [-65536, 32768], MIN],
  [MULT, [46341, 46341], -2147479015, MAX],
  [MULT, [65536, -65536], 0, MIN],
  [MULT, [MAX, MAX], 1, MAX],
  [SLOPE, [0, 0, 2, -7], -3],
  [SLOPE, [0, 0, -2, 1], 0],
  [SLOPE, [1, 2, 4, 11], 3],
  [SLOPE, [0, MIN, 2, MAX], MAX],
  [SLOPE, [MIN, MIN, MAX, MAX], 1],
  [SLOPE, [MAX, 0, MIN, 5], 0],
  [SLOPE, [0, 0, -1, MIN], MIN, MAX],
  [SLOPE, [0, MAX, 1, MIN], 1, MIN],
];

for (const [name, api] of implementations) {
  const { add, mathCall, MathError, slope, tryMathCall } = api;

  describe(`single calls (${name})`, () => {
    for (const [func, operands, result, saturated] of EXAMPLES) {
      it(`${FUNCS[func]}(${operands}) is ${result}`, () => {
        const named = api[FUNCS[func].toLowerCase()];
        expect(Object.is(mathCall(func, arg(...operands)), result)).to.equal(true);
        expect(named(...operands)).to.equal(result);
        expect(named(...operands, { overflow: 'saturate' })).to.equal(saturated ?? result);
        expect(tryMathCall(func, arg(...operands), { overflow: 'error' })).to.eql(
          saturated ? { ok: false, status: -5, code: 'OVERFLOW' } : { ok: true, value: result },
        );
      });
    }

    it('throws a MathError that shows the call', () => {
      const error = thrownBy(() => slope(1, 1, 1, 9));
      expect(error).to.be.instanceOf(MathError).and.instanceOf(Error);
      expect(error).to.include({ name: 'MathError', code: 'DIVIDE_BY_ZERO', status: -4 });
      expect(error.message).to.contain('SLOPE(1, 1, 1, 9)');
      expect(error).to.not.have.property('index');
    });

    it('judges the id, then argc', () => {
      for (const id of [-1, 4, 256, MIN, MAX]) {
        expect(tryMathCall(id, arg(1, 2))).to.eql({ ok: false, status: -1, code: 'BAD_FUNCTION' });
      }
      expect(thrownBy(() => mathCall(ADD, arg(1, 2, 3, 4))).code).to.equal('BAD_ARGC');
      expect(tryMathCall(SLOPE, arg(1, 1)).code).to.equal('BAD_ARGC');
    });

    it('takes -0 as 0', () => {
      expect(Object.is(mathCall(-0, arg(-0, -0)), 0)).to.equal(true);
    });

    const MISUSES = [
      [() => add('1', 2), TypeError, /^a must be an integer from .* but got the string "1"$/],
      [() => add(1, 2n), TypeError, /^b must .* the bigint 2n/],
      [() => add(null, 2), TypeError, /got null/],
      [() => add(1), TypeError, /^b must .* got undefined/],
      [() => add(1, 2, 3), TypeError, /options must be an object, but got 3/],
      [() => add(Object(1), Symbol()), TypeError, /got an object/],
      [() => slope(0, 0, 1.5, 0), RangeError, /^x2 must .* got 1.5/],
      [() => add(NaN, 0), RangeError, /got NaN/],
      [() => add(0, Infinity), RangeError, /got Infinity/],
      [() => add(2 ** 31, 0), RangeError, /got 2147483648/],
      [() => add(1, 2, { overflow: 'clamp' }), RangeError, /wrap, error, saturate.*"clamp"/],
      [() => tryMathCall('0', arg(1, 2)), TypeError, /^func must/],
      [() => tryMathCall(2 ** 32, arg(1, 2)), RangeError, /^func must/],
      [() => tryMathCall(ADD, null), TypeError, /^arg must be an object/],
      [() => tryMathCall(ADD, [1, 2]), TypeError, /got an array/],
      [() => tryMathCall(ADD, arg(1, 2, 3)), TypeError, /argc must be 2 or 4, but got 3/],
      [() => tryMathCall(ADD, { argc: 2, arg4: [1, 2] }), TypeError, /^arg2 must be an array/],
      [() => tryMathCall(ADD, { argc: 2, arg2: [1] }), TypeError, /2 operands, but got 1/],
      [() => tryMathCall(ADD, { argc: 2, arg2: [1, 2, 3] }), TypeError, /2 operands, but got 3/],
      [() => tryMathCall(SLOPE, arg(0, 0, 1, 0.5)), RangeError, /^arg4\[3\] must/],
    ];
    for (const [misuse, type, message] of MISUSES) {
      it(`refuses ${String(misuse).slice(6)}`, () => expect(misuse).to.throw(type, message));
    }

    it('reads each value once, and survives getters that call back in', () => {
      const reads = [];
      const spy = (target) =>
        new Proxy(target, {
          get(_, key) {
            reads.push(key);
            slope(5, 6, 7, 8, { overflow: 'error' });
            return target[key];
          },
        });
      const operands = spy({ argc: 2, arg2: spy([MAX, 1]) });
      expect(mathCall(ADD, operands, spy({ overflow: 'saturate' }))).to.equal(MAX);
      expect(reads).to.have.members([
        'argc',
        'arg2',
        'constructor',
        'length',
        '0',
        '1',
        'overflow',
      ]);
    });
  });
}

describe('single calls, native against the reference', () => {
  const agree = (func, operands, overflow) => {
    const [ours, oracle] = [native, reference].map((api) =>
      JSON.stringify(api.tryMathCall(func, arg(...operands), { overflow })),
    );
    if (ours !== oracle) expect(ours, `${func} ${operands} ${overflow}`).to.equal(oracle);
  };

  for (const [func, name] of FUNCS.entries()) {
    it(`${name} agrees on boundary values crossed, in every mode`, () => {
      const values =
        func === SLOPE ? [0, 1, -1, 2, -2, 65536, MAX - 1, MAX, MIN + 1, MIN] : BOUNDARIES;
      for (const operands of crossed(values, argcOf(func))) {
        for (const mode of MODES) agree(func, operands, mode);
      }
    });
  }

  it('agrees on any id, operands and mode', () => {
    const operands = fc.oneof(fc.tuple(operand, operand), fc.tuple(...Array(4).fill(operand)));
    const id = fc.integer({ min: -1, max: 4 });
    fc.assert(fc.property(id, operands, fc.constantFrom(...MODES), agree), {
      ...SEEDED,
      numRuns: 20_000,
    });
  });
});
