import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';

export const root = join(dirname(fileURLToPath(import.meta.url)), '..', '..');
export const CLI = join(root, 'dist', 'cli', 'main.js');
export const isPosix = process.platform !== 'win32';

/** What npm sets for this project's scripts must not reach the processes under test. */
export const plainEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|INIT_CWD)/.test(name),
  ),
);

// `verify` starts Node many times, and extra certificates would double the time of each start.
delete process.env.NODE_EXTRA_CA_CERTS;

export function run(file, args = [], { env, ...options } = {}) {
  const settings = { encoding: 'utf8', maxBuffer: 1 << 28, timeout: 600_000, ...options };
  return spawnSync(file, args, { ...settings, env: { ...plainEnv, ...env } });
}

/** Returns the standard output of a program that must succeed. */
export function succeed(file, args, options) {
  const { status, signal, error, stdout, stderr } = run(file, args, options);
  const story = `${file} ${args?.join(' ')}\n${error ?? signal ?? ''}\n${stdout}\n${stderr}`;
  expect(status, story.slice(-6000)).to.equal(0);
  return stdout;
}

/** Only npm needs extra certificates. */
export const cli = (args, { env, ...options } = {}) =>
  run(process.execPath, [CLI, ...args], {
    ...options,
    env: { NODE_EXTRA_CA_CERTS: undefined, ...env },
  });

export function skipWithout(test, ...tools) {
  if (tools.some((tool) => !isPosix || run(tool, ['--version']).error)) test.skip();
}

/** The environment that makes this the temporary folder, on any system. */
export const temporaryIn = (folder) => ({ TMPDIR: folder, TEMP: folder, TMP: folder });

let scratchRoot;

/** A new folder that holds the given files, and is removed at exit. Its path has a space in it. */
export function scratch(files = {}) {
  if (!scratchRoot) {
    scratchRoot = realpathSync(mkdtempSync(join(tmpdir(), 'mathtable-test-')));
    process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(scratchRoot, 'a b-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The built package, without any binary. */
export function copyOfPackage() {
  const folder = scratch();
  for (const name of ['package.json', 'binding.gyp', 'dist', 'native', 'scripts']) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  const [from, to] = [root, folder].map((each) => join(each, 'node_modules'));
  for (const name of ['node-addon-api', 'commander', 'fastest-levenshtein']) {
    cpSync(join(from, name), join(to, name), { recursive: true });
  }
  if (isPosix) symlinkSync(join(from, 'node-gyp'), join(to, 'node-gyp'));
  return folder;
}
