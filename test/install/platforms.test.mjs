import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildC, C_LIBRARY } from '../support/c.mjs';
import { root, run, scratch, skipWithout, succeed } from '../support/run.mjs';
import {
  appWithAllBinaries,
  appWithPackage,
  expectToRun,
  installed,
  linuxX64Only,
  npm,
  SLOW,
  tool,
} from './support.mjs';

/** Bun wants a libstdc++. Debian's will do, given stand-ins for what it takes from glibc. */
function muslLibraries() {
  const cwd = scratch();
  const real = (name) => succeed('gcc', [`-print-file-name=${name}`]).trim();
  for (const name of ['libstdc++.so.6', 'libgcc_s.so.1']) symlinkSync(real(name), join(cwd, name));
  const shim = join(root, 'test/install/glibc-shim.c');
  // Both ask for glibc's loader by this name, which musl takes for an ordinary library.
  succeed('musl-gcc', ['-shared', '-fPIC', '-w', shim, '-o', 'ld-linux-x86-64.so.2'], { cwd });
  return cwd;
}

describe('other CPUs and systems', function () {
  this.timeout(SLOW);
  before(linuxX64Only);

  // The last has AVX2, but its OS does not save the registers.
  const CPUS = { Nehalem: 'portable', Haswell: 'avx2', 'Haswell,-xsave': 'portable' };
  for (const [cpu, kernel] of Object.entries(CPUS)) {
    it(`an emulated ${cpu} gets the ${kernel} kernel`, function () {
      skipWithout(this, 'qemu-x86_64');
      const app = appWithPackage();
      const emulated = ['-cpu', cpu, process.execPath];
      expect(expectToRun(app, ['qemu-x86_64', ...emulated])).to.contain(`kernel:   ${kernel}\n`);
      const forced = run('qemu-x86_64', [...emulated, 'app.cjs'], {
        cwd: app,
        env: { MATHTABLE_KERNEL: 'avx512' },
      });
      expect(forced.stderr).to.contain('this machine can run only');
    });
  }

  describe('arm64', () => {
    const CC = 'aarch64-linux-gnu-gcc';
    const emulator = ['-L', '/usr/aarch64-linux-gnu'];
    before(function () {
      skipWithout(this, CC, 'qemu-aarch64');
    });

    it('passes the C and kernel tests', () => {
      expect(succeed('qemu-aarch64', [...emulator, buildC('calls.c', { cc: CC })])).to.equal(
        'ok\n',
      );
      expect(succeed('qemu-aarch64', [...emulator, buildC('kernels.c', { cc: CC })])).to.equal(
        'portable ok\n',
      );
    });

    it('runs the binary of pack:all in an emulated Node', () => {
      const node = join(tool('node-linux-arm64', '20'), 'bin/node');
      const info = expectToRun(appWithAllBinaries(), ['qemu-aarch64', ...emulator, node]);
      expect(info).to.contain('prebuilds/linux-arm64/mathtable.glibc.node');
    });

    it('cross-builds a vectorised addon, which runs in an emulated Node', () => {
      const app = appWithPackage();
      npm(installed(app), ['run', 'rebuild'], {
        CC,
        CXX: 'aarch64-linux-gnu-g++',
        npm_config_arch: 'arm64',
      });
      const code = succeed('aarch64-linux-gnu-objdump', [
        '-d',
        installed(app, 'build/Release/mathtable.node'),
      ]);
      for (const instruction of [/\sadd\s+v\d+\.4s/, /\smul\s+v\d+\.4s/, /\sfdiv\s+v\d+\.2d/]) {
        expect(instruction.test(code), String(instruction)).to.equal(true);
      }
      const node = join(tool('node-linux-arm64', '20'), 'bin/node');
      expect(expectToRun(app, ['qemu-aarch64', ...emulator, node])).to.contain('linux-arm64-glibc');
      expect(run(process.execPath, ['app.cjs'], { cwd: app }).stderr).to.contain(
        'was built for arm64',
      );
    });
  });

  it('quick: the glibc binary of pack:all runs here', () => {
    expect(expectToRun(appWithAllBinaries())).to.contain('mathtable.glibc.node');
  });

  it('musl, through Bun and a loader that is a link', function () {
    skipWithout(this, 'musl-gcc');
    const bun = join(tool('@oven/bun-linux-x64-musl', '1'), 'bin/bun');
    const libraries = muslLibraries();
    const info = expectToRun(appWithAllBinaries(), [bun], {
      LD_LIBRARY_PATH: libraries,
      DO_NOT_TRACK: '1',
    });
    expect(info).to.contain('linux-x64-musl').and.contain('mathtable.musl.node');
  });

  it('MinGW GCC links the C tests for Windows, without warnings', function () {
    const cc = 'x86_64-w64-mingw32-gcc';
    skipWithout(this, cc);
    const strict = ['-Wall', '-Wextra', '-Werror', '-O2', `-I${join(root, 'native')}`];
    succeed(cc, [...strict, join(root, 'test/native/kernels.c'), ...C_LIBRARY], { cwd: scratch() });
  });
});
