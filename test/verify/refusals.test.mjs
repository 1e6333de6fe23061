import { expect } from 'chai';
import { functionIn, verifyPair } from '../support/pairs.mjs';
import { skipWithout } from '../support/run.mjs';

// It copies what follows a 7, and leaves scraps after that, and after an error.
const COPY = `int copy(const uint8_t *src, size_t src_size, uint8_t *out, size_t out_size) {
  memset(out, 9, out_size);
  if (src_size == 0 || src[0] != 7) return -1;
  if (out_size < src_size - 1) return -2;
  memcpy(out, src + 1, src_size - 1);
  return src_size - 1;
}`;
const FLAGS = { ok: '0..', written: 'out', cases: 300 };

const inJs = (refuse, rest = 'out.set(src.subarray(1)); return src.length - 1') =>
  `export function copy(src, out) { if (src[0] !== 7 || out.length < src.length - 1) ${refuse}; ${rest}; }`;
const inRust = (type, refusal, result) => `pub fn copy(src: &[u8], out: &mut [u8]) -> ${type} {
  if src.first() != Some(&7) || out.len() < src.len() - 1 { return ${refusal}; }
  out[..src.len() - 1].copy_from_slice(&src[1..]);
  ${result}(src.len() - 1)
}`;

const PORTS = {
  'a throw, null, undefined or another code': [
    'p.mjs',
    inJs(
      '{ if (src.length % 4 === 0) throw new Error(); return [0, null, undefined, -9][src.length % 4]; }',
    ),
  ],
  'an exception or None': [
    'p.py',
    `def copy(src, out):
    if src[0] != 7 or len(out) < len(src) - 1:
        return None
    out[: len(src) - 1] = src[1:]
    return len(src) - 1`,
    'python3',
  ],
  Err: ['p.rs', inRust('Result<usize, String>', 'Err("no".into())', 'Ok'), 'rustc'],
  None: ['p.rs', inRust('Option<usize>', 'None', 'Some'), 'rustc'],
  'a C++ exception': [
    'p.cpp',
    `#include <cstdint>
    #include <cstring>
    int copy(const uint8_t *src, size_t n, uint8_t *out, size_t size) {
      if (n == 0 || src[0] != 7 || size < n - 1) throw 1;
      memcpy(out, src + 1, n - 1);
      return n - 1;
    }`,
    'c++',
  ],
};

describe('refusals', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  for (const [how, [name, port, tool = 'cc']] of Object.entries(PORTS)) {
    it(`${tool === 'cc' ? '' : 'slow: '}agree where the port refuses with ${how}`, async function () {
      skipWithout(this, tool);
      const report = await verifyPair(COPY, name, port, { ...FLAGS, sweep: 2000 });
      expect([report.failures, report.ok]).to.eql([[], true]);
      const casesOf = (wanted) => report.counts.find((each) => each.class === wanted).cases;
      expect(casesOf('invalid')).to.be.above(casesOf('ordinary'));
      expect(functionIn(report, 'copy').accepted).to.be.within(
        casesOf('ordinary'),
        casesOf('ordinary') + 2000,
      );
    });
  }

  it('show a difference on accepted input first, apart from one on refused input', async () => {
    const port =
      'export const copy = (src, out) => (out.set(src.subarray(1, 3).subarray(0, out.length)), Math.max(0, src.length - 1));';
    const { failures } = await verifyPair(COPY, 'p.mjs', port, FLAGS);
    expect(failures.map((each) => [each.class, each.element ?? each.expected])).to.eql([
      ['ordinary', 'out[2]'],
      ['invalid', '-1 (a refusal)'],
    ]);
  });

  it('are not put to the port under --skip invalid', async () => {
    const options = { ...FLAGS, skip: 'invalid', sweep: 2000 };
    const { ok, skipped } = await verifyPair(COPY, 'p.mjs', inJs('process.exit(3)'), options);
    expect([ok, skipped[0].reason]).to.eql([true, 'left out by --skip invalid']);
  });

  it('of every call are a difference, and no matter of shape', async () => {
    const { failures } = await verifyPair(COPY, 'p.mjs', inJs('throw 1', 'throw 2'), FLAGS);
    expect(failures.map(({ detail }) => detail)).to.eql(['threw 2']);
  });

  it('with state are not taken for a clock', async () => {
    const original = COPY.replace('{', '{ static int calls; if (calls++ < 0) return 0;');
    const port = inJs('return src.length > 3 ? 0 : -1');
    const report = await verifyPair(original, 'p.mjs', port, FLAGS);
    expect(report.failures[0].symptom).to.equal('wrongly accepted');
    expect(report.notes.join()).to.not.contain('clock');
    expect(functionIn(report, 'copy').refused).to.be.above(0);
  });

  it('do not include a misspelt name', async () => {
    const { failures } = await verifyPair(COPY, 'p.mjs', inJs('throw new Eror()'), FLAGS);
    expect(failures[0].detail).to.contain('ReferenceError');
  });

  it('slow: are guessed without --ok, so that a hang on them hides nothing', async () => {
    const port = inJs('for (;;)', 'return 77');
    const { failures, hints } = await verifyPair(COPY, 'p.mjs', port, { cases: 300, timeout: 1 });
    expect([failures[0].actual, failures.at(-1).actual]).to.eql([77, 'timeout']);
    expect(hints.join()).to.contain('--ok copy=0..');
  });

  for (const [options, message] of [
    [{ ok: '3..1' }, /ok must be/],
    [{ ok: 'other=0' }, /--ok other fits no function/],
    [{ ok: ['0', '1'] }, /given twice/],
    [{ written: 'src' }, /--written src names no array/],
  ]) {
    it(`reject ${JSON.stringify(options)}`, async () => {
      const error = await verifyPair(COPY, 'p.mjs', inJs('return -1'), options).catch((e) => e);
      expect(error.message).to.match(message);
    });
  }
});
