// Which functions are taken from C and C++, and with what types.
import { expect } from 'chai';
import { definedIn, expectedOf, sourceOf } from '../support/plain-code.mjs';
import { skipWithout } from '../support/run.mjs';

/** Such as `uint32(const uint8 data[n], uint64 n)`, or the reason against the function. */
function described({ signature, reason, source }) {
  if (!signature) return reason.replace(/(?<= at ).*\//, '');
  const operands = signature.operands.map(({ name, type, array }, k) => {
    const values = source.types[k + 1].enumerators.join('|');
    const bound = array ? `[${array.length ?? 'text'}]` : '';
    return `${array?.isConst ? 'const ' : ''}${type} ${name}${bound}${values && ` = ${values}`}`;
  });
  return `${signature.result}(${operands.join(', ')})`;
}

const INT = 'int32(int32 a)';
const NO_NUMBER = 'it takes a pointer to something that is no number';
const unsized = (flag) => `it takes a pointer with no length: give --size ${flag}`;

const C = [
  ['#include <stdbool.h>\n#include <stdlib.h>\n#include <stdint.h>'],
  ['int digraph(int a) <% return a; %>;', { digraph: 'its definition at a.c:4 could not be read' }],
  ['typedef unsigned char u32; typedef enum { LOW = -1, HIGH } level; typedef size_t amount;'],
  ['typedef struct { int x : 3; } point, *handle; struct opaque;'],
  ['static const char *text = "int fake(int a) { }"; int *literal = (int[]){1, 2};'],
  ['_Atomic(int) counter; _Static_assert(sizeof(int) == 4, "{");'],
  [
    '#define MAKE(name) short name(register const short x) { return x; }\nMAKE(made)',
    { made: 'int16(int16 x)' },
  ],
  [
    `__attribute__((noinline)) static u32 __attribute__((const)) odd(level new, bool class __attribute__((unused))) { return '}'; }`,
    { odd: 'uint8(int32 new = -1|0, bool class)' },
  ],
  [
    'unsigned\nold(a, b, c)\nregister unsigned char a, b;\n{ return a; }',
    { old: 'uint32(uint8 a, uint8 b, int32 c)' },
  ],
  [
    'double older(x, s, len) float x; char *s; { return x; }',
    { older: 'float64(float32 x, uint8 s[len], int32 len)' },
  ],
  ['implicit(a) { return a; }', { implicit: INT }],
  ['inline int (bracketed)(int signed a) { return a; }', { bracketed: INT }],
  ['static inline __attribute__((always_inline)) int forced(int a) { return a; }', { forced: INT }],
  ['int renamed(int) __asm__("other"); int renamed(int a) { return a; }', { renamed: INT }],
  [
    'int toString(_Atomic int a) { return a; } int a(int a) { return a; }',
    { toString: INT, a: INT },
  ],
  ['long long wide(uint64_t a, float b) { return a; }', { wide: 'int64(uint64 a, float32 b)' }],

  [
    'int sized(const void *restrict p, amount k) { return 0; }',
    { sized: 'int32(const uint8 p[k], uint64 k)' },
  ],
  [
    'void named(volatile short xs[], int xs_count) {}',
    { named: 'void(int16 xs[xs_count], int32 xs_count)' },
  ],
  [
    'int levels(const level *p, int n) { return 0; }',
    { levels: 'int32(const int32 p[n] = -1|0, int32 n)' },
  ],
  [
    'int words(const char *s, int seed) { return 0; }',
    { words: 'int32(const uint8 s[text], int32 seed)' },
  ],
  [
    'int chars(const char *s, int len) { return 0; }',
    { chars: 'int32(const uint8 s[len], int32 len)' },
  ],
  [
    'void given(int k, double *xs, double *out) {}',
    { given: 'void(int32 k, float64 xs[k], float64 out[2])' },
  ],
  ['void own(char *out, int size) {}', { own: 'void(uint8 out[size], int32 size)' }],
  [
    'int keyed(const uint8_t key[static 16]) { return 0; }',
    { keyed: 'int32(const uint8 key[16])' },
  ],
  ['void digest(uint8_t to[4 * 8], size_t n) {}', { digest: 'void(uint8 to[32], uint64 n)' }],
  [
    'int tag(const char name[4], size_t n) { return 0; }',
    { tag: 'int32(const uint8 name[4], uint64 n)' },
  ],
  ['void vla(int k, int v[k], int count) {}', { vla: 'void(int32 k, int32 v[k], int32 count)' }],
  [
    'void square(int n, int m[n * n], int count) {}',
    { square: unsized('square.m=N, where N is a number of elements or an operand') },
  ],
  [
    'enum { WORDS = 3 }; typedef uint32_t block_t[WORDS + 1]; void mixes(block_t b, size_t n) {}',
    { mixes: 'void(uint32 b[4], uint64 n)' },
  ],
  ['void open_ended(int v[restrict], int n) {}', { open_ended: 'void(int32 v[n], int32 n)' }],
  [
    'int seeded(char *p, int seed) { return 0; }',
    {
      seeded: unsized(
        'seeded.p=N, where N is a number of elements or an operand; or for a string, write a wrapper that takes a const char *',
      ),
    },
  ],

  [
    'int hidden(handle h) { return 0; } int unseen(struct opaque *p) { return 0; }',
    { hidden: NO_NUMBER, unseen: NO_NUMBER },
  ],
  [
    'int calling(int (*f)(int)) { return 0; } int grid(int n, int m[n][n]) { return 0; }',
    { calling: NO_NUMBER, grid: NO_NUMBER },
  ],
  ['int by_value(point p) { return 0; }', { by_value: 'it takes a struct' }],
  [
    'int imaginary(double _Complex z) { return 0; }',
    { imaginary: 'it takes something that is no plain number' },
  ],
  ['unsigned __int128 huge(int a) { return a; }', { huge: 'it returns a 128-bit integer' }],
  ['int (*chooser(int a))(int) { return 0; }', { chooser: 'it returns a pointer' }],
  [
    'void nothing(const int *p, int n) {}',
    { nothing: 'it returns nothing, and has no array to write to' },
  ],
  ['int none(void) { return 0; }', { none: 'it takes no operands, and has no state' }],
  ['int many(int a, ...) { return a; }', { many: 'it takes any number of operands' }],
  ['int main(int count, char **words) { return 0; }', { main: 'it is main' }],
];

const CPP = [
  ['#include <algorithm>\n#include <cstddef>\n#include <cstdint>'],
  [
    'enum class Mode : std::uint8_t { A, B = 200 }; const char *raw = R"x(int fake(int a) { )" )x";',
  ],
  [
    `namespace outer::inner { namespace { [[nodiscard]] constexpr auto deep(Mode b, std::int16_t = 1'000) noexcept -> bool { return true; } } }`,
    { deep: 'bool(uint8 b = 0|200, int16 b_)' },
  ],
  [
    'namespace one { int twin(int a) { return a; } } namespace two { char16_t twin(int a) { return a; } }',
    { 'one::twin': INT, 'two::twin': 'uint16(int32 a)' },
  ],
  ['extern "C" { int linked(int a) { return a; } }', { linked: INT }],
  [
    'int tried(int a = std::max<int>(1, 2)) try { return a; } catch (...) { return 0; }',
    { tried: INT },
  ],
  [
    'auto lambda = [](int a) { return a; }; auto deduced(int a) { return lambda(a) * 2.0f; }',
    { deduced: 'float32(int32 a)' },
  ],
  [
    'int bytes(const std::byte *p, std::size_t k) { return 0; }',
    { bytes: 'int32(const uint8 p[k], uint64 k)' },
  ],
  [
    'template <typename T, bool = (sizeof(T) > 2)> T generic(T a) { return a; }',
    { generic: 'it is a template' },
  ],
  ['int over(int a) { return a; } int over(short a) { return a; }', { over: 'it is overloaded' }],
  ['int half(double); int half(int a) { return a; }', { half: 'it is overloaded' }],
  ['int referring(const int &a) { return a; }', { referring: 'it takes a reference' }],
  [
    'struct Box { int v; Box(int a) : v{a} {} int method(int); static int shared(int);',
    { Box: 'it is a method' },
  ],
  ['  int operator()(int) { return 1; }', { 'operator()': 'it is an operator' }],
  ['  friend int pal(Box) { return 1; }', { pal: 'it is a friend, defined inside its class' }],
  ['  private: static int secret(int a) { return a; } };', { secret: 'it is private' }],
  [
    'int Box::method(int a) { return a; } int Box::shared(int a) { return a; }',
    { method: 'it is a method', shared: INT },
  ],
];

for (const CC of ['gcc', 'clang']) {
  describe(`reading prototypes with ${CC}`, () => {
    before(function () {
      skipWithout(this, CC);
    });

    async function read(files, options) {
      const defined = await definedIn(CC, files, options);
      return Object.fromEntries(defined.map((each) => [each.name, described(each)]));
    }

    it("takes C's functions with the compiler's types, and gives a reason against the rest", async () => {
      const sizes = ['given.xs=k', 'out=2'];
      expect(await read({ 'a.c': sourceOf(C) }, { sizes })).to.eql(expectedOf(C));
    });

    it('does the same in C++, also in a header that ends in .h', async () => {
      expect(await read({ 'a.h': sourceOf(CPP) })).to.eql(expectedOf(CPP));
    });

    it("lists a header's function once, and tells a static function from its namesake", async () => {
      const files = {
        'a.c': '#include <own.h>\nstatic short f(int a) { return a; }',
        'b.c': '#include "own.h"\nint f(int a) { return a; }',
        'own.h': 'static inline int shared(int a) { return a; }',
      };
      expect(await read(files)).to.eql({ shared: INT, 'a.c:f': 'int16(int32 a)', f: INT });
    });
  });
}
