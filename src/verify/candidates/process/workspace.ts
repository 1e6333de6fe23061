// Owns the temporary files and the processes of one run, and leaves none behind.
import { spawn } from 'node:child_process';
import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const IS_WINDOWS = process.platform === 'win32';

/** Ends the process and whatever it has started. */
export function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore' });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

export class Workspace {
  private folder: string | undefined;
  private readonly children = new Set<ChildProcess>();
  private interruptedBy: string | undefined;

  /** A path in the temporary folder, which is made on first use. */
  path(name: string): string {
    this.throwIfInterrupted();
    if (this.folder === undefined) {
      process.on('exit', this.close);
      for (const signal of SIGNALS) process.prependListener(signal, this.onSignal);
      this.folder = mkdtempSync(join(tmpdir(), 'mathtable-'));
    }
    return join(this.folder, name);
  }

  /** Starts a process in a group of its own, so that its children can be ended with it. */
  spawn(file: string, args: readonly string[], options: SpawnOptions): ChildProcess {
    this.path('.');
    const child = spawn(file, args, { ...options, detached: !IS_WINDOWS, windowsHide: true });
    this.children.add(child);
    child.on('exit', () => {
      this.children.delete(child);
      if (!IS_WINDOWS) killTree(child);
    });
    return child;
  }

  throwIfInterrupted(): void {
    if (this.interruptedBy) throw new Error(`verify was interrupted by ${this.interruptedBy}`);
  }

  readonly close = (): void => {
    for (const child of this.children) killTree(child);
    this.children.clear();
    if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    process.off('exit', this.close);
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  };

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.interruptedBy = signal;
    this.close();
    // Listening has stopped the signal from ending the process, so send it again.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
}
