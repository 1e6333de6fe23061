import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { buildC } from '../support/c.mjs';
import { root, run, scratch, skipWithout, succeed } from '../support/run.mjs';
import { appWithPackage, CHECKS, expectToRun, installed, linuxX64Only, NAMES } from './support.mjs';
import { newApp, npm, pathOfOnly, SLOW, tarball } from './support.mjs';

const PREBUILT = 'prebuilds/linux-x64/mathtable.glibc.node';
const bin = (name) => join(root, 'node_modules', '.bin', name);

describe('quick: the plain tarball', function () {
  this.timeout(SLOW);
  before(linuxX64Only);

  describe('the tarball', () => {
    it('holds the binary and the sources, and nothing of the build', () => {
      const files = succeed('tar', ['-tzf', tarball()]).trim().split('\n');
      const needed = [
        PREBUILT,
        'binding.gyp',
        'native/mathtable.c',
        'native/verify/harness.c',
        'examples/port.c',
      ];
      expect(files).to.include.members(needed.map((name) => `package/${name}`));
      expect(
        files.filter((name) => /^package\/(test|bench|build|src|\.)|\.(o|a|map)$/.test(name)),
      ).to.eql([]);
      expect(succeed('tar', ['-xzOf', tarball()], { encoding: 'latin1' }).includes(root)).to.equal(
        false,
      );
    });

    it('passes publint and arethetypeswrong', () => {
      succeed(bin('publint'), ['run', '--strict', tarball()]);
      expect(succeed(bin('attw'), [tarball()])).to.contain('No problems found');
    });

    it('needs only an old glibc and libstdc++', () => {
      const symbols = succeed('objdump', ['-T', installed(appWithPackage(), PREBUILT)]);
      const NEWEST = { GLIBC: '2.17', GLIBCXX: '3.4', CXXABI: '1.3' };
      const needed = [...symbols.matchAll(/\b(GLIBC|GLIBCXX|CXXABI)_([\d.]+)/g)];
      const tooNew = ([, family, version]) =>
        version.localeCompare(NEWEST[family], 'en', { numeric: true }) > 0;
      expect(needed).to.not.be.empty;
      expect(needed.filter(tooNew).map(([name]) => name)).to.eql([]);
    });
  });

  it('installs and runs with no compiler on the PATH', () => {
    const [app, env] = [newApp(), pathOfOnly('node', 'npm', 'sh')];
    npm(app, ['install', tarball()], env);
    expect(expectToRun(app, undefined, env)).to.contain(PREBUILT);
    expect(
      succeed('node_modules/.bin/mathtable', ['call', 'add', '2', '3'], { cwd: app, env }),
    ).to.equal('5\n');
  });

  it('adds at most 8 MB to an app and no tsc, and still loads what only tsc can compile', () => {
    const app = appWithPackage({
      'tsconfig.json':
        '{ "compilerOptions": { "target": "es2020", "paths": { "@/*": ["./src/*"] } } }',
      'src/one.ts': 'export const enum Step { One = 1 }',
      'port.ts': `import { Step } from '@/one';
        namespace N { export let one = Step.One; } namespace N { export const two = one + 1; }
        const plusOne = (method: () => number, _: unknown) => function (this: unknown) { return method.call(this) + 1; };
        class Sum { twice = this.n * 2; constructor(private n: number) {} @plusOne total() { return this.twice; } }
        export const mathCall = () => new Sum(N.two).total();`,
    });
    expect(parseInt(succeed('du', ['-sk', 'node_modules'], { cwd: app })) * 1024).to.be.at.most(
      8e6,
    );
    expect(readdirSync(join(app, 'node_modules/.bin'))).to.not.include('tsc');
    expect(
      succeed('node_modules/.bin/mathtable', ['verify', 'port.ts', '--case', 'ADD 2 3'], {
        cwd: app,
      }),
    ).to.contain('PASS');
  });

  it('serves the example package, whose binding.gyp builds its own C', () => {
    const app = scratch();
    cpSync(join(root, 'examples/stats'), app, {
      recursive: true,
      filter: (path) => !/\/(build|node_modules)$/.test(path),
    });
    npm(app, ['pkg', 'set', `dependencies.mathtable=file:${tarball()}`]);
    npm(app, ['install']);
    expect(npm(app, ['test'])).to.match(/pass 3\n.*fail 0/);
  });

  it('runs after --ignore-scripts', () => {
    const app = newApp();
    npm(app, ['install', '--ignore-scripts', tarball()]);
    expect(expectToRun(app)).to.contain(PREBUILT);
  });

  for (const [CC, CXX] of [
    ['gcc', 'g++'],
    ['clang', 'clang++'],
  ]) {
    it(`builds from source with ${CC}, in a path with a space`, function () {
      skipWithout(this, CC, CXX);
      const app = newApp();
      npm(app, ['install', tarball()], { CC, CXX, npm_config_build_from_source: 'true' });
      const binary = installed(app, 'build/Release/mathtable.node');
      expect(expectToRun(app)).to.contain(binary).and.contain(' b-');
      expect(readFileSync(binary).includes('clang version')).to.equal(CC === 'clang');
    });
  }

  for (const [module, moduleResolution] of [
    ['nodenext', 'nodenext'],
    ['preserve', 'bundler'],
  ]) {
    it(`has types for all three entry points under ${moduleResolution}`, () => {
      const source = readFileSync(join(root, 'test/types/api.mts'));
      const tsconfig = {
        compilerOptions: { module, moduleResolution, strict: true, noEmit: true },
      };
      const files = { 'a.mts': source, 'b.cts': source, 'tsconfig.json': JSON.stringify(tsconfig) };
      expect(succeed(bin('tsc'), [], { cwd: appWithPackage(files) })).to.equal('');
    });
  }

  for (const [format, outfile] of [
    ['cjs', 'out/app.cjs'],
    ['esm', 'out/app.mjs'],
  ]) {
    it(`works in an esbuild ${format} bundle if external, and says so if not`, () => {
      const app = appWithPackage({
        'entry.mjs': `import ${NAMES} from 'mathtable'; import { verify } from 'mathtable/verify';
          ${CHECKS}; verify(undefined, { cases: 0 }).then(({ ok }) => console.log(ok));`,
      });
      const bundle = (external) => {
        buildSync({
          absWorkingDir: app,
          entryPoints: ['entry.mjs'],
          bundle: true,
          platform: 'node',
          format,
          outfile,
          external,
        });
        return run(process.execPath, [outfile], { cwd: app });
      };
      expect(bundle(['mathtable'])).to.include({ status: 0, stdout: 'true\n' });
      expect(bundle([]).stderr).to.match(/^Error: mathtable was bundled.*--external:mathtable/m);
    });
  }

  it('explains a damaged binary, and the command that it gives mends it', () => {
    const app = appWithPackage();
    const binary = installed(app, PREBUILT);
    truncateSync(binary, statSync(binary).size >> 1);
    const { status, stderr } = run('node_modules/.bin/mathtable', ['info'], { cwd: app });
    expect(status).to.equal(0);
    expect(stderr).to.contain('linux-x64-glibc').and.contain('is truncated');
    succeed('sh', ['-c', /to mend: +(.*)/.exec(stderr)[1]], {
      cwd: app,
      env: { npm_config_ignore_scripts: 'true' },
    });
    expectToRun(app);
  });

  it('compiles by itself when the binary that came with it does not load', () => {
    const app = appWithPackage();
    writeFileSync(installed(app, PREBUILT), '');
    npm(app, ['rebuild', 'mathtable']);
    expect(existsSync(installed(app, 'build/Release/mathtable.node'))).to.equal(true);
  });

  it('passes the C tests on musl', function () {
    skipWithout(this, 'musl-gcc');
    for (const name of ['calls.c', 'kernels.c']) {
      expect(succeed(buildC(name, { cc: 'musl-gcc' }))).to.match(/ok\n$/);
    }
  });
});
