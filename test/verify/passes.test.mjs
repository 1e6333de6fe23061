// What a pass must mean: results were compared, and they came from the code that was named.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { cli, root, run, scratch, skipWithout, succeed } from '../support/run.mjs';
import {
  examplePath,
  expectCannotRun,
  expectNoVerdict,
  expectPass,
  firstFailure,
  portWith,
  verifyCli,
} from '../support/verify.mjs';

const { Diagnostics } = require('./dist/verify/implementations/hosts/diagnostics.js');

const PORT = examplePath('port.mjs');
const good = readFileSync(examplePath('port.c'), 'utf8');
const header = readFileSync(join(root, 'native/mathtable.h'), 'utf8');
const only = (func) => ['--func', func, '--cases', '0'];
const against = (source, args, files = {}, options = {}) =>
  verifyCli(
    [...args, '--against', 'o.c'],
    { 'o.c': `#include <stdlib.h>\n${source}`, ...files },
    options,
  );

describe('a pass needs results', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  it('is none if the original crashes on every good call of one function', () => {
    const result = against(portWith('port.c', 'if (func == SUB && arg->argc == 2) abort();'), [
      PORT,
      '--func',
      'ADD',
      ...only('SUB'),
    ]);
    expectNoVerdict(result, /no result of SUB was compared.*SIGABRT[^]*Nothing differs in ADD/);
  });

  it('slow: is none if a sweep of the optimised build would agree by accident', () => {
    const misaligned =
      'char bytes[8] = {0}; if (arg->argc == 2 && *(volatile int *)(bytes + 1)) return 1;';
    const result = against(portWith('port.c', misaligned), [
      PORT,
      '--func',
      'ADD',
      '--sweep',
      '9999',
    ]);
    expectNoVerdict(result, /no result of ADD was compared.*misaligned/);
  });

  it('slow: only names a function that is always refused, unless it is the only one', () => {
    const stub = portWith('port.c', 'if (func == SUB) return 1;');
    const files = { 'p.mjs': portWith('port.mjs', 'if (id === 1) throw 1;') };
    const report = expectPass(against(stub, ['p.mjs', '--func', 'ADD', ...only('SUB')], files));
    expect(report.notCompared).to.eql([{ name: 'SUB', reason: 'the original refused every call' }]);
    expect(report.functions.map(({ compared }) => compared > 0)).to.eql([true, false]);
    expectNoVerdict(against(stub, ['p.mjs', ...only('SUB')], files), /no result was compared/);
  });

  it('counts results apart from refusals, and needs none for invalid calls alone', () => {
    const { cases, functions, counts } = expectPass(verifyCli([PORT, ...only('SLOPE')]));
    expect(functions[0].compared).to.equal(
      cases - counts.find((each) => each.class === 'invalid').cases,
    );
    expectPass(verifyCli([PORT, '--skip', 'ordinary', '--skip', 'overflow', '--cases', '0']));
  });

  it('slow: searches for the arity of a function that refuses nearly every call', () => {
    const picky = `const int *w = arg->arg.arg4;
      if ((int)func == 4) return arg->argc != 4 || w[0] / 100 != 19 || w[1] != 365 ? 1 : (*res = w[3], 0);`;
    const failure = firstFailure(against(portWith('port.c', picky), [PORT, ...only('4')]));
    expect(failure.args).to.eql([1900, 365, 0, 0]);
  });

  it('slow: gives each name one id, in flags and in printed cases', () => {
    const files = {
      'mathtable.h': header.replace('ADD,', 'ADD = 1,'),
      'o.c': good.replace('(unsigned)func >=', '!func || $&'),
    };
    const print = (...args) =>
      cli(['cases', '--against', 'o.c', ...args], { cwd: scratch(files) }).stdout;
    expect(print('--case', 'ADD 6 7')).to.contain('\n1,6,7,,,13\n');
    expect(print('--case', 'MULT 6 7')).to.contain('\n3,6,7,,,42\n');
  });

  it('names --overflow wrap, under which overflow is compared in its own class', () => {
    const source = portWith(
      'port.c',
      'if (func == MULT && arg->argc == 2) return *res = arg->arg.arg2[0] * arg->arg.arg2[1], 0;',
    );
    const args = [examplePath('faulty.mjs'), '--case', 'MULT 94906265 94906267'];
    expectNoVerdict(against(source, args), /--overflow wrap/);
    const failure = firstFailure(against(source, [...args, '--overflow', 'wrap']));
    expect(failure).to.include({ class: 'overflow', expected: 71321763 });
    expect(failure.replay).to.contain('--overflow wrap');
  });

  it("slow: lets the user's flags switch a check off", () => {
    const source = portWith('port.c', 'if (!func) return *res = arg->arg.arg2[0] << 1, 0;');
    const env = { CFLAGS: '-fno-sanitize=shift-base' };
    expect(
      firstFailure(against(source, [PORT, '--case', 'ADD -3 0'], {}, { env })).expected,
    ).to.equal(-6);
  });

  it("slow: keeps an original's rounding mode past a crash", () => {
    const source = `#include <fenv.h>\n#include <math.h>
      __attribute__((constructor)) static void up(void) { fesetround(FE_UPWARD); }
      ${portWith('port.c', 'volatile double x = arg->arg.arg2[0] - 0.75; if (!arg->arg.arg2[1]) abort(); if (lrint(x) != arg->arg.arg2[0]) return 9;')}`;
    expect(expectPass(against(source, [PORT, ...only('ADD')])).undefined).to.be.above(0);
  });
});

