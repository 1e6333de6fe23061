import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { verifyPair } from '../support/pairs.mjs';
import { root, run, scratch, skipWithout } from '../support/run.mjs';
import { firstFailure, verifyCli } from '../support/verify.mjs';

const { callsIn, checkSamples, sampleCases, targetsOf } = require('./dist/verify/cases/samples.js');
const { Catalogue } = require('./dist/verify/functions/catalogue.js');
const { operandsOf } = require('./dist/verify/functions/func.js');

function funcOf(name, id, array) {
  const signature = { name, result: 'int32', operands: [{ name: 's', type: 'uint8', array }] };
  return { id, name, signature, operands: operandsOf(signature) };
}
const TEXT = funcOf('parse', 0, { isConst: true });
const PAIR = funcOf('pair', 1, { isConst: true, length: 2 });

function samplesIn(flag, func) {
  return [...sampleCases(targetsOf(flag, [func])[0], 1, () => undefined)].map(({ args }) =>
    String(args[0]),
  );
}

const errorOf = (flag, func) =>
  (async () => checkSamples(targetsOf(flag, [func])))().catch(({ message }) => message);

describe('samples', () => {
  it('are taken in the order of their names, at any depth, through links and round loops', function () {
    if (process.platform !== 'linux') this.skip();
    const folder = scratch({ b: 'b', '.a': 'a', 'e=f g': '' });
    mkdirSync(join(folder, 'c'));
    writeFileSync(Buffer.concat([Buffer.from(join(folder, 'c/x')), Buffer.of(0xff)]), 'c');
    symlinkSync(folder, join(folder, 'c/loop'));
    symlinkSync(join(scratch({ d: 'd' }), 'd'), join(folder, 'd'));
    expect([...new Set(samplesIn(folder, TEXT))]).to.eql(['a', 'b', 'c', 'd', '']);
    expect(samplesIn(join(folder, 'e=f g'), TEXT)).to.include('');
  });

  for (const encoding of ['utf8', 'utf16le']) {
    it(`of text are each line too, in ${encoding} with a BOM`, () => {
      const folder = scratch({ a: Buffer.from('\ufeffone\r\ntwo\rthree', encoding) });
      expect(samplesIn(`parse.s=${folder}`, TEXT)).to.include.members([
        'one\r\ntwo\rthree',
        'one',
        'two',
        'three',
      ]);
    });
  }

  it('must be there, be small enough and fit, unless they are hidden', async () => {
    const folder = scratch({ '.odd': 'abc', good: 'ab' });
    expect(await errorOf(folder, PAIR)).to.eql([
      `of the hidden files in ${folder}, 1 could be no sample`,
    ]);
    expect(await errorOf(join(folder, '.odd'), PAIR)).to.match(/\.odd does not fit pair/);
    expect(await errorOf(join(folder, 'gone'), PAIR)).to.match(/cannot read .*gone: no such file/);
    expect(await errorOf(`other=${folder}`, PAIR)).to.match(/can be named .*: pair\.s$/);
    expect(await errorOf(scratch(), PAIR)).to.match(/has no files/);
    truncateSync(join(folder, 'good'), 2 ** 24 + 1);
    expect(await errorOf(folder, TEXT)).to.match(/good: it has over 16 MiB/);
  });

  it('may be whole calls, of which a bad one has its line number', () => {
    const folder = scratch({ good: '\ufeff# note\r\n\r\npair [1,2]\r\n', bad: '\npair [1]' });
    const catalogue = new Catalogue([PAIR]);
    const [call, other] = callsIn(join(folder, 'good'), catalogue);
    expect([catalogue.callText(call), other]).to.eql(['pair [1,2]', undefined]);
    expect(() => callsIn(join(folder, 'bad'), catalogue)).to.throw(
      /^line 2 of .*bad: s must have 2/,
    );
  });
});

