import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { scratch, skipWithout } from '../support/run.mjs';
import { firstFailure, portWith, portWithRareFault, verifyCli } from '../support/verify.mjs';

const { integersIn } = require('./dist/verify/cases/integers-in-text.js');
const { constantsIn } = require('./dist/verify/cases/constants-in-text.js');
const { Corpus } = require('./dist/verify/cases/corpus.js');
const { searchText } = require('./dist/verify/implementations/sources.js');
const { MathCallCatalogue } = require('./dist/verify/math-call/catalogue.js');

describe('the search for rare faults', () => {
  it("follows C's comparisons to the same report each time", function () {
    skipWithout(this, 'cc');
    const files = { 'p.c': portWithRareFault('func == ADD && a + b == 2 * k && a - b == 2 * m') };
    const args = ['p.c', '--func', 'ADD', '--cases', '0'];
    const [first, second] = [0, 1].map(() => verifyCli(args, files));
    const [a, b] = firstFailure(first).args;
    expect([(a + b) | 0, (a - b) | 0]).to.eql([2 * 52711 * 3571, 2 * 52711 * 419]);
    expect(first.report).to.eql(second.report);
    expect(first.report.notes.join()).to.contain('searched with the comparisons');
  });

  it('reads integers as several languages write them', () => {
    expect(integersIn('0x7F_FFu + x1, 1_000i64; -12n (0b101) 1e6 9..=77 utf8')).to.eql([
      32767, 1000, -12, 5, 1e6, 9, 77,
    ]);
    expect(integersIn('7 * 24 * 3600; (1 << 20) + 3')).to.include.members([604800, 1048579]);
  });

  it('ends an escape in a string where its language does', () => {
    expect(constantsIn(String.raw`"\u00e9a" "\u{1f600}b"`).strings).to.include.members([
      'éa',
      '😀b',
    ]);
  });

  const FAULTS = [
    ['ADD', 'b === 19_650_412 && a < -5000'],
    ['MULT', 'a === 48_017 && b === -0x1b2c3'],
    ['SUB', 'a - b === 7 * 24 * 3601'],
    ['ADD', '(a ^ b) === 0x5eed1234'],
    ['MULT', 'Math.imul(a, b) === 918273645'],
    ['SUB', 'a > 73000100 && a < 73000104'],
    ['SLOPE', 'c - a === 86413 && (d - b) % (c - a) === 0 && d !== b'],
    ['SLOPE', 'a === 5551 && b === 6662 && c === 7773 && d === 8884'],
  ];
  const filesWith = (condition) => ({
    'rare.mjs': `export const isRare = (a, b, c, d) => ${condition};`,
    'p.mjs': `import { isRare } from './rare.mjs';\n${portWith('port.mjs', 'if (isRare(...(arg.arg2 ?? arg.arg4))) return 42;')}`,
  });

  for (const [name, condition] of FAULTS) {
    it(`makes a case with ${condition} from the text of a file that the port imports`, () => {
      const func = new MathCallCatalogue().funcs.find((each) => each.name === name);
      const path = join(scratch(filesWith(condition)), 'p.mjs');
      const cases = new Corpus(func, searchText([path]), 1, 6).mutants();
      const isRare = new Function('a', 'b', 'c', 'd', `return ${condition}`);
      expect([...cases].some(({ args }) => isRare(...args))).to.equal(true);
    });
  }

  it('gives those cases to the port', () => {
    const [func, condition] = FAULTS[0];
    const args = ['p.mjs', '--func', func, '--skip', 'invalid', '--cases', '0'];
    const { why } = firstFailure(verifyCli(args, filesWith(condition)));
    expect(why).to.contain('changed from');
  });
});
