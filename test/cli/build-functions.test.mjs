import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { require } from '../support/api.mjs';
import { build } from '../support/build.mjs';
import { cli, root, scratch, skipWithout, succeed } from '../support/run.mjs';
import { TABLES } from '../support/tables.mjs';

const SEVENTEEN = [...'abcdefghijklmnopq'].map((name) => `int ${name}`).join();
const ODD = `long double precise(long double x) { return x; }
  int huge(__int128 x) { return 0; }
  int many(${SEVENTEEN}) { return a; }
  int first(const int *xs, double n) { return xs[0]; }`;

const FAILURES = [
  [
    [],
    /no function to take[^]*precise \(it takes a long double\),\s+huge \(it takes a 128-bit integer\)/,
  ],
  [
    ['--func', 'many'],
    /many cannot be taken, since it takes 17 operands, and 16 is the most\..*wrapper/,
  ],
  [['--func', 'first'], /give --size first\.xs=N/],
  [['--func', 'absent'], /defines no function named absent/],
  [['--size', 'xs=-1'], /size must be \[FUNC\.\]POINTER=N/],
  [['--size', 'ys=1'], /--size ys=1 names no pointer/],
  [['--size', 'first.xs=n'], /first has no integer operand named n/],
  [['--size', 'xs=1', '--size', 'xs=2'], /disagree/],
  [['--init', 'first'], /--init first must name a function without operands/],
];

describe('mathtable build, of plain functions', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  it('fails for a missing symbol only if a function that it takes can reach it', () => {
    const cwd = scratch({
      'f.c':
        'int absent(int); int near(int a) { return a + 1; } int far(int a) { return absent(a); }',
    });
    const { status, stderr } = cli(['build', 'f.c', '-o', 'f.so'], { cwd });
    expect([status, /absent/.test(stderr), existsSync(join(cwd, 'f.so'))]).to.eql([2, true, false]);
    expect(cli(['build', 'f.c', '--func', 'near', '-o', 'f.so'], { cwd }).status).to.equal(0);
    expect(Object.keys(loadFunctions(join(cwd, 'f.so')))).to.eql(['near']);
  });

  it('replaces its own types file, and no other', () => {
    const cwd = scratch({ 'f.c': 'int f(int a) { return a; }', 'f.ts': 'a port' });
    const build = (types) => cli(['build', 'f.c', '-o', 'f.so', '--types', types], { cwd }).stderr;
    expect(build('f.ts')).to.contain('would overwrite f.ts');
    expect(readFileSync(join(cwd, 'f.ts'), 'utf8')).to.equal('a port');
    expect([build('f.d.ts'), build('f.d.ts')]).to.eql(['', '']);
  });

  it("writes the example's types as they are kept beside it", () => {
    const [cwd, example] = [scratch(), join(root, 'examples/fixed')];
    cli(['build', join(example, 'fixed.c'), '--types', 'functions.d.ts'], { cwd });
    const types = (folder) => readFileSync(join(folder, 'functions.d.ts'), 'utf8');
    expect(types(cwd))
      .to.equal(types(example))
      .and.contain('`fixed_t fixed_mul(fixed_t a, fixed_t b)`');
  });

  it('writes types that accept right calls and refuse wrong ones', () => {
    const cwd = scratch({ 'use.mts': readFileSync(join(root, 'test/types/functions.mts')) });
    expect(build(cwd, ...TABLES.wide, '--types', 'wide.d.ts').stderr)
      .to.match(/^mathtable: these lengths are guesses.*(\n {2}in .*)+\n$/)
      .and.contain('in sum, bytes has length elements');
    expect(readFileSync(join(cwd, 'wide.d.ts'), 'utf8'))
      .to.contain('where to has n elements, and from has n elements')
      .and.contain('(in__: number, in_: number): number');
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2022'];
    succeed(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags, 'use.mts'], {
      cwd,
    });
  });

  it('leaves out a wider function that it cannot link, unless that was asked for', () => {
    const files = {
      'f.c':
        'int absent(int); int near(int a) { return a; } double far(double a) { return absent(a); }',
    };
    const { f, stderr } = build(files, 'f.c');
    expect(f).to.have.all.keys('near');
    expect(stderr).to.contain('left out: far (it reaches absent, which none of the files defines)');
    expect(build(files, 'f.c', '--func', 'far')).to.include({ f: undefined });
  });

  it('does so too where the missing symbol is behind an archive', () => {
    const cwd = scratch({
      'f.c': `int inner(int); double cos(double);
        double near(double a) { return cos(a); } double far(double a) { return inner(a); }`,
      'inner.c': 'int absent(int); int inner(int a) { return absent(a); }',
    });
    succeed('cc', ['-c', '-fPIC', 'inner.c'], { cwd });
    succeed('ar', ['rcs', 'inner.a', 'inner.o'], { cwd });
    const { f, stderr } = build(cwd, 'f.c', 'inner.a');
    expect(f).to.have.all.keys('near');
    expect(stderr).to.contain('far (it reaches absent');
  });

  it("keeps the order of -I, though one of the folders is the source's own", () => {
    const files = {
      'src/f.c': '#include <config.h>\nint scaled(int a) { return a * SCALE; }',
      'src/config.h': '#define SCALE 2',
      'defaults/config.h': '#define SCALE 3',
    };
    const scaled = (...flags) => build(files, 'src/f.c', ...flags).f.scaled(1);
    expect([scaled('-Isrc', '-Idefaults'), scaled('-Idefaults', '-Isrc')]).to.eql([2, 3]);
  });

  it("calls --init after C++'s constructors, and says when it is needed", function () {
    skipWithout(this, 'c++');
    const files = {
      'f.cpp': `static int *cell = new int(1);
        static void setup() { *cell += 2; }
        long long read(const char *text, int *cells, int n) { return *cell + *text + cells[n - 1]; }`,
    };
    const without = build(files, 'f.cpp');
    expect(without.stderr).to.match(/read reads cell, which setup sets\..*add --init setup/);
    const { f, stderr } = build(files, 'f.cpp', '--init', 'setup');
    expect([stderr.includes('--init'), f.read('d', Int32Array.of(0, 20))]).to.eql([false, 123n]);
  });

  for (const CC of ['gcc', 'clang']) {
    it(`takes C's inline functions that other files emit, with ${CC}`, function () {
      skipWithout(this, CC);
      const cwd = scratch({
        'h.h': 'inline int one(int x) { return x + 1; } inline int two(int x) { return x + 2; }',
        'a.c': '#include "h.h"\nextern inline int one(int);',
        'b.c': '#include "h.h"\nextern inline int two(int);',
      });
      const { stderr } = cli(['build', 'a.c', 'b.c', '-o', 'f.so'], { cwd, env: { CC } });
      expect(stderr).to.equal('');
      const { one, two } = loadFunctions(join(cwd, 'f.so'));
      expect([one(1), two(1)]).to.eql([2, 3]);
    });
  }

  for (const [args, message] of FAILURES) {
    it(`exits 2 with ${message}`, () => {
      const { f, stderr } = build({ 'f.c': ODD }, 'f.c', ...args);
      expect(f).to.equal(undefined);
      expect(stderr).to.match(message);
    });
  }
});
