// Writes C and C++ with odd declarations between the functions. None may hide a function.
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { verify } from 'mathtable/verify';
import { scratch, skipWithout } from '../support/run.mjs';

/** `#` stands for a number that makes each name its own. */
const ODD_IN_BOTH = [
  'unsigned __int128 wide#(unsigned __int128);',
  'static const char *const text# = "}{ \\" int hidden(int a) { /*";',
  "enum { BRACE# = '{', QUOTE# = '\\'' };",
  'typedef int (*handler#)(int (*)(void), int[3]);',
  'struct bits# { unsigned a : 3, : 0; int (*f)(int); } __attribute__((packed));',
  'int (*chooser#(int))(int);',
  'static const int table#[2][2] = {{1, 2}, {3, (4)}};',
  '\n%:line 7 "made.y"\n',
  '_Pragma("GCC diagnostic ignored \\"-Wunused\\"")',
  'extern int renamed#(int) __asm__("other#");',
  '// a comment that goes on \\\n int hidden(int a) {\n',
];

const ODD = {
  c: [
    ...ODD_IN_BOTH,
    '_Atomic(int) counter#;',
    'double _Complex turn#(double _Complex);',
    '_Static_assert(sizeof(int) == 4, "{");',
  ],
  cpp: [
    ...ODD_IN_BOTH,
    'static const auto *raw# = u8R"x(} )" int hidden(int a) {)x";',
    'template <typename T, int N = (1 > 2)> struct Box# { T v; Box#(T x) : v{x} {} };',
    'struct Safe# { int v; Safe#() try : v(1) {} catch (...) {} operator bool() const { return v; } };',
    'static auto lambda# = [](int a) { return a; };',
    "constexpr long million# = 1'000'000;",
    'namespace outer#::inner { using number = decltype(1 < 2); }',
  ],
};

const NAMES = ['toString', 'constructor', 'then', 'valueOf', 'step', 'mix', 'a_b', 'length'];

const HEADS = {
  c: [
    'int NAME(signed char x)',
    'static inline int NAME(signed char x)',
    'int (NAME)(signed char x)',
    '__attribute__((noinline)) long NAME(const signed char x)',
    'long double NAME(signed char x)',
  ],
  cpp: [
    'auto NAME(signed char x) noexcept -> int',
    'extern "C" int NAME(signed char x)',
    'constexpr int NAME(signed char x = 1)',
    '[[nodiscard]] static long NAME(signed char x)',
    'long double NAME(signed char x)',
  ],
};

function sourceOf(parts, changed) {
  const textOf = ([odd, head], i) =>
    `${odd.replaceAll('#', i)}\n${head.replace('NAME', NAMES[i])} { return x * ${i + 2} + (x == 9 && ${Number(i === changed)}); }\n`;
  return parts.map(textOf).join('');
}

for (const [language, CC, runs] of [
  ['c', 'cc', 1],
  ['c', 'gcc', 3],
  ['cpp', 'gcc', 3],
  ['c', 'clang', 3],
  ['cpp', 'clang', 3],
]) {
  describe(`${runs > 1 ? 'slow: ' : ''}odd ${language} under ${CC}`, () => {
    const { env } = process;
    before(function () {
      skipWithout(this, CC);
      process.env = {
        ...env,
        CC,
        CXX: { cc: 'c++', gcc: 'g++', clang: 'clang++' }[CC],
        CXXFLAGS: '-std=c++17',
      };
    });
    after(() => (process.env = env));

    it('has each function compared or listed, passes as a copy, and fails where it is changed', async () => {
      const part = fc.tuple(fc.constantFrom(...ODD[language]), fc.constantFrom(...HEADS[language]));
      const files = fc.array(part, { minLength: NAMES.length, maxLength: NAMES.length });
      const property = fc.asyncProperty(files, fc.nat(NAMES.length - 1), async (parts, changed) => {
        const isTaken = (i) => !parts[i][1].includes('double');
        fc.pre(isTaken(changed));
        const [original, copy, wrong] = ['o', 'copy', 'wrong'].map((name) => `${name}.${language}`);
        const folder = scratch({
          [original]: sourceOf(parts),
          [copy]: sourceOf(parts),
          [wrong]: sourceOf(parts, changed),
        });
        const [passed, failed] = await Promise.all(
          [copy, wrong].map((name) =>
            verify(join(folder, name), { against: join(folder, original) }),
          ),
        );
        const listed = passed.notCompared.map(({ name }) => name);
        expect(passed.functions.filter(({ proof }) => proof).map(({ name }) => name)).to.eql(
          NAMES.filter((_, i) => isTaken(i)),
        );
        expect(listed)
          .to.include.members(NAMES.filter((_, i) => !isTaken(i)))
          .and.not.include('hidden');
        expect(passed.ok).to.equal(true);
        expect(failed.failures.map((each) => each.case)).to.eql([`${NAMES[changed]} 9`]);
      });
      await fc.assert(property, {
        seed: runs + CC.length,
        numRuns: runs,
        endOnFailure: true,
        unbiased: true,
      });
    });
  });
}
