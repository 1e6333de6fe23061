import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { mathBatch } from 'mathtable';
import { arg, argcOf, crossed, MAX, MIN, MODES } from '../support/api.mjs';
import { root, scratch, skipWithout, succeed } from '../support/run.mjs';
import { tablePath } from '../support/tables.mjs';
import { examplePath } from '../support/verify.mjs';
import { appWithPackage, CHECKS, expectToRun, installed, linuxX64Only, NAMES } from './support.mjs';
import { newApp, nodeOf, npm, pathWith, SLOW, tarball, tool } from './support.mjs';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

describe('package managers', function () {
  this.timeout(SLOW);
  before(linuxX64Only);

  it('npm 12, which blocks install scripts', () => {
    const [app, node] = [newApp(), nodeOf('24')];
    succeed(node, [join(tool('npm', '12'), 'bin/npm-cli.js'), 'install', tarball()], {
      cwd: app,
      env: pathWith(node),
    });
    expect(expectToRun(app)).to.contain('prebuilds');
  });

  it('a local git URL, at the last commit', () => {
    const app = newApp();
    npm(app, ['install', `git+${pathToFileURL(root)}`]);
    expectToRun(app);
  });
});

describe('runtimes, with the same binary', function () {
  this.timeout(SLOW);
  before(linuxX64Only);

  const RUNTIMES = {
    'node 20': () => [nodeOf('20')],
    'node 22': () => [nodeOf('22')],
    'node 24': () => [nodeOf('24')],
    'node 26': () => [nodeOf('26')],
    'bun 1': () => [join(tool('@oven/bun-linux-x64', '1'), 'bin/bun')],
    'deno 2': () => [join(tool('@deno/linux-x64-glibc', '2'), 'deno'), 'run', '-A'],
  };
  // Each copy of the library must get a frame of its own, and other kinds of array must be refused.
  const HARDER = `
    const first = require('mathtable');
    const { addon } = require('./node_modules/mathtable/dist/addon/loader.js').loadAddon();
    const frame = addon.takeFrame();
    frame.set([2, 7, 6], addon.layout.argc);
    addon.call();
    const refuses = (array) => { try { addon.batch(array); } catch (error) { return error.name; } };
    const half = new (globalThis.Float16Array ?? Int16Array)(4);
    first.mathBatchAsync(0, { argc: 2, arg2: [[1], 2] }).then(([sum]) =>
      console.log([first.add(2, 3), frame[addon.layout.result], refuses(half), sum].join()));`;

  for (const [name, command] of Object.entries(RUNTIMES)) {
    it(name, () => {
      const app = appWithPackage({ 'harder.cjs': HARDER });
      const [runtime, ...flags] = command();
      const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
      expect(expectToRun(app, command(), env))
        .to.contain(`runtime:  ${name}.`)
        .and.contain('prebuilds');
      const start = (...args) => succeed(runtime, [...flags, ...args], { cwd: app, env });
      expect(start('harder.cjs')).to.equal('5,13,TypeError,3\n');
      const cli = installed(app, 'dist/cli/main.js');
      expect(start(cli, 'run', examplePath('calls.csv'))).to.contain('SLOPE,0,0,2,-7,-3');
      for (const port of ['port.mjs', 'port.ts'])
        expect(start(cli, 'verify', examplePath(port))).to.contain('PASS');
      const loading = `console.log(String(require('mathtable').loadTable(${JSON.stringify(tablePath('legacy'))}).slope(0, 0, 2, 1)))`;
      writeFileSync(join(app, 'table.cjs'), loading);
      expect(start('table.cjs')).to.equal('1\n');
    });
  }
});

