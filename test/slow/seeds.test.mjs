import { expectToFind, FAULTY_PORTS } from '../support/faulty-ports.mjs';

describe('slow: verify finds each fault on other seeds too', () => {
  for (const port of FAULTY_PORTS) {
    it(port.name, async () => {
      for (const seed of [2, 2 ** 40]) await expectToFind(port, seed);
    });
  }
});
