// What could not be read, measured or run is never taken for harmless.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { failuresIn, FEW, functionIn, HEADERS, verifyPair } from '../support/pairs.mjs';
import { cli, scratch, skipWithout, succeed } from '../support/run.mjs';
import {
  expectCannotRun,
  expectNoVerdict,
  expectPass,
  firstFailure,
  verifyCli,
} from '../support/verify.mjs';

const QUICK = ['--cases', '100', '--sweep', '256'];
const check = (original, port, args = [], env = {}, more = {}) =>
  verifyCli(
    ['p.mjs', '--against', 'o.c', ...args],
    { 'o.c': HEADERS + original, 'p.mjs': port, ...more },
    { env },
  );

describe('doubt', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  describe('about a length', () => {
    const TRACE =
      'int trace(const int16_t *m, size_t n) { int t = 0; for (size_t i = 0; i < n; i++) t += m[i * n + i]; return t; }';

    it('gives no verdict if most calls go past an array whose length was guessed', async () => {
      const { noVerdict } = await verifyPair(
        TRACE,
        'p.mjs',
        'export const trace = (m) => m[0] ?? 0;',
      );
      expect(noVerdict).to.match(
        /most calls of trace go past an array whose length was guessed.*--size/,
      );
    });

    it('gives an empty array an address of its own, and no answer for an element before it', async () => {
      const original = `int same(const char *a, size_t an, const char *b, size_t bn) { return a == b; }
        int last(const uint8_t *p, size_t n) { return p[n - 1]; }`;
      const port = 'export const same = (a, b) => 0, last = (p) => p.at(-1);';
      const { ok, functions, undefinedCases } = await verifyPair(original, 'p.mjs', port);
      expect([ok, functions.length]).to.eql([true, 2]);
      expect(undefinedCases.map((each) => each.case)).to.eql(['last []']);
    });

    it('names a --size that went to no chosen function', () => {
      const cwd = scratch({
        'o.c': 'int f(const char *a, int n) { return n; } int g(char *b) { return *b; }',
      });
      const { status, stderr } = cli(['build', 'o.c', '--func', 'f', '--size', 'b=2'], { cwd });
      expect(status).to.equal(0);
      expect(stderr)
        .to.contain('in f, a has n elements')
        .and.contain('--size b=2 went to none of the chosen functions');
    });
  });

  describe('about state', () => {
    it('is not wasted on a NaN that stays', async () => {
      const original =
        'static double sum; static int count; double mean(double x) { sum += x; return sum / (count = count % 5000 + 1); }';
      const port = 'let sum = 0, count = 0; export const mean = (x) => (sum += x) / ++count;';
      const { failures, notes } = await verifyPair(original, 'p.mjs', port);
      expect(failures[0].detail).to.contain('call 5,001 of a run');
      expect(notes.join()).to.contain('the results became NaN for good');
    });

    const SUM =
      'static uint8_t a, b; void reset(void) { a = b = 0; } uint8_t add(uint8_t x) { a += x; return b += a; }';
    const sumWith = (reset) =>
      `let a = 0, b = 0; export const reset = () => { ${reset}; }, add = (x) => (b = (b + (a = (a + x) & 255)) & 255);`;

    it('joins the functions that use the state of a library', async function () {
      if (process.platform !== 'linux') this.skip(); // the number is glibc's first
      const original =
        'void seed(uint8_t x) { srand(x); } int draw(void) { return rand() == 1804289383; }';
      const port = 'let n = 0; export const seed = (x) => {}, draw = () => n++ === 0;';
      const { failures } = await verifyPair(original, 'p.mjs', port);
      expect(failures.map(({ detail = '' }) => detail).join()).to.contain('seed ');
    });

    it('finds a port that shares what its original keeps apart', async () => {
      const original =
        'static unsigned a, b; unsigned user(void) { return ++a; } unsigned order(void) { return ++b; }';
      const port = 'let n = 0; export const user = () => ++n, order = user;';
      for (const options of [FEW, { case: ['user', 'order'] }])
        expect((await verifyPair(original, 'p.mjs', port, options)).failures).not.to.eql([]);
    });

    it('slow: takes only the undefined calls out of a sequence', async () => {
      const original =
        'static int cells[4], top; void push(int x) { cells[top++] = x; } int pop(void) { return cells[--top]; }';
      const port =
        'const cells = []; export const push = (x) => void cells.push(x), pop = () => cells.pop();';
      const report = await verifyPair(original, 'p.mjs', port, { case: ['pop', 'push 5', 'pop'] });
      expect(report).to.include({ ok: true, cases: 2, undefined: 1 });
    });

    it('gives no verdict on a generator that is stuck at zero', async () => {
      const original = 'static uint32_t s; uint32_t next(void) { return s ^= s << 13; }';
      const { noVerdict } = await verifyPair(original, 'p.mjs', 'export const next = () => 0;');
      expect(noVerdict).to.contain('as if it were never seeded');
    });

    it('slow: leaves each function alone for a while, even with no sweep', async () => {
      const original =
        'static int n; void seed(uint8_t x) { n = 0; } int next(void) { return n = n % 2000 + 1; }';
      const port = 'let n = 0; export const seed = (x) => { n = 0; }, next = () => ++n;';
      const { failures } = await verifyPair(original, 'p.mjs', port, { cases: 10 });
      expect(failures[0]).to.include({ expected: 1, actual: 2001 });
    });

    it('slow: leaves it alone for longer with more cases, so that 16 bits wrap', async () => {
      const original =
        'static uint16_t n; void reset(void) { n = 0; } int tick(void) { return ++n; }';
      const port = 'let n = 0; export const reset = () => { n = 0; }, tick = () => ++n;';
      const { failures } = await verifyPair(original, 'p.mjs', port, { cases: 200_000 });
      expect(failures[0]).to.include({ expected: 0, actual: 65_536 });
    });

    it('names a function that changes it, and that no run called', async () => {
      const original = `static uint32_t s; void seed(uint32_t x) { s = x; }
        uint32_t roll(uint32_t n) { return n + (s ^= s << 13) % 6; }`;
      const { notes } = await verifyPair(original, 'p.mjs', 'export const roll = (n) => n;');
      expect(notes.join()).to.contain('no run of roll calls seed');
    });

    it('gives a reset its turn', async () => {
      const wrong = await verifyPair(SUM, 'p.mjs', sumWith('a = 0'));
      expect(failuresIn(wrong, 'add')[0].detail).to.contain('reset');
      const asInit = await verifyPair(SUM, 'p.mjs', sumWith('a = 0'), { ...FEW, init: 'reset' });
      expect(asInit.failures).not.to.eql([]);
      const right = await verifyPair(SUM, 'p.mjs', sumWith('a = b = 0'), { ...FEW, all: true });
      expect([right.ok, functionIn(right, 'reset').compared > 0]).to.eql([true, true]);
    });

    it('makes the calls of several --case flags in their order, in one process', async () => {
      const withCalls = (...calls) => verifyPair(SUM, 'p.mjs', sumWith('a = 0'), { case: calls });
      const { failures } = await withCalls('add 5', 'reset', 'add 1');
      expect(failures).to.have.length(1);
      expect(failures[0]).to.include({ expected: 1, actual: 6 });
      expect(failures[0].replay).to.match(/--case .add 5. --case reset --case .add 1./);
      expect(await withCalls('reset', 'add 5', 'add 1')).to.include({ ok: true, cases: 3 });
    });

    it('slow: is not hidden by a first call that differs', async () => {
      const original =
        'static uint8_t s = 7; void seed(uint8_t x) { s = x; } uint8_t next(void) { return s += 3; }';
      const port = (step) =>
        `let s = 0; export const seed = (x) => { s = x; }, next = () => (s = (s + ${step}) & 255);`;
      const later = async (step) =>
        (await verifyPair(original, 'p.mjs', port(step))).failures.filter(({ detail }) => detail)
          .length;
      expect([await later(3), await later(4)]).to.eql([0, 1]);
    });
  });

  describe("about the user's files", () => {
    const SAVE = 'static int save(void) { return !fopen("saved", "w"); }';
    const PORT = 'export const f = (x) => x, g = f;';
    const expectNothingSaved = ({ cwd }) => expect(existsSync(join(cwd, 'saved'))).to.equal(false);

    it('stops an init and a constructor', function () {
      if (process.platform !== 'linux') this.skip();
      for (const [start, args] of [
        ['', ['--init', 'start']],
        ['__attribute__((constructor))', []],
      ]) {
        const result = check(
          `${SAVE} ${start} void start(void) { save(); } int f(uint8_t x) { return x; }`,
          PORT,
          args,
        );
        expectCannotRun(result, /an init or a constructor was stopped before it could write/);
        expectNothingSaved(result);
      }
    });

    it('slow: stops a call that blocks signals, and the replay of one that crashes first', function () {
      if (process.platform !== 'linux') this.skip();
      const original = `#include <signal.h>
        ${SAVE} int f(uint8_t x) { sigset_t all; sigfillset(&all); if (x == 9) sigprocmask(SIG_BLOCK, &all, 0), save(); return x; }`;
      const result = check(original, PORT, QUICK);
      expect(expectPass(result).undefinedCases[0].detail).to.match(/^was stopped/);
      expectNothingSaved(result);
    });

    it('slow: leaves out what may reach an unknown function, where no call can be stopped', () => {
      const env = { CC: 'cc -U__linux__' };
      const original =
        'int f(uint8_t x) { char name[] = "saved-XXXXXX"; return x + !mkdtemp(name); } int g(uint8_t x) { return abs(x); }';
      const { notCompared, functions } = expectPass(check(original, PORT, QUICK, env));
      expect([notCompared[0].name, functions[0].name]).to.eql(['f', 'g']);
      expect(notCompared[0].reason).to.contain('may reach mkdtemp');

      const folder = scratch({
        'save.c': `${HEADERS}${SAVE} int f(uint8_t x) { return x + save(); }`,
      });
      succeed('cc', ['-fPIC', '-c', 'save.c'], { cwd: folder });
      expect(cli(['build', 'save.c', '-o', 'save.so'], { cwd: folder }).status).to.equal(0);
      for (const result of [
        check(
          'int f(uint8_t); int g(uint8_t x) { return f(x); }',
          PORT,
          ['--against', join(folder, 'save.o')],
          env,
        ),
        verifyCli(['p.mjs', '--against', join(folder, 'save.so')], { 'p.mjs': PORT }, { env }),
      ]) {
        expectCannotRun(result, /is not called: .* may reach fopen/);
        expectNothingSaved(result);
      }
    });
  });

  describe('about the compiler', () => {
    for (const CC of ['gcc', 'clang']) {
      it(`slow: ${CC} sees memset go past an array, and still says in which line`, function () {
        skipWithout(this, CC);
        const files = {
          'o.c': `${HEADERS}void clear(uint8_t *p, size_t n) { memset(p, 0, n); }`,
          'p.c': `${HEADERS}void clear(uint8_t *p, size_t n) { memset(p, 0, n + 1); }`,
        };
        const failure = firstFailure(
          verifyCli(['p.c', '--against', 'o.c', '--cases', '0'], files, { env: { CC } }),
        );
        expect(failure.detail).to.match(/^p\.c:8.*heap-buffer-overflow/);
      });

      it(`slow: ${CC} builds intrinsics and helpers with a target, and fuses no multiplication`, function () {
        skipWithout(this, CC);
        if (process.arch !== 'x64' || !/\bfma\b/.test(readFileSync('/proc/cpuinfo', 'utf8')))
          this.skip();
        const cwd = scratch({
          'o.c': `#include <emmintrin.h>
            #define FAST __attribute__((target("popcnt")))
            static inline FAST __attribute__((always_inline)) int ones(unsigned x) { return __builtin_popcount(x); }
            int second(int a, int b) { return _mm_cvtsi128_si32(_mm_srli_si128(_mm_set_epi32(0, 0, b, a), 4)); }
            double rest(double a, double c) { return a * a - c; }`,
        });
        const { status, stderr } = cli(['build', 'o.c', '-o', 'o.so'], {
          cwd,
          env: { CC: `${CC} -mfma` },
        });
        expect(status, stderr).to.equal(0);
        const { ones, second, rest } = loadFunctions(join(cwd, 'o.so'));
        expect([ones(7), second(1, 2), rest(0.1, 0.1 * 0.1)]).to.eql([3, 2, 0]);
      });
    }

    /** A compiler that is `cc`, but for these lines of shell. */
    function ccWith(lines) {
      const path = join(scratch({ cc: `#!/bin/sh\n${lines}\nexec cc "$@"\n` }), 'cc');
      chmodSync(path, 0o755);
      return { CC: path };
    }
    const [HALF, HALF_PORT] = [
      'int half(int8_t x) { if (x < 0) exit(1); return x / 2; }',
      'export const half = (x) => x >> 1;',
    ];

    it('is blamed on the compiler, or on our own file', () => {
      expectCannotRun(
        check(HALF, HALF_PORT, [], ccWith('case " $* " in *" -S "*) exit 0;; esac')),
        /the compiler's output for -S does not say/,
      );
      expectCannotRun(
        check(HALF, HALF_PORT, [], ccWith('case "$*" in *harness.c*) exit 1;; esac')),
        /cannot compile mathtable's own harness\.c/,
      );
    });

    it("slow: does not depend on a library's exit going to the harness, as on macOS it does not", function () {
      if (process.platform !== 'linux') this.skip();
      const script = join(scratch({ hide: '{ local: exit; };' }), 'hide');
      const env = ccWith(
        `case "$*" in *harness) exec cc "$@" -Xlinker --version-script -Xlinker "${script}";; esac`,
      );
      const { functions } = expectPass(
        check(HALF.replace('int8_t', 'int16_t'), HALF_PORT, ['--sweep', '65536'], env),
      );
      expect(functions[0]).to.include({ undefined: 32768, proof: true });
    });

    it('slow: catches the next crash after one that had blocked signals, as abort on macOS has', () => {
      const original = `#include <signal.h>
        int f(int16_t x) { sigset_t s; sigfillset(&s); sigdelset(&s, SIGABRT); if (x & 1) sigprocmask(SIG_BLOCK, &s, 0), raise(SIGABRT); return x & 2 ? *(volatile int *)8 : x; }`;
      const result = check(original, 'export const f = (x) => x;', ['--cases', '0']);
      expect(expectPass(result).undefined).to.be.above(1000);
    });
  });

  describe('about a port', () => {
    const MIX = 'uint8_t low(uint8_t x) { return x; } uint64_t mix(uint64_t x) { return x >> 33; }';

    it('shows what it threw on every call, and takes an unknown name for a difference', async () => {
      const withMix = (body) =>
        verifyPair(MIX, 'p.mjs', `export const low = (x) => x, mix = (x) => ${body};`);
      expect((await withMix('x >> 33')).notCompared[0].reason).to.contain('Cannot mix BigInt');
      expect((await withMix('y >> 33n')).failures[0].detail).to.contain('ReferenceError');
    });

    it('slow: takes a failed import for a difference in Python', async function () {
      skipWithout(this, 'python3');
      const { failures } = await verifyPair(MIX, 'p.py', 'def mix(x):\n    import no_such_module');
      expect(failures[0].detail).to.contain('ModuleNotFoundError');
    });

    it('slow: reads the parameters of a function whose annotations cannot be evaluated', function () {
      skipWithout(this, 'python3.14');
      const files = {
        'o.c': 'int size(const char *p, int n) { return n; }',
        'p.py': 'def size(p: Absent, n: int) -> int:\n    return n',
      };
      expectPass(
        verifyCli(['p.py', '--against', 'o.c', '--all', '--cases', '0'], files, {
          env: { PYTHON: 'python3.14' },
        }),
      );
    });

    it('gives an array of enums only their enumerators, and names no cause without evidence', async () => {
      const original = `typedef enum { OFF, ON } mode;
        int on(const mode p[2]) { return (p[0] == ON) + (p[1] == ON); }
        void swap(const double m[2], double out[2]) { out[0] = m[1], out[1] = m[0]; }
        double next(uint32_t x) { return x + 0x1p50; }`;
      const port = `export const on = (p) => p[0] + p[1], swap = (m, out) => out.set(m);
        export const next = (x) => x + 2 ** 50 + 2 * (x & 1);`;
      const { functions, failures, hints } = await verifyPair(original, 'p.mjs', port);
      expect(functions[0].ranges).to.eql(["p: elements its enum's values 0, 1"]);
      expect(failures.map(({ func, cause }) => [func, cause])).to.eql([
        ['swap', undefined],
        ['next', undefined],
      ]);
      expect(hints.join()).not.to.contain('swap');
    });
  });

  describe('about what was asked for', () => {
    const TWICE = [
      'int twice(int8_t x) { return 2 * x; }',
      'export const twice = (x) => { if (x === 7) throw 7; return 2 * x; };',
    ];

    it('makes every --case, and warns of any other flag that is given twice', () => {
      const result = check(...TWICE, [
        '--case',
        'twice 7',
        '--case',
        'twice 1',
        '--seed',
        '2',
        '--seed',
        '3',
      ]);
      expect(firstFailure(result)).to.include({ case: 'twice 7' }).and.not.have.property('cause');
      expect(result.report).to.include({ cases: 2, seed: 3 });
      expect(result.stderr).to.contain('--seed takes one value, so 3 takes the place of 2');
    });

    it('shows a few of many functions that were left out, and keeps all in the JSON', () => {
      const many = Array.from({ length: 200 }, (_, i) => `int other${i}(int x) { return x; }`).join(
        '\n',
      );
      const result = check(`${TWICE[0]}\n${many}`, TWICE[1], ['--all', '--case', 'twice 1']);
      expectNoVerdict(result, /and 188 more$/m);
      expect([result.report.notCompared.length, result.stderr.length < 1000]).to.eql([200, true]);
    });
  });
});
