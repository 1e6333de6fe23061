// Whose symbols a loaded library gets, and what loading leaves alone. Each test has a process of its own.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { tool } from '../../scripts/tool.mjs';
import { require } from '../support/api.mjs';
import { CLI, root, run, scratch, skipWithout, succeed } from '../support/run.mjs';

const { entriesAmong } = require('./dist/addon/entry.js');

const table = (result, before = '') => `${before}
  #ifdef __cplusplus
  extern "C"
  #endif
  int math_call(int func, const int *v, int *res) { *res = ${result}; return 0; }`;
const CRC = 'extern "C" int crc32(int a) { return a + 1; }'; // Node has zlib's
const shared = (cwd, compiler, ...args) =>
  succeed(compiler, ['-shared', '-fPIC', ...args], { cwd });
const build = (cwd, ...args) => succeed(process.execPath, [CLI, 'build', ...args], { cwd });

/** Prints an expression, in which `at(name)` is what that library gives for ADD 1 2. */
function evaluate(cwd, expression) {
  const script = `const at = (name) => require(${JSON.stringify(root)}).loadTable(name).add(1, 2);
    try { console.log(String(${expression})); } catch (error) { console.log(error.message); }`;
  return succeed(process.execPath, ['-e', script], { cwd }).trim();
}

describe('binding a library', () => {
  before(function () {
    if (process.platform !== 'linux' || !process.report.getReport().header.glibcVersionRuntime)
      this.skip();
    skipWithout(this, 'gcc', 'g++');
  });

  it("gives it its own symbols and the process's environ, or names the one that it cannot", () => {
    const cwd = scratch({
      'own.cpp': table('crc32(*new int(v[1]))', CRC),
      'both.cpp': table('crc32(environ[0] != 0)', `extern char **environ; ${CRC}`),
    });
    shared(cwd, 'g++', 'own.cpp', '-o', 'own.so');
    shared(cwd, 'g++', 'both.cpp', '-o', 'both.so');
    shared(cwd, 'g++', 'both.cpp', '-Wl,-Bsymbolic', '-o', 'mended.so');
    expect(evaluate(cwd, '[at("own.so"), at("mended.so")]')).to.equal('2,2');
    expect(evaluate(cwd, 'at("both.so")')).to.match(/both\.so.*crc32.*environ.*-Wl,-Bsymbolic/);
  });

  it('slow: does the same for the libraries that it needs', () => {
    const cwd = scratch({
      'crc.cpp': CRC,
      'log.cpp': '#include <iostream>\nextern "C" int logged(int a) { std::cerr << a; return a; }',
      'a.c': table('crc32(v[1])', 'int crc32(int);'),
      'b.c': table('logged(v[2])', 'int logged(int);'),
    });
    for (const [name, dependency] of [
      ['a', 'crc'],
      ['b', 'log'],
    ]) {
      shared(cwd, 'g++', `${dependency}.cpp`, '-o', `lib${dependency}.so`);
      build(cwd, `${name}.c`, `lib${dependency}.so`);
    }
    expect(evaluate(cwd, '[at("a.so"), at("b.so")]')).to.equal('2,2');
  });

  it('slow: keeps the static data of two C++ libraries apart, or refuses the second', () => {
    const cwd = scratch({
      't.cpp': table('Data::of[func]', 'struct Data { static constexpr int of[2] = {N}; };'),
    });
    for (const n of [1, 2]) {
      build(cwd, 't.cpp', `-DN=${n}`, '-o', `built${n}.so`);
      shared(cwd, 'g++', '-std=c++17', 't.cpp', `-DN=${n}`, '-o', `made${n}.so`);
    }
    expect(evaluate(cwd, '["built1.so", "built2.so", "made1.so", "made1.so"].map(at)')).to.equal(
      '1,2,1,1',
    );
    expect(evaluate(cwd, '[at("made1.so"), at("made2.so")]')).to.match(
      /made2\.so.*_ZN4Data2ofE.*-fno-gnu-unique/,
    );
  });

  it("keeps a library's floating-point mode for its own calls", () => {
    const up =
      '#include <fenv.h>\n#include <math.h>\n__attribute__((constructor)) void up(void) { fesetround(FE_UPWARD); }';
    const cwd = scratch({ 't.c': table('lrint(v[1] / 4.0)', up) });
    shared(cwd, 'gcc', '-Ofast', 't.c', '-lm', '-o', 't.so');
    expect(
      evaluate(cwd, '[at("t.so"), Number("1e-310") > 0, Number("1") + Number("1e-30")]'),
    ).to.equal('1,true,1');
  });

  it('tells math_call from its overloads, as gcc and MSVC name them', () => {
    const [real, helper] = [
      '_Z9math_call14mathfunctype_tPK9matharg_tPi',
      '_Z9math_call14mathfunctype_tPKiPi',
    ];
    const msvc = '?math_call@@YAHW4mathfunctype_t@@PEBUmatharg_t@@PEAH@Z';
    expect(
      [
        [helper, real],
        [msvc, 'other'],
      ].map(entriesAmong),
    ).to.eql([[real], [msvc]]);
  });

  it('slow: never starts a single-executable app as its trial', () => {
    const app = `require('fs').appendFileSync('starts', 'x');
      if (require('fs').readFileSync('starts').length > 1) process.exit();
      console.log(require('module').createRequire(${JSON.stringify(CLI)})('mathtable').loadTable('t.so').add(1, 2));`;
    const cwd = scratch({
      't.c': table('3'),
      'app.js': app,
      'sea.json': '{ "main": "app.js", "output": "app.blob" }',
    });
    build(cwd, 't.c');
    succeed(process.execPath, ['--experimental-sea-config', 'sea.json'], { cwd });
    copyFileSync(process.execPath, join(cwd, 'node'));
    const fuse = ['--sentinel-fuse', 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2'];
    succeed(
      process.execPath,
      [
        join(tool('postject', '1.0.0-alpha.6'), 'dist/cli.js'),
        'node',
        'NODE_SEA_BLOB',
        'app.blob',
        ...fuse,
      ],
      { cwd },
    );
    expect(run(join(cwd, 'node'), [], { cwd }).stdout).to.equal('3\n');
    expect(readFileSync(join(cwd, 'starts'), 'utf8')).to.equal('x');
  });
});