describe('a pass is about the named code', () => {
  before(function () {
    skipWithout(this, 'cc', 'c++');
  });
  const library = (compiler, cwd, ...args) =>
    succeed(compiler, ['-shared', '-fPIC', `-I${join(root, 'native')}`, ...args], { cwd });

  it('refuses two definitions, in sources, libraries or archives', () => {
    const cwd = scratch({ 'a.c': good, 'b.cpp': readFileSync(examplePath('port.cpp')) });
    library('cc', cwd, 'a.c', '-o', 'a.so');
    succeed('cc', ['-c', '-fPIC', `-I${join(root, 'native')}`, 'a.c'], { cwd });
    succeed('ar', ['rcs', 'a.a', 'a.o'], { cwd });
    for (const args of [
      ['verify', 'b.cpp', 'a.so'],
      ['verify', 'a.c', 'a.a'],
      ['build', 'a.c', 'a.so', '-o', 't.so'],
    ]) {
      expectCannotRun(cli(args, { cwd }), /math_call is defined twice/);
    }
  });

  it("slow: takes a C++ library's own math_call, never its dependency's", function () {
    if (process.platform !== 'linux') this.skip();
    const cwd = scratch({
      'dep.c': good,
      't.cpp': portWith('port.c', 'return *res = 42, 0;'),
      'none.c': 'int none;',
    });
    const linked = ['-Wl,--no-as-needed', join(cwd, 'dep.so')];
    library('cc', cwd, 'dep.c', '-o', 'dep.so');
    library('c++', cwd, 't.cpp', ...linked, '-o', 't.so');
    library('cc', cwd, 'none.c', ...linked, '-o', 'none.so');
    expect(firstFailure(verifyCli([join(cwd, 't.so'), '--case', 'ADD 1 2'])).actual).to.equal(42);
    expectCannotRun(verifyCli([join(cwd, 'none.so')]), /does not export math_call/);
  });

  it('finds a fault that only the optimised build has', () => {
    const files = {
      'p.c': portWith('port.c', '#ifdef __OPTIMIZE__\n return *res = 0, 0;\n#endif'),
    };
    const { symptom, detail } = firstFailure(verifyCli(['p.c', '--case', 'ADD 2 3'], files));
    expect(symptom).to.equal('differs when optimised');
    expect(detail).to.match(/gives 5 without optimisation, but gives 0/);
  });

  it("slow: binds a library's own names as loadTable does", function () {
    if (process.platform !== 'linux') this.skip();
    const cwd = scratch({
      't.c':
        'int y1;\nint step(int a) { return a; }\nint math_call(int f, const int *v, int *res) { y1 = v[2]; *res = step(v[1]) + y1; return 0; }',
    });
    library('cc', cwd, '-w', 't.c', '-o', 't.so');
    expectPass(verifyCli([join(cwd, 't.so'), '--case', 'ADD 1 2']));
  });
});

describe('what a report says beside its verdict', () => {
  it('says when a refusal looks like a typing mistake', () => {
    const files = { 'p.mjs': 'export function mathCall() { throw new Eror(); }' };
    const { notes } = expectPass(verifyCli(['p.mjs', '--case', 'SLOPE 0 0 0 1'], files));
    expect(notes.join()).to.match(/looks like a mistake.*ReferenceError/);
  });

  it('warns of an option that it does not know', () => {
    const script =
      "require('mathtable/verify').verify(undefined, { case: 'ADD 1 2', agianst: 'o.c' })";
    expect(run(process.execPath, ['-e', script], { cwd: root }).stderr).to.match(
      /"agianst".*"against"/,
    );
  });

  it('leaves no green JUnit file after a run that failed, and gives times', () => {
    const cwd = scratch();
    const junit = (...args) => (
      cli(['verify', '--junit', 'j.xml', ...args], { cwd }),
      readFileSync(join(cwd, 'j.xml'), 'utf8')
    );
    for (const wrong of ['missing.c', '--no-such-flag']) {
      expect(junit('--case', 'ADD 1 2')).to.match(
        /errors="0" time="[\d.]+"[^]*<testcase .* time="/,
      );
      expect(junit(wrong)).to.contain('errors="1"').and.contain(wrong);
    }
    expectCannotRun(cli(['verify', 'r.csv', '--junit', 'r.csv'], { cwd }), /would overwrite/);
    expect(existsSync(join(cwd, 'r.csv'))).to.equal(false);
  });

  it("finds the place in a report from Apple's symbolizer", () => {
    const diagnostics = new Diagnostics();
    diagnostics.add(
      '==1==ERROR: AddressSanitizer: SEGV on unknown address 0x0\n  #0 0x1 in __asan_report_load4 asan_rtl.cpp:1\n  #1 0x2 in math_call p.c:8\n',
    );
    expect(diagnostics.sanitizerReport().detail).to.equal('p.c:8: ERROR: AddressSanitizer: SEGV');
  });

  it("shows why Node itself died, and not the end of V8's stack", () => {
    const diagnostics = new Diagnostics();
    diagnostics.add(
      '\n#\n# Fatal error in , line 0\n# Fatal JavaScript invalid size error 169220804\n#\n#FailureMessage Object: 0x7ffc\n 1: 0xd40e51 [node]\n 2: 0x2178d21 V8_Fatal [node]\n 3: 0x10a5ee8 [node]\n',
    );
    expect(diagnostics.lastWords(3)).to.equal(
      '# Fatal error in , line 0\n# Fatal JavaScript invalid size error 169220804',
    );
  });
});
