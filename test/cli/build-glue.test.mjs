import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { build } from '../support/build.mjs';
import { cli, CLI, root, run, scratch, skipWithout, succeed } from '../support/run.mjs';

const STRICT = ['-std=c11', '-Wall', '-Wextra', '-Wpedantic', '-Wmissing-prototypes', '-Werror'];
const MINGW = 'x86_64-w64-mingw32-gcc';

/** Writes the glue, and then compiles it in another folder, as a machine without mathtable would. */
function glued(files, ...args) {
  const first = scratch(files);
  const { status, stderr } = cli(['build', ...args, '--glue', 'gen/glue.c'], { cwd: first });
  expect(status, stderr).to.equal(0);
  const text = readFileSync(join(first, 'gen/glue.c'), 'utf8');
  const cwd = scratch({ ...files, 'gen/glue.c': text });
  expect([text.includes(first), text.includes(root), /[^\n -~]/.test(text)]).to.eql([
    false,
    false,
    false,
  ]);
  succeed('cc', [...STRICT, '-O2', '-fPIC', '-fvisibility=hidden', '-c', 'gen/glue.c'], { cwd });
  const sources = Object.keys(files).filter((name) => /\.c(pp)?$/.test(name));
  succeed(
    'cc',
    ['-w', '-shared', '-fPIC', '-fvisibility=hidden', ...sources, 'glue.o', '-o', 'f.so'],
    { cwd },
  );
  return { cwd, stderr, f: loadFunctions(join(cwd, 'f.so'), { trusted: true }) };
}

