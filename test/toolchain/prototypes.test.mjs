// Which functions are taken from C and C++, and with what types.
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { scratch, skipWithout } from '../support/run.mjs';

const { Compiler } = require('./dist/toolchain/compiler.js');
const { readPlainCode } = require('./dist/toolchain/plain-code.js');
const { withWorkspace } = require('./dist/toolchain/workspace.js');

/** Each function's signature, or the reason against it. */
async function read(CC, files, ...named) {
  const folder = scratch(files);
  const paths = named.map((name) => join(folder, name));
  const before = process.env.CC;
  process.env.CC = CC;
  try {
    const { functions, others } = await withWorkspace((workspace) =>
      readPlainCode(new Compiler(workspace, { include: [], define: [] }, paths), paths),
    );
    const typed = functions.map(({ name, operands, result }) => [
      name,
      `${result}(${operands.map((each) => `${each.type} ${each.name}`).join(', ')})`,
    ]);
    return Object.fromEntries([...typed, ...others]);
  } finally {
    if (before === undefined) delete process.env.CC;
    else process.env.CC = before;
  }
}

const C = `#include <stdbool.h>
#include <stdlib.h>
#include <own.h>
typedef unsigned char u32; /* whatever its name says */
typedef enum { LOW = -1, HIGH } level;
typedef struct { int x; } point, *handle;
static const char *text = "int fake(int a) { }";
int table[] = {1, 2};
#define DEFINE(name) short name(register const short x) { return x; }
DEFINE(made)
__attribute__((noinline)) static u32 __attribute__((const)) odd(level new, bool class __attribute__((unused))) { return '}'; }
unsigned
old(a, b, c)
  register unsigned char a, b;
{ return a; }
implicit(a) { return a; }
int old_pointer(a, p) int a, *p; { return a; }
inline int (bracketed)(int signed a, short unsigned b) { return a; }
long long wide(int a) { return a; }
int real(double a) { return a; }
int hidden(handle h) { return 0; }
int by_value(point p) { return 0; }
void nothing(int a) {}
int none(void) { return 0; }
int five(int a, int b, int c, int d, int e) { return a; }
int many(int a, ...) { return a; }
int *address(int a) { return 0; }
int (*chooser(int a))(int) { return 0; }
int main(int count, char **words) { return 0; }`;

const CPP = `#include <cstdint>
#include <algorithm>
enum class Mode : std::uint8_t { A };
namespace outer::inner { namespace { [[nodiscard]] constexpr auto deep(Mode mode, std::int16_t = 1'000) noexcept -> bool { return true; } } }
namespace one { int twin(int a) { return a; } }
namespace two { char16_t twin(int a) { return a; } }
extern "C" { unsigned linked(unsigned a) { return a; } }
template <typename T> T generic(T a) { return a; }
int over(int a) { return a; }
int over(short a) { return a; }
int half(double);
int half(int a) { return a; }
struct Box { int inside(int a) { return a; } int method(int); static int shared(int); };
int Box::method(int a) { return a; }
int Box::shared(int a) { return a; }
int referring(const int &a) { return a; }`;

for (const CC of ['gcc', 'clang']) {
  describe(`reading prototypes with ${CC}`, () => {
    before(function () {
      skipWithout(this, CC);
    });

    it("takes C's integer functions with the compiler's types, and gives a reason against the rest", async () => {
      const files = {
        'a.c': C,
        'b.c': '#include "own.h"',
        'own.h': 'static inline int in_header(int a) { return a; }',
      };
      const { chooser, ...others } = await read(CC, files, 'a.c', 'b.c', 'own.h');
      expect(chooser).to.match(/a\.c:28 could not be read/);
      expect(others).to.eql({
        in_header: 'int32(int32 a)',
        made: 'int16(int16 x)',
        odd: 'uint8(int32 new, bool class)',
        old: 'uint32(uint8 a, uint8 b, int32 c)',
        implicit: 'int32(int32 a)',
        bracketed: 'int32(int32 a, uint16 b)',
        old_pointer: 'it takes a pointer',
        wide: 'it returns a 64-bit integer',
        real: 'it takes a float',
        hidden: 'it takes a pointer or a struct',
        by_value: 'it takes a pointer or a struct',
        nothing: 'it returns nothing',
        none: 'it takes no operands',
        five: 'it takes 5 operands',
        many: 'it takes any number of operands',
        address: 'it returns a pointer',
      });
    });

    it('does the same in C++, also in a header that ends in .h', async () => {
      expect(await read(CC, { 'a.h': CPP }, 'a.h')).to.eql({
        deep: 'bool(uint8 mode, int16 b)',
        'one::twin': 'int32(int32 a)',
        'two::twin': 'uint16(int32 a)',
        linked: 'uint32(uint32 a)',
        shared: 'int32(int32 a)',
        generic: 'it is a template',
        over: 'it is overloaded',
        half: 'it is an overload or a method',
        method: 'it is an overload or a method',
        referring: 'it takes a pointer',
      });
    });
  });
}
