// Ports of plain C functions, with no math_call on either side.
import { join } from 'node:path';
import { expect } from 'chai';
import { verifyPair } from '../support/pairs.mjs';
import { cli, run, scratch, skipWithout, succeed } from '../support/run.mjs';
import { expectCannotRun, expectPass, firstFailure, verifyCli } from '../support/verify.mjs';

const C = `#include <stdbool.h>\n#include <stdint.h>
  uint32_t rotate_left(uint32_t value, int count) { return value << count | value >> (32 - count); }
  static bool is_odd(int8_t x, bool invert) { return (x & 1) != invert; }
  int quotient(int a, int b) { return b ? a / b : 0; }
  int length(long double x) { return x; }`;
const FEW = ['--cases', '500', '--sweep', '3000'];
const verifyPort = (name, source, args = [], original = C, options = {}) =>
  verifyCli([name, '--against', 'o.c', ...args], { 'o.c': original, [name]: source }, options);
const names = (list) => list.map(({ name }) => name);

describe('plain functions', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  const PORTS = {
    'p.mjs': [
      [],
      'export const rotateLeft = (v, n) => (v << n | v >>> (32 - n)) >>> 0; export default { isOdd: (x, invert) => invert !== (x % 2 !== 0), length() {} };',
    ],
    'p.py': [
      ['python3'],
      'def RotateLeft(v, n): return (v << n | v >> 32 - n) % 2**32\ndef is_odd(x, invert): return x % 2 ^ invert\ndef length(): pass',
    ],
    'p.rs': [
      ['rustc'],
      'pub fn rotate_left(v: u32, n: i32) -> u32 { v.rotate_left(n as u32) }\npub fn is_odd(x: i8, invert: bool) -> bool { (x & 1 == 1) != invert }\npub fn length(x: i32) -> i32 { x }',
    ],
    'p.cpp': [
      ['c++'],
      'namespace bits { unsigned RotateLeft(unsigned v, int n) { return v << n | v >> (-n & 31); } bool IsOdd(signed char x, bool i) { return (x % 2 != 0) != i; } int Length(char *) { return 0; } }',
    ],
  };
  for (const [name, [tools, source]] of Object.entries(PORTS)) {
    it(`${tools.length ? 'slow: ' : ''}are matched by name in ${name}, and the others are listed`, function () {
      skipWithout(this, ...tools);
      const report = expectPass(verifyPort(name, source, FEW));
      expect(report.functions.map(({ name, exhaustive }) => [name, exhaustive])).to.eql([
        ['rotate_left', false],
        ['is_odd', true],
      ]);
      expect(report.functions[1].compared).to.equal(512);
      expect(report.undefinedCases[0].detail).to.match(/^o\.c:3:.*shift exponent/);
      expect(report.hints).to.have.length(2);
      expect(report.hints.join('\n'))
        .to.match(/^Most calls of rotate_left are undefined.*--range[^,]*,[^,]*$/m)
        .and.match(/^Both sides have length, which cannot be compared without a wrapper/m);
      expect(report.notCompared).to.eql([
        { name: 'quotient', reason: 'not in the port' },
        { name: 'length', reason: 'it takes a long double' },
      ]);
    });
  }

  it('slow: may be in a library, on either side', () => {
    const cwd = scratch({
      'o.c': C,
      'p.c':
        'int quotient(int a, int b) { return a / b; } unsigned step(unsigned v, int n) { return v << n | v >> (-n & 31); }',
    });
    succeed('cc', ['-shared', '-fPIC', 'p.c', '-o', 'p.so'], { cwd });
    cli(['build', 'o.c', '-o', 'o.so'], { cwd });
    const funcs = ['--func', 'quotient', '--func', 'rotate_left=step'];
    const { report } = verifyCli([
      join(cwd, 'p.so'),
      '--against',
      join(cwd, 'o.so'),
      ...funcs,
      ...FEW,
    ]);
    expect(report.failures.map((each) => [each.case, each.symptom])).to.eql([
      ['quotient 0 0', 'crash'],
    ]);
    expect(report.failures[0].count).to.be.above(100);
    expect(report.functions.map(({ compared }) => compared > 40_000)).to.eql([true, true]);
  });

  it('show values in their own types, keep to a range, and replay', () => {
    const source = 'export const bits = { rol: (v, n) => v << n | v >>> (32 - n) };';
    const result = verifyPort('p.mjs', source, [
      '--func',
      'rotate_left=bits.rol',
      '--range',
      'rotate_left.count=3..31',
      '--cases',
      '0',
    ]);
    const failure = firstFailure(result);
    expect(failure).to.deep.include({
      args: [1, 31],
      expected: 2 ** 31,
      actual: '-2147483648',
      cause: 'returns the right bits with the wrong sign',
    });
    expect(result.report.undefined).to.equal(0);
    expect(run(failure.replay, [], { shell: true, cwd: result.cwd }).stdout).to.contain(
      'differs on 1 of 1 case',
    );
  });

  it('slow: are found in a module of a crate, and in a header behind a macro', function () {
    skipWithout(this, 'rustc');
    const files = {
      'o.h': 'int half(int x);\n#ifdef IMPL\nint half(int x) { return x / 2; }\n#endif',
      'lib.rs': 'pub mod maths;',
      'maths.rs': 'pub mod small { pub fn half(x: i32) -> i32 { x >> 1 } }',
    };
    const args = ['lib.rs', '--against', 'o.h', '-D', 'IMPL', '--func', 'half=maths::small::half'];
    expect(firstFailure(verifyCli([...args, ...FEW], files)).case).to.equal('half -1');
  });

  it('slow: count each cause of one function exactly, where every input is run', () => {
    const port = 'export const f = (x) => (x === 300 ? 0 : x << 24 >> 24);';
    const { failures } = verifyPort(
      'p.mjs',
      port,
      [],
      'unsigned char f(short x) { return x; }',
    ).report;
    expect(failures.map(({ count, cause }) => [count, cause])).to.eql([
      [32768, 'returns the right bits with the wrong sign'],
      [1, undefined],
    ]);
  });

  it('slow: wrap on signed overflow, unless that class is skipped', () => {
    const args = ['p.mjs', 'export const twice = (a) => a * 2;'];
    const original = 'int twice(int a) { return a * 2; }';
    expect(firstFailure(verifyPort(...args, FEW, original))).to.include({
      class: 'overflow',
      case: 'twice 1073741824',
    });
    expectPass(verifyPort(...args, [...FEW, '--skip', 'overflow'], original));
  });

  it('slow: need not have the rest of their program, whose code or data is named', () => {
    const original =
      'extern int table[]; void die(void); int f(signed char x) { if (x == 1) die(); return x == 2 ? table[9] : x; }';
    const report = expectPass(verifyPort('p.mjs', 'export const f = (x) => x;', [], original));
    expect(report.undefinedCases.map((each) => `${each.case} ${each.detail.split(',')[0]}`)).to.eql(
      ['f 1 reached die', 'f 2 reached table'],
    );
    expect(report.functions[0]).to.include({ compared: 254, undefined: 2, exhaustive: true });
  });

  it('slow: count a single input in the singular', () => {
    const files = {
      'o.c': 'int f(signed char x) { return 100 / x; }',
      'p.mjs': 'export const f = (x) => (x === 7 ? 0 : (100 / x) | 0);',
    };
    const { stdout } = cli(['verify', 'p.mjs', '--against', 'o.c'], { cwd: scratch(files) });
    expect(stdout).to.include('255 have a result, and 1 more is undefined: 1 differs.');
  });

  it('slow: give no pass where the original keeps hanging, but compare the others', () => {
    const original =
      'int spin(int n) { volatile int i = n; while (i) i -= 2 * (n > 0 && n < 999 && n % 2 == 0); return 0; } int same(int a) { return a; }';
    const result = verifyPort(
      'p.mjs',
      'export const spin = () => 0, same = (a) => a;',
      [...FEW, '--timeout', '1'],
      original,
    );
    expect(result.status).to.equal(2);
    expect(result.stderr).to.match(/keeps hanging in spin, as on "spin -?\d+".*--range spin\.n=/);
    expect(result.report.ok).to.equal(false);
    expect(result.report.functions[1].compared).to.be.above(3000);
  });

  it('slow: run every input with --exhaustive, each once', () => {
    const port = 'export const f = (a, b) => (a % 9973 === 5000 + b ? 0 : a + b);';
    const args = ['--exhaustive', '--range', 'b=0..299'];
    const { functions, failures } = verifyPort(
      'p.mjs',
      port,
      args,
      'int f(unsigned short a, int b) { return a + b; }',
    ).report;
    expect(functions[0]).to.include({ compared: 65536 * 300, exhaustive: true, failed: 7 * 300 });
    expect(failures[0].count).to.equal(7 * 300);
  });

  it('get no verdict if the original hangs on some calls', async () => {
    const { ok, noVerdict } = await verifyPair(
      'int f(uint8_t a) { volatile int spins = a == 200; while (spins) {} return a; }',
      'p.mjs',
      'export const f = (a) => a;',
      { timeout: 0.5 },
    );
    expect(ok).to.equal(false);
    expect(noVerdict).to.contain('keeps hanging in f');
  });

  it('are not proved against a library, which no sanitizer watches', () => {
    const cwd = scratch({
      'o.c': 'int f(unsigned char a) { return a; }',
      'p.mjs': 'export const f = (a) => a;',
    });
    expect(cli(['build', 'o.c', '-o', 'o.so'], { cwd }).status).to.equal(0);
    const { stdout } = cli(['verify', 'p.mjs', '--against', 'o.so', '--json'], { cwd });
    expect(JSON.parse(stdout).functions[0]).to.include({ exhaustive: true, proof: false });
  });

  it('say what is wrong with a request', () => {
    const attempt = (...args) => verifyPort('p.mjs', 'export const other = () => 0;', args);
    expectCannotRun(
      attempt(),
      /C has: +rotate_left, is_odd, quotient\n.*port has: other\n.*length.*\n.*--func rotate_left=ITS_NAME/,
    );
    expectCannotRun(
      attempt('--func', 'length'),
      /length cannot be taken, since it takes a long double/,
    );
    expectCannotRun(attempt('--strict'), /--strict is only for a math_call/);
    const cwd = scratch({ 'o.c': C });
    expectCannotRun(cli(['cases', '--against', 'o.c'], { cwd }), /cases is only for a math_call/);
  });

  it('slow: refuse a C port of another type, and a path that leads nowhere', () => {
    expectCannotRun(
      verifyPort('p.c', 'int quotient(int a, short b) { return a; }'),
      /type int32 \(int32, int16\)/,
    );
    expectCannotRun(
      verifyPort('p.mjs', '', ['--func', 'quotient=a.b']),
      /does not export a function named a\.b/,
    );
    expect(names(expectPass(verifyPort('p.c', C, ['--case', 'is_odd -3 true'])).functions)).to.eql([
      'is_odd',
    ]);
  });
});
