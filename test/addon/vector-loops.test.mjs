// A batch may run in vector instructions, and must still give just what single calls give.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { require } from '../support/api.mjs';
import { cli, root, scratch, skipWithout, succeed } from '../support/run.mjs';

const { contentsOf } = require('./dist/addon/signatures.js');

const SOURCE = `#include <math.h>
#include <stdbool.h>
#include <stdint.h>
static inline uint32_t turn(uint32_t x, int by) { return x << by | x >> (32 - by); }
int32_t sum(int32_t a, int32_t b) { return a + b; }
uint32_t hash(uint32_t x, uint32_t seed) { return turn(x * 0x2c1b3c6du, 13) ^ x << (seed & 31); }
uint8_t blend(uint8_t a, uint8_t b) { return (uint8_t)((a * b + 127) / 255); }
double line(double x, float slope, int16_t offset) { return -x * slope * 0.3 + offset; }
float dot(float a, float b, float c) { return a * b + c * a + b; }
int64_t wide(int64_t a, int8_t b, bool negate) { return negate ? -a : a * b; }
bool below(uint16_t a, uint64_t b) { return a < (uint16_t)b; }
int eight(int a, int b, int c, int d, int e, int f, int g, int h) { return a - b + (c ^ d) * e + f - g * h; }

int nine(int a, int b, int c, int d, int e, int f, int g, int h, int i) { return a + b + c + d + e + f + g + h + i; }
uint32_t shifted(uint32_t x, uint32_t by) { return x << by; }
uint32_t truncated(double x) { return (uint32_t)x; }
int negative(float x) { return signbit(x); }
int counted(int x) { static int calls; return x + calls++; }
`;
const WITH_LOOPS = ['sum', 'hash', 'blend', 'line', 'dot', 'wide', 'below', 'eight'];

const CELLS = {
  ...{ bool: Uint8Array, int8: Int8Array, uint8: Uint8Array, int16: Int16Array },
  ...{ uint16: Uint16Array, int32: Int32Array, uint32: Uint32Array, int64: BigInt64Array },
  ...{ uint64: BigUint64Array, float32: Float32Array, float64: Float64Array },
};

/** It starts one element into its buffer, so that no vector is aligned. */
function columnOf(type, rows, seed) {
  const valueAt = (_, row) => {
    const bits = Math.imul((row + 1) * (2 * seed + 1), 0x9e3779b9) >> (row % 23);
    if (type.startsWith('float')) return bits * 7.1;
    return type === 'bool' ? (bits >> 3) & 1 : type.endsWith('64') ? BigInt(bits) ** 2n : bits;
  };
  return CELLS[type].from({ length: rows + 1 }, valueAt).subarray(1);
}

function built(files, env = {}) {
  const cwd = scratch(files);
  const { status, stderr } = cli(['build', ...Object.keys(files), '-o', 'f.so'], { cwd, env });
  expect(status, stderr).to.equal(0);
  const path = join(cwd, 'f.so');
  const { signatures } = contentsOf(readFileSync(path));
  const withLoops = signatures.filter((each) => each.hasVectorLoop).map(({ name }) => name);
  return { path, signatures, withLoops };
}

for (const [CC, file] of [
  ['gcc', 'f.c'],
  ['clang', 'f.c'],
  ['gcc', 'f.cpp'],
]) {
  describe(`a batch of ${file} from ${CC}`, () => {
    let library, f;
    before(function () {
      skipWithout(this, CC);
      library = built({ [file]: SOURCE }, { CC });
      f = loadFunctions(library.path, { trusted: true });
    });

    it('has a vector loop only where that cannot change a result', () => {
      expect(library.withLoops).to.have.members(WITH_LOOPS);
    });

    it('gives the results of single calls, with constants, in place and on threads', () => {
      for (const { name, operands, result } of library.signatures) {
        if (name === 'counted') continue;
        for (const [rows, constants] of [
          ...[63, 64, 65, 4200].flatMap((each) => [0, 1, 2, 0xfe].map((mask) => [each, mask])),
          [70_001, 2],
        ]) {
          const arrays = operands.map(({ type }, k) => columnOf(type, rows, k));
          const isConstant = (k) => arrays.length > 1 && (constants >> k) & 1;
          const at = (k, row) => {
            const cell = arrays[k][isConstant(k) ? 5 : row];
            return operands[k].type === 'bool' ? cell === 1 : cell;
          };
          const columns = arrays.map((each, k) => (isConstant(k) ? at(k) : each));
          const single = (_, row) => f[name](...arrays.map((__, k) => at(k, row)));
          const expected = Buffer.from(CELLS[result].from({ length: rows }, single).buffer);
          const inPlace = columns.find((each, k) => !isConstant(k) && operands[k].type === result);
          for (const out of [undefined, inPlace]) {
            const given = f[name].batch(...columns, { out, threads: 2 });
            const bytes = Buffer.from(given.buffer, given.byteOffset, given.byteLength);
            expect(bytes.equals(expected), `${name} ${rows} ${constants} ${!!out}`).to.equal(true);
          }
        }
      }
    });

    it('keeps wider instructions inside those loops, and fuses no multiply-add', function () {
      skipWithout(this, 'objdump');
      if (process.arch !== 'x64' || process.platform !== 'linux') this.skip();
      const parts = succeed('objdump', ['-d', library.path]).split('\n\n');
      const wider = parts.filter((part) => /\tv[a-z]+\w* /.test(part));
      expect(wider).not.to.eql([]);
      for (const part of wider) expect(part).to.match(/^\w+ <mathtable_vector_\d+>:/);
      expect(wider.join()).not.to.match(/\tvfn?m(add|sub)/);
    });
  });
}

