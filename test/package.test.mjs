import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import * as native from 'mathtable';
import * as reference from 'mathtable/reference';
import { require } from './support/api.mjs';
import { root, succeed } from './support/run.mjs';

describe('the package', () => {
  const shared = ['MAX_FUNC_ID', 'MathError', 'MathFunc', 'MathStatus', 'mathBatch', 'mathCall'];
  const singles = ['tryMathCall', 'add', 'sub', 'mult', 'slope'];

  it('exports these names and no others', () => {
    expect(require('mathtable')).to.have.all.keys(
      ...shared,
      ...singles,
      'mathBatchAsync',
      'nativeInfo',
      'loadTable',
      'loadFunctions',
    );
    expect(require('mathtable/reference')).to.have.all.keys(...shared, ...singles);
    expect(require('mathtable/verify')).to.have.all.keys('verify');
  });

  it('has one MathError, however it is loaded', () => {
    expect(require('mathtable').MathError)
      .to.equal(native.MathError)
      .and.equal(reference.MathError);
  });

  it('loads only the library and its loader', () => {
    const script = "require('mathtable'); console.log(Object.keys(require.cache).join('\\n'))";
    const loaded = succeed(process.execPath, ['-e', script], { cwd: root }).trim().split('\n');
    const others = loaded
      .map((path) => relative(root, path).replaceAll('\\', '/'))
      .filter((path) => !/^dist\/(index|(core|addon)\/[\w-]+)\.js$|^package.json$/.test(path));
    expect(loaded).to.not.be.empty;
    expect(others).to.eql([]);
  });

  // The linter's rule against cycles passes over `import type`.
  it('has no source files that import each other, even for a type', () => {
    const files = readdirSync(join(root, 'src'), { recursive: true }).filter((name) =>
      name.endsWith('.ts'),
    );
    const importsOf = (file) =>
      Array.from(
        readFileSync(join(root, 'src', file), 'utf8').matchAll(/ from '(\.[^']*)';/g),
        ([, path]) => join(dirname(file), `${path}.ts`),
      );
    const left = new Map(files.map((file) => [file, importsOf(file)]));
    // A file that imports none of the others is in no cycle, and once it is gone, more are like it.
    for (let size = 0; size !== left.size;) {
      size = left.size;
      for (const [file, imports] of left)
        if (!imports.some((each) => left.has(each))) left.delete(file);
    }
    expect([files.length > 100, [...left.keys()]]).to.eql([true, []]);
  });

  it('has a reference that bundles for a browser', () => {
    const options = { bundle: true, write: false, platform: 'browser', globalName: 'reference' };
    const { outputFiles } = buildSync({
      entryPoints: [require.resolve('mathtable/reference')],
      ...options,
    });
    expect(runInNewContext(`${outputFiles[0].text}; reference.slope(0, 0, 2, -7)`)).to.equal(-3);
  });

  it('announces a wait for another build, and is not held up by one that was killed', async () => {
    const lock = pathToFileURL(join(root, 'scripts', 'lock.mjs'));
    const script = `import { withLock } from '${lock}'; import { readSync, writeSync } from 'node:fs';
      await withLock('${process.pid}', () => (writeSync(1, 'locked'), readSync(0, Buffer.alloc(1))));`;
    const start = () => spawn(process.execPath, ['--input-type=module', '-e', script]);
    const first = start();
    await once(first.stdout, 'data');
    const second = start();
    expect(String(await once(second.stderr, 'data'))).to.contain('waiting for another build');
    first.kill('SIGKILL');
    expect(String(await once(second.stdout, 'data'))).to.equal('locked');
    second.kill();
  });

  it('has types that accept right calls and refuse wrong ones', () => {
    const flags = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext'];
    const file = join('test', 'types', 'api.mts');
    const tsc = require.resolve('typescript/bin/tsc');
    expect(succeed(process.execPath, [tsc, ...flags, file], { cwd: root })).to.equal('');
  });
});
