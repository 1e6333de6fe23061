// Which variables are a function's state: those that it reaches, and that some function may change.
import { expect } from 'chai';
import { definedIn, expectedOf, sourceOf } from '../support/plain-code.mjs';
import { skipWithout } from '../support/run.mjs';

const C = [
  ['#include <sched.h>\n#include <stdlib.h>\n#include <string.h>\n#include <time.h>'],
  [
    'static int count; int next(void) { return ++count; } int peek(int a) { return a + count; }',
    { next: 'count', peek: 'count' },
  ],
  ['int indirect(int a) { return peek(a); }', { indirect: 'count' }],
  ['static int (*hook)(int) = peek; int hooked(int a) { return hook(a); }', { hooked: 'count' }],
  ['int local(int a) { static int sum; return sum += a; }', { local: 'sum' }],
  ['_Thread_local int own; int bracketed(int a) { return (own)++; }', { bracketed: 'own' }],
  [
    'static struct { int a; } s; void set(int a) { s.a = a; } int get(int a) { return s.a; }',
    { get: 's' },
  ],
  [
    'static char filled[8]; void fill(void) { memset(filled, 1, 8); } int at(int a) { return filled[a]; }',
    { at: 'filled' },
  ],
  [
    'static int target, *to = &target; void poke(int a) { *to = a; } int aimed(int a) { return target; }',
    { aimed: 'target' },
  ],
  ['int dice(int a) { return rand() % a; }', { dice: 'the state behind rand()' }],
  [
    'static int *const anon = (int[]){0}; int unnamed(int a) { return *anon += a; }',
    { unnamed: 'a variable without a name' },
  ],
  ...[
    'p[i] = 1',
    '(*p)++',
    '++*p',
    '*p++ |= 1',
    'memset(&p[i], 1, 1)',
    'memset(p, 1, 1)',
    'int *q = p; *q = 1',
  ].map((write, i) => [
    `static int t${i}[2]; static void w${i}(int i, int *p) { ${write}; } int l${i}(int a) { w${i}(0, t${i}); return t${i}[a]; }`,
    { [`l${i}`]: `t${i}` },
  ]),
  [
    'static int old[2]; static void bump(p) int *p; { ++*p; } int styled(int a) { bump(old); return old[0]; }',
    { styled: 'old' },
  ],
  [
    'static int named; int in_assembly(int a) { __asm__ volatile("again: nop" : "+m"(named)); return named; }',
    { in_assembly: 'named' },
  ],
  [
    'int clocked(int a) { return a + (int)clock(); } int sleeps(int a) { return sched_yield(); }',
    { clocked: 'the state behind clock()', sleeps: 'the state behind sched_yield()' },
  ],
  ['int absent(int); int incomplete(int a) { return absent(a); }', { incomplete: '' }],
  [
    'static int folded; static int *const fold = &folded; int via(int a) { ++*fold; return folded; }',
    { via: 'folded' },
  ],
  [
    'static int drawn; static int draw(int a) { return drawn += a; } void warm(void) { draw(1); }',
    { draw: 'drawn' },
  ],
  ['extern int elsewhere; int across(int a) { return elsewhere; }', { across: 'elsewhere' }],

  ['int shadow(int count) { return ++count; }', { shadow: '' }],
  [
    'static int never[2] = {1, 2}, mask = 1; int look(int a) { return never[a & mask]; }',
    { look: '' },
  ],
  [
    'static short ends[2] = {1, 2}; static int find(a, p) int a; short *p; { return a < *p++ || (a & p[0]); }',
    {},
  ],
  ['int found(int a) { return find(a, ends); }', { found: '' }],
  [
    'static int early; __attribute__((constructor)) static void make(void) { early = 1; } int made(int a) { return early; }',
    { made: '' },
  ],
  ['int lent(int a) { return memcmp(never, &a, sizeof a); }', { lent: '' }],
  [
    'static const char *names[] = {"a", "b"}; int letter(int a) { return *names[a]; }',
    { letter: '' },
  ],
  ['__attribute__((constructor)) static void start(void) { count = 1; }'],
  ['static int table[2]; static void put(void) { table[1] = 1; } void setup(void) { put(); }'],
  ['int prepared(int a) { return table[a]; }', { prepared: '' }],
];

