import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { build } from '../support/build.mjs';
import { cli, root, scratch, skipWithout, succeed } from '../support/run.mjs';
import { TABLES } from '../support/tables.mjs';

const makers = (f) => Object.keys(f).filter((name) => name.startsWith('new_'));

describe('mathtable build, of functions with handles', () => {
  before(function () {
    skipWithout(this, 'cc', 'c++');
  });

  it('writes types that keep structs and libraries apart', () => {
    const cwd = scratch({ 'use.mts': readFileSync(join(root, 'test/types/handles.mts')) });
    build(cwd, ...TABLES.handles, '--types', 'handles.d.ts');
    copyFileSync(join(cwd, 'handles.d.ts'), join(cwd, 'others.d.ts'));
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2022', 'use.mts'];
    succeed(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags], { cwd });
  });

  it('knows one struct under each of its names, and makes only complete ones', () => {
    const { f } = build(
      {
        'f.c': `#include <stdio.h>
          typedef struct s { int n; } s_t, *s_ptr; typedef s_t again_t; typedef s_t single_t[1];
          typedef struct hidden hidden_t; typedef struct { int n; } own_t;
          int by_tag(struct s *s) { return ++s->n; }
          int by_pointer(const s_ptr s) { return ++s->n; }
          int by_chain(again_t *restrict s) { return ++s->n; }
          int by_array(single_t s) { return ++s->n; }
          int old_style(s) s_t *s; { return ++s->n; }
          int opaque(hidden_t *h) { return !h; }
          int stream(FILE *file) { return !file; }
          int own(own_t *o) { return o->n; }
          int new_own_t(int n) { return n; }`,
      },
      'f.c',
    );
    const s = f.new_s_ptr();
    expect(
      [f.by_tag, f.by_pointer, f.by_chain, f.by_array, f.old_style].map((each) => each(s)),
    ).to.eql([1, 2, 3, 4, 5]);
    expect(makers(f)).to.have.members(
      ['s', 's_ptr', 'again_t', 'single_t', 's_t', 'own_t'].map((name) => `new_${name}`),
    );
    expect([f.new_own_t(3), typeof f.opaque, typeof f.stream]).to.eql([3, 'function', 'function']);
  });

  it('aligns a struct as the strictest of its names asks', () => {
    const source = `typedef struct low { int n; } high __attribute__((aligned(256)));
      int first(struct low *s) { return 0; } int offset(high *s) { void *volatile p = s; return (long)p % 256; }`;
    const { f } = build({ 'f.c': source }, 'f.c');
    expect(new Set(Array.from({ length: 20 }, () => f.offset(f.new_high())))).to.eql(new Set([0]));
  });

  it('takes no other pointer for a handle, and says where it may be an array', () => {
    const { f, stderr } = build(
      {
        'f.c': `typedef struct { int n; } s_t; typedef s_t *s_ptr, four_t[4]; typedef float grid_t[2][2];
          typedef int step_t(int); int listed(__builtin_va_list a) { return 0; }
          int twice_pointed(s_t **a) { return 0; } int by_typedef(s_ptr *a) { return 0; }
          int bounded(s_t a[4]) { return 0; } int four(four_t a) { return 0; } int grid(grid_t a) { return 0; }
          int callback(step_t *a) { return 0; } char *owned(void) { return 0; }
          int sum(const s_t *items, int count) { return items[count - 1].n; }`,
      },
      'f.c',
    );
    expect(f).to.have.all.keys('sum', 'new_s_t');
    expect(stderr).to.match(/taken for one struct.*: sum\.items$/m);
  });

  it('shares a struct between files, but not two private ones of one name', () => {
    const { f } = build(
      {
        'a.c': `struct state { char n; }; struct shared { int n; };
          int small(struct state *s) { return s->n; } int read_shared(struct shared *s) { return s->n; }`,
        'b.c': `struct state { int n[99]; }; typedef struct shared *shared_ptr;
          int large(struct state *s) { return s->n[98]; } int is_given(shared_ptr s) { return !!s; }`,
      },
      ...['a.c', 'b.c'],
    );
    expect([f.is_given(f.new_shared()), f.read_shared(f.new_shared_ptr())]).to.eql([1, 0]);
    expect([f.small(f.new_state()), f.large(f.new_state_())]).to.eql([0, 0]);
    expect(() => f.large(f.new_state())).to.throw(TypeError);
  });

  it('tells C++ classes apart, and makes none that needs a constructor', () => {
    const { f } = build(
      {
        'f.cpp': `namespace a { struct State { int n; }; int next(State *s) { return ++s->n; } }
          namespace b { class State { public: int n = 5; }; State *make() { return new State; }
            int get(const State *s) { return s->n; } }`,
      },
      'f.cpp',
    );
    expect([f.next(f.new_State()), f.get(f.make()), makers(f)]).to.eql([1, 5, ['new_State']]);
    expect(() => f.next(f.make())).to.throw(TypeError);
  });

  it('takes what --func and --free name, with the structs that those need', () => {
    const source = `struct pool { int n; }; struct item { int n; }; struct other { int n; };
      struct item *take(struct pool *pool) { static struct item one; return &one; }
      void give(struct pool *pool, struct item *item) {}
      int unasked(struct other *o) { return 0; } void drop(int n) {}`;
    const building = (...flags) => build({ 'f.c': source }, 'f.c', '--func', 'take', ...flags);
    expect(building().stderr).to.contain('if a function frees item, name it with --free');
    expect(building('--free', 'give').stderr).to.contain('--free give.pool or --free give.item');
    expect(building('--free', 'drop').stderr).to.contain('drop takes no pointer to a struct');
    expect(building('--free', 'give.item', '--free', 'give.typo').stderr).to.contain(
      'give.typo must name one',
    );
    const { f, stderr } = building('--free', 'give.item');
    expect([stderr, Object.keys(f)]).to.eql(['', ['take', 'give', 'new_item', 'new_pool']]);
    const pool = f.new_pool();
    const item = f.take(pool);
    f.give(pool, item);
    expect(() => f.give(pool, item)).to.throw(TypeError, 'item was freed by give');
  });

  it('leaves out a newly taken function that does not build, and no other', () => {
    const { f, stderr } = build(
      {
        'f.c': `void absent(void); int fine(int a) { return a; } void also_fine(void) {}
          void unlinked(void) { absent(); }
          __attribute__((error("never call this"), noinline)) void banned(void) { also_fine(); __asm__(""); }`,
      },
      'f.c',
    );
    expect(f).to.have.all.keys('fine', 'also_fine');
    expect(stderr)
      .to.contain('unlinked (it reaches absent')
      .and.contain('banned (its call does not build');
  });

  it('says that async calls do not share a thread-local variable', () => {
    const { stderr } = build(
      { 'f.c': 'static _Thread_local int n; int next(void) { return ++n; }' },
      'f.c',
    );
    expect(stderr).to.contain(
      'thread-local variable, and each async call may run on another thread',
    );
  });

  it('loses only the function whose type makes a template of ours fail', () => {
    const source = `typedef long long pair __attribute__((vector_size(16)));
      pair twice(pair v) { return v + v; } int add(int a, int b) { return a + b; }`;
    expect(build({ 'f.cpp': source }, 'f.cpp').f).to.have.all.keys('add');
  });

  it('gives a --size to the functions that had it before handles were taken', () => {
    const source = `struct s { int n; }; int last(const char *key, int n) { return key[3] + n; }
      int first(struct s *s, const int *key) { return key[0]; }`;
    const { f } = build({ 'f.c': source }, 'f.c', '--size', 'key=4');
    expect([
      f.last(Uint8Array.of(0, 0, 0, 5), 1),
      f.first(f.new_s(), Int32Array.of(2, 0, 0, 0)),
    ]).to.eql([6, 2]);
  });

  it('makes a library that verify takes, and verify names the wrapper for the rest', () => {
    const cwd = scratch({
      'f.c':
        'const char *name(int a) { return "a"; } void nothing(void) {} int half(int a) { return a / 2; }',
      'p.mjs': 'export const half = (a) => (a / 2) | 0, name = () => "b", nothing = () => {};',
    });
    build(cwd, 'f.c');
    const verify = (...args) =>
      cli(['verify', 'p.mjs', '--cases', '100', '--against', ...args], { cwd });
    expect(verify('f.so', '--all').status).to.equal(0);
    expect(verify('f.c').stdout)
      .to.contain('1 of 3 functions')
      .and.contain('strncpy(out, name(id), 32)');
  });
});
