// `npm run pack:all`: one tarball with a binary for every platform, in the project's root.
import './build.mjs';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crossCompile } from './cross-compile.mjs';
import { npm, root } from './run.mjs';

const CPUS = { x64: 'x86_64', arm64: 'aarch64' };
/** Node's name for each system, zig's, and the binary's. */
const SYSTEMS = /** @type {const} */ ([
  ['linux', 'linux-gnu.2.17', 'mathtable.glibc.node'],
  ['linux', 'linux-musl', 'mathtable.musl.node'],
  ['win32', 'windows-gnu', 'mathtable.node'],
  ['darwin', 'macos.11.0', 'mathtable.node'],
]);

// In a copy, so that a later `npm pack` finds no binary of older sources in prebuilds/.
const scratch = mkdtempSync(join(tmpdir(), 'mathtable-pack-'));
process.on('exit', () => {
  rmSync(scratch, { recursive: true, force: true });
});
const copy = join(scratch, 'package');
/** @type {unknown} */
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
for (const name of [
  'package.json',
  'README.md',
  'LICENSE',
  .../** @type {{ files: string[] }} */ (manifest).files,
]) {
  if (name !== 'prebuilds' && existsSync(join(root, name)))
    cpSync(join(root, name), join(copy, name), { recursive: true });
}
// npm 10 runs `prepare` even when told to run no scripts, so the copy gets one that does nothing.
cpSync(join(root, 'scripts/run.mjs'), join(copy, 'scripts/build.mjs'));

for (const [platform, system, name] of SYSTEMS) {
  for (const [arch, cpu] of Object.entries(CPUS)) {
    const binary = `prebuilds/${platform}-${arch}/${name}`;
    console.error(`mathtable: building ${binary}`);
    crossCompile(`${cpu}-${system}`, join(scratch, `${cpu}-${system}`), join(copy, binary));
  }
}
console.log(npm(copy, 'pack', '--pack-destination', process.argv[2] ?? root).trim());
