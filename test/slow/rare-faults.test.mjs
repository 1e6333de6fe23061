import { expect } from 'chai';
import { skipWithout } from '../support/run.mjs';
import { expectPass, firstFailure, RARE, RARE_FAULTS, verifyCli } from '../support/verify.mjs';

for (const CC of ['gcc', 'clang']) {
  describe(`slow: a default run with ${CC}`, () => {
    before(function () {
      skipWithout(this, CC);
    });
    const verifyFault = (fault) => verifyCli([RARE, `-DFAULT=${fault}`], {}, { env: { CC } });

    it('passes the port with no fault', () => expectPass(verifyFault(0)));

    for (const fault of RARE_FAULTS) {
      it(`finds rare fault ${fault}`, () => {
        const { expected, actual } = firstFailure(verifyFault(fault));
        expect(actual).to.equal((expected + 1) | 0);
      });
    }
  });
}
