// The cache of mathtable's own objects saves time, and never changes a result.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { root, scratch, skipWithout, succeed } from '../support/run.mjs';

const { contentHash } = require('./dist/toolchain/cache.js');
const { Compiler } = require('./dist/toolchain/compiler.js');
const { withWorkspace } = require('./dist/toolchain/workspace.js');

describe('the cache', () => {
  const { env } = process;
  let folder, fresh;

  /** The compiler is `cc`, in a script that logs each compilation. */
  function writeCompiler(flags = '') {
    const log = `case " $* " in *" -c "*) echo >> "${folder}/log";; esac`;
    writeFileSync(process.env.CC, `#!/bin/sh\n${log}\nexec cc ${flags} "$@"\n`);
    chmodSync(process.env.CC, 0o755);
  }
  const compilations = () => readFileSync(join(folder, 'log')).length;
  const entries = () =>
    readdirSync(join(folder, 'mathtable')).map((name) => join(folder, 'mathtable', name));
  const compile = (name = 'theirs', source = 'toolchain/forward.c') =>
    withWorkspace(async (workspace) => {
      const compiler = new Compiler(workspace, { include: [], define: [] }, []);
      return readFileSync(await compiler.compileOwn(source, [`-DMANGLED=${name}`]));
    });

  beforeEach(async function () {
    skipWithout(this, 'cc');
    folder = scratch();
    process.env = { ...env, XDG_CACHE_HOME: folder, CC: join(folder, 'cc') };
    writeCompiler();
    fresh = await compile();
  });
  afterEach(() => (process.env = env));

  it('gives the next run the same object, with no compilation', async () => {
    expect([await compile(), compilations()]).to.eql([fresh, 1]);
  });

  it('is not used for other flags, another compiler or other variables', async () => {
    expect((await compile('another')).includes('another')).to.equal(true);
    writeCompiler('-O2');
    expect(await compile()).not.to.eql(fresh);
    process.env.CPATH = folder;
    await compile();
    expect(compilations()).to.equal(4);
  });

  it('is not used for a source that a run wrote', async () => {
    for (const name of ['first', 'second']) {
      writeFileSync(join(folder, 'own.c'), `int ${name};`);
      expect((await compile('x', join(folder, 'own.c'))).includes(name)).to.equal(true);
    }
  });

  it('goes by the content of every header', () => {
    cpSync(join(root, 'native'), join(folder, 'native'), { recursive: true });
    const before = contentHash(join(folder, 'native'));
    expect(before).to.equal(contentHash(join(root, 'native')));
    writeFileSync(join(folder, 'native/toolchain/rows.h'), ' ', { flag: 'a' });
    expect(contentHash(join(folder, 'native'))).not.to.equal(before);
  });

  const DAMAGE = {
    'is empty': (path) => writeFileSync(path, ''),
    'is cut short': (path) => writeFileSync(path, readFileSync(path).subarray(0, -1)),
    'has one wrong byte': (path) => writeFileSync(path, readFileSync(path).fill(7, 99, 100)),
    'is a pipe': (path) => (rmSync(path), succeed('mkfifo', [path])),
  };
  for (const [what, damage] of Object.entries(DAMAGE)) {
    it(`replaces an entry that ${what}`, async () => {
      damage(entries()[0]);
      expect([await compile(), await compile(), compilations()]).to.eql([fresh, fresh, 2]);
    });
  }

  it('is not needed, where its folder cannot be made', async () => {
    process.env.XDG_CACHE_HOME = join(folder, 'log');
    expect([await compile(), await compile(), compilations()]).to.eql([fresh, fresh, 3]);
  });

  it('may be filled by several runs at once', async () => {
    rmSync(entries()[0]);
    expect(await Promise.all([compile(), compile(), compile()])).to.eql([fresh, fresh, fresh]);
    expect(entries()).to.have.length(1);
  });

  it('drops old entries, and no other file', async () => {
    const [old, other] = [entries()[0], join(folder, 'mathtable', 'notes.txt')];
    writeFileSync(other, '');
    for (const path of [old, other]) utimesSync(path, 0, 0);
    await compile('another');
    expect(entries()).to.include(other).and.not.include(old);
  });
});
