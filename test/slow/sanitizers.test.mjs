import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { buildC, SANITIZE } from '../support/c.mjs';
import { copyOfPackage, root, skipWithout, succeed } from '../support/run.mjs';

describe('slow: under sanitizers', function () {
  this.timeout(900_000);
  before(function () {
    if (process.platform !== 'linux') this.skip();
    skipWithout(this, 'gcc', 'g++');
  });

  it("the addon's tests pass on an ASan and UBSan build", () => {
    const folder = copyOfPackage();
    const flags = [...SANITIZE, '-O1', '-g'].join(' ');
    const build = { CC: 'gcc', CXX: 'g++', CFLAGS: flags, CXXFLAGS: flags, LDFLAGS: flags };
    succeed(process.execPath, ['scripts/install.mjs', '--from-source'], {
      cwd: folder,
      env: build,
    });

    for (const name of ['test', 'examples'])
      cpSync(join(root, name), join(folder, name), { recursive: true });
    rmSync(join(folder, 'node_modules'), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));

    const env = {
      LD_PRELOAD: succeed('gcc', ['-print-file-name=libasan.so']).trim(),
      ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1', // Node itself leaks at exit
    };
    const node = (...args) => succeed(process.execPath, args, { cwd: folder, env });
    expect(node('-p', "require('mathtable').nativeInfo().binary")).to.contain(folder);
    const suitesOf = (...names) => [
      ...[require.resolve('mocha/bin/mocha.js'), '--no-package', '--timeout=600000'],
      ...names.map((name) => join('test', 'addon', `${name}.test.mjs`)),
    ];
    const own = suitesOf('calls', 'batch', 'batch-async', 'kernels', 'hostile', 'load-table');
    expect(node(...own)).to.match(/\d{3} passing/);

    // Here the functions are built with the sanitizers too, so a step outside an array ends the run.
    env.CC = 'gcc';
    env.CFLAGS = flags;
    const plain = suitesOf(
      'load-functions',
      'function-numbers',
      'function-arrays',
      'handles',
      'function-async',
    );
    expect(node(...plain)).to.match(/\d{2} passing \S+\s*$/);
  });

  it('the threaded C passes under TSan', () => {
    const program = buildC('kernels.c', { cc: 'gcc', flags: ['-fsanitize=thread', '-O1'] });
    // TSan's memory layout clashes with the wide address randomisation of recent kernels.
    expect(succeed('setarch', ['-R', program])).to.match(/^portable.* ok\n$/);
  });
});
