import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { functionIn, verifyPair } from '../support/pairs.mjs';
import { skipWithout } from '../support/run.mjs';
import { expectNoVerdict, expectPass, verifyCli } from '../support/verify.mjs';

const { coverageOf } = require('./dist/verify/report/coverage.js');

// Only `open` gets past the hash in `helper`, and a division by zero is all that reaches line 11.
const FILES = {
  'helper.h': `static int helper(unsigned long long x) {
  for (int i = 0; i < 4; i++) x = (x ^ x >> 31) * 0x9e3779b97f4a7c15u + 1;
  if (x != 0x12fc940ea203cab5u) return 0;
  x >>= 60;
  return x;
}`,
  'o.c': `#include "helper.h"
int unused(int x) { return x; }
int open_(int x) {
  return helper(77001234567) + (x & 1);
}
int shut(int x) {
  volatile int zero = 0;
  if (x != 5)
    return helper(x) + (x & 1);
  zero *= 2;
  return x / zero;
}`,
  'p.mjs': 'export const open_ = (x) => 1 + (x & 1), shut = (x) => x & 1;',
};
const ARGS = ['p.mjs', '--against', 'o.c', '--cases', '300'];

describe('coverage', () => {
  before(function () {
    skipWithout(this, 'cc', 'gcov');
  });

  it('lists stretches of lines, the largest first', () => {
    const counts = { 'b.c:1': 0, 'a.c:9': 0, 'a.c:2': 1, 'a.c:4': 0, 'a.c:10': 3, 'a.c:11': 0 };
    const missed = ['a.c:4-9', 'b.c:1', 'a.c:11'];
    expect(coverageOf(new Map(Object.entries(counts)))).to.eql({ lines: 6, ran: 2, missed });
  });

  for (const [CC, tool] of [
    ['gcc', 'gcov'],
    ['clang', 'llvm-cov'],
  ]) {
    it(`counts only a function's own compared calls, with ${CC}`, function () {
      skipWithout(this, CC, tool);
      const result = verifyCli([...ARGS, '--lcov', 'out/lcov.info'], FILES, { env: { CC } });
      const { missed } = functionIn(expectPass(result), 'shut').coverage;
      expect(missed).to.have.members(['helper.h:4-5', 'o.c:10-11']);
      const counts = result.report.lineCounts;
      expect(counts['helper.h'][3]).to.equal(counts['o.c'][4] + counts['o.c'][9]);
      const lcov = readFileSync(join(result.cwd, 'out/lcov.info'), 'utf8');
      expect(lcov)
        .to.match(/^SF:helper\.h$[^]*?^DA:4,[1-9]/m)
        .and.match(/^DA:11,0$/m);
    });
  }

  it('below --min-coverage is no pass', () => {
    const result = verifyCli([...ARGS, '--min-coverage', '90'], FILES);
    expectNoVerdict(result, /only \d+ of the \d+ lines of shut ran/);
  });

  it('is not taken on trust from clang where a longjmp may skip lines', function () {
    skipWithout(this, 'clang', 'llvm-cov');
    const files = {
      'o.c':
        '#include <setjmp.h>\nint f(int x) { jmp_buf to; if (!setjmp(to)) longjmp(to, 1); return x; }',
      'p.mjs': 'export const f = (x) => x;',
    };
    const result = verifyCli([...ARGS, '--min-coverage', '50'], files, { env: { CC: 'clang' } });
    expectNoVerdict(result, /with clang, lines that a longjmp/);
  });

  it('says what to install, and is then not enough for --min-coverage', () => {
    const result = verifyCli([...ARGS, '--min-coverage', '0'], FILES, { env: { GCOV: 'no-gcov' } });
    expectNoVerdict(result, /coverage of shut could not be measured/);
    expect(result.report.notes.join()).to.match(/not measured.*no-gcov.*Install/);
  });

  const HASH =
    'uint64_t h = 1; for (size_t i = 0; i < n; i++) h = ((h ^ h >> 29) + p[i]) * 0x9e3779b97f4a7c15u;';
  for (const [body, options, reason] of [
    ['return h == 0x5eed1e55c0ffee01u ? 1 : 0;', { ok: 1 }, /accepted no call of f/],
    [
      '*out = 0; if (h != 0x5eed1e55c0ffee01u) return 0;\nreturn 1;',
      {},
      /same outcome, and some of its lines never ran/,
    ],
    [
      'if (n > 1 || (n && *p) || *out > 1) abort(); return *out = 0;',
      { cases: 3000 },
      /over 99% were undefined/,
    ],
    ['*out = h; return 0;', { written: 'out' }, /none of its output was compared/],
  ]) {
    it(`gives a stub no verdict: ${reason.source}`, async () => {
      const original = `int f(const uint8_t *p, size_t n, uint8_t out[1]) { ${HASH}\n${body} }`;
      const port = 'export const f = (p, out) => out[0] = 0;';
      const { noVerdict } = await verifyPair(original, 'p.mjs', port, { cases: 300, ...options });
      expect(noVerdict).to.match(reason);
    });
  }

  it('leaves a pass where the result is always the same, but what is written is not', async () => {
    const original = `int f(const uint8_t *p, size_t n, uint8_t out[1]) { ${HASH}
      if (h == 0x5eed1e55c0ffee01u)
        return 1;
      *out = n; return 0; }`;
    const report = await verifyPair(
      original,
      'p.mjs',
      'export const f = (p, out) => (out[0] = p.length, 0);',
    );
    expect([report.ok, functionIn(report, 'f').coverage.missed.length]).to.eql([true, 1]);
  });
});
