import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { loadFunctions, loadTable } from 'mathtable';
import { arg, detach, SEEDED } from '../support/api.mjs';
import { firstFormatLibrary } from '../support/first-format.mjs';
import { CLI, root, scratch, skipWithout, succeed } from '../support/run.mjs';
import { secondFormatLibrary } from '../support/second-format.mjs';
import { PREBUILT_TABLES, tablePath } from '../support/tables.mjs';

function testNarrowFunctions(libraryPath) {
  let f, path;
  before(function () {
    path = libraryPath(this);
    f = loadFunctions(path);
  });

  it('gives each result in its own type', () => {
    expect([
      f.complement(0),
      f.mix(-128, 255, -32768, 65535),
      f.either(false, true),
      f.twice(2 ** 30),
      f.abs(-5),
    ]).to.eql([2 ** 32 - 1, 32894, true, -(2 ** 31), 95]);
    expect(f.third(1, 2, 259)).to.equal(3);
  });

  it('gives the same from an async call', async () => {
    const calls = [
      f.complement.async(0),
      f.mix.async(-128, 255, -32768, 65535),
      f.either.async(false, false),
    ];
    expect(await Promise.all(calls)).to.eql([2 ** 32 - 1, 32894, false]);
  });

  it('is a function table too', () => {
    const { tryMathCall } = loadTable(path);
    expect([arg(0, 0), arg(0, 0, 0, 0)].map((each) => tryMathCall(0, each).ok)).to.eql([
      true,
      false,
    ]);
    expect(tryMathCall(99, arg(0, 0)).ok).to.equal(false);
  });

  it('coerces nothing', () => {
    expect(() => f.complement(-1)).to.throw(
      RangeError,
      'x must be an integer from 0 to 4294967295, but got -1',
    );
    expect(() => f.mix(128, 0, 0, 0)).to.throw(
      RangeError,
      /^a must be an integer from -128 to 127/,
    );
    expect(() => f.twice('1')).to.throw(TypeError, /got the string/);
    expect(() => f.twice()).to.throw(TypeError, /got undefined/);
    expect(() => f.twice(1, 2)).to.throw(TypeError, /takes only \(x\), but got 2/);
    expect(() => f.either(1, 0)).to.throw(TypeError, /true or false/);
  });

  it('gives in a batch what single calls give, at any offset', () => {
    const row = fc.tuple(
      ...[
        [-128, 127],
        [0, 255],
        [-32768, 32767],
        [0, 65535],
      ].map(([min, max]) => fc.integer({ min, max })),
    );
    const property = fc.property(fc.array(row, { maxLength: 600, size: 'max' }), (rows) => {
      const columns = [Int8Array, Uint8Array, Int16Array, Uint16Array].map((Type, k) =>
        Type.from([0, ...rows.map((each) => each[k])]).subarray(1),
      );
      expect(f.mix.batch(...columns)).to.eql(Uint16Array.from(rows, (each) => f.mix(...each)));
    });
    fc.assert(property, { ...SEEDED, numRuns: 30 });
    expect(f.complement.batch([0, 2 ** 32 - 1])).to.eql(Uint32Array.of(2 ** 32 - 1, 0));
    expect(f.either.batch([true, false], false)).to.eql(Uint8Array.of(1, 0));
  });

  it('works in place, and on threads', () => {
    const out = new Uint16Array(2 ** 18 + 1).map((_, row) => row);
    expect(f.mix.batch(1, 2, 3, out, { out, threads: 4 })).to.equal(out);
    expect(out.every((value, row) => value === (row + 6) % 65536)).to.equal(true);
  });

  it('refuses a wrong batch before it writes', () => {
    const [wide, gone] = [new Int32Array(4).fill(1), new Int32Array(1)];
    detach(gone);
    for (const [batch, type, message] of [
      [() => f.complement.batch(wide), TypeError, /x must be a Uint32Array/],
      [() => f.complement.batch([1, -1]), RangeError, /x\[1\] must be/],
      [() => f.twice.batch(3), TypeError, /at least one column/],
      [() => f.twice.batch(gone), TypeError, /x is detached/],
      [() => f.twice.batch(wide, wide), TypeError, /options must be/],
      [() => f.twice.batch(wide, { out: new Int32Array(3) }), RangeError, /x has 4, out has 3/],
      [
        () => f.twice.batch(wide, { out: new Uint32Array(4) }),
        TypeError,
        /out must be an Int32Array/,
      ],
      [
        () => f.third.batch(0, 0, wide, { out: new Uint8Array(wide.buffer, 0, 4) }),
        RangeError,
        /out overlaps c/,
      ],
      [() => f.either.batch(Uint8Array.of(2), true), RangeError, /a\[0\] must be 0 or 1/],
    ]) {
      expect(batch).to.throw(type, message);
    }
    expect([...wide]).to.eql([1, 1, 1, 1]);
  });
}

describe('loadFunctions, with integers of up to 32 bits', () => {
  testNarrowFunctions((test) => {
    if (!PREBUILT_TABLES) skipWithout(test, 'cc');
    return tablePath('plain');
  });

  it('refuses a library with a math_call of its own', () => {
    expect(() => loadFunctions(tablePath('legacy'))).to.throw(
      /was not made from plain functions.*loadTable/,
    );
  });
});

describe('loadFunctions, with a library of the first format', () => {
  testNarrowFunctions((test) => {
    skipWithout(test, 'cc');
    return firstFormatLibrary();
  });
});

describe('loadFunctions', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  it('loads a library of the second format', async () => {
    const { weigh } = loadFunctions(secondFormatLibrary());
    expect([weigh(Uint8Array.of(1, 2), 0.5), await weigh.async(Uint8Array.of(4), 2)]).to.eql([
      1.5, 8,
    ]);
  });

  it('starts no trial process for a trusted library, and nor does loadTable', () => {
    const source = `#include <stdio.h>
      __attribute__((constructor)) static void note(void) { FILE *log = fopen("loads", "a"); fputc('x', log); fclose(log); }
      int same(int a) { return a; }`;
    const cwd = scratch({ 'f.c': source });
    succeed(process.execPath, [CLI, 'build', 'f.c', '-o', 'f.so'], { cwd });
    const loadsAfter = (call) => {
      succeed(process.execPath, ['-e', `require(${JSON.stringify(root)}).${call}`], { cwd });
      return readFileSync(join(cwd, 'loads')).length;
    };
    const calls = [
      "loadFunctions('f.so', { trusted: true })",
      "loadTable('f.so', { trusted: true })",
      "loadFunctions('f.so')",
    ];
    expect(calls.map(loadsAfter)).to.eql([1, 2, 4]);
  });

  it('refuses a trust that is no boolean, but not the index that map gives', () => {
    expect(() => loadFunctions(tablePath('plain'), { trusted: 'no' })).to.throw(
      TypeError,
      'trusted must be',
    );
    expect([tablePath('plain')].map(loadFunctions)[0].twice(2)).to.equal(4);
  });
});
