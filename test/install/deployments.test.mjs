// Loading and building where apps really are.
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
} from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { root, run, scratch, succeed } from '../support/run.mjs';
import {
  appWithPackage,
  expectToRun,
  installed,
  linuxX64Only,
  newApp,
  nodeOf,
} from './support.mjs';
import { npm, pathWith, SLOW, tarball, tool } from './support.mjs';

const BUILT = 'build/Release/mathtable.node';
const NODE_PREFIX = join(process.execPath, '../..');
const FROM_SOURCE = { npm_config_build_from_source: 'true' };

/** The files that git would give, with any changes that are not yet committed. */
function freshClone() {
  const folder = scratch();
  const files = succeed('git', ['ls-files', '-co', '--exclude-standard'], { cwd: root })
    .trim()
    .split('\n');
  for (const file of files.filter((name) => existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  return folder;
}

describe('quick: deployments', function () {
  this.timeout(SLOW);
  before(linuxX64Only);

  it('is traced whole by @vercel/nft', async () => {
    const { nodeFileTrace } = createRequire(import.meta.url)(tool('@vercel/nft', '1'));
    const [app, traced] = [appWithPackage(), scratch()];
    const { fileList } = await nodeFileTrace([join(app, 'app.cjs')], { base: app });
    for (const file of fileList) cpSync(join(app, file), join(traced, file));
    expect(succeed(process.execPath, ['app.cjs'], { cwd: traced })).to.equal('ok\n');
  });

  it("loads under --permission with only the app's folder, and names the flag that it needs", () => {
    const [cwd, node] = [appWithPackage(), nodeOf('24')];
    const flags = ['--permission', `--allow-fs-read=${cwd}`];
    expect(succeed(node, [...flags, '--allow-addons', 'app.cjs'], { cwd })).to.equal('ok\n');
    expect(run(node, [...flags, 'app.cjs'], { cwd }).stderr).to.match(/to mend: .*--allow-addons/);
  });

  it('has types that TypeScript 5.0 takes without skipLibCheck', () => {
    const cwd = appWithPackage({ 'a.mts': readFileSync(join(root, 'test/types/api.mts')) });
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2020', 'a.mts'];
    expect(
      succeed(process.execPath, [join(tool('typescript', '5.0'), 'bin/tsc'), ...flags], { cwd }),
    ).to.equal('');
  });

  it('builds from source with a Node under a path with a space', () => {
    const [prefix, app] = [scratch(), newApp()];
    const node = join(prefix, 'bin', 'node');
    mkdirSync(dirname(node));
    copyFileSync(process.execPath, node);
    cpSync(join(process.execPath, '../../include/node'), join(prefix, 'include/node'), {
      recursive: true,
    });
    const ownNpm = join(realpathSync(succeed('sh', ['-c', 'command -v npm']).trim()), '../..');
    cpSync(ownNpm, join(prefix, 'lib/node_modules/npm'), { recursive: true });
    const env = {
      ...pathWith(node),
      ...FROM_SOURCE,
      npm_config_nodedir: '',
      npm_config_node_gyp: '',
    };
    succeed(
      node,
      [join(prefix, 'lib/node_modules/npm/bin/npm-cli.js'), 'install', '--nodedir=', tarball()],
      { cwd: app, env },
    );
    expect(expectToRun(app)).to.contain(BUILT);
  });

  it("builds from source beside an app's node-gyp 9, with a Python that has no distutils", () => {
    const app = newApp();
    npm(app, ['install', 'node-gyp@9']);
    const PYTHONPATH = scratch({
      'sitecustomize.py': 'import sys; sys.modules["distutils"] = None',
    });
    const old = run('node_modules/.bin/node-gyp', ['configure', `--nodedir=${NODE_PREFIX}`], {
      cwd: app,
      env: { PYTHONPATH },
    });
    expect(old.stderr).to.contain('distutils');
    npm(app, ['install', tarball()], { ...FROM_SOURCE, PYTHONPATH });
    expect(expectToRun(app)).to.contain(BUILT);
  });

  it('builds from source under Yarn 1', () => {
    const app = newApp();
    const registry = npm(app, ['config', 'get', 'registry']).trim();
    const flags = ['--registry', registry, '--cache-folder', scratch(), '--ignore-engines'];
    const env = { ...FROM_SOURCE, npm_config_node_gyp: '', npm_execpath: '' };
    succeed(
      process.execPath,
      [join(tool('yarn', '1'), 'bin/yarn.js'), 'add', ...flags, `file:${tarball()}`],
      { cwd: app, env },
    );
    expect(expectToRun(app)).to.contain(BUILT);
  });

  it('installs globally from a fresh clone', () => {
    const [clone, prefix] = [freshClone(), scratch()];
    npm(clone, ['install', '-g', '--prefix', prefix, '.']);
    expect(succeed(join(prefix, 'bin/mathtable'), ['call', 'add', '2', '3'])).to.equal('5\n');
  });

  it('packs with --dry-run in a fresh clone, after a build that failed', () => {
    const cwd = freshClone();
    const failed = run('npm', ['pack', '--dry-run'], { cwd, env: { CFLAGS: '--no-such-flag' } });
    expect(failed.stderr).to.contain('no-such-flag').and.contain('could not build the addon');
    const { status, stderr } = run('npm', ['pack', '--dry-run'], { cwd });
    expect(status, stderr).to.equal(0);
    expect(stderr).to.not.match(/waiting|make: /);
    expect(readdirSync(cwd).filter((name) => name.endsWith('.tgz'))).to.eql([]);
  });

  it('compiles by itself when the binary loads, but one kernel is wrong', () => {
    const app = appWithPackage();
    const header = installed(app, 'native/batch/arithmetic.h');
    const good = readFileSync(header, 'utf8');
    writeFileSync(header, good.replace('product = a * b', 'product = a + b'));
    npm(installed(app), ['run', 'rebuild']);
    const wrong = readFileSync(installed(app, BUILT));
    writeFileSync(header, good);
    npm(app, ['rebuild', 'mathtable']);
    expect(readFileSync(installed(app, BUILT)).equals(wrong)).to.equal(false);
    expectToRun(app);
  });

  it("goes through docs/your-own-c.md with the example, from the tarball's own files", () => {
    const app = appWithPackage();
    const cwd = join(app, 'legacy');
    cpSync(installed(app, 'examples/legacy'), cwd, { recursive: true });
    symlinkSync(join(app, 'node_modules'), join(cwd, 'node_modules'));
    const bin = (name) => join(root, 'node_modules/.bin', name);
    const printed = 'slope: 1\n7 mod 3: 1\nslopes: 3,0,3 statuses: 0,1,0\n';
    succeed(bin('node-gyp'), ['rebuild', `--nodedir=${NODE_PREFIX}`], { cwd });
    expect(succeed(bin('tsx'), ['app.mts'], { cwd })).to.equal(printed);

    const mathtable = (line) => succeed('node_modules/.bin/mathtable', line.split(' '), { cwd });
    mathtable('build src/table.c src/ops.c -I include -D ROUND=1 -o legacy.so');
    expect(succeed(bin('tsx'), ['app.mts', 'legacy.so'], { cwd })).to.equal(printed);
    expect(
      mathtable('verify port.ts --against src/table.c --against src/ops.c -I include -D ROUND=1'),
    ).to.contain('PASS');
  });

  it('takes the example of plain functions from two files to a verdict and an app, from the tarball', () => {
    const app = appWithPackage();
    cpSync(installed(app, 'examples/fixed'), app, { recursive: true });
    const mathtable = (line) => run('node_modules/.bin/mathtable', line.split(' '), { cwd: app });
    const { status, stdout } = mathtable('verify fixed.ts --against fixed.c');
    expect(stdout).to.contain('call      fixed_mul 67108865 134217727');
    expect(status).to.equal(1);
    expect(mathtable('build fixed.c -o fixed.so --types functions.d.ts').status).to.equal(0);
    expect(succeed(join(root, 'node_modules/.bin/tsx'), ['app.mts'], { cwd: app })).to.equal(
      '-2\n0,128,255\n',
    );
  });

  it('prints a replay that runs as it is, under pnpm', () => {
    const cwd = newApp();
    succeed(process.execPath, [join(tool('pnpm', '10'), 'bin/pnpm.cjs'), 'add', tarball()], {
      cwd,
    });
    expect(expectToRun(cwd)).to.contain('prebuilds');
    const { stdout } = run(
      'node_modules/.bin/mathtable',
      ['verify', installed(cwd, 'examples/faulty.mjs')],
      { cwd },
    );
    const replay = /replay +(.*)/.exec(stdout)[1];
    expect(replay).to.match(/^node_modules\/\.bin\/mathtable verify/);
    expect(run(replay, [], { cwd, shell: true }).stdout).to.contain('differs on 1 of 1 case');
  });
});
