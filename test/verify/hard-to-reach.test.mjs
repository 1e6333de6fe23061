// Ordinary mistakes that calls at random do not reach. Each needs a kind of case of its own.
import { expect } from 'chai';
import { functionIn, verifyPair } from '../support/pairs.mjs';
import { skipWithout } from '../support/run.mjs';

const MISTAKES = {
  'a date that needs all three operands': [
    `bool date(int y, int m, int d) {
      if (y < 1899 || y > 2199 || m < 1 || m > 12 || d < 1) return false;
      return d <= (m == 2 ? 28 + (y % 4 == 0 && (y % 100 || y % 400 == 0)) : 30);
    }`,
    'date = (y, m, d) => y >= 1899 && y <= 2199 && m >= 1 && m <= 12 && d >= 1 && d <= (m === 2 ? 28 + !(y % 4) : 30)',
    /^date (19|21)00 2 29$/,
  ],
  'brackets that nest too deep': [
    `bool nest(const char *s) {
      int depth = 0;
      for (; *s; s++) if ((depth += (*s == 123) - (*s == 125)) < 0 || depth >> 9) return false;
      return !depth;
    }`,
    'nest = (s) => { let depth = 0; for (const c of s) if ((depth += (c === "{") - (c === "}")) < 0) return false; return !depth; }',
    /^nest "\{{512}/,
  ],
  'an array too long to spread': [
    'int most(const uint8_t *p, size_t n) { int m = 0; while (n--) m = p[n] > m ? p[n] : m; return m; }',
    'most = (p) => Math.max(0, ...p)',
    /^most \[/,
  ],
  'a long input that needs room': [
    'int pack(uint8_t *to, size_t size, const uint8_t *from, size_t n) { return size < 2 * n || size >> 15 || !(n >> 10) ? -1 : n & 1; }',
    'pack = (to, from) => -1',
    /^pack \[/,
  ],
  'a seed of 0, which the next call of the setter would hide': [
    'static uint32_t s = 1; void seed(uint32_t a) { s = a ? a : 1; } uint32_t next(void) { return s *= 3; }',
    's = { now: 1 }, seed = (a) => { s.now = a; }, next = () => (s.now = Math.imul(s.now, 3) >>> 0)',
    /^next$/,
  ],
  'a count that wraps only if nothing resets it': [
    'static uint16_t c; void reset(uint8_t a) { c = a; } int count(void) { return c++; }',
    'c = { now: 0 }, reset = (a) => { c.now = a; }, count = () => c.now++',
    /^count$/,
    {},
  ],
  'a tie that shows only once a double is scaled': [
    'int q20(double x) { return fabs(x) < 2000 ? lround(x * (1 << 20)) : 0; }',
    'q20 = (x) => Math.abs(x) < 2000 ? (x * 2 ** 20 % 1 === -0.5 ? Math.round(x * 2 ** 20) : Math.sign(x) * Math.round(Math.abs(x) * 2 ** 20)) | 0 : 0',
    /^q20 -/,
    { cases: 20_000, sweep: 0 },
  ],
  "a tie at a scale of the code's own": [
    'int steps(double x) { return x > 0.6 && x < 0.9 ? lrint(x * 4321) : 0; }',
    'steps = (x) => x > 0.6 && x < 0.9 ? Math.round(x * 4321) : 0',
    /^steps 0\./,
  ],
  'a long number that is small, beside a block of ones': [
    `int reduce(const uint8_t *key, size_t n, const uint8_t *block, size_t size) {
      uint8_t rest = 0, all = 255;
      for (size_t i = 1; i < n; i++) rest |= key[i];
      for (size_t i = 0; i < size; i++) all &= block[i];
      return n * n == 256 && n == size && key[0] && !rest && all == 255 ? -1 : n & 1;
    }`,
    'reduce = (key, block) => key.length & 1',
    /^reduce \[1,0/,
  ],
};

describe('slow: a mistake that is hard to reach', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  for (const [title, [original, port, call, options]] of Object.entries(MISTAKES)) {
    it(`is found in ${title}`, async () => {
      const { failures } = await verifyPair(original, 'p.mjs', `export const ${port};`, options);
      expect(failures[0]?.case).to.match(call);
    });
  }

  for (const [by, options, reason] of [
    ['a guess', {}, /an array whose length was guessed.*s has from elements/],
    ['the user', { size: 's=from' }, /every other case has the result -1.*s has from elements/],
  ]) {
    it(`gives no pass where ${by} took an index for a length`, async () => {
      const { noVerdict } = await verifyPair(
        'int find(const char *s, size_t from) { for (size_t i = from; i < strlen(s); i++) if (s[i] == 44) return i; return -1; }',
        'p.mjs',
        'export const find = (s) => -1;',
        options,
      );
      expect(noVerdict).to.match(reason);
    });
  }

  it('leaves no proof for a port in C with state, and no swept count for one that overruns', async () => {
    const report = await verifyPair(
      'int same(uint8_t x) { return x; } void fill(uint8_t *o, size_t n) { memset(o, 0, n); }',
      'p.c',
      `int same(unsigned char x) { static int calls; return ++calls > 99999 ? 0 : x; }
      void fill(unsigned char *o, __SIZE_TYPE__ n) { for (unsigned i = 0; i <= n; i++) o[i] = 0; }`,
    );
    expect(functionIn(report, 'same').whyNoProof).to.equal('the port has state in calls');
    expect(functionIn(report, 'fill').swept).to.equal(0);
  });

  it('gets no advice to skip the class that nearly all calls have', async () => {
    const { ok, hints } = await verifyPair(
      'int mix(int a, int b) { int h = a; for (int i = 0; i < 3; i++) h = h * 1000003 + b; return h; }',
      'p.mjs',
      'export const mix = (a, b) => { for (let i = 0; i < 3; i++) a = (a * 1000003 + b) % 2 ** 31; return a | 0; };',
    );
    expect([ok, hints.join()]).to.eql([false, '']);
  });

  it('is told what to do with a Rust port that needs another crate', async function () {
    skipWithout(this, 'rustc');
    const port = 'pub fn f(x: f64) -> f64 { libm::sqrt(x) }';
    const error = await verifyPair('double f(double x) { return x; }', 'p.rs', port).catch(
      (e) => e,
    );
    expect(error.message).to.match(/libm[^]*Cargo is not run/);
  });

  it('is told when the port was given a length', async () => {
    const { notes } = await verifyPair(
      'int first(const uint8_t *p, size_t n) { return n ? *p : 0; }',
      'p.mjs',
      'export const first = (p, n) => n ? p[0] : 0;',
    );
    expect(notes).to.include("the port's first was given n too, since it declares every operand");
  });

  it('is not made up for a Rust port that takes a char as a u8', async function () {
    skipWithout(this, 'rustc');
    const port = 'pub fn is_high(c: u8) -> bool { c > 127 }';
    const { ok } = await verifyPair('bool is_high(signed char c) { return c < 0; }', 'p.rs', port);
    expect(ok).to.equal(true);
  });
});
