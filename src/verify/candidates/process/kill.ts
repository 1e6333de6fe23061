// Ends a process together with whatever it has started.
import { spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';

export const IS_WINDOWS = process.platform === 'win32';

function windowsKiller(child: ChildProcess, pid: number): () => void {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the addon may not load
    const { addon } =
      require('../../../addon/instance') as typeof import('../../../addon/instance');
    const endJob = addon.confine?.(pid);
    if (endJob) return endJob;
  } catch {
    // A port can be checked without it.
  }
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
  if (IS_WINDOWS) return windowsKiller(child, pid);
  return () => {
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
}
