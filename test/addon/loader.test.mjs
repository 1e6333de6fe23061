import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { nativeInfo } from 'mathtable';
import { copyOfPackage, run, scratch, skipWithout, succeed } from '../support/run.mjs';

const BUILT = 'build/Release/mathtable.node';
const good = readFileSync(nativeInfo().binary);

function packageWith(binaries) {
  const folder = copyOfPackage();
  for (const [path, bytes] of Object.entries(binaries)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

const node = (cwd, args, env) => run(process.execPath, args, { cwd, env });
const load = (cwd, env) => node(cwd, ['-p', "require('./dist').nativeInfo().binary"], env);

function expectExplained(folder, cause, env) {
  const { status, stderr } = load(folder, env);
  expect(status, stderr).to.equal(1);
  expect(stderr).to.contain(`platform: ${process.platform}-${process.arch}`);
  expect(stderr)
    .to.match(cause)
    .and.to.match(/to mend: {2}npm --prefix .* run rebuild/);
}

describe('loading the addon', () => {
  it('explains a missing binary, while info, --help and the reference still work', () => {
    const folder = packageWith({});
    expectExplained(folder, /no prebuilt binary for this platform/);
    const info = node(folder, ['dist/cli/main.js', 'info']);
    expect(info).to.include({ status: 0 });
    expect(info.stdout).to.contain('not loaded');
    expect(info.stderr).to.contain('to mend');
    expect(node(folder, ['dist/cli/main.js', '--help']).stdout).to.contain('Examples:');
    expect(node(folder, ['dist/cli/main.js', 'call', 'add', '1', '2'])).to.include({
      status: 2,
      stdout: '',
    });
    expect(node(folder, ['-p', "require('./dist/reference').add(1, 2)"]).stdout).to.equal('3\n');
  });

  it('explains a binary from another version', () => {
    const manifest = JSON.stringify({ name: 'mathtable', version: '99.0.0' });
    expectExplained(packageWith({ [BUILT]: good, 'package.json': manifest }), /is stale/);
  });

  describe('on Linux', () => {
    before(function () {
      if (process.platform !== 'linux') this.skip();
    });
    const prebuilt = (libc) => `prebuilds/linux-${process.arch}/mathtable.${libc}.node`;

    it('explains a truncated binary instead of crashing', () => {
      for (const length of [0, 40, 5000, good.length - 1]) {
        expectExplained(packageWith({ [BUILT]: good.subarray(0, length) }), /is truncated/);
      }
    });

    it('explains a binary for another CPU or system', () => {
      const foreign = Buffer.from(good);
      foreign.writeUInt16LE(process.arch === 'x64' ? 183 : 62, 18);
      expectExplained(packageWith({ [BUILT]: foreign }), /was built for (arm64|x64)/);
      expectExplained(
        packageWith({ [BUILT]: Buffer.alloc(999, 'MZ') }),
        /another operating system/,
      );
    });

    it('does not hide a broken build behind a prebuilt binary', () => {
      const binaries = { [BUILT]: 'junk', [prebuilt('glibc')]: good, [prebuilt('musl')]: good };
      expectExplained(packageWith(binaries), /is truncated/);
    });

    it("never picks the glibc binary in a process that has musl's loader mapped", function () {
      skipWithout(this, 'cc');
      const folder = scratch({ 'empty.c': 'int unused;' });
      const name = 'ld-musl-standin.so';
      succeed('cc', ['-shared', '-fPIC', 'empty.c', '-o', name], { cwd: folder });
      const env = { LD_PRELOAD: name, LD_LIBRARY_PATH: folder, LIBC: 'glibc' };
      expectExplained(
        packageWith({ [prebuilt('glibc')]: good }),
        /-musl, [^]*no prebuilt binary/,
        env,
      );
      const both = packageWith({ [prebuilt('glibc')]: good, [prebuilt('musl')]: good });
      expect(load(both, env).stdout).to.contain('mathtable.musl.node');
    });

    it('goes by the running process, whatever is set for other packages', () => {
      const env = {
        npm_config_arch: 'ia32',
        npm_config_platform: 'win32',
        LIBC: 'other',
        PREBUILDS_ONLY: '1',
      };
      const folder = packageWith({ [prebuilt('glibc')]: good, [prebuilt('musl')]: good });
      expect(load(folder, env).stdout).to.equal(load(folder).stdout).and.contain('prebuilds');
    });

    it('says which build tools to install', () => {
      const { status, stderr } = node(packageWith({}), ['scripts/install.mjs'], {
        PATH: '',
        ...Object.fromEntries(
          ['CC', 'CXX', 'PYTHON', 'npm_config_python'].map((name) => [name, '']),
        ),
      });
      expect(status).to.equal(2);
      expect(stderr).to.match(/needs .*C\+\+ compiler.*Python 3.*apt-get install/);
    });
  });
});