describe('a run with samples', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  // No made-up call gets past the hash. It writes each byte 300 times.
  const sealed = (
    state = '',
  ) => `int grow(const uint8_t *src, size_t src_size, uint8_t *out, size_t out_size) {
    uint64_t seal = 1; ${state}
    for (size_t i = 0; i < 8 && i < src_size; i++) seal = ((seal ^ seal >> 29) + src[i]) * 0x9e3779b97f4a7c15u;
    if (seal != ${sealOf(Buffer.from('the seal'))}u || out_size / 300 < src_size) return -1;
    for (size_t i = 0; i < 300 * src_size; i++) out[i] = src[i / 300];
    return 300 * src_size;
  }`;
  const sealOf = (bytes) =>
    bytes.reduce(
      (seal, byte) =>
        BigInt.asUintN(64, ((seal ^ (seal >> 29n)) + BigInt(byte)) * 0x9e3779b97f4a7c15n),
      1n,
    );
  const WRONG_ON_ZERO = `export function grow(src, out) {
    src.forEach((byte, i) => out.fill(byte || 1, 300 * i, 300 * i + 300));
    return 300 * src.length;
  }`;

  for (const [kind, state] of [
    ['without', ''],
    ['with', 'static int calls; if (calls++ < 0) return 0;'],
  ]) {
    it(`slow: finds room for the output, and a fault near a sample, ${kind} state`, async () => {
      const samples = scratch({ one: 'the seal, and then some more text' });
      const options = { ok: '0..', written: 'out', skip: 'invalid', cases: 300, samples };
      const { failures } = await verifyPair(sealed(state), 'p.mjs', WRONG_ON_ZERO, options);
      expect(failures[0]).to.include({
        expected: 0,
        actual: 1,
        why: `changed from the sample ${join(samples, 'one')}`,
      });
    });
  }

  it('slow: mends a checksum, and gives a long call a replay that runs', () => {
    const example = (name) => join(root, 'examples/unpack', name);
    const flags = [
      '--against',
      example('unpack.c'),
      '--ok',
      '0..',
      '--written',
      'out',
      '--cases',
      '300',
    ];
    const result = verifyCli([example('unpack.ts'), ...flags, '--samples', example('samples')]);
    const { why, replay } = firstFailure(result);
    expect(why).to.match(/^changed from the sample .*table\.pk$/);
    expect(run('sh', ['-c', replay], { cwd: result.cwd }).status).to.equal(1);
  });

  it('slow: shrinks a sample of 100 KB, past a refusal that the port hangs on', async () => {
    const items = Array.from({ length: 4000 }, (_, i) => [i % 50, ...Array(i % 50).fill(1)]);
    const samples = scratch({ long: Buffer.from(items.flat()) });
    const original = `int count(const uint8_t *p, size_t n) {
      size_t at = 0; int items = 0;
      for (; at < n; at += 1 + p[at]) items++;
      return at == n ? items : -1;
    }`;
    const port =
      'export function count(p) { let items = 0; for (let at = 0; at !== p.length; at += 1 + p[at]) items++; return Math.min(items, 1501); }';
    const options = { ok: '0..', skip: 'invalid', cases: 0, samples };
    const [failure] = (await verifyPair(original, 'p.mjs', port, options)).failures;
    expect(failure.class).to.equal('ordinary');
    expect(failure.expected).to.be.within(1502, 1600);
  });

  it('slow: finds the one value of another operand that a sample needs', async () => {
    const original = sealed().replace(
      'out_size) {',
      'out_size, int version) { if (version != 3) return -1;',
    );
    const port = WRONG_ON_ZERO.replace('out)', 'out, version)');
    const samples = scratch({ one: 'the seal\0' });
    const options = { ok: '0..', written: 'out', skip: 'invalid', cases: 300, samples };
    const { failures } = await verifyPair(original, 'p.mjs', port, options);
    expect(failures[0].operands[2]).to.equal('3');
  });

  it('takes lines for a `const char *` with a length', async () => {
    const original = `int is_word(const char *s, size_t n) {
      uint64_t seal = 1;
      for (size_t i = 0; i < n; i++) seal = ((seal ^ seal >> 29) + s[i]) * 0x9e3779b97f4a7c15u;
      return seal == ${sealOf(Buffer.from('turntable'))}u;
    }`;
    const samples = scratch({ words: 'one\r\nturntable\r\n' });
    const { failures } = await verifyPair(original, 'p.mjs', 'export const isWord = (s) => 0;', {
      cases: 0,
      samples,
    });
    expect(failures[0].why).to.match(/^line 2 of/);
  });

  it('makes the given calls of functions with state in their order', async () => {
    const original = `static uint32_t sum; uint32_t add(uint32_t x) { return sum += x; }`;
    const port = `let sum = 0; export const add = (x) => (sum = (sum + x) >>> 0) * 2654435761 % 2 ** 32 === ${(777777777 * 2654435761) % 2 ** 32} ? 0 : sum;`;
    const calls = join(scratch({ calls: 'add 777000000\nadd 777777\n' }), 'calls');
    const { failures } = await verifyPair(original, 'p.mjs', port, { cases: 300, calls });
    expect(failures[0]).to.include({ case: 'add 777777', why: `line 2 of ${calls}` });
  });
});
