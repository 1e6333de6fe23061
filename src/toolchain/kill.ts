// Ends a process together with whatever it has started.
import { spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type { Addon } from '../addon/loader';
import { attempt } from '../core/attempt';

export const IS_WINDOWS = process.platform === 'win32';

/** Undefined where the addon does not load, since a port can be checked without it. */
const loadAddon = (): Addon | undefined =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import could not be caught
  attempt(() => (require('../addon/instance') as { addon: Addon }).addon);

/** Puts a process into a Windows job object. It is loaded early, so that each joins its job at once. */
const confine = IS_WINDOWS ? loadAddon()?.confine : undefined;

function taskKiller(child: ChildProcess, pid: number): () => void {
  return () => {
    if (child.exitCode !== null || child.signalCode !== null) return; // its id may be another's by now
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    const flags = ['/pid', String(pid), '/t', '/f'];
    spawnSync(taskkill, flags, { stdio: 'ignore', timeout: 10_000, windowsHide: true });
    child.kill();
  };
}

/** Takes a child that has only just been started, and on POSIX in a group of its own. */
export function killerOf(child: ChildProcess): () => void {
  const { pid } = child;
  if (pid === undefined) return () => undefined;
  if (IS_WINDOWS) return confine?.(pid) ?? taskKiller(child, pid);
  return () => attempt(() => process.kill(-pid, 'SIGKILL')); // it may have ended already
}
