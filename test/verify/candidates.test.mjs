import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli, isPosix, root, run, scratch, skipWithout, succeed } from '../support/run.mjs';
import { examplePath, expectCannotRun, expectPass, firstFailure } from '../support/verify.mjs';
import { expectNoVerdict, portWith, verifyCli } from '../support/verify.mjs';

const QUICK = ['--func', 'ADD', '--cases', '0'];

/** Asks the compiler itself, so that a product which has lost its sanitizers fails, and is not skipped. */
function skipWithoutSanitizers(test) {
  const cwd = scratch({ 'main.c': 'int main(void) { return 0; }' });
  if (run('cc', ['-fsanitize=address,undefined', 'main.c'], { cwd }).status !== 0) test.skip();
}

describe('verify: JavaScript', () => {
  it('passes the example', () =>
    expectPass(verifyCli(['--strict', examplePath('port.mjs'), '--sweep', '5000'])));

  it('passes CommonJS', () => {
    const files = { 'port.cjs': `module.exports = require(${JSON.stringify(root)})` };
    expectPass(verifyCli(['--strict', 'port.cjs', ...QUICK], files));
  });

  it('gives a command that replays the failure, whatever the file is called', () => {
    const name = isPosix ? `it's $(a) "port" <&>.mjs` : "it's 5% ^(a) &.mjs";
    const files = { [name]: portWith('port.mjs', 'if (arg.arg2?.[0] === 9) return 0;') };
    const result = verifyCli([name, '--overflow', 'wrap', '--junit', 'out/j.xml', ...QUICK], files);
    const replayed = run(firstFailure(result).replay, [], { shell: true, cwd: result.cwd });
    expect(replayed.status).to.equal(1);
    expect(replayed.stdout).to.contain('ADD 9 0').and.contain('1 of 1 case');
    const xml = readFileSync(join(result.cwd, 'out/j.xml'), 'utf8');
    expect(xml)
      .to.contain(isPosix ? '&#34;port&#34; &#60;&#38;&#62;.mjs' : '&#38;.mjs')
      .and.contain('failures="1"');
  });

  it("keeps a candidate's control characters out of the terminal and the XML", () => {
    const cwd = scratch({
      'p.mjs': 'export function mathCall() { throw "\\x1b[2J\\0</failure>"; }',
    });
    const { stdout } = cli(['verify', 'p.mjs', '--case', 'ADD 1 2', '--junit', 'j.xml'], { cwd });
    expect(stdout).to.contain('threw \\u001b[2J\\u0000</failure>');
    expect(readFileSync(join(cwd, 'j.xml'), 'utf8')).to.contain(
      '\\u001b[2J\\u0000&#60;/failure&#62;',
    );
  });

  it('cannot run a module that does not load, or lacks mathCall', () => {
    expectCannotRun(verifyCli(['p.mjs'], { 'p.mjs': 'export (' }), /SyntaxError/);
    expectCannotRun(
      verifyCli(['p.mjs'], { 'p.mjs': '' }),
      /does not export a function named mathCall/,
    );
    expectCannotRun(verifyCli(['p.mjs']), /cannot read p.mjs/);
    expectCannotRun(verifyCli(['p.go'], { 'p.go': '' }), /--exec/);
  });
});

describe('verify: C', () => {
  before(function () {
    skipWithout(this, 'cc');
  });
  const verifyC = (code, ...flags) => verifyCli(['p.c', ...flags], { 'p.c': code });

  it("passes the example, and the project's own", () => {
    expectPass(verifyCli(['--strict', examplePath('port.c'), '--sweep', '5000']));
    expectPass(verifyCli(['--strict', join(root, 'native', 'mathtable.c'), ...QUICK]));
  });

  it('passes a shared library', () => {
    const library = join(scratch(), 'libport,1.so');
    succeed('cc', [
      '-shared',
      '-fPIC',
      `-I${join(root, 'native')}`,
      examplePath('port.c'),
      '-o',
      library,
    ]);
    expectPass(verifyCli([library, ...QUICK]));
  });

  it('passes a port that prints, reads standard input and has a main of its own', () => {
    const port = portWith('port.c', 'puts("0 0"); fputs("debug\\n", stderr); getchar();');
    expectPass(verifyC(`#include <stdio.h>\n${port}\nint main(void) { return 1; }`, ...QUICK));
  });

  it('shows a compile error', () => {
    expectCannotRun(verifyC('int math_call( {'), /did not compile:[^]*p\.c:1:\d+: error/);
    expectCannotRun(
      verifyCli([examplePath('port.c')], {}, { env: { CC: 'no-such-cc' } }),
      /Install gcc or clang/,
    );
  });

  it('names signed overflow, with its place', function () {
    skipWithoutSanitizers(this);
    const result = verifyC(
      portWith(
        'port.c',
        'if (!func && arg->argc == 2) { *res = arg->arg.arg2[0] + arg->arg.arg2[1]; return 0; }',
      ),
      ...QUICK,
    );
    const failure = firstFailure(result);
    expect(failure).to.include({ cause: 'signed overflow (undefined in C)', class: 'overflow' });
    expect(failure.detail).to.match(/p\.c:7:\d+: runtime error: signed integer overflow/);
    expect(result.report.hints.join()).to.contain('--skip overflow');
  });

  it('names a bad memory access, with its place', function () {
    skipWithoutSanitizers(this);
    const code = 'if (arg->arg.arg2[0] == 5) { int *p = malloc(4); free(p); *res = *p; }';
    const result = verifyC(
      `#include <stdlib.h>\n${portWith('port.c', code)}`,
      ...QUICK,
      '--skip',
      'invalid',
    );
    expect(firstFailure(result).detail).to.match(/p\.c:8.*AddressSanitizer: heap-use-after-free/);
  });

  const STRICT_ONLY = {
    'writes *res on failure': 'if (res) *res = 0;',
    'does not refuse null pointers': '*(volatile int *)res = *res;',
    'does not refuse a wrong argc': 'if (arg && res && arg->argc == 3) return *res = 0;',
  };
  for (const [cause, code] of Object.entries(STRICT_ONLY)) {
    it(`slow: finds only if strict that a port ${cause}`, () => {
      expectPass(verifyC(portWith('port.c', code), ...QUICK));
      const failure = firstFailure(verifyC(portWith('port.c', code), '--strict', ...QUICK));
      expect(failure.symptom).to.not.equal('wrong result');
      if (!cause.includes('argc')) expect(failure.cause).to.equal(cause);
      firstFailure(verifyC(portWith('port.c', code), '--strict', '--case', failure.case));
    });
  }
});

