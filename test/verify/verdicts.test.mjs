// Situations in which a verdict, or its reason, is easily false.
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import * as reference from 'mathtable/reference';
import { verify } from 'mathtable/verify';
import { root, scratch, skipWithout, succeed } from '../support/run.mjs';
import {
  examplePath,
  expectCannotRun,
  expectPass,
  firstFailure,
  portWith,
  verifyCli,
} from '../support/verify.mjs';

const QUICK = ['--func', 'ADD', '--cases', '0'];
const good = readFileSync(examplePath('port.c'), 'utf8');
const compile = (cwd, ...args) =>
  succeed('cc', ['-fPIC', `-I${join(root, 'native')}`, ...args], { cwd });

describe('verdicts on C', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  it('checks the very file named, whatever else has its soname', function () {
    if (process.platform !== 'linux') this.skip();
    const cwd = scratch({
      'good.c': good,
      'new/bad.c': portWith('port.c', 'return *res = 0;'),
      'empty.c': 'int unused;',
    });
    const shared = ['-shared', '-Wl,-soname,libport.so.1', '-o'];
    compile(cwd, 'good.c', ...shared, 'new/libport.so.1');
    compile(cwd, 'new/bad.c', ...shared, 'new/libport.so');
    const env = { LD_LIBRARY_PATH: join(cwd, 'new') };
    for (const others of [[], [join(cwd, 'empty.c')]]) {
      const result = verifyCli(
        [...others, join(cwd, 'new/libport.so'), '--case', 'ADD 2 3'],
        {},
        { env },
      );
      expect(firstFailure(result).actual).to.equal(0);
    }
  });

  it('claims no sanitizer and no search for code that came compiled', () => {
    const cwd = scratch({ 'p.c': good });
    compile(cwd, '-c', 'p.c');
    succeed('ar', ['rcs', 'libp.a', 'p.o'], { cwd });
    const notes = expectPass(verifyCli([join(cwd, 'libp.a'), ...QUICK])).notes.join('\n');
    expect(notes)
      .to.contain('no sanitizer covered it')
      .and.contain('no search')
      .and.not.contain('ASan');
  });

  it('blames no case when the process dies or hangs on some starts', () => {
    // Every second start dies, and the third hangs, before the first call.
    const flaky = (port) => `#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\n${port}
      __attribute__((constructor)) static void start(void) {
        FILE *starts = fopen("starts", "a");
        fputc('x', starts);
        const long count = ftell(starts);
        fclose(starts);
        if (count == 3) pause();
        if (count % 2) abort();
      }`;
    expectPass(verifyCli(['p.c', '--case', 'ADD 7 9'], { 'p.c': flaky(good) }));
    const faulty = flaky(portWith('port.c', 'if (arg->arg.arg2[0] == 7) return *res = 0;'));
    const table = verifyCli(['p.c', ...QUICK, '--skip', 'invalid', '--skip', 'overflow'], {
      'p.c': faulty.replace('count == 3', 'count == 7'),
    });
    expect(table.report.failures.map(({ symptom }) => symptom)).to.eql(['wrong result']);
  });

  it('goes on without ASan if that never starts, and says so', function () {
    if (process.platform !== 'linux') this.skip();
    const port = `#include <stdlib.h>\n${good}
      int __asan_address_is_poisoned(const volatile void *) __attribute__((weak));
      __attribute__((constructor)) static void start(void) { if (__asan_address_is_poisoned) abort(); }`;
    expect(
      expectPass(verifyCli(['p.c', '--case', 'ADD 1 2'], { 'p.c': port })).notes.join(),
    ).to.contain('p.c: built with UBSan only, as ASan does not work here');
  });

  it('names the cause for C that returns 1 for success', () => {
    const port = good.replace('return 0;', 'return 1;').replace(/return -\d;/g, 'return 0;');
    const { cause } = firstFailure(verifyCli(['p.c', '--case', 'ADD 2 3'], { 'p.c': port }));
    expect(cause).to.equal('writes *res and returns 1, but 0 must mean success');
  });

  it('names TMPDIR when what it builds may not run', () => {
    // Without the right to mount, a program that lacks its x bit is refused in the same way.
    const CC = join(
      scratch({
        cc: '#!/bin/sh\ncc "$@" || exit\nfor last; do :; done\nchmod -f a-x "$last"; exit 0',
      }),
      'cc',
    );
    chmodSync(CC, 0o755);
    expectCannotRun(verifyCli(['p.c'], { 'p.c': good }, { env: { CC } }), /noexec.*Set TMPDIR/);
  });
});

describe('verdicts on other ports', () => {
  it('passes a program that only logs what looks like a sanitizer report', () => {
    const logs = [
      'main.go:23: runtime error: index out of range',
      'p.c:1:2: runtime error: x',
      'ERROR: AddressSanitizer: x',
    ];
    const files = {
      'p.cjs': `console.error(${JSON.stringify(logs.join('\n'))}); console.log('0 5');`,
    };
    expectPass(verifyCli(['--exec', `"${process.execPath}" p.cjs`, '--case', 'ADD 2 3'], files));
  });

  for (const code of [
    '',
    'console.log("usage: p")',
    'process.exit(3)',
    'setInterval(() => {}, 999)',
  ]) {
    it(`shows the protocol for a program that never answers: ${code || 'nothing'}`, () => {
      const wait = code.includes('setInterval') ? ['--timeout', '0.5'] : [];
      const result = verifyCli(['--exec', `"${process.execPath}" p.cjs`, ...wait], {
        'p.cjs': code,
      });
      expectCannotRun(result, /never answered[^]*<id> <argc> <operand>.*\n.*<status> <result>/);
    });
  }

  it('gives one group to a SLOPE whose only fault is -0', async () => {
    const mathCall = (id, given) => {
      const result = reference.mathCall(id, given);
      const [x1, y1, x2, y2] = given.arg4;
      return Object.is(Math.trunc((y2 - y1) / (x2 - x1)), -0) ? -0 : result;
    };
    const { failures } = await verify(mathCall, { func: 'SLOPE', sweep: 5000 });
    expect(failures.map(({ cause }) => cause)).to.eql(['returns -0, which is no int32']);
  });
});
