import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadTable } from 'mathtable';
import { cli, root, scratch, skipWithout, succeed } from '../support/run.mjs';
import { examplePath } from '../support/verify.mjs';

const returning = (value) => `#include "mathtable.h"
  int helper(void);
  int math_call(mathfunctype_t f, const matharg_t *a, int *res) { *res = ${value}; return 0; }`;

describe('mathtable build', () => {
  before(function () {
    skipWithout(this, 'cc', 'c++');
  });

  function resultOf(cwd, args, env) {
    expect(cli(['build', ...args, '-o', 'out/t.so'], { cwd, env })).to.include({
      status: 0,
      stdout: '',
      stderr: '',
    });
    return loadTable(join(cwd, 'out/t.so')).add(2, 3);
  }

  it("prefers the user's header, and takes -I, -D and CFLAGS in any form", () => {
    const header = `${readFileSync(join(root, 'native/mathtable.h'))}\n#define THEIRS 1000`;
    const cwd = scratch({
      'my include/mathtable.h': header,
      't.c': returning('THEIRS + A + B + C'),
    });
    expect(
      resultOf(cwd, ['t.c', '-Imy include', '-DA=100', '-D', 'B=20'], {
        CFLAGS: '-O1 -DC="1 + 2"',
      }),
    ).to.equal(1123);
  });

  it('takes C++ with or without extern "C"', () => {
    expect(resultOf(scratch(), [examplePath('port.cpp')])).to.equal(5);
    const marked = returning('VALUE').replace('int math_call', 'extern "C" $&');
    expect(resultOf(scratch({ 't.cc': marked }), ['t.cc'], { CXXFLAGS: '-DVALUE=8' })).to.equal(8);
    const files = {
      't.cxx': returning('*new int(9)'),
      'mathtable.h': readFileSync(join(root, 'native/mathtable.h')),
    };
    expect(resultOf(scratch(files), ['t.cxx'])).to.equal(9);
  });

  it('takes objects and archives, and LDFLAGS', () => {
    const cwd = scratch({ 't.c': returning('helper()'), 'h.c': 'int helper(void) { return 6; }' });
    succeed('cc', ['-c', '-fPIC', `-I${join(root, 'native')}`, 't.c', 'h.c'], { cwd });
    for (const name of ['t', 'h']) succeed('ar', ['rcs', `lib${name}.a`, `${name}.o`], { cwd });
    expect(resultOf(cwd, ['libh.a', 'libt.a'])).to.equal(6);
    expect(resultOf(cwd, ['t.o'], { LDFLAGS: '-L. -lh' })).to.equal(6);
  });

  const FAILURES = [
    ['int math_call( {', [], /t\.c did not compile:[^]*t\.c:1:\d+: error/],
    ['int other;', [], /math_call/],
    [returning('helper()'), [], /helper/],
    [returning(1), ['-o', 't.c'], /would overwrite t\.c/],
    [returning(1), ['missing.c'], /cannot read missing\.c/],
  ];
  for (const [source, args, message] of FAILURES) {
    it(`exits 2 with ${message}, and writes nothing`, () => {
      const cwd = scratch({ 't.c': source });
      const { status, stderr } = cli(['build', 't.c', '-o', 't.so', ...args], { cwd });
      expect(status).to.equal(2);
      expect(stderr).to.match(message);
      expect([existsSync(join(cwd, 't.so')), readFileSync(join(cwd, 't.c'), 'utf8')]).to.eql([
        false,
        source,
      ]);
    });
  }
});
