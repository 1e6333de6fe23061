// What a language's own tool runs, verify runs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli, scratch, skipWithout, succeed } from '../support/run.mjs';
import {
  examplePath,
  expectCannotRun,
  expectPass,
  firstFailure,
  portWith,
  verifyCli,
} from '../support/verify.mjs';

const ONE = ['--case', 'ADD 2 3'];
const adding = (sum, before = '') =>
  `${before}\nint math_call(int f, const int *v, int *res) { *res = ${sum}; return 0; }`;

describe('TypeScript ports', () => {
  it('have their imports resolved, and their syntax read, as tsc does it', () => {
    const files = {
      'tsconfig.json': '{ "extends": "./base.json" /* comment */ }',
      'base.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'src/two.ts':
        'export namespace N { export const one = 1; } export namespace N { export const two = one + 1; }',
      'src/two.js': 'exports.N = { two: 99 };',
      'src/three.ts': 'export class Box { accessor value = 3; }',
      'src/three.js': 'exports.Box = class { value = 99; };',
      'p.ts': `import { N } from '@/two'; import { Box } from './src/three.js'; await null;
        export default function mathCall(): number { return N.two + new Box().value; }`,
    };
    expectPass(verifyCli(['p.ts', ...ONE], files));
  });

  it('take the options of the referenced project that has them', () => {
    const project = (target, include) =>
      JSON.stringify({ compilerOptions: { target, paths: { '@/*': ['./src/*'] } }, include });
    const files = {
      'tsconfig.json':
        '{ "files": [], "references": [{ "path": "./tools.json" }, { "path": "./group" }] }',
      'group/tsconfig.json':
        '{ "files": [], "references": [{ "path": ".." }, { "path": "../app.json" }] }',
      'tools.json': project('es2022', ['tools']),
      'app.json': project('es2020', ['src']),
      'src/base.ts': 'export class Base { sum?: number = 5; }',
      // From ES2022 on, this second `sum` would make the field undefined again.
      'src/p.ts': `import { Base } from '@/base'; class Box extends Base { sum?: number; }
        export const mathCall = () => new Box().sum ?? 99;`,
    };
    expectPass(verifyCli(['src/p.ts', ...ONE], files));
    // Without `files`, the root lists the port too, and tsc still leaves it to the reference.
    const overlapping = {
      ...files,
      'tsconfig.json': '{ "references": [{ "path": "./app.json" }] }',
    };
    expectPass(verifyCli(['src/p.ts', ...ONE], overlapping));
  });

  it('may start with a byte order mark and a shebang', () => {
    const files = { 'p.ts': '\ufeff#!/usr/bin/env node\nexport const mathCall = (): number => 5;' };
    expectPass(verifyCli(['p.ts', ...ONE], files));
  });

  const BROKEN = {
    'p.mjs': [
      { 'p.mjs': "export * from './h.mjs';", 'h.mjs': '\nexport const x = (;' },
      /h\.mjs:2: SyntaxError/,
    ],
    'p.cjs': [{ 'p.cjs': '\n\nnothing();' }, /p\.cjs:3: ReferenceError/],
    'p.ts': [{ 'p.ts': "import './h';", 'h.ts': 'type A = 1;\n\nconst x = (;' }, /h\.ts:3: /],
    'p.mts': [{ 'p.mts': 'interface A {\n}\n\n\nnothing();' }, /p\.mts:5: ReferenceError/],
    'stuck.mjs': [{ 'stuck.mjs': 'await new Promise(() => {});' }, /top-level await/],
  };
  for (const [name, [files, message]] of Object.entries(BROKEN)) {
    it(`${name.endsWith('ts') ? 'slow: ' : ''}say why ${name} does not load`, () =>
      expectCannotRun(verifyCli([name], files), message));
  }

  it('must be synchronous', () => {
    const files = { 'p.mjs': 'export const mathCall = async () => 5;' };
    expect(firstFailure(verifyCli(['p.mjs', ...ONE], files)).cause).to.contain(
      'must be synchronous',
    );
  });
});

describe('Python ports', () => {
  it('may be in a package, with or without __init__.py', function () {
    skipWithout(this, 'python3');
    const port =
      'from .ops import two\nfrom top.calc.ops import three\ndef math_call(func, args): return two + three';
    const files = { 'top/calc/p.py': port, 'top/calc/ops.py': 'two, three = 2, 3' };
    expectPass(verifyCli(['top/calc/p.py', ...ONE], files));
    const nested = Object.entries({ ...files, 'top/__init__.py': '', 'top/calc/__init__.py': '' });
    expectPass(
      verifyCli(
        ['src/top/calc/p.py', ...ONE],
        Object.fromEntries(nested.map(([name, text]) => [`src/${name}`, text])),
      ),
    );
  });
});