describe('mathtable build --glue', () => {
  before(function () {
    skipWithout(this, 'cc', 'c++');
  });

  it("writes the example's files as they are kept beside it", function () {
    if (process.platform !== 'linux') this.skip();
    const [cwd, example] = [scratch(), join(root, 'examples/stats')];
    cpSync(join(example, 'src'), join(cwd, 'src'), { recursive: true });
    const { scripts } = JSON.parse(readFileSync(join(example, 'package.json'), 'utf8'));
    succeed(process.execPath, [CLI, ...scripts.glue.split(' ').slice(1)], { cwd });
    for (const name of ['glue.c', 'functions.d.ts'])
      expect(readFileSync(join(cwd, name), 'utf8')).to.equal(
        readFileSync(join(example, name), 'utf8'),
      );
    expect(existsSync(join(cwd, 'stats.so'))).to.equal(false);
  });

  it('needs no header, and says which types it copied', () => {
    const { f, stderr } = glued(
      {
        'f.c': `#include <stdint.h>
          enum { COUNT = 3 }; typedef uint16_t word; typedef enum { OFF, ON } mode;
          struct inner { word cells[COUNT]; }; typedef struct { struct inner in; } outer;
          static int base; void setup(void) { base += 10; }
          word bump(outer *o, mode m, const word *restrict by, int n) { return o->in.cells[2] += base + m + by[n - 1]; }
          double old_style(x, n) float x; char n; { return x * n; }
          int abs(int x) { return x + 100; }`,
      },
      ...['f.c', '--init', 'setup'],
    );
    expect([f.bump(f.new_outer(), 1, Uint16Array.of(0, 5)), f.old_style(1.5, 2), f.abs(-5)]).to.eql(
      [16, 3, 95],
    );
    expect([...f.abs.batch([1, 2])]).to.eql([101, 102]);
    expect(stderr).to.match(/repeats these .*\bword\b.*inner/);
  });

  it('reaches what is inline in a header, and lists what it cannot reach', () => {
    const { f, stderr } = glued(
      {
        'f.h': `static inline int twice(int a) { return 2 * a; }
          static inline int count(void) { static int n; return ++n; }
          int open_one(int a);`,
        'f.c':
          '#include "f.h"\nstatic int hidden(int a) { return a; } int open_one(int a) { return hidden(a) + count(); }',
        'g.cpp': 'int mangled(int a) { return a; } extern "C" bool plain(bool a) { return !a; }',
      },
      ...['f.c', 'g.cpp'],
    );
    expect(f).to.have.all.keys('twice', 'open_one', 'plain');
    expect([f.twice(4), f.open_one(1), f.plain(true)]).to.eql([8, 2, false]);
    for (const reason of [
      /hidden \(it is static/,
      /count \(.*shares static data/,
      /mangled \(.*extern "C"/,
    ])
      expect(stderr).to.match(reason);
  });

  it("includes no header that a source's macros change", () => {
    const { f } = glued(
      {
        'f.h': `#ifndef N\n#define N 1\n#endif
          typedef struct { int cells[N]; } row; static inline int width(int a) { return a * N; } int last(row *r);`,
        'f.c': '#define N 1000000\n#include "f.h"\nint last(row *r) { return ++r->cells[N - 1]; }',
      },
      'f.c',
    );
    expect(f).to.have.all.keys('last', 'new_row');
    expect(f.last(f.new_row())).to.equal(1);
  });

  it("does not run a header's constructor a second time", () => {
    const { f } = glued(
      {
        'f.h': `extern int starts; __attribute__((constructor)) static void start(void) { starts++; }
          typedef struct { int n; } row; int count(row *r);`,
        'f.c': '#include "f.h"\nint starts; int count(row *r) { return starts; }',
      },
      'f.c',
    );
    expect(f.count(f.new_row())).to.equal(1);
  });

  it('takes nothing that would give another answer there than in the source', function () {
    if (process.arch !== 'x64' || process.platform !== 'linux') this.skip();
    const { f } = glued(
      {
        'packed.h':
          'typedef struct { char c; long long n; } row; static inline void set(row *r) { r->n = 5; }',
        'data.h': `struct s { int n; }; static const struct s USUAL = {1}; static const int LATE[2], OWN[2] = {1, 2};
          static inline const struct s *usual(void) { return &USUAL; }
          static inline int late(int i) { return LATE[i]; } static inline int own(int i) { return OWN[i]; }
          static inline int twin(int a) { return a; }`,
        'f.c': `#include "data.h"\n#pragma pack(push, 1)\n#include "packed.h"\n#pragma pack(pop)
          static const int LATE[2] = {3, 4}; int get(row *r) { return r->n; }
          __attribute__((ms_abi)) int sub(int a, int b) { return a - b; }`,
        'g.c': 'int twin(int a) { return 2; }',
      },
      ...['f.c', 'g.c'],
    );
    expect(f).to.have.all.keys('own', 'data.h:twin', 'get', 'new_row');
    expect(f.own(1)).to.equal(2);
  });

  it('names each prototype in which it has expanded a macro', () => {
    const source = `#include <stdbool.h>\n#define REAL double\n#define N 4\n#define API
      REAL half(REAL x) { return x / 2; }\nint first(const int xs[N]) { return xs[0]; }
      API bool plain(int a,\nint b) { return a < b; }`;
    expect(glued({ 'f.c': source }, 'f.c').stderr).to.contain(
      'them: the prototype of half, the prototype of first.',
    );
  });

  it('has the types of POSIX under -std=c11', () => {
    const source = '#include <pthread.h>\nint is_given(pthread_rwlock_t *lock) { return !!lock; }';
    const { f } = glued({ 'f.c': source }, 'f.c');
    expect(f.is_given(f.new_pthread_rwlock_t())).to.equal(1);
  });

  it('fails to compile where a type has another size, and only there', function () {
    skipWithout(this, MINGW);
    const { cwd } = glued(
      {
        'f.h': `#include <stdint.h>
          #ifdef _WIN32\ntypedef unsigned long long same_t; typedef int differs_t; typedef double kind_t;
          #else\ntypedef unsigned long same_t; typedef long long differs_t, kind_t;\n#endif`,
        'f.c': `#include "f.h"
          uint64_t fixed(same_t a, uint64_t b) { return a + b; }
          long plain(const long *cells, int n, differs_t by, kind_t add) { return cells[n - 1] * by + add; }`,
      },
      'f.c',
    );
    const { stderr } = run(MINGW, ['-c', 'gen/glue.c'], { cwd });
    expect(Array.from(stderr.matchAll(/error: .*"(.*) had 8 bytes/g), ([, what]) => what)).to.eql([
      'each element in cells of plain',
      'the operand by of plain',
      'the operand add of plain',
      'the result of plain',
    ]);
  });

  it("compiles for Windows in clang's imitation of MSVC", function () {
    skipWithout(this, 'clang');
    const { cwd } = glued(
      {
        'f.c':
          'static int n; void setup(void) { n = 1; } int size(int *__restrict__ a, int len) { return n; }',
      },
      'f.c',
      '--init',
      'setup',
    );
    const flags = ['--target=x86_64-pc-windows-msvc', '-ffreestanding', '-S', '-o', '-'];
    expect(succeed('clang', [...STRICT, ...flags, 'gen/glue.c'], { cwd }))
      .to.contain('.CRT$XCV')
      .and.contain('/EXPORT:mathtable_entry_0');
  });

  it('names the symbols that the build must supply', () => {
    const cwd = scratch({ 'f.c': 'int absent(int); int f(int a) { return absent(a); }' });
    expect(cli(['build', 'f.c', '--glue', 'glue.c'], { cwd }).stderr).to.match(
      /must supply.*: absent$/m,
    );
  });

  it('overwrites only glue, and passes over it among the sources', () => {
    const cwd = scratch({ 'f.c': 'int f(int a) { return a; }', 'mine.c': 'int g;' });
    const writing = (...args) => cli(['build', 'f.c', ...args], { cwd }).stderr;
    expect(writing('--glue', 'mine.c')).to.contain('would overwrite mine.c');
    expect(writing('--glue', 'f.c')).to.contain('would overwrite f.c');
    expect(writing('--glue', 'f.js')).to.contain('takes a C file');
    expect([writing('--glue', 'glue.c'), writing('glue.c', '--glue', 'glue.c')]).to.eql(['', '']);
    expect(readFileSync(join(cwd, 'mine.c'), 'utf8')).to.equal('int g;');
  });

  it('makes the library too with -o, and fails for a function that was asked for', () => {
    const files = {
      'f.c': 'static int hidden(int a) { return a; } int open_one(int a) { return hidden(a); }',
    };
    expect(build(files, 'f.c', '--glue', 'glue.c').f).to.have.all.keys('open_one');
    expect(build(files, 'f.c', '--glue', 'glue.c', '--func', 'hidden').stderr).to.contain(
      'the glue cannot take hidden, since it is static',
    );
  });
});
