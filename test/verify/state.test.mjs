import { join } from 'node:path';
import { expect } from 'chai';
import { verify } from 'mathtable/verify';
import { failuresIn, FEW, functionIn, HEADERS, verifyPair } from '../support/pairs.mjs';
import { cli, scratch, skipWithout } from '../support/run.mjs';

describe('functions with state', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  const GENERATOR = `static uint32_t seed = 1;
    uint32_t next(void) { return seed = seed * 69069u + 1; }
    uint32_t below(uint8_t bound) { return next() % bound; }
    static int level;
    int add(uint8_t step) { return level = level + (step & 15) > 9000 ? 9000 : level + (step & 15); }
    static uint8_t squares[256];
    void fill(void) { for (int i = 0; i < 256; i++) squares[i] = (uint8_t)(i * i); }
    uint8_t square(uint8_t x) { return squares[x]; }`;
  const PORT = `let seed = 1, level = 0;
    export const next = () => (seed = (Math.imul(seed, 69069) + 1) >>> 0), below = (bound) => next() % bound;
    export const add = (step) => (level += step & 15), square = (x) => (x * x) & 255;`;

  it('stay in step past undefined calls, are never proved, and differ once in a run', async () => {
    const report = await verifyPair(GENERATOR, 'p.mjs', PORT, { ...FEW, init: 'fill' });
    expect(functionIn(report, 'below')).to.deep.include({
      state: ['seed'],
      failed: 0,
      exhaustive: false,
      proof: false,
    });
    expect(functionIn(report, 'below').undefined).to.be.above(0);
    expect(functionIn(report, 'next').compared).to.be.above(2000);
    expect(functionIn(report, 'square')).to.include({ proof: true }).and.not.have.property('state');
    expect(report.failures).to.have.length(1);
    const [{ expected, count, detail, replay }] = failuresIn(report, 'add');
    expect([expected, count]).to.eql([9000, 2]); // the longest run, and the one of ordinary operands
    expect(detail).to.match(/call [\d,]+ of a run/);
    expect(replay).to.contain('--init fill').and.not.contain('--case ');
  });

  it('get no verdict if a table is never filled', async () => {
    const { ok, noVerdict } = await verifyPair(
      GENERATOR,
      'p.mjs',
      'export const square = () => 0;',
    );
    expect(ok).to.equal(false);
    expect(noVerdict).to.match(/every result of square is the same.*--init fill/);
  });

  it('take turns with the function that seeds them, if the port has it', async () => {
    const original =
      'static uint32_t s; void seed(uint32_t x) { s = x; } uint32_t next(void) { return ++s; }';
    const port =
      'let s = 0; export const next = () => ++s >>> 0, seed = (x) => { s = x & 0xffff; };';
    const { failures } = await verifyPair(original, 'p.mjs', port);
    expect(failures.map(({ func, detail }) => [func, detail.includes('seed ')])).to.eql([
      ['next', true],
    ]);
  });

  it('slow: are seen behind `mutable`', async () => {
    const folder = scratch({
      'o.cpp':
        'struct Last { mutable int v; int swap(int x) const { int old = v; v = x; return old; } }; static const Last last{};\nint step(unsigned char x) { return x + (last.swap(x) == 999); }',
      'p.mjs': 'export const step = (x) => x;',
    });
    const { functions } = await verify(join(folder, 'p.mjs'), {
      against: join(folder, 'o.cpp'),
      ...FEW,
    });
    expect(functions[0]).to.deep.include({ proof: false, state: ['last'] });
  });

  it('slow: pass as a copy of themselves', async () => {
    const report = await verifyPair(GENERATOR, 'p.c', HEADERS + GENERATOR, {
      ...FEW,
      init: 'fill',
      all: true,
    });
    expect([report.ok, report.functions.length, report.functionCount]).to.eql([true, 4, 4]);
  });

  it('slow: get no verdict if the original reads the clock', async () => {
    const original =
      '#include <time.h>\nuint32_t now(uint8_t x) { struct timespec t; clock_gettime(CLOCK_REALTIME, &t); return t.tv_nsec + x; }';
    const report = await verifyPair(original, 'p.mjs', 'export const now = (x) => x;');
    expect([report.ok, report.failures]).to.eql([false, []]);
  });

  it('are looked for in the port too, by making some calls twice', async () => {
    const port =
      'const seen = new Set(); export const half = (x) => (seen.has(x) ? 0 : (seen.add(x), x >> 1));';
    const report = await verifyPair('uint8_t half(uint8_t x) { return x / 2; }', 'p.mjs', port);
    expect(report.functions[0].proof).to.equal(false);
    expect(report.failures[0].detail).to.contain('passes on its own');
  });
});

describe('a port that shares state with a function which has none in the C', () => {
  const SAME = [...'abcdefghijkl'];
  const original = `static unsigned s = 1;
    unsigned next(void) { return s = s * 5 + 1; }
    ${SAME.map((name) => `int ${name}(signed char x) { return x; }`).join(' ')}
    unsigned peek(unsigned char x) { return x * 5u + 1; }`;
  const verdictOn = (peek) => {
    const port = `let s = 1; export const next = () => (s = (s * 5 + 1) >>> 0);
      ${SAME.map((name) => `export const ${name} = (x) => x;`).join(' ')}
      export const peek = (x) => ${peek};`;
    const args = ['verify', 'p.mjs', '--against', 'n.c', '--sweep', '256', '--json'];
    return JSON.parse(cli(args, { cwd: scratch({ 'n.c': original, 'p.mjs': port }) }).stdout);
  };
  beforeEach(function () {
    skipWithout(this, 'cc');
  });

  it('fails if that function changes the state, or reads it', () => {
    const failing = (peek) => verdictOn(peek).failures.map(({ func }) => func);
    expect(failing('(s = x * 5 + 1)')).to.eql(['next']);
    expect(failing('(x >> 2 === 9 && (s = 0), x * 5 + 1)')).to.eql(['next']);
    expect(failing('x * 5 + (s === 1 ? 1 : 2)')).to.eql(['peek']);
  });

  it('keeps its proof if it does neither', () => {
    const { ok, functions } = verdictOn('x * 5 + 1');
    expect(ok).to.equal(true);
    expect(functions.find(({ name }) => name === 'peek')).to.include({
      compared: 256,
      proof: true,
    });
  });
});
