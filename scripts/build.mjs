// Brings a checkout up to date: dependencies, addon, TypeScript. Each step runs only if what it
// reads has changed, and everything it prints goes to standard error.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { copyFileSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { compileAddon } from './compile.mjs';
import { withLock } from './lock.mjs';
import { npm, quietly, root } from './run.mjs';

/** @typedef {{ version?: string, optional?: boolean }} Package */

/** @type {(path: string) => string} */
const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : '');

/** @type {(lockFile: string) => Record<string, Package>} */
function packagesIn(lockFile) {
  /** @type {unknown} */
  const lock = JSON.parse(read(lockFile) || '{}');
  return /** @type {{ packages?: Record<string, Package> }} */ (lock).packages ?? {};
}

/** @returns {void} */
function installDependencies() {
  const installed = packagesIn('node_modules/.package-lock.json');
  const upToDate = Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
  if (upToDate) return;
  console.error('mathtable: installing dependencies');
  npm(root, 'ci', '--include=dev');
}

/** @type {(path: string) => string[]} */
function filesIn(path) {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path)).flatMap((name) => filesIn(join(path, name)));
}

/**
 * Goes by content, since times are unreliable after a checkout or a copy.
 * @type {(what: string, inputs: string[], output: string, make: () => void) => void}
 */
function step(what, inputs, output, make) {
  const hash = createHash('sha256').update(process.platform + process.arch);
  for (const file of inputs.flatMap(filesIn).sort()) hash.update(`${file}\0${read(file)}\0`);
  /** @type {() => string} */
  const state = () => hash.copy().update(read(output)).digest('hex');
  const stamp = join('.cache', `${what}.stamp`);
  if (read(stamp) === state()) return;
  console.error(`mathtable: building the ${what}`);
  make();
  writeFileSync(join(root, stamp), state());
}

/**
 * Ports need TypeScript's own compiler: others lack merged namespaces or standard decorators. Its
 * package would add 24 MB and a `tsc` to every app, so only the one file goes along, compressed.
 * @returns {void}
 */
function packTypeScript() {
  const [from, to] = [join(root, 'node_modules/typescript'), join(root, 'dist/typescript')];
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9 }; // 10 takes eight times as long
  const packed = brotliCompressSync(readFileSync(join(from, 'lib/typescript.js')), { params });
  mkdirSync(to);
  writeFileSync(join(to, 'typescript.js.br'), packed);
  for (const name of ['LICENSE.txt', 'ThirdPartyNoticeText.txt'])
    copyFileSync(join(from, name), join(to, name));
}

await withLock(root, () => {
  mkdirSync(join(root, '.cache'), { recursive: true });
  installDependencies();
  const manifests = ['package.json', 'package-lock.json'];
  const binary = 'build/Release/mathtable.node';
  step('addon', ['native', 'binding.gyp', ...manifests], binary, compileAddon);
  step('library', ['src', 'tsconfig.json', ...manifests], 'dist/index.js', () => {
    rmSync(join(root, 'dist'), { recursive: true, force: true });
    quietly('tsc failed; its messages are above.', [
      process.execPath,
      'node_modules/typescript/bin/tsc',
    ]);
    packTypeScript();
    chmodSync(join(root, 'dist/cli/main.js'), 0o755);
  });
});
