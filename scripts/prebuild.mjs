// Builds this platform's binary into prebuilds/, for `npm pack`. Arguments go on to prebuildify.
import './build.mjs';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildEnvironment, fail, root } from './compile.mjs';

const require = createRequire(import.meta.url);
/** @type {unknown} */
const binaryModule = require('../dist/addon/binary.js');
const libc = /** @type {{ libc: () => string | undefined }} */ (binaryModule).libc();

// prebuildify takes over build/, so it works in a copy, from which node_modules is still found.
const copy = mkdtempSync(join(root, '.cache', 'prebuild-'));
for (const name of ['native', 'binding.gyp', 'package.json']) {
  cpSync(join(root, name), join(copy, name), { recursive: true });
}

const env = buildEnvironment();
const args = [
  require.resolve('prebuildify/bin.js'),
  ...['--napi', '--strip', '--target', process.versions.node, '--cwd', copy, '--out', root],
  ...(libc ? ['--tag-libc', '--libc', libc] : []),
  ...process.argv.slice(2),
];
const { status } = spawnSync(process.execPath, args, {
  env: { ...env, JOBS: 'max', CFLAGS: `${env.CFLAGS ?? ''} -DMATHTABLE_PREBUILD` },
  stdio: ['ignore', 2, 2],
});
rmSync(copy, { recursive: true, force: true });
if (status !== 0) fail('prebuildify failed; its messages are above.');
