// Shrinking, against a test that stands in for both sides. No process starts here.
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { catalogueOf } from '../support/domains.mjs';

const { shrink } = require('./dist/verify/diagnose/shrink.js');

async function shrunk(types, start, differs, { ranges, symptom } = {}) {
  const catalogue = catalogueOf(types, { ranges });
  let probes = 0;
  const probe = async (cases) => (probes++, cases.find(({ args }) => differs(...args)));
  const smallest = await shrink(
    { ...catalogue.parseCall(`f ${start}`), symptom },
    probe,
    catalogue,
  );
  return { text: catalogue.callText(smallest).slice('f '.length), probes };
}

describe('a difference shrinks', () => {
  const TABLE = [
    [
      'to the edge of a condition',
      ['int32', 'int32'],
      '399999 7654321',
      (a, b) => a >= 300_000 && b >= 5000,
      '300000 5000',
    ],
    ['to a positive value if it can', ['int8'], '-100', (a) => Math.abs(a) > 6, '7'],
    [
      'with a gap kept as it is',
      ['int32', 'int32'],
      '123456 123356',
      (a, b) => a - b === 100 && b >= 50,
      '150 50',
    ],
    ['in 64 bits', ['uint64'], '18446744073709551615', (a) => a > 2n ** 53n, '9007199254740993'],
    ['to a float of few digits', ['float64'], '-123456.5', (a) => a % 1 === -0.5, '-0.5'],
    [
      'to the shortest array, and then the smallest elements',
      ['uint8[]'],
      '[9,9,200,9*70]',
      (a) => a.some((x) => x > 127),
      '[128]',
    ],
    ['to the length that matters', ['int16[]'], '[7*5000]', (a) => a.length > 16, '[0*17]'],
    ['with a fixed length kept', ['uint8[3]'], '[5,6,7]', (a) => a[1] > 2, '[0,3,0]'],
    ['to plain text', ['text'], '"Zq{9#}x"', (a) => /\{.+\}/.test(a), '"{a}"'],
  ];
  for (const [title, types, start, differs, expected] of TABLE) {
    it(title, async () => expect((await shrunk(types, start, differs)).text).to.equal(expected));
  }

  it('within its ranges', async () => {
    const ranges = ['a=40..900', 'b=3..9', 'b_length=2..8'];
    const { text } = await shrunk(['int32', 'uint8[]'], '777 [9,8,7,6]', () => true, { ranges });
    expect(text).to.equal('40 [3,3]');
  });

  it('in only two steps if it is a hang, since each costs a wait', async () => {
    const { probes } = await shrunk(['int32'], '2000000000', (a) => a > 5000, {
      symptom: 'timeout',
    });
    expect(probes).to.equal(2);
  });
});