describe('test runners', function () {
  this.timeout(SLOW);
  before(linuxX64Only);
  const body = `test('mathtable', async () => {
    ${CHECKS}
    expect(reference.add(1, 2)).toBe(3);
    expect((await verify(undefined, { cases: 0, overflow: 'wrap' })).ok).toBe(true);
    expect((await verify('results.csv')).ok).toBe(true);
  }, 300000);`;
  const results = Buffer.from('func,a,b,result,note\n"ADD",1,2,3,\xe9\n', 'latin1');

  it('Jest', () => {
    const test = `const ${NAMES} = require('mathtable'); const reference = require('mathtable/reference');
      const { verify } = require('mathtable/verify'); ${body}`;
    const cwd = appWithPackage({ 'a.test.js': test, 'b.test.js': test, 'results.csv': results });
    succeed(
      process.execPath,
      [join(tool('jest', '30'), 'bin/jest.js'), '--runInBand', '--no-cache'],
      { cwd },
    );
  });

  it('Vitest', () => {
    const test = `import ${NAMES} from 'mathtable'; import * as reference from 'mathtable/reference';
      import { verify } from 'mathtable/verify'; ${body}`;
    const cwd = appWithPackage({ 'a.test.mjs': test, 'results.csv': results });
    succeed(nodeOf('24'), [join(tool('vitest', '5'), 'vitest.mjs'), 'run', '--globals'], { cwd });
  });
});

describe('quick: Next.js', function () {
  this.timeout(SLOW);
  before(linuxX64Only);

  it('ships the binary in a standalone build, whose route then answers', async () => {
    const app = newApp({
      'next.config.js':
        "module.exports = { output: 'standalone', serverExternalPackages: ['mathtable'] };",
      'app/sum/route.js': `import { add } from 'mathtable';
        export const dynamic = 'force-dynamic';
        export const GET = () => Response.json(add(2147483647, 1));`,
    });
    npm(app, ['install', 'next@16', 'react@19', 'react-dom@19', tarball()]);
    succeed('node_modules/.bin/next', ['build'], {
      cwd: app,
      env: { NEXT_TELEMETRY_DISABLED: '1' },
    });

    // Away from the app, whose own node_modules would hide a file that was left out.
    const cwd = scratch();
    cpSync(join(app, '.next/standalone'), cwd, { recursive: true, verbatimSymlinks: true });
    const PORT = await freePort();
    const env = { ...process.env, PORT, HOSTNAME: '127.0.0.1' };
    const server = spawn(process.execPath, ['server.js'], { cwd, env });
    try {
      for await (const line of createInterface(server.stdout)) if (/Ready/.test(line)) break;
      const response = await fetch(`http://127.0.0.1:${PORT}/sum`);
      expect([response.status, await response.text()]).to.eql([200, String(MIN)]);
    } finally {
      server.kill('SIGKILL');
    }
  });
});

describe('a browser', function () {
  this.timeout(SLOW);

  it("gets the addon's results from mathtable/reference", function () {
    skipWithout(this, 'chromium');
    const values = [0, 1, -1, 7, -65536, 46341, MAX, MIN];
    const batches = [0, 1, 2, 3].flatMap((func) => {
      const rows = [...crossed(values, argcOf(func))];
      const columns = arg(...rows[0].map((_, k) => rows.map((row) => row[k])));
      return MODES.map((overflow) => [func, columns, overflow, rows.length]);
    });
    const compute = (batch, all) =>
      all
        .map(([func, columns, overflow, rows]) => {
          const status = new Int8Array(rows);
          return [batch(func, columns, { overflow, status }), status].join();
        })
        .join();

    const app = appWithPackage({
      'page.mjs': `import { mathBatch } from 'mathtable/reference';
        document.body.textContent = (${compute})(mathBatch, ${JSON.stringify(batches)});`,
      'index.html': '<body><script src="page.js"></script>',
    });
    buildSync({ absWorkingDir: app, entryPoints: ['page.mjs'], bundle: true, outfile: 'page.js' });
    const flags = [
      ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update'],
      ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
      `--user-data-dir=${scratch()}`,
    ];
    const page = succeed('chromium', [
      ...flags,
      '--dump-dom',
      pathToFileURL(join(app, 'index.html')).href,
    ]);
    expect(page.includes(`<body>${compute(mathBatch, batches)}</body>`)).to.equal(true);
  });
});
