import { once } from 'node:events';
import { copyFileSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect } from 'chai';
import fc from 'fast-check';
import { loadTable, MathError, MathFunc, nativeInfo, slope } from 'mathtable';
import { arg, MAX, MIN, rejectionOf, require, SEEDED, thrownBy } from '../support/api.mjs';
import { isPosix, root, scratch, skipWithout, succeed } from '../support/run.mjs';
import { PREBUILT_TABLES, tablePath } from '../support/tables.mjs';

const { availableCores } = require('./dist/addon/cpu-quota.js');
const { ADD, SUB, MULT, SLOPE } = MathFunc;
const [SCRIBBLES, WHICH_THREAD] = [8, 9]; // in careless.c

describe('loadTable', () => {
  let legacy, careless;
  before(function () {
    if (!PREBUILT_TABLES) skipWithout(this, 'cc');
    legacy = loadTable(tablePath('legacy'));
    careless = loadTable(pathToFileURL(tablePath('careless')));
  });

  it("gives their C's results, and leaves ours alone", () => {
    const { add, sub, mult, mathCall, tryMathCall } = legacy;
    expect([add(2, 3), sub(2, 3), mult(2, 3), legacy.slope(0, 0, 2, 1)]).to.eql([5, -1, 6, 1]);
    expect(mathCall(4, arg(7, 3))).to.equal(1);
    expect(tryMathCall(4, arg(7, 0))).to.eql({ ok: false, status: 1, code: 'FAILED' });
    expect(slope(0, 0, 2, 1)).to.equal(0);
  });

  it('throws their status, which need not mean ours', () => {
    const error = thrownBy(() => careless.sub(-4, 0));
    expect(error).to.be.instanceOf(MathError).and.include({ status: -4, code: 'FAILED' });
    expect(error.message).to.equal("SUB(-4, 0) failed: the library's math_call returned -4");
  });

  it('checks arguments as the built-in API does, and refuses an overflow mode', async () => {
    expect(() => legacy.add(1.5, 1)).to.throw(RangeError, /^a must be an integer/);
    expect(() => legacy.mathBatch(ADD, arg([1], [1, 2]))).to.throw(RangeError, /equal lengths/);
    const options = { overflow: 'wrap' };
    for (const refused of [
      () => legacy.add(1, 2, options),
      () => legacy.tryMathCall(ADD, arg(1, 2), options),
      () => legacy.mathBatch(ADD, arg([1], 2), options),
    ]) {
      expect(refused).to.throw(TypeError, /no overflow option/);
    }
    expect(await rejectionOf(legacy.mathBatchAsync(ADD, arg([1], 2), options))).to.be.instanceOf(
      TypeError,
    );
  });

  it('gives in a batch what single calls give', () => {
    const small = fc.integer({ min: -9, max: 9 });
    const rows = fc
      .constantFrom(2, 4)
      .chain((argc) =>
        fc.array(fc.tuple(...Array(argc).fill(small)), { minLength: 1, maxLength: 40 }),
      );
    const agrees = (table) => (id, all) => {
      const status = new Int8Array(all.length);
      const out = table.mathBatch(id, arg(...all[0].map((_, k) => all.map((row) => row[k]))), {
        status,
      });
      const singly = all.map((row) => table.tryMathCall(id, arg(...row)));
      expect([...out]).to.eql(singly.map(({ value = 0 }) => value));
      expect([...status]).to.eql(singly.map(({ status = 0 }) => status));
    };
    fc.assert(fc.property(fc.integer({ min: -1, max: 5 }), rows, agrees(legacy)), SEEDED);
    fc.assert(fc.property(fc.constantFrom(ADD, SUB, SLOPE, -7), rows, agrees(careless)), SEEDED);
  });

  it('clamps statuses, and keeps what a failed call wrote out of `out`', () => {
    const [out, status] = [new Int32Array(5).fill(7), new Int8Array(5)];
    const statuses = [256, MIN, 0, MAX, -5];
    careless.mathBatch(SUB, arg(statuses, 0), { out, status });
    expect([[...out], [...status]]).to.eql([
      [7, 7, 99, 7, 7],
      [127, -128, 0, 127, -5],
    ]);
    expect(thrownBy(() => careless.mathBatch(SUB, arg(statuses, 0)))).to.include({
      status: 256,
      code: 'FAILED',
      index: 0,
    });
  });

  it('calls C that keeps state in order, on one thread', async () => {
    const zeros = new Int32Array(2 ** 21 + 5);
    for (const batch of [careless.mathBatch, careless.mathBatchAsync]) {
      const counts = await batch(MULT, arg(zeros, 0));
      expect(counts.every((count, row) => count === counts[0] + row)).to.equal(true);
    }
  });

  it("keeps what one row wrote into its argument from the next row's", () => {
    expect([...careless.mathBatch(SCRIBBLES, arg([0, 0, 0], 0))]).to.eql([2, 2, 2]);
  });

  it('reports failures anywhere in a long batch', () => {
    const runs = new Int32Array(1000).map((_, row) =>
      (row >= 255 && row % 128 > 126) || row === 256 || row === 999 ? 0 : 2,
    );
    const status = new Int8Array(1000);
    const out = legacy.mathBatch(SLOPE, arg(0, 0, runs, 8), { status });
    expect([[...out], [...status]]).to.eql([
      [...runs].map((run) => 2 * run),
      [...runs].map((run) => (run ? 0 : 1)),
    ]);
    expect(thrownBy(() => legacy.mathBatch(SLOPE, arg(0, 0, runs, 8))).index).to.equal(255);
  });

  it('takes more threads if asked', function () {
    if (availableCores() < 2) this.skip();
    const threadsSeen = (threads) =>
      new Set(careless.mathBatch(WHICH_THREAD, arg(new Int32Array(2 ** 20), 0), { threads })).size;
    // A thread that starts late may find the work done, so it gets a few chances.
    expect(Array.from({ length: 200 }).some(() => threadsSeen(4) > 1)).to.equal(true);
    expect(threadsSeen(1)).to.equal(1);
  });

  it('keeps two tables with one file name apart, in workers too', async () => {
    expect([careless.add(0, 0), loadTable(tablePath('other')).add(0, 0)]).to.eql([1, 2]);
    const script = `const { parentPort, workerData: [root, path] } = require('node:worker_threads');
      parentPort.postMessage(require(root).loadTable(path).add(5, 0));`;
    const worker = new Worker(script, { eval: true, workerData: [root, tablePath('other')] });
    expect(await once(worker, 'message')).to.eql([7]);
  });

  it('loads the file that is there now, after a rebuild', function () {
    if (!isPosix) this.skip();
    const path = join(scratch(), 'table.so');
    const tables = ['careless', 'other'].map((name) => {
      copyFileSync(tablePath(name), `${path}.new`);
      renameSync(`${path}.new`, path);
      return loadTable(path);
    });
    expect(tables.map(({ add }) => add(0, 0))).to.eql([1, 2]);
  });

  const load = (bytes) => () => loadTable(join(scratch({ 't.bin': bytes }), 't.bin'));

  it('names the file and the cause when it cannot load', () => {
    expect(() => loadTable('missing.so')).to.throw(/missing\.so: no such file/);
    expect(() => loadTable(root)).to.throw(/is not a file/);
    expect(() => loadTable(5)).to.throw(TypeError, /a path or a file URL/);
    expect(() => loadTable(nativeInfo().binary)).to.throw(
      /mathtable.*\.node does not export math_call/,
    );
    expect(load('int math_call();')).to.throw(/t\.bin is damaged, or is no shared library/);
    expect(load(Buffer.alloc(999, isPosix ? 'MZ' : '\x7fELF'))).to.throw(
      /t\.bin was built for another operating system/,
    );
  });

  it('survives a library that is cut short or damaged', () => {
    const good = readFileSync(tablePath('legacy'));
    for (const length of [0, 3, 63, 700, 4096]) {
      expect(load(good.subarray(0, length)), `${length} bytes`).to.throw(/t\.bin/);
    }
    expect(load(Buffer.from(good).fill(0xcc, 0x300))).to.throw(/t\.bin/);
  });

  describe('built some other way', () => {
    before(function () {
      skipWithout(this, 'cc', 'c++');
    });
    function built(compiler, name, source, ...flags) {
      const cwd = scratch({ [name]: source });
      succeed(
        compiler,
        ['-shared', '-fPIC', `-I${join(root, 'native')}`, ...flags, name, '-o', 't.so'],
        { cwd },
      );
      return join(cwd, 't.so');
    }
    const source = readFileSync(join(root, 'test', 'native', 'careless.c'), 'utf8');

    it("uses its own helper, not the C library's of the same name", function () {
      if (process.env.LD_PRELOAD || !process.report.getReport().header.glibcVersionRuntime)
        this.skip();
      expect(loadTable(built('cc', 't.c', source)).add(4, 0)).to.equal(5);
    });

    it('refuses one that would write outside itself as it loads', function () {
      if (process.platform !== 'linux') this.skip();
      const bytes = readFileSync(tablePath('legacy'));
      let section = Number(bytes.readBigUInt64LE(40));
      while (bytes.readUInt32LE(section + 4) !== 4) section += 64;
      bytes[Number(bytes.readBigUInt64LE(section + 24)) + 2] = 0xbd;
      expect(load(bytes)).to.throw(/t\.bin is damaged/);
    });

    it('finds a C++ math_call, which may use the standard streams', () => {
      const cpp = `#include <iostream>\n${source.replace('static int calls;', '$& std::cerr << "";')}`;
      expect(loadTable(built('c++', 't.cpp', cpp)).add(4, 0)).to.equal(5);
    });

    it('refuses one that dies as it loads, or lacks a symbol', function () {
      const dying = `${source}\nvoid abort(void); __attribute__((constructor)) void die(void) { abort(); }`;
      expect(() => loadTable(built('cc', 't.c', `#define step own_step\n${dying}`))).to.throw(
        /t\.so ended a trial process.*SIGABRT/,
      );
      if (process.platform !== 'linux') return;
      const lacking = `int absent(void);\n${source.replace('value + MARK', 'value + absent()')}`;
      expect(() => loadTable(built('cc', 't.c', lacking, '-Wl,-Bsymbolic'))).to.throw(
        /t\.so did not load: .*absent/,
      );
    });
  });
});
