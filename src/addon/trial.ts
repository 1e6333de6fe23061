// No look at a library's bytes rules out every crash, so a child process opens it first.
import { basename, toNamespacedPath } from 'node:path';

const TRIAL_MS = 30_000;
const TRIAL = `
  const addon = { exports: {} }, { readFileSync, writeSync } = require('fs');
  process.dlopen(addon, process.env.MATHTABLE_TRIAL);
  const plan = readFileSync(0, 'utf8');
  writeSync(1, '<opening>');
  addon.exports.openTable(plan);
  writeSync(1, '<opened>');
  process.exit(0);`;

/* eslint-disable @typescript-eslint/no-require-imports -- these would slow every import */

function isSingleExecutable(): boolean {
  const { Bun } = globalThis as { Bun?: { main: string } };
  if (Bun) return /\$bunfs|~BUN/.test(Bun.main);
  try {
    return 'pkg' in process || (require('node:sea') as { isSea: () => boolean }).isSea();
  } catch {
    return false; // this Node is too old to say
  }
}

/** Whether starting `process.execPath` may start the user's app, whatever script it is given. */
export function isPackagedApp(): boolean {
  // Electron has no `type` only where it is acting as Node already, which shows that it will again.
  return (process.versions.electron !== undefined && 'type' in process) || isSingleExecutable();
}

function canTry(): boolean {
  const isRuntime = /^(node(js)?|bun)[-\d.]*(exe)?$/i.test(basename(process.execPath));
  return (
    (isRuntime || process.versions.electron !== undefined) &&
    !isPackagedApp() &&
    !(process as { permission?: unknown }).permission &&
    process.env.MATHTABLE_TRIAL === undefined
  );
}

/** @throws if loading ends the child. Where none can start, the look at the bytes must do. */
export function tryInChild(path: string, plan: string, addonPath: string): void {
  if (!canTry()) return;
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const MATHTABLE_TRIAL = toNamespacedPath(addonPath);
  const { output, signal, status, error } = spawnSync(process.execPath, ['-e', TRIAL], {
    env: { ...process.env, MATHTABLE_TRIAL, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
    input: plan,
    encoding: 'utf8',
    timeout: TRIAL_MS,
    killSignal: 'SIGKILL',
    windowsHide: true,
  });
  const [, stdout, stderr] = (output as typeof output | null) ?? [];
  if (!stdout?.includes('<opening>') || (stdout.includes('<opened>') && status === 0)) return;
  const ending = error ? 'it hung' : (signal ?? `exit code ${status ?? '?'}`);
  const said = stderr
    ?.trim()
    .split('\n')[0]
    ?.replace(/^==\d+==/, '');
  throw new Error(
    `${path} ended a trial process as it loaded (${ending})${said ? `: ${said}` : ''}`,
  );
}
