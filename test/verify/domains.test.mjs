// What every domain must do, whatever its type. No process starts here.
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { catalogueOf } from '../support/domains.mjs';

const { fillSeeded } = require('./dist/verify/cases/swept.js');
const { Block } = require('./dist/verify/values/block.js');
const { RELATIONS } = require('./dist/verify/values/domain.js');
const { fillInOrder, inputAt, numberOfInput } = require('./dist/verify/values/in-order.js');
const { Random } = require('./dist/verify/values/random.js');

const funcOf = (types, options) => catalogueOf(types, options).funcs[0];
const domainOf = (type, ...ranges) => funcOf([type], { ranges }).operands[0].domain;

function rowsOf(func, count, fill) {
  const block = new Block(func.signature, 0).reset(func.signature, count);
  fill(block);
  return Array.from({ length: count }, (_, row) =>
    func.operands.map((_, k) => block.valueAt(k, row)),
  );
}

describe('each domain', () => {
  const within = (low, high) => (value) => value >= low && value <= high && !Object.is(value, -0);
  const every = (test) => (value) => [...value].every(test);
  // The test beside each is written apart from the domain's own `holds`.
  const DOMAINS = [
    ['bool', [], within(0, 1)],
    ['int8', [], within(-128, 127)],
    ['uint16', ['a=300..70e2'], within(300, 7000)],
    ['int32', [], (value) => Object.is(value, value | 0)],
    ['uint32', ['a=5..4e9'], within(5, 4e9)],
    ['int64', [], within(-(2n ** 63n), 2n ** 63n - 1n)],
    ['uint64', ['a=7..1e19'], within(7n, 10n ** 19n)],
    ['float32', [], (value) => Object.is(value, Math.fround(value))],
    ['float64', ['a=0..2.5'], within(0, 2.5)],
    ['int32', [], (value) => [-1, 4, 9].includes(value), [4n, -1n, 9n]],
    [
      'uint8[]',
      ['a=48..57', 'a_length=2..40'],
      (value) => within(2, 40)(value.length) && every(within(48, 57))(value),
    ],
    ['int16[3]', [], (value) => value instanceof Int16Array && value.length === 3],
    ['text', ['a.length=0..99'], (value) => !/[\0\p{Cs}]/u.test(value) && [...value].length <= 99],
  ];
  for (const [type, ranges, isInside, enumerators] of DOMAINS) {
    it(`makes only its own values, and reads what it shows: ${type} ${enumerators ?? ranges}`, () => {
      const func = funcOf([type], { ranges, enumerators });
      const [{ domain }] = func.operands;
      const random = new Random(1);
      const constants = { numbers: [-7, 0.5, 2n ** 63n, 70_000], strings: ['é{'] };
      const values = [3, 'limits', 'boundaries'].flatMap((kind) => domain.corners(kind));
      for (let i = 0; i < 200; i++) {
        const other = domain.draw(random);
        const origins = [
          { other, relation: random.pick(RELATIONS) },
          { constants },
          { earlier: other },
        ];
        values.push(
          other,
          domain.fit(random.int32()),
          ...origins.map((each) => domain.draw(random, each)),
        );
      }
      values.push(...rowsOf(func, 2048, (block) => fillSeeded(block, func, 0, 1)).map(([a]) => a));

      expect(values.filter((each) => !isInside(each) || !domain.holds(each))).to.eql([]);
      expect(values.map((each) => domain.parse('a', domain.show(each)))).to.eql(values);
      const distinct = new Set(values.map((each) => domain.show(each))).size;
      expect(distinct).to.be.at.least(Math.min(domain.extent.size, 200));
    });
  }

  it('has the corners of its type', () => {
    const cornersOf = (type) => domainOf(type).corners('boundaries');
    const around = (bits) => [-1n, 0n, 1n].map((step) => 2n ** bits + step);
    expect(cornersOf('int32')).to.include.members([-(2 ** 31), 2 ** 31 - 1, 46341]);
    expect(cornersOf('uint32')).to.include.members([2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1]);
    expect(cornersOf('uint64')).to.include.members([31n, 32n, 53n, 63n].flatMap(around));
    expect(cornersOf('int64')).to.include.members([-(2n ** 63n), 2n ** 63n - 1n]);
    expect(cornersOf('float64')).to.deep.include.members([0, -0, NaN, -Infinity, 2.5, 5e-324]);
    const lengths = cornersOf('uint8[]').map(({ length }) => length);
    expect([...new Set(lengths)]).to.include.members([...Array(65).keys(), 255, 256, 257, 65_537]);
    expect(cornersOf('text')).to.include.members(['', 'é', '😀']);
  });

  it('has only one NaN', () => {
    const odd = new Float64Array(BigUint64Array.of(0xfff8000000000123n).buffer);
    const bitsOf = (cells) => new BigUint64Array(cells.buffer)[0];
    expect(bitsOf(domainOf('float64[]').fit(odd))).to.equal(bitsOf(Float64Array.of(NaN)));
  });

  it('says how it was narrowed, and holds nothing outside that', () => {
    const TABLE = [
      ['uint8', ['a=1..31'], '1..31', [0, 32]],
      ['int64', ['a=-1..1e18'], '-1..1000000000000000000', [-2n, 10n ** 18n + 1n]],
      ['float32', ['a=0..0.1'], '0..0.1', [-0, NaN, 0.11]],
      [
        'uint8[]',
        ['a=1..2', 'a_length=1..2'],
        'elements 1..2 and length 1..2',
        [[], [3], [1, 1, 1]],
      ],
      ['text', [], undefined, ['\0']],
    ];
    for (const [type, ranges, rangeText, outside] of TABLE) {
      const domain = domainOf(type, ...ranges);
      expect([domain.extent.rangeText, outside.filter((each) => domain.holds(each))]).to.eql([
        rangeText,
        [],
      ]);
    }
  });

  it('refuses text that is no value of its type', () => {
    const TABLE = {
      uint8: ['256', '-1', '1.5', ''],
      int64: ['9223372036854775808', '1e30'],
      float32: ['1e39', 'nan', '0x1'],
      'int16[3]': ['[1,2]', '1,2,3', '[1,2,32768]'],
      text: ['a', '"\\u0000"', '"\\ud800"'],
    };
    for (const [type, texts] of Object.entries(TABLE))
      for (const text of texts)
        expect(() => domainOf(type).parse('a', text), text).to.throw(RangeError);
  });
});

describe('every input of a function', () => {
  const TABLE = [
    [['bool', 'int8'], [], 512],
    [['uint64', 'uint32'], ['a=7..9', 'b=2147483000..2147483999'], 3000],
    [['int8', 'float32'], ['a=0..1', 'b=-1e-43..1e-43'], 2 * 144],
  ];
  for (const [types, ranges, count] of TABLE) {
    it(`comes once, in blocks of any size: ${types}`, () => {
      const func = funcOf(types, { ranges });
      const { operands } = func;
      expect(operands[0].domain.extent.size * operands[1].domain.extent.size).to.equal(count);
      const all = Array.from({ length: count }, (_, i) => inputAt(operands, i));
      expect(all.map((args) => numberOfInput(operands, args))).to.eql([...all.keys()]);
      for (const [first, size] of [
        [0, count],
        [3, 280],
      ]) {
        const rows = rowsOf(func, size, (block) => fillInOrder(block, operands, first));
        expect(rows).to.eql(all.slice(first, first + size));
      }
    });
  }
});
