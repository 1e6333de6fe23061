// What is read from a compiler's real output for each system and CPU. No source here needs a header.
import { expect } from 'chai';
import { definedIn } from '../support/plain-code.mjs';
import { skipWithout } from '../support/run.mjs';

const CLANG = ['linux-gnu', 'apple-macos11', 'w64-mingw32'].flatMap((system) =>
  ['x86_64', 'aarch64'].map((cpu) => `clang --target=${cpu}-${system}`),
);
const GCC = ['gcc', 'aarch64-linux-gnu-gcc', 'x86_64-w64-mingw32-gcc'];

const C = {
  'a.c': `
    unsigned next(void); extern int shared; void *fopen(const char *, const char *); double sqrt(double);
    static int time_const = 4, debug_level, early, never[2] = {1, 2}; static _Thread_local int own;
    static int (*const table[])(int) = {0, 0};
    __attribute__((constructor)) static void start(void) { early = 1; }
    void set(int a) { time_const = debug_level = a; }
    int decay(int a) { return a * time_const + debug_level; }
    unsigned roll(unsigned char sides) { return next() % (sides + 1u); }
    int across(int a) { return shared + a; }
    int counts(int a) { static int sum; return sum += a; }
    int threaded(int a) { return own += a; }
    int made(int a) { return early + never[a & 1] + !table[a & 1]; }
    double chosen(int a, double x0, double lo) {
      switch (a) { case 1: return 1.5; case 2: return x0; case 3: return lo; case 4: return sqrt(lo); case 5: return 7; }
      return a < 0 ? "text"[a & 3] : 0;
    }
    int saves(int a) { return !fopen("saved", "w"); }
    int through(int a) { return saves(a); }`,
  'b.c': `int shared; void move(int a) { shared = a; }
    static unsigned seed = 1; unsigned next(void) { return seed = seed * 69069 + 1; }`,
};

const CPP = {
  'a.cpp': `
    inline int time_const = 4; void set(int a) { time_const = a; } int decay(int a) { return a * time_const; }
    static int made; struct Made { Made(); }; Made::Made() { made++; } int makes(int a) { Made one; return a; }
    inline unsigned &total() { static unsigned value; return value; } unsigned adds(unsigned a) { return total() += a; }
    template <int n> int times(int a) { return n * a; } int triple(int a) { return times<3>(a); }`,
};

const factsOf = (defined) =>
  Object.fromEntries(
    defined
      .filter(({ signature }) => signature)
      .map(({ name, signature: { state = [] }, risk }) => [name, risk ?? state.sort().join()]),
  );

for (const CC of [...CLANG, ...GCC]) {
  describe(`the output of ${CC}`, () => {
    before(function () {
      skipWithout(this, CC.split(' ')[0]);
    });

    it("shows each C function's state, and which may write a file", async () => {
      const defined = await definedIn(CC, C);
      expect(factsOf(defined)).to.eql({
        ...{ decay: 'debug_level,time_const', roll: 'seed', next: 'seed', across: 'shared' },
        ...{
          counts: 'sum',
          threaded: 'own',
          made: '',
          chosen: '',
          saves: 'fopen',
          through: 'fopen',
        },
      });
      const others = defined.filter(({ signature }) => !signature).map(({ name }) => name);
      expect(others).to.eql(['start', 'set', 'move']);
    });

    if (CC.startsWith('clang') || CC === 'gcc')
      it('does the same in C++', async () => {
        const CXX = CC.replace(/^clang/, 'clang++').replace('gcc', 'g++');
        expect(factsOf(await definedIn(CC, CPP, {}, { CXX }))).to.eql({
          decay: 'time_const',
          makes: 'made',
          adds: 'value',
          triple: '',
        });
      });
  });
}

describe('what cannot be accounted for', () => {
  before(function () {
    skipWithout(this, 'gcc');
  });

  const ROLL = `static unsigned seed = 1; static unsigned step(unsigned *s) { return *s = *s * 69069 + 1; }
    static const char table[] = "ab"; unsigned roll(int a) { return step(&seed); } int look(int a) { return table[a]; }`;

  for (const CFLAGS of [
    '-fdiagnostics-color=always',
    '-fdiagnostics-format=json',
    '-fdata-sections -ffunction-sections',
    '-fno-show-column',
    '-fverbose-asm -O3',
  ])
    it(`does not hide state under ${CFLAGS}`, async () => {
      const { roll, look } = factsOf(await definedIn('gcc', { 'a.c': ROLL }, {}, { CFLAGS }));
      expect([roll, look]).to.eql(['seed', '']);
    });

  it('counts against every function of a file whose sections cannot be followed', async () => {
    const source = `__asm__(".pushsection .data\\nhidden: .long 0\\n.popsection");
      extern int hidden; int adds(int a) { return hidden += a; }`;
    const [{ signature, risk }] = await definedIn('gcc', { 'a.c': source });
    expect([signature.state, risk]).to.eql([[risk], 'code that could not be read']);
  });
});