describe('slow: C and C++ ports', () => {
  before(function () {
    skipWithout(this, 'cc', 'c++', 'clang');
  });
  const clang = () => succeed('sh', ['-c', 'command -v clang']).trim();
  const PORTS = {
    'an inline function': [
      'p.c',
      adding('plus(v[1], v[2])', 'inline int plus(int a, int b) { return a + b; }'),
    ],
    'a throw': ['p.cpp', adding('0; try { throw v[1] + v[2]; } catch (int sum) { *res = sum; }')],
    '-include with -I': ['p.c', adding('FIVE'), () => ({ CFLAGS: '-include five.h' })],
    "clang's whole path": ['p.cpp', adding('*new int(5)'), () => ({ CC: clang(), CXX: '' })],
    'flags for programs': ['p.c', adding('5'), () => ({ LDFLAGS: '-pie', CFLAGS: '-fPIE' })],
  };
  for (const [what, [name, source, env = () => ({})]] of Object.entries(PORTS)) {
    it(`build, and pass under ASan, with ${what}`, () => {
      const files = { [name]: source, 'include/five.h': '#define FIVE 5' };
      const result = verifyCli([name, '-Iinclude', ...ONE], files, { env: env() });
      expect(expectPass(result).notes.join()).to.contain('with ASan');
      expect(
        cli(['build', name, '-Iinclude', '-o', 't.so'], { cwd: result.cwd, env: env() }),
      ).to.include({ status: 0, stderr: '' });
    });
  }

  it('may be an object with a main, or libraries in any order', () => {
    const cwd = scratch({
      'm.c': adding('5', 'int main(void) { return 1; }'),
      't.c': adding('five()', 'int five(void);'),
      'h.c': 'int five(void) { return 5; }',
    });
    succeed('cc', ['-c', '-fPIC', 'm.c'], { cwd });
    for (const name of ['t', 'h'])
      succeed(
        'cc',
        ['-shared', '-fPIC', `${name}.c`, `-Wl,-soname,lib${name}.so.1`, '-o', `${name}.so`],
        { cwd },
      );
    for (const names of [['m.o'], ['t.so', 'h.so'], ['h.so', 't.so'], ['t.so', 'h.c']]) {
      expectPass(verifyCli([...names.map((name) => join(cwd, name)), ...ONE]));
    }
  });

  it("may cast its functions' pointers, and is searched though it has an inline function", () => {
    const before =
      'inline int same(int a) { return a; }\nstatic int one(const void *p) { return 1; }\n';
    const files = {
      'p.c': before + portWith('port.c', 'if (!same(((int (*)(const int *))one)(res))) return 1;'),
    };
    const { notes } = expectPass(
      verifyCli(['p.c', '--func', 'ADD', '--cases', '0'], files, { env: { CC: 'clang' } }),
    );
    expect(notes).to.include('searched with the comparisons in p.c');
  });
});

describe('slow: Rust ports', () => {
  before(function () {
    skipWithout(this, 'rustc', 'cc');
  });
  const plain = readFileSync(examplePath('port.rs'), 'utf8');
  const PORTS = {
    'no_std and a panic handler': `#![no_std]\n${plain.replace('//!', '//')}\n#[panic_handler] fn stop(_: &core::panic::PanicInfo) -> ! { loop {} }`,
    'a name of its own': `#![crate_name = "other"]\n#![crate_type = "cdylib"]\n${plain}`,
    RUSTFLAGS: plain.replace('pub fn', '#[cfg(wanted)] pub fn'),
  };
  for (const [what, source] of Object.entries(PORTS)) {
    it(`pass with ${what}`, () =>
      expectPass(
        verifyCli(
          ['my.port.rs', ...ONE],
          { 'my.port.rs': source },
          { env: { RUSTFLAGS: '--cfg wanted --edition 2021' } },
        ),
      ));
  }

  it('get all their cases, however many panic', () => {
    const files = { 'p.rs': plain.replace('a.wrapping_add(b)', 'a + b') };
    const { report } = verifyCli(['p.rs', '--func', 'ADD', '--cases', '0'], files);
    expect(report.failures[0].cause).to.contain('overflow panics');
    expect(report.failures[0].count).to.be.above(100);
    expect(report.skipped.map(({ reason }) => reason)).to.eql(['left out by --func']);
  });
});
