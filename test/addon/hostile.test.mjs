import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, succeed } from '../support/run.mjs';

// Each script asserts as it goes, in a process of its own, and prints one word if it gets to the end.
describe('whatever JavaScript does', () => {
  const folder = join(root, 'test', 'addon', 'hostile');
  for (const script of readdirSync(folder)) {
    it(`survives ${script}`, () => {
      expect(succeed(process.execPath, ['--expose-gc', join(folder, script)])).to.equal(
        'survived\n',
      );
    });
  }
});
