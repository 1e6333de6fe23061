// The Windows binary, in a Windows Node, under Wine.
import {
  closeSync,
  copyFileSync,
  cpSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, run, scratch, skipWithout, succeed } from '../support/run.mjs';
import { buildTable, LEGACY_FLAGS, LEGACY_SOURCES, TABLES } from '../support/tables.mjs';
import { CHECKS, linuxX64Only, NAMES, SLOW, unpackedForAll, windowsNode } from './support.mjs';

const CC = 'x86_64-w64-mingw32-gcc';
const onDrive = (path) => `Z:${path.replaceAll('/', '\\')}`;

describe('quick: Windows, under Wine', function () {
  this.timeout(SLOW);
  // Now and then Wine fails to start a process at all, so a test gets another try, inside and out.
  this.retries(1);
  let cwd, env, node;
  before(linuxX64Only);
  before(function () {
    skipWithout(this, 'wine', CC);
    cwd = scratch();
    cpSync(unpackedForAll(), cwd, { recursive: true });
    for (const path of ['test', 'scripts/tool.mjs'])
      cpSync(join(root, path), join(cwd, path), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
    const tables = scratch();
    for (const name of Object.keys(TABLES)) buildTable(name, tables, { CC });
    node = windowsNode();
    env = {
      WINEPREFIX: scratch(),
      WINEDEBUG: '-all',
      WINEDLLOVERRIDES: 'mscoree,mshtml=',
      WINEPATH: onDrive(join(node, '..')),
      MATHTABLE_TEST_TABLES: onDrive(tables),
      NODE_EXTRA_CA_CERTS: '',
    };
    wine('winecfg', '-v', 'win10');
  });
  after(() => env && run('wineserver', ['-k'], { env })); // only this prefix's own

  /** Node's standard streams must be files there, and Wine needs some addresses to be free. */
  function wine(...args) {
    const log = join(scratch({ in: '' }), 'log');
    const files = [openSync(join(log, '../in'), 'r'), openSync(log, 'a')];
    const { status } = run('setarch', ['-R', 'wine', ...args], {
      cwd,
      env,
      stdio: [files[0], files[1], files[1]],
      timeout: SLOW,
    });
    files.forEach((file) => closeSync(file));
    const output = readFileSync(log, 'utf8').replace(
      /^(it looks like wine32|multiarch|execute "|apt-get install wine32).*\n/gm,
      '',
    );
    expect(status, output.slice(-8000)).to.equal(0);
    return output;
  }

  it('passes the test that its install script makes, with the AVX kernels', () => {
    wine(node, 'scripts/self-test.cjs');
    const kernels = (info) => /^kernels: .*/m.exec(info)[0];
    const info = wine(node, 'dist/cli/main.js', 'info');
    expect(info).to.contain('platform: win32-x64');
    expect(kernels(info)).to.equal(
      kernels(succeed(process.execPath, ['dist/cli/main.js', 'info'], { cwd })),
    );
  });

  it('loads in a host that is not called node.exe', () => {
    const host = join(scratch(), 'electron.exe');
    copyFileSync(node, host);
    writeFileSync(
      join(cwd, 'app.cjs'),
      `const ${NAMES} = require('mathtable');${CHECKS};console.log('ok');`,
    );
    expect(wine(host, 'app.cjs')).to.equal('ok\n');
  });

  it("calls the example package's library, cross-compiled from its glue", () => {
    const example = join(cwd, 'examples/stats');
    mkdirSync(join(example, 'build/Release'), { recursive: true });
    const flags = ['-std=c11', '-Wall', '-Wextra', '-Werror', '-O2', '-shared'];
    succeed(CC, [...flags, 'src/stats.c', 'glue.c', '-o', 'build/Release/stats.node'], {
      cwd: example,
    });
    rmSync(join(example, 'package.json')); // so that 'mathtable' is the package around it
    expect(wine(node, 'examples/stats/test.mjs')).to.match(/pass 3\r?\n.*fail 0/);
  });

  // Wine has no compiler, so the harness is built here and only run there.
  it("runs C in the verifier's harness, which outlives an original's traps", () => {
    succeed(CC, ['-O2', 'native/verify/math-call/harness.c', '-o', 'harness.exe'], { cwd });
    const checked = [
      '-fsanitize=signed-integer-overflow',
      ...LEGACY_FLAGS,
      '-c',
      ...LEGACY_SOURCES,
    ];
    succeed(CC, [...checked, 'native/verify/checks.c'], { cwd });
    succeed(CC, ['-shared', 'table.o', 'ops.o', 'checks.o', '-o', 'table.dll'], { cwd });
    writeFileSync(
      join(cwd, 'ask.cjs'),
      `
      const { Host } = require('./dist/verify/implementations/hosts/host.js');
      const { Budget } = require('./dist/verify/implementations/budget.js');
      const { blockOf } = require('./dist/verify/cases/batches.js');
      const { MathCallCatalogue } = require('./dist/verify/math-call/catalogue.js');
      const { planFor } = require('./dist/addon/plan.js');
      require('./dist/toolchain/workspace.js').withWorkspace(async (workspace) => {
        const plan = workspace.write('plan', planFor(require('path').resolve('table.dll'), Buffer.alloc(0), 'math_call'));
        const host = await new Host({ workspace, timeoutMs: 10000, budget: new Budget(10000) }, { file: 'harness.exe', args: [plan, 'co', '-'] }).start();
        const cases = [[0, 10, 26], [2, 65536, 65536], [4, 7, 0], [4, -(2 ** 31), -1], [4, 7, 3]].map(([func, ...args]) => ({ func, args }));
        const outcomes = await host.run(blockOf(new MathCallCatalogue(), cases));
        console.log(cases.map((_, row) => outcomes.at(row).kind ?? outcomes.at(row)).join());
      });`,
    );
    expect(wine(node, 'ask.cjs')).to.match(
      /^36,sanitizer report,refusal,(crash|sanitizer report),1\n$/,
    );
  });

  for (const suite of ['addon', 'table', 'cli', 'verify']) {
    it(`passes test/${suite}`, () => {
      const mocha = [
        'node_modules/mocha/bin/mocha.js',
        '--no-package',
        '--timeout=300000',
        '--reporter=dot',
        '--retries=2',
      ];
      const [, passing] = /(\d+) passing/.exec(wine(node, ...mocha, `test/${suite}/*.test.mjs`));
      console.log(`      ${passing} passed there`);
      expect(Number(passing)).to.be.above(25);
    });
  }
});
