import { expect } from 'chai';
import { skipWithout } from '../support/run.mjs';
import { expectPass, firstFailure, RARE, RARE_FAULTS, verifyCli } from '../support/verify.mjs';

for (const CC of ['gcc', 'clang']) {
  describe(`slow: the cases and the search with ${CC}`, () => {
    before(function () {
      skipWithout(this, CC);
    });
    // A default run has all these cases, and a sweep as well.
    const verifyFault = (fault) =>
      verifyCli([RARE, `-DFAULT=${fault}`, '--sweep', '0'], {}, { env: { CC } });

    it('passes the port with no fault', () => expectPass(verifyFault(0)));

    for (const fault of RARE_FAULTS) {
      it(`finds rare fault ${fault}`, () => {
        const { expected, actual } = firstFailure(verifyFault(fault));
        expect(actual).to.equal((expected + 1) | 0);
      });
    }
  });
}
