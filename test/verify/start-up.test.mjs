// What a run does before its first call: it builds and starts no more than it needs, and says that it is at work.
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { CLI, cli, run, scratch, skipWithout } from '../support/run.mjs';

const FILES = { 'f.c': 'int twice(int x) { return 2 * x; }' };
const port = (factor) => `export const twice = (x: number): number => x * ${factor};`;
const replay = (name) => ['verify', name, '--against', 'f.c', '--case', 'twice 4'];

describe('the start of a run', () => {
  beforeEach(function () {
    skipWithout(this, 'cc');
  });

  it('sees each edit of a port and of its C, whatever is in the cache', () => {
    const cwd = scratch({ ...FILES, 'p.ts': port(2) });
    const cache = join(cwd, 'mathtable');
    const status = () => cli(replay('p.ts'), { cwd, env: { XDG_CACHE_HOME: cwd } }).status;
    const entries = () => readdirSync(cache).map((name) => statSync(join(cache, name)).mtimeMs);
    expect(status()).to.equal(0);
    const first = entries();
    writeFileSync(join(cwd, 'p.ts'), port(3));
    expect(status()).to.equal(1);
    writeFileSync(join(cwd, 'f.c'), FILES['f.c'].replace('2', '3'));
    expect([status(), entries()]).to.eql([0, first]);
    for (const name of readdirSync(cache))
      writeFileSync(join(cache, name), readFileSync(join(cache, name)).fill(7, 200, 300));
    expect(status()).to.equal(0);
  });

  it('loads a port once to list its functions, and once for a replay', () => {
    const source = `import { appendFileSync } from 'node:fs'; appendFileSync('log', '.');
      export const twice = (x) => 2 * x;`;
    const cwd = scratch({ ...FILES, 'p.mjs': source });
    expect(cli(replay('p.mjs'), { cwd }).status).to.equal(0);
    expect(readFileSync(join(cwd, 'log'), 'utf8')).to.equal('..');
  });

  it("shows a compiler's error against the user's file alone", () => {
    for (const source of ['int twice(int x) { return y; }', '#include "absent.h"']) {
      const cwd = scratch({ 'f.c': source, 'p.ts': port(2) });
      for (const args of [replay('p.ts'), ['build', 'f.c', '-o', 'f.so']])
        expect(cli(args, { cwd }).stderr)
          .to.match(/f\.c did not compile:\n.*f\.c:/)
          .and.not.match(/unit\.c|search starts/);
    }
  });

  it("lets `build` show each of the compiler's remarks once", () => {
    const cwd = scratch({ 'f.c': `#pragma message("hello")\n${FILES['f.c']}` });
    const { stderr } = cli(['build', 'f.c', '-o', 'f.so'], { cwd, env: { CC: 'gcc' } });
    expect(stderr.match(/note: .*hello/g)).to.have.length(1);
  });

  it('shows progress on a terminal while it builds', function () {
    skipWithout(this, 'script');
    const slow = '#!/bin/sh\ncase " $* " in *" -S "*) sleep 1.5;; esac\nexec cc "$@"\n';
    const cwd = scratch({ ...FILES, 'p.ts': port(2), slow });
    chmodSync(join(cwd, 'slow'), 0o755);
    const command = `"$NODE" "$CLI" verify p.ts --against f.c --case "twice 4"`;
    const env = { CC: './slow', TERM: 'xterm', NODE: process.execPath, CLI };
    const { stdout } = run('script', ['-qec', command, '/dev/null'], { cwd, env });
    expect(stdout).to.match(/building and loading, \d+ s[^]*PASS: [^\n]*\n$/);
  });
});