const CPP = [
  ['#include <vector>'],
  ['static std::vector<int> all; int push(int a) { all.push_back(a); return 0; }', { push: 'all' }],
  [
    'static int r; static void raise(int &x) { x++; } int referred(int a) { raise(r); return r; }',
    { referred: 'r' },
  ],
  [
    'struct M { static int uses; }; int M::uses; int member(int a) { M m; m.uses++; return M::uses; }',
    { member: 'uses' },
  ],
  ['namespace n { int c; } int bump(int a) { return n::c += a; }', { bump: 'c' }],
  ['struct S { static int k; static int up(int a) { return k += a; } }; int S::k;', { up: 'k' }],
  ['int keeps(int a) { static int first = a; return first; }', { keeps: 'first' }],

  ['static std::vector<int> fixed{1, 2}; int look(int a) { return fixed[a]; }', { look: 'fixed' }],
  [
    'static int total; struct Ref { int &to; Ref(int &x) : to(x) {} }; static Ref ref(total); void put(int a) { ref.to = a; } int sum(int a) { return total; }',
    { sum: 'total' },
  ],
  [
    'static int made; struct Made { Made() { made++; } }; int makes(int a) { Made one; return made; }',
    { makes: 'made' },
  ],
  [
    'static int seen; int captures(int a) { [a] { seen += a; }(); return seen; }',
    { captures: 'seen' },
  ],
  [
    'static int level; struct Knob { void set(int a); }; void Knob::set(int a) { level = a; } int gain(int a) { return level; }',
    { gain: 'level' },
  ],

  [
    'static int twice(int a) { return 2 * a; } int lazy(int a) { static const int four = twice(2); return a * four; }',
    { lazy: '', twice: '' },
  ],
];

for (const CC of ['gcc', 'clang']) {
  describe(`finding state with ${CC}`, () => {
    before(function () {
      skipWithout(this, CC);
    });

    async function stateIn(files, options) {
      const taken = (await definedIn(CC, files, options)).filter(({ signature }) => signature);
      return Object.fromEntries(
        taken.map(({ name, signature: { state = [] } }) => [name, state.join()]),
      );
    }

    it('sees each way to change a variable in C, and leaves aside what only an init changes', async () => {
      const files = {
        'a.c': sourceOf(C),
        'b.c': 'int elsewhere; void move(int a) { elsewhere = a; }',
      };
      expect(await stateIn(files, { inits: ['setup', 'warm'] })).to.eql(expectedOf(C));
    });

    it('counts what an init sets if that may hold a pointer, or be changed through one', async () => {
      const source = (type, value) => ({
        'a.c': `#include <stdint.h>
          #include <stdlib.h>
          static double wide[4][4]; static struct { int a, b; } pair; static int target; static ${type} held;
          void setup(void) { wide[1][1] = pair.a = target = 1; held = ${value}; }
          int numbers(int a) { return wide[a][a] + pair.a + target; }
          static inline int peek(void) { return !!*(const char *)&held; }
          int holder(int held) { return held + peek(); }`,
      });
      const stateWith = (...held) => stateIn(source(...held), { inits: ['setup'] });
      expect(await stateWith('short', '1')).to.eql({ numbers: '', holder: '' });
      for (const held of [
        ['int *', '&target'],
        ['uintptr_t', '(uintptr_t)&target'],
        ['long', '(long)malloc(4)'],
        ['struct ctx { long n; int *p; }', '(struct ctx){1, malloc(4)}'],
      ]) {
        const { numbers, holder } = await stateWith(...held);
        expect([numbers.split(',').sort().join(), holder]).to.eql(['pair,target,wide', 'held']);
      }
    });

    it('counts the rounding mode, the locale and errno', async () => {
      const stateBeside = async (statement) => {
        const headers = ['errno', 'fenv', 'locale', 'math']
          .map((name) => `#include <${name}.h>\n`)
          .join('');
        const source = `${headers}void set(int a) { ${statement}; } int near(int a) { return lrint(a / 4.0); }
          int failed(int a) { return errno == a; } int main(void) { return !setlocale(LC_ALL, ""); }`;
        const { near, failed } = await stateIn({ 'a.c': source });
        return [near, failed !== ''];
      };
      expect(await stateBeside('')).to.eql(['', true]);
      for (const statement of ['fesetround(a)', 'setlocale(a, "C")'])
        expect(await stateBeside(statement)).to.eql(['the locale or the rounding mode', true]);
    });

    it('does the same in C++', async () => {
      expect(await stateIn({ 'a.cpp': sourceOf(CPP) })).to.eql(expectedOf(CPP));
    });
  });
}
