import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, skipWithout } from '../support/run.mjs';
import { expectPass, verifyCli } from '../support/verify.mjs';

const FAULTY = readFileSync(join(root, 'test/verify/ports/rare.c'), 'utf8');
const RIGHT = `#define RIGHT\n${FAULTY}`;

for (const CC of ['gcc', 'clang']) {
  describe(`slow: the cases and the search with ${CC}`, () => {
    before(function () {
      skipWithout(this, CC);
    });
    // A default run has all these cases, and a sweep as well.
    const verifyPort = (port, ...flags) =>
      verifyCli(
        ['p.c', '--against', 'o.c', '--sweep', '0', ...flags],
        { 'p.c': port, 'o.c': RIGHT },
        { env: { CC } },
      );

    it('pass a port with no fault', () => expectPass(verifyPort(RIGHT, '--func', 'one_quotient')));

    it('find the rare fault of each function', () => {
      const { functions, failures } = verifyPort(FAULTY).report;
      expect(functions).to.have.length(31);
      expect(functions.filter(({ failed }) => failed === 0).map(({ name }) => name)).to.eql([]);
      for (const { expected, actual } of failures) expect(actual).to.equal((expected + 1) >>> 0);
    });
  });
}
