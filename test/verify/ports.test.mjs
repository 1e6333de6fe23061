import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, scratch, skipWithout, succeed } from '../support/run.mjs';
import {
  examplePath,
  expectCannotRun,
  expectPass,
  firstFailure,
  verifyCli,
} from '../support/verify.mjs';

const QUICK = ['--func', 'ADD', '--cases', '0'];
const ONE = ['--case', 'ADD 2 3'];

const C_ABI = `#[no_mangle]
  pub unsafe extern "C" fn math_call(_: i32, arg: *const [i32; 5], res: *mut i32) -> i32 {
    *res = (*arg)[1] * (*arg)[2];
    0
  }`;

describe('ports as plain files', () => {
  const EXAMPLES = {
    'port.ts': [],
    'port.py': ['python3'],
    'port.rs': ['rustc', 'cc'],
    'port.cpp': ['c++'],
  };
  for (const [name, tools] of Object.entries(EXAMPLES)) {
    it(`passes ${name}`, function () {
      skipWithout(this, ...tools);
      expectPass(verifyCli(['--strict', examplePath(name), '--sweep', '5000']));
    });
  }

  it('loads TypeScript in either module system, with its imports', () => {
    const files = {
      'ops.ts': 'export const enum Op { ADD } export const add = (a: number, b: number) => a + b;',
      'p.mts': `import { add, Op } from './ops.js'; await null;
        export const mathCall = (id: Op, { arg2 }: { arg2: [number, number] }) => add(...arg2) + Op.ADD;`,
      'p.cts': 'export = { mathCall: (): number => 5 };',
    };
    for (const name of ['p.mts', 'p.cts']) expectPass(verifyCli([name, ...ONE], files));
  });

  it('slow: takes a result, a pair or an exception from Python, and only an int as a result', function () {
    skipWithout(this, 'python3');
    const files = {
      'helper.py': 'RESULTS = [0, (0, 1), (3, None), 3.0, True, None, 2**32 + 6]',
      'p.py':
        'from helper import RESULTS\ndef math_call(func, args):\n  print("x")\n  return RESULTS[args[0]]',
    };
    const actual = (a) =>
      verifyCli(['p.py', '--case', `ADD ${a} 0`], files).report.failures[0]?.actual;
    expect([0, 1, 2, 3, 4, 6, 7].map(actual)).to.eql([
      undefined,
      undefined,
      'status 3',
      '3.0',
      'True',
      '4294967302',
      'ERROR',
    ]);
    expectCannotRun(
      verifyCli(['p.py'], { 'p.py': 'x = 1' }),
      /does not define a function named math_call/,
    );
    expectCannotRun(verifyCli(['p.py'], { 'p.py': 'def (' }), /SyntaxError/);
  });

  it('shows the panic of a Rust debug library, with its cause', function () {
    skipWithout(this, 'rustc', 'cc');
    const cwd = scratch({ 'p.rs': C_ABI });
    succeed('rustc', ['--crate-type', 'cdylib', 'p.rs', '-o', 'libp.so'], { cwd });
    for (const name of ['libp.so', 'p.rs']) {
      const failure = firstFailure(
        verifyCli(
          [join(cwd, name), '--case', 'MULT 46341 46341'],
          {},
          { env: { RUST_BACKTRACE: '1' } },
        ),
      );
      expect(failure.cause).to.equal('overflow panics, as in a Rust debug build');
      expect(failure.detail).to.match(/panicked at .*attempt to multiply with overflow/);
    }
  });

  it("does not trip clang's enum sanitizer with its own invalid ids", function () {
    skipWithout(this, 'clang++');
    expectPass(
      verifyCli(
        [examplePath('port.cpp'), '--skip', 'ordinary', '--cases', '0'],
        {},
        { env: { CXX: 'clang++', CC: '' } },
      ),
    );
  });

  it('searches C++ that uses the standard library, under strict flags of its own', function () {
    skipWithout(this, 'c++');
    const files = { 'p.cpp': `#include <cstring>\n${readFileSync(examplePath('port.cpp'))}` };
    const { notes } = expectPass(
      verifyCli(['p.cpp', ...QUICK], files, { env: { CXXFLAGS: '-Wall -Werror -std=c++11' } }),
    );
    expect(notes).to.include('searched with the comparisons in p.cpp');
  });

  it('passes a C++ library, whose math_call is mangled', function () {
    skipWithout(this, 'c++');
    const library = join(scratch(), 'libp.so.1');
    succeed('c++', [
      '-shared',
      '-fPIC',
      `-I${join(root, 'native')}`,
      examplePath('port.cpp'),
      '-o',
      library,
    ]);
    expectPass(verifyCli([library, ...QUICK]));
  });

  for (const [name, variable, advice] of [
    ['port.py', 'PYTHON', /Install Python 3/],
    ['port.rs', 'RUSTC', /Install Rust/],
    ['port.cpp', 'CXX', /Install g(\+\+|cc)/],
  ]) {
    it(`says what to install for ${name}`, () => {
      expectCannotRun(
        verifyCli([examplePath(name)], {}, { env: { [variable]: 'no-such-tool' } }),
        advice,
      );
    });
  }
});
