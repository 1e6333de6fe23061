// The install hook: compiles the addon only if asked to, or if no binary that came with it loads.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compileAddon, root } from './compile.mjs';

/** @returns {boolean} */
function addonLoads() {
  const script = "require('./dist/addon/loader.js').loadAddon()";
  return spawnSync(process.execPath, ['-e', script], { cwd: root, stdio: 'ignore' }).status === 0;
}

const isCheckout = existsSync(join(root, 'src')); // there, the `prepare` hook builds everything
const fromSource = ['true', 'mathtable'].includes(process.env.npm_config_build_from_source ?? '');

if (process.argv.includes('--from-source') || (!isCheckout && (fromSource || !addonLoads()))) {
  compileAddon();
}
