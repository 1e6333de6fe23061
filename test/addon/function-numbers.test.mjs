import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { skipWithout } from '../support/run.mjs';
import { PREBUILT_TABLES, tablePath } from '../support/tables.mjs';

const INTEGERS = [
  ['int8', Int8Array, -128, 127],
  ['uint8', Uint8Array, 0, 255],
  ['int16', Int16Array, -32768, 32767],
  ['uint16', Uint16Array, 0, 65535],
  ['int32', Int32Array, -(2 ** 31), 2 ** 31 - 1],
  ['uint32', Uint32Array, 0, 2 ** 32 - 1],
  ['int64', BigInt64Array, -(2n ** 63n), 2n ** 63n - 1n],
  ['uint64', BigUint64Array, 0n, 2n ** 64n - 1n],
];
const FLOATS = [0, -0, 0.1, 1e-45, 5e-324, 3.5e38, Number.MAX_VALUE, -Infinity, NaN];
const NO_NUMBERS = ['1', true, null, undefined, [[1]], Object(1), { valueOf: () => 1 }];

describe('loadFunctions, with numbers of each type', () => {
  let f;
  before(function () {
    if (!PREBUILT_TABLES) skipWithout(this, 'cc');
    f = loadFunctions(tablePath('wide'));
  });

  /** As the operand of a call, as an element of a column, and as the one value of a column. */
  function expectRefused(type, value, error) {
    const same = f[`same_${type}`];
    expect(() => same(value), `${type} ${value}`).to.throw(error, /^x must be/);
    expect(() => same.batch([value])).to.throw(error, /^x\[0\] must be/);
    expect(() => same.batch(value)).to.throw(error, /^x(\[0\])? must be/);
  }

  for (const [type, Cells, min, max] of INTEGERS) {
    const isWide = typeof min === 'bigint';
    const one = isWide ? 1n : 1;

    it(`takes every ${type} from ${min} to ${max}`, () => {
      const [same, values] = [f[`same_${type}`], [min, min + one, one, max - one, max]];
      expect(values.map((value) => same(value))).to.eql(values);
      expect(same.batch(values)).to.eql(Cells.from(values));
      expect(same.batch(Cells.from(values).subarray(1))).to.eql(Cells.from(values.slice(1)));
    });

    it(`refuses as ${type} whatever is outside that, or of another kind`, () => {
      const outside = isWide ? [2n ** 64n + 1n] : [2 ** 32 + 1, 0.5, NaN, Infinity];
      for (const value of [min - one, max + one, ...outside])
        expectRefused(type, value, RangeError);
      for (const value of [isWide ? 1 : 1n, ...NO_NUMBERS]) expectRefused(type, value, TypeError);
      for (const [, Other] of INTEGERS.filter(([other]) => other !== type))
        expect(() => f[`same_${type}`].batch(new Other(1))).to.throw(TypeError, Cells.name);
    });
  }

  it('says what a 64-bit operand must be', () => {
    expect(() => f.same_uint64(1)).to.throw(
      TypeError,
      'x must be a bigint from 0 to 18446744073709551615, but got 1',
    );
  });

  it('takes only true and false for a bool', () => {
    expect([f.same_bool(true), f.same_bool(false)]).to.eql([true, false]);
    for (const value of [0, 1, 1n, 'true', null]) expectRefused('bool', value, TypeError);
  });

  it('keeps every double, and rounds a float as Math.fround does', () => {
    expect(FLOATS.map((x) => f.same_float64(x))).to.eql(FLOATS);
    expect(FLOATS.map((x) => f.same_float32(x))).to.eql(FLOATS.map(Math.fround));
    expect(f.same_float64.batch(FLOATS)).to.eql(Float64Array.from(FLOATS));
    expect(f.same_float32.batch(FLOATS)).to.eql(Float32Array.from(FLOATS));
    expect(() => f.same_float32.batch(new Float64Array(1))).to.throw(TypeError, /a Float32Array/);
    for (const type of ['float32', 'float64'])
      for (const value of [1n, ...NO_NUMBERS]) expectRefused(type, value, TypeError);
  });

  it('passes 16 operands, each in its place', () => {
    const given = [2, 3, 4, 5, 6, 7, 8n, 9n, 10, 11, true, 12, 13, 14n, 15, 0];
    const expected = 0x23456789ab1cdef0n;
    expect([f.digits.length, f.digits(...given)]).to.eql([16, expected]);
    for (const position of given.keys()) {
      const columns = given.with(position, [given[position]]);
      expect(f.digits.batch(...columns)).to.eql(BigUint64Array.of(expected));
    }
    expect(() => f.digits(...given.slice(0, 15))).to.throw(TypeError, /^p must be/);
    expect(() => f.digits(...given, 0)).to.throw(TypeError, /but got 17 operands/);
  });

  it('runs a batch of wide numbers on threads, in place, and with no rows', () => {
    const xs = BigInt64Array.from({ length: 2 ** 18 + 1 }, (_, row) => BigInt(-row) << 40n);
    expect(
      Buffer.from(f.same_int64.batch(xs, { threads: 4 }).buffer).equals(Buffer.from(xs.buffer)),
    ).to.equal(true);
    expect(f.same_int64.batch(xs, { out: xs })).to.equal(xs);
    expect(f.same_int64.batch([])).to.eql(new BigInt64Array(0));
  });

  it("keeps a batch's own values though a getter makes another call", () => {
    const given = [[2], 3, 4, 5, 6, 7, 8n, 9n, 10, 11, true, 12, 13, 14n, 15, 0];
    const options = Object.defineProperty({}, 'threads', { get: () => f.then(2, 1) });
    expect(f.digits.batch(...given, options)[0]).to.equal(0x23456789ab1cdef0n);
  });

  it('has called the function of --init once, however often the library is loaded', () => {
    expect([f.square(7), loadFunctions(tablePath('wide')).square(7)]).to.eql([49, 49]);
    expect(f).to.not.have.property('fill_squares');
  });

  it('can be awaited though a function is named then', async () => {
    const awaited = await (async () => f)();
    expect(awaited).to.equal(f);
    expect([f.then(5, 3), f.then.batch([5], 1)[0], f.then.name, f.toString(4)]).to.eql([
      2,
      4,
      'then',
      4,
    ]);
  });
});
