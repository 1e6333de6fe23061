// Owns the temporary files and the processes of one run, and leaves none behind.
import { spawn } from 'node:child_process';
import type { ChildProcess, SpawnOptions, StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isPackagedApp } from '../addon/trial';
import { attempt } from '../core/attempt';
import { systemReason } from '../core/system-reason';
import { IS_WINDOWS, killerOf } from './kill';

export const LONGEST_TIMER_MS = 0x7fffffff;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** The environment in which `process.execPath` runs a script, even if it is Electron. */
export function nodeEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
}

export function cannotWrite(cause: unknown): Error {
  const advice = 'Set TMPDIR to a folder that can be written to, and has room.';
  return new Error(`cannot use ${tmpdir()}: ${systemReason(cause)}. ${advice}`, { cause });
}

export class Workspace {
  /** The results of `Compiler.once`. The compilers of the port and of the original share them. */
  readonly finished = new Map<string, Promise<unknown>>();
  private folder: string | undefined;
  private files = 0;
  private janitor: ChildProcess | undefined;
  private readonly killers = new Map<ChildProcess, () => void>();
  private readonly openFiles = new Map<number, string>();
  private endedBy: string | undefined;

  /** The temporary folder, which is made on first use. */
  root(): string {
    this.throwIfEnded();
    if (this.folder !== undefined) return this.folder;
    try {
      this.folder = mkdtempSync(resolve(tmpdir(), 'mathtable-'));
    } catch (cause) {
      throw cannotWrite(cause);
    }
    process.on('exit', this.close);
    for (const signal of SIGNALS) process.prependListener(signal, this.onSignal);
    if (!isPackagedApp()) this.startJanitor(this.folder);
    return this.folder;
  }

  /** A new path in the temporary folder, which ends in `name`. */
  path(name: string): string {
    return join(this.root(), `${this.files++}-${name}`);
  }

  /** Returns the path of a new file with this content. */
  write(name: string, content: string | Buffer): string {
    const path = this.path(name);
    writeFileSync(path, content);
    return path;
  }

  /** Returns the descriptor of a new, empty file, which stays open until it is discarded. */
  open(name: string): number {
    const path = this.path(name);
    const descriptor = openSync(path, 'w+');
    this.openFiles.set(descriptor, path);
    return descriptor;
  }

  discard(descriptor: number): void {
    const path = this.openFiles.get(descriptor);
    if (path === undefined) return;
    this.openFiles.delete(descriptor);
    closeSync(descriptor);
    if (!IS_WINDOWS) rmSync(path, { force: true }); // there, a dying process may still hold it
  }

  spawn(file: string, args: readonly string[], options: SpawnOptions): ChildProcess {
    this.root();
    let child: ChildProcess;
    try {
      child = spawn(file, args, { ...options, detached: !IS_WINDOWS, windowsHide: true });
    } catch (cause) {
      throw new Error(`cannot start ${file}: ${systemReason(cause)}`, { cause });
    }
    this.killers.set(child, killerOf(child));
    this.tellJanitor();
    child.on('exit', () => {
      this.kill(child);
    });
    return child;
  }

  /** Resolves once the child has ended. It is killed if that takes longer than this. */
  async waitFor(child: ChildProcess, mostMs: number): Promise<void> {
    const timer = setTimeout(this.kill.bind(this, child), Math.min(mostMs, LONGEST_TIMER_MS));
    try {
      await once(child, 'close');
    } finally {
      clearTimeout(timer);
    }
  }

  /** Ends the child and whatever it has started. */
  kill(child: ChildProcess): void {
    this.killers.get(child)?.();
    if (this.killers.delete(child)) this.tellJanitor();
  }

  throwIfEnded(): void {
    if (this.endedBy) throw new Error(`the run was ended by ${this.endedBy}`);
  }

  readonly close = (): void => {
    this.endedBy ??= 'an earlier failure';
    for (const child of this.killers.keys()) this.kill(child);
    for (const descriptor of this.openFiles.keys()) this.discard(descriptor);
    // Windows holds a dying program's files for a moment. If this fails, the janitor gets to try.
    attempt(() => {
      if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
      this.janitor?.kill();
    });
    this.janitor?.stdin?.destroy();
    process.off('exit', this.close);
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  };

  /** The janitor cleans up if this process is killed. The run does not need it, so it may fail to start. */
  private startJanitor(folder: string): void {
    const env = { ...nodeEnvironment(), NODE_OPTIONS: '', NODE_EXTRA_CA_CERTS: undefined };
    const stdio: StdioOptions = ['pipe', 'ignore', 'ignore'];
    const options = { env, stdio, detached: true, windowsHide: true };
    const args = [join(__dirname, 'janitor.js'), folder];
    this.janitor = attempt(() => spawn(process.execPath, args, options));
    this.janitor?.on('error', () => undefined).unref();
    this.janitor?.stdin?.on('error', () => undefined);
  }

  private tellJanitor(): void {
    const groups = [...this.killers.keys()].flatMap(({ pid }) => pid ?? []);
    if (!IS_WINDOWS) this.janitor?.stdin?.write(`${groups.join(' ')}\n`); // Windows' job objects need no janitor
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.endedBy = signal;
    this.close();
    // Listening has stopped the signal from ending the process, so send it again.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
}

export async function withWorkspace<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
  const workspace = new Workspace();
  try {
    return await work(workspace);
  } catch (error) {
    const { code = '' } = Object(error) as NodeJS.ErrnoException;
    throw ['EFBIG', 'ENOSPC', 'EDQUOT'].includes(code) ? cannotWrite(error) : error;
  } finally {
    workspace.close();
  }
}
