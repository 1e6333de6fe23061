// 64-bit integers, floats, arrays and text, from the command line to the report.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { verify } from 'mathtable/verify';
import { rejectionOf } from '../support/api.mjs';
import { FEW, functionIn, HEADERS, verifyPair } from '../support/pairs.mjs';
import { cli, root, run, scratch, skipWithout } from '../support/run.mjs';
import { expectNoVerdict, firstFailure, verifyCli } from '../support/verify.mjs';

describe('wider types', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  for (const kind of ['numbers', 'bytes']) {
    const path = (name) => join(root, 'test', 'verify', 'ports', kind, name);
    const size = JSON.parse(readFileSync(path('flags.json'), 'utf8')).filter(
      (each) => each !== '--size',
    );
    const options = { against: path(`${kind}.c`), size, all: true, sweep: 20_000 };

    it(`slow: pass the right ports of ${kind}, and fail each faulty one`, async () => {
      expect((await verify(path('right.mjs'), options)).failures).to.eql([]);
      const { functions } = await verify(path('faulty.mjs'), options);
      expect(functions.filter(({ failed }) => failed === 0)).to.eql([]);
      expect(functions).to.have.length.of.at.least(20);
    });
  }

  it('are not narrowed on the way from the port', async () => {
    const { failures } = await verifyPair(
      'uint64_t up(uint64_t a) { return a + 1; } uint64_t down(uint64_t a) { return a - 1; }',
      'p.mjs',
      'export const up = (a) => a + 1n, down = (a) => a - 1n;',
    );
    expect(failures.map(({ actual }) => actual)).to.eql([String(2n ** 64n), '-1']);
  });

  it('slow: get the causes that depend on which calls passed', async () => {
    const report = await verifyPair(
      `int64_t half(int64_t a) { return a >> 1; }
      int sum(const char *a, size_t n) { int s = 0; while (n--) s += (signed char)*a++; return s; }
      int size(const char *a) { return strlen(a); }`,
      'p.mjs',
      `export const half = (a) => BigInt(Math.floor(Number(a) / 2));
      export const sum = (a) => a.reduce((s, x) => s + x, 0), size = (a) => a.length;`,
    );
    expect(report.failures.map(({ cause }) => cause).join()).to.match(
      /^is right below 2\^53.*only on bytes above 127.*only beyond ASCII/,
    );
  });

  it('slow: find text that a check accepts, and the faults beside it', async () => {
    const original = `#include <ctype.h>
      bool is_time(const char *s) { return strlen(s) == 5 && isdigit(s[0] & 255) && isdigit(s[1] & 255) && s[2] == 58 && isdigit(s[3] & 255) && isdigit(s[4] & 255); }
      bool is_code(const char *s) {
        for (int i = 0; i < 24; i++) if (i % 5 == 4 ? s[i] != '-' : !isxdigit(s[i] & 255)) return false;
        return !s[24];
      }`;
    const port = String.raw`export const isTime = (s) => /^\d\d:\d\d$/m.test(s) && s.length < 7;
      export const isCode = (s) => /^([\da-f]{4}-){4}[\da-f]{4}$/.test(s);`;
    // With few cases, whether the mutator gets through all 24 characters is down to the seed.
    const { functions } = await verifyPair(original, 'p.mjs', port, { sweep: 0 });
    expect(functions.map(({ failed }) => failed > 0)).to.eql([true, true]);
  });

  it('slow: give no verdict if a wrong length leaves only empty arrays, and say so of one result', async () => {
    const original = `void twice(const uint8_t *in, size_t n, uint8_t *out) { memset(out, *(n ? in : (uint8_t[]){0}), 2 * n); }
      int rare(const uint8_t *in, size_t n) { return in && n > 999999; }`;
    const report = await verifyPair(
      original,
      'p.mjs',
      'export const twice = (a, b) => {}, rare = (a) => 0;',
      { ...FEW, size: ['twice.in=n', 'out=n'] },
    );
    expect(report.noVerdict).to.match(/twice has results only where in is empty.*--size/);
    expect(report.hints.join()).to.contain('Every case of rare has the result 0');
  });

  it('slow: search a package that the port imports, and take an export named then', () => {
    const files = {
      'o.c': 'unsigned then(unsigned x) { return x; }',
      'node_modules/lib/index.js': 'module.exports = (x) => (x === 0x5bd1e995 ? 0 : x);',
      'p.mjs': "import lib from 'lib'; export const then = (x) => lib(x);",
    };
    for (const name of ['p.mjs', 'p.ts']) {
      const result = verifyCli([name, '--against', 'o.c', '--cases', '0'], {
        ...files,
        [name]: files['p.mjs'],
      });
      expect(firstFailure(result).args).to.eql([0x5bd1e995]);
    }
  });

  it('slow: are given a tolerance that helps, and report the largest error', async () => {
    const pair = [
      'float third(float x) { return x / 3; }',
      'p.mjs',
      'export const third = (x) => x / 3;',
    ];
    const { hints } = await verifyPair(...pair);
    const report = await verifyPair(...pair, {
      ...FEW,
      tolerance: /--tolerance (\S+)\.$/.exec(hints[0])[1],
    });
    expect(report.ok).to.equal(true);
    expect(report.functions[0].largestError.ulps).to.be.within(0.3, 0.5);
  });

  it('slow: run every float of a range', async () => {
    const port = 'export const twice = (x) => (x === 1.2345677614212036 ? 0 : 2 * x);';
    const { functions, failures } = await verifyPair(
      'float twice(float x) { return 2 * x; }',
      'p.mjs',
      port,
      { exhaustive: true, range: 'x=1..2' },
    );
    expect(functions[0]).to.deep.include({
      compared: 2 ** 23 + 1,
      failed: 1,
      exhaustive: true,
      ranges: ['x: 1..2'],
    });
    expect(failures[0].case).to.equal('twice 1.2345678');
  });

  it('list a port of another shape, which --all and --func do not forgive', () => {
    const files = {
      'o.c': `${HEADERS}uint8_t same(uint8_t x) { return x; } uint64_t wide(uint64_t x) { return x; }`,
      'p.mjs': 'export const same = (x) => x, wide = (x) => ({ x });',
    };
    const attempt = (...args) =>
      verifyCli(['p.mjs', '--against', 'o.c', '--cases', '0', ...args], files);
    const { status, report } = attempt();
    expect([status, report.functions.length, report.functionCount]).to.eql([0, 1, 2]);
    expect(report.notCompared[0].reason).to.contain('function wide(x: bigint): bigint');
    expectNoVerdict(attempt('--all'), /wide was not compared/);
    expectNoVerdict(attempt('--func', 'wide', '--func', 'same'), /wide was not compared/);
  });

  it('slow: take a read of one element more as undefined, and a change to a const array as a difference', async () => {
    const original = `int past(const uint8_t *data, size_t n) { return n == 3 ? data[3] : 0; }
      int first(const uint8_t *data, size_t n) { return n > 0; }`;
    const port =
      'export const past = (d) => +(d.length === 3), first = (d) => (d.sort(), +(d.length > 0));';
    const report = await verifyPair(original, 'p.mjs', port);
    expect(report.undefinedCases.map((each) => each.case)).to.eql(['past [0,0,0]']);
    expect(functionIn(report, 'past').failed).to.equal(0);
    expect(report.failures.map((each) => [each.case, each.symptom])).to.eql([
      ['first [1,0]', 'changes a const array'],
    ]);
  });

  it('slow: keep odd text as it is, in the report, the replay and the XML', () => {
    const text = '"$(x)\' `y`\n<&\x1b!';
    const files = {
      'o.c': 'int f(const char *text) { return !text; }',
      'p.mjs': `export const f = (text) => +(text === ${JSON.stringify(text)});`,
    };
    const result = verifyCli(
      ['p.mjs', '--against', 'o.c', '--case', `f ${JSON.stringify(text)}`, '--junit', 'r.xml'],
      files,
    );
    const { operands, replay } = firstFailure(result);
    expect(JSON.parse(operands[0])).to.equal(text);
    expect(run(replay, [], { shell: true, cwd: result.cwd }).status).to.equal(1);
    expect(readFileSync(join(result.cwd, 'r.xml'), 'utf8'))
      .to.contain('&#60;&#38;\\u001b')
      .and.not.contain('\x1b');
  });

  it('slow: show a long array shortened, and still replay it', () => {
    const cwd = scratch({
      'o.c': `${HEADERS}int f(const uint8_t *data, size_t n) { return data && n > 99999; }`,
      'p.mjs': 'export const f = (d) => +(d.length > 900 && d.every((x, i) => x !== d[i + 1]));',
    });
    const { stdout } = cli(['verify', 'p.mjs', '--against', 'o.c', '--cases', '0'], { cwd });
    expect(stdout).to.match(/call +f \[[\d,]{9,80}…[\d,]+\] \(901 elements\)/);
    expect(run(/replay +(.*)/.exec(stdout)[1], [], { shell: true, cwd }).status).to.equal(1);
  });

  it("slow: leave the user's files, and the host's descriptors, alone", async function () {
    if (process.platform !== 'linux') this.skip();
    const folder = scratch({ kept: 'as it was' });
    const kept = JSON.stringify(join(folder, 'kept'));
    const original = `#include <unistd.h>
      int act(uint8_t x) {
        char byte = 0;
        if (x == 1) remove(${kept});
        if (x == 2) fopen(${kept}, "w");
        if (x == 3) rename(${kept}, ${kept} "2");
        if (x == 4) system("true");
        if (x == 5) write(4, "junk\\n", 5);
        if (x == 6) read(3, &byte, 1);
        if (x == 7) { FILE *file = fopen(${kept}, "r"); x = fgetc(file); fclose(file); }
        if (x == 8) puts("printing works");
        return x;
      }`;
    const port = `import { rmSync } from 'node:fs';
      export const act = (x) => (x >= 1 && x <= 6 ? rmSync(${kept}) : x === 7 ? 97 : x);`;
    const report = await verifyPair(original, 'p.mjs', port);
    expect([readdirSync(folder), readFileSync(join(folder, 'kept'), 'utf8')]).to.eql([
      ['kept'],
      'as it was',
    ]);
    expect([report.ok, report.functions[0].proof]).to.eql([true, false]);
    expect(report.undefinedCases[0].detail).to.match(/^was stopped/);
  });

  it('refuse what they cannot take, and say why', async () => {
    const many = Array.from({ length: 17 }, (_, i) => `int a${i}`).join();
    const original = `int a(long double x) { return x; } int b(__int128 x) { return x; } int c(${many}) { return a0; } int d(int *p) { return *p; }`;
    const { message } = await rejectionOf(
      verifyPair(original, 'p.mjs', 'export const a = () => 0;'),
    );
    expect(message).to.match(/--size[^]*long double[^]*128[^]*17 operands/);
  });
});
