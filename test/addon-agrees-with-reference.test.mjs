// The project's main claim: the C, called through the addon, gives what the TypeScript reference gives.
import { expect } from 'chai';
import { nativeInfo } from 'mathtable';
import { verify } from 'mathtable/verify';

const PARTS = ['single calls', ...nativeInfo().kernels.map((name) => `${name} kernel`)];

describe('the addon agrees with the reference', () => {
  it('in single calls and in every kernel, in every mode, statuses included', async () => {
    const { ok, failures, checks, counts, cases } = await verify(undefined, { strict: true });
    expect({ ok, failures }).to.eql({ ok: true, failures: [] });
    expect(checks).to.eql(
      ['wrap', 'error', 'saturate'].flatMap((overflow) =>
        PARTS.map((name) => ({ name, overflow })),
      ),
    );
    expect(cases).to.be.above(300_000 * checks.length);
    expect(counts.reduce((sum, count) => sum + count.cases, 0)).to.equal(cases);
  });

  it('in the one mode that is named', async () => {
    const { ok, checks } = await verify(undefined, { overflow: 'error', case: 'MULT 46341 46341' });
    expect(ok).to.equal(true);
    expect(checks).to.eql(PARTS.map((name) => ({ name, overflow: 'error' })));
  });
});
