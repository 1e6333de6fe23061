import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, run, scratch, skipWithout } from '../support/run.mjs';

describe('slow: the proof', () => {
  it('fails for a fault on one pair of operands', function () {
    skipWithout(this, 'frama-c');
    const native = scratch();
    cpSync(join(root, 'native'), native, { recursive: true });
    const path = join(native, 'mathtable.c');
    const fault = 'v[0] == 44100 && v[1] == 48271 ? 0 : $&';
    writeFileSync(path, readFileSync(path, 'utf8').replace('(exact_t)v[0] * v[1]', fault));
    const { status, stderr } = run(process.execPath, [join(root, 'scripts/prove.mjs'), native], {
      env: { PROOF_TIMEOUT: '10' },
    });
    expect(status).to.equal(1);
    expect(stderr).to.match(/Failed.*mult_ensures/);
  });
});