describe('vector loops', () => {
  const SUM = 'int sum(int a, int b) { return a + b; }';
  beforeEach(function () {
    skipWithout(this, 'cc');
  });

  it('are left out where a flag or a pragma lets floats be rounded another way', () => {
    expect(built({ 'f.c': SUM }, { CFLAGS: '-O3 -g' }).withLoops).to.eql(['sum']);
    for (const CFLAGS of ['-ffast-math', '-Ofast', '-ffp-contract=fast', '-freciprocal-math'])
      expect(built({ 'f.c': SUM }, { CFLAGS }).withLoops, CFLAGS).to.eql([]);
    expect(built({ 'f.c': `#pragma GCC optimize("Ofast")\n${SUM}` }).withLoops).to.eql([]);
  });

  it('are left out where the compiler is kept from showing what is undefined', function () {
    skipWithout(this, 'gcc');
    const SHIFT = 'unsigned shifted(unsigned x, unsigned by) { return x << by; }';
    const cwd = scratch({ cc: '#!/bin/sh\nexec gcc "$@" -fsanitize-undefined-trap-on-error\n' });
    succeed('chmod', ['+x', join(cwd, 'cc')]);
    expect(built({ 'f.c': SHIFT }, { CC: join(cwd, 'cc') }).withLoops).to.eql([]);
    const unchecked = `__attribute__((no_sanitize("undefined"))) ${SHIFT}`;
    expect(built({ 'f.c': unchecked }).withLoops).to.eql([]);
  });

  it("are the only vector code, whatever the user's flags", function () {
    if (process.arch !== 'x64' || !require('./').nativeInfo().kernels.includes('avx2')) this.skip();
    const source = `#include <math.h>
      int negative(float x) { return signbit(x); } unsigned truncated(float x) { return x; }`;
    const { path } = built({ 'f.c': source }, { CFLAGS: '-O3 -mavx2 -mtune=skylake' });
    for (const each of Object.values(loadFunctions(path)))
      expect(new Set(each.batch(new Float32Array(67).fill(-5e9)))).to.eql(new Set([each(-5e9)]));
  });

  it('are called on a CPU that has their instructions, and on no other', function () {
    if (process.arch !== 'x64' || !require('./').nativeInfo().kernels.includes('avx2')) this.skip();
    // The linker puts a loop that gives other results in place of the real one.
    const other = `void other(unsigned long groups, int *out) {
      for (unsigned long i = 0; i < 64 * groups; i++) out[i] = -1; }`;
    const cwd = scratch({ 'other.c': other });
    succeed('cc', ['-c', '-fPIC', 'other.c'], { cwd });
    const LDFLAGS = `"${join(cwd, 'other.o')}" -Wl,--defsym,mathtable_vector_0=other`;
    const { path } = built({ 'f.c': SUM }, { LDFLAGS });
    const script = `const { sum } = require('./').loadFunctions(process.argv[1]);
      console.log(sum.batch(new Int32Array(65), 2).subarray(63).join())`;
    const on = (MATHTABLE_KERNEL) =>
      succeed(process.execPath, ['-e', script, path], { cwd: root, env: { MATHTABLE_KERNEL } });
    expect([on('avx2'), on('portable')]).to.eql(['-1,2\n', '2,2\n']);
  });
});