describe('verify: any program', () => {
  it('slow: passes the example of the line protocol', function () {
    skipWithout(this, 'python3');
    expectPass(verifyCli(['--strict', '--exec', `python3 -B "${examplePath('protocol.py')}"`]));
  });

  it('starts the program for thousands of cases at a time, those of the mutator too', function () {
    skipWithout(this, 'python3');
    const command = `echo >> starts && python3 -B "${examplePath('protocol.py')}"`;
    const result = verifyCli(['--strict', '--exec', command, '--func', 'SLOPE']);
    const { cases } = expectPass(result);
    const starts = readFileSync(join(result.cwd, 'starts'), 'utf8').split('\n').length - 1;
    expect(cases / starts).to.be.above(2000);
  });

  it('cannot run a command that does not start', () => {
    expectCannotRun(verifyCli(['--exec', 'no-such-program']), /cannot run no-such-program/);
  });
});

describe('verify: recorded results', () => {
  const recorded = (input, ...flags) => verifyCli(['-', ...flags], {}, { input });

  it('passes its own cases, as a spreadsheet would save them', () => {
    const table = cli(['cases', '--cases', '1000']).stdout;
    const saved = table
      .replace(/DIVIDE_BY_ZERO|BAD_\w+/g, 'ERROR')
      .replaceAll(',', '\t')
      .replaceAll('\n', '\r\n');
    const report = expectPass(
      verifyCli(['r.txt'], { 'r.txt': Buffer.from(`\ufeff${saved}`, 'utf16le') }),
    );
    expect(report.cases).to.equal(table.split('\n').length - 2);
  });

  it('reports the smallest wrong row, and where it is', () => {
    const table =
      'SLOPE,0,0,2,-77,-39\nSLOPE,0,0,2,-7,-4\nSLOPE,0,0,3,-7,-3\nSLOPE,0,0,3,8,2\nSLOPE,0,0,-3,-8,2\n';
    expect(firstFailure(recorded(table))).to.deep.include({
      func: 'SLOPE',
      args: [0, 0, 2, -7],
      class: 'ordinary',
      expected: -3,
      actual: -4,
      cause: 'rounds down instead of toward zero',
      why: 'standard input, line 2',
    });
    expect(recorded(table, '--case', 'SLOPE 0 0 2 -7').report).to.include({ ok: false, cases: 1 });
  });

  it('counts an empty cell, or one that is no int32, as a difference', () => {
    for (const result of ['', '-0', '0.5', '4294967296', 'undefined', 'OK', 'ERROR']) {
      expect(recorded(`ADD,1,2,,,3\nADD,0,0,,,${result}\n`).status, result).to.equal(1);
    }
  });

  it('gives no verdict under --all on a file that lacks a function', () => {
    expectNoVerdict(recorded('ADD,1,2,,,3\nSUB,1,2,,,-1\n', '--all'), /MULT was not compared/);
    expectPass(recorded('ADD,1,2,,,3\nSUB,1,2,,,-1\nMULT,2,3,,,6\nSLOPE,0,0,1,2,2\n', '--all'));
  });

  it('compares statuses only if strict', () => {
    expectPass(recorded('SLOPE,0,0,0,1,overflow\n'));
    expect(firstFailure(recorded('SLOPE,0,0,0,1,overflow\n', '--strict')).symptom).to.equal(
      'wrong status',
    );
  });

  it('cannot check a table that has no results, or has lost their digits', () => {
    expectCannotRun(recorded('func,a,b\nADD,1,2\n'), /no result column/);
    expectCannotRun(recorded('ADD,1,2\n'), /no results/);
    expectCannotRun(recorded('func,a,b,result\n'), /no results/);
    expectCannotRun(
      recorded('ADD,2147483646,1,,,2.14748E+09\n'),
      /line 1, column 6 \(result\).*lost digits/,
    );
  });
});
