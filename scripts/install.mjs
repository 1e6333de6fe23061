// The install hook: compiles the addon only if asked to, or if no binary that came with it works.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compileAddon } from './compile.mjs';
import { fail, root } from './run.mjs';

/**
 * In a process of its own, since a binary that has never run on this platform may crash.
 * @returns {string | undefined} what is wrong with the addon, if anything is
 */
function addonFault() {
  const { status, signal, error, stderr } = spawnSync(process.execPath, ['scripts/self-test.cjs'], {
    cwd: root,
    env: { ...process.env, MATHTABLE_KERNEL: '' },
    encoding: 'utf8',
    timeout: 120_000,
  });
  return status === 0 ? undefined : (error?.message ?? signal ?? stderr.trim());
}

const isCheckout = existsSync(join(root, 'src')); // there, the `prepare` hook builds everything
const fromSource = ['true', 'mathtable'].includes(process.env.npm_config_build_from_source ?? '');

if (process.argv.includes('--from-source') || (!isCheckout && fromSource)) {
  compileAddon();
} else if (!isCheckout) {
  const fault = addonFault();
  if (fault !== undefined) {
    console.error(`mathtable: compiling the addon, since no prebuilt one works here:\n${fault}`);
    compileAddon();
    const remaining = addonFault();
    if (remaining !== undefined) fail(`the compiled addon does not work either:\n${remaining}`);
  }
}
