// One process of an implementation: reads its lines, and survives whatever it does.
import type { ChildProcess, SpawnOptions } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { systemReason } from '../../../core/system-reason';
import { LONGEST_TIMER_MS } from '../../../toolchain/workspace';
import type { Workspace } from '../../../toolchain/workspace';
import type { Fault, Reason } from '../fault';
import { Diagnostics } from './diagnostics';
import { Descriptor } from './protocol';

export interface Command {
  readonly file: string;
  readonly args: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  /** The error for a program that the system would not start. */
  readonly cannotStart?: (cause: NodeJS.ErrnoException) => Error | undefined;
}

interface Wiring extends SpawnOptions {
  /** The descriptor that replies come on. */
  readonly replies: number;
}

/** Takes a line of replies, and says whether that was the last, or what is wrong with it. */
type Listener = (line: string) => 'done' | 'more' | Fault;

/** As in native/verify/crash_recovery.h. Any other signal came from outside the call. */
const SIGNALS: Partial<Record<NodeJS.Signals, Reason>> = {
  ...{ SIGSEGV: 'bad address', SIGBUS: 'bad address', SIGILL: 'bad address' },
  ...{ SIGTRAP: 'quit', SIGABRT: 'quit', SIGFPE: 'arithmetic trap', SIGSYS: 'stopped' },
};

const LONGEST_LINE = 1 << 24;
const DRAIN_MS = 1000;
const LEAST_HURRIED_MS = 500;
const HURRIED_FACTOR = 4;

/** How long to wait for what usually takes `usualMs`, if the answer is only a guess. */
export function hurriedWait(usualMs: number, timeoutMs: number): number {
  return Math.min(Math.round(LEAST_HURRIED_MS + HURRIED_FACTOR * usualMs), timeoutMs);
}

/** A sanitizer's report must end the process, since standard error is read only after that. */
function sanitizerSettings({ ASAN_OPTIONS, UBSAN_OPTIONS }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const settings = (own = ''): string => `halt_on_error=1:color=never:${own}`;
  return { ASAN_OPTIONS: settings(ASAN_OPTIONS), UBSAN_OPTIONS: settings(UBSAN_OPTIONS) };
}

export class Session {
  readonly diagnostics = new Diagnostics();

  private readonly child: ChildProcess;
  private readonly replies: Readable;
  private isClosed = false;
  private startError: Error | undefined;
  /** Why it was stopped, if it was. */
  private fault: Fault | undefined;
  private openLine = '';
  private waiting:
    { take: Listener; timer: NodeJS.Timeout; wake: (isDone: boolean) => void } | undefined;

  constructor(
    private readonly workspace: Workspace,
    program: Command,
    wiring: Wiring,
  ) {
    const { file, args, env = process.env } = program;
    const options = { ...wiring, env: { ...env, ...sanitizerSettings(env) } };
    this.child = workspace.spawn(file, args, options);
    this.replies = this.child.stdio[wiring.replies] as Readable;
    this.replies.setEncoding('utf8').on('data', (chunk: string) => {
      this.read(chunk);
    });
    this.child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
      this.diagnostics.add(chunk);
      if (this.diagnostics.isStuck()) this.stop({ kind: 'crash', detail: 'ASan could not run' });
    });
    this.child.stdio[Descriptor.REQUESTS]?.on('error', () => undefined); // how the process ended will say more
    this.watchEnd(program);
  }

  send(request: Int32Array): void {
    (this.child.stdio[Descriptor.REQUESTS] as Writable).write(new Uint8Array(request.buffer));
  }

  /**
   * Gives each line to `take` until that says `done`, or else resolves to why the lines ended.
   * Each line earns another `waitMs`.
   */
  async listen(take: Listener, waitMs: number): Promise<Fault | undefined> {
    const giveUp = (): void => {
      const isRunning = this.child.exitCode === null && this.child.signalCode === null;
      if (isRunning)
        this.stop({ kind: 'timeout', detail: `it did not answer within ${waitMs / 1000} s` });
    };
    const timer = setTimeout(giveUp, Math.min(waitMs, LONGEST_TIMER_MS));
    const isDone =
      !this.isClosed &&
      (await new Promise<boolean>((wake) => (this.waiting = { take, timer, wake })));
    clearTimeout(timer);
    this.workspace.throwIfEnded();
    if (this.startError) throw this.startError;
    return isDone ? undefined : (this.fault ?? this.faultAtEnd());
  }

  kill(): void {
    this.workspace.kill(this.child);
  }

  private wake(isDone: boolean): void {
    this.waiting?.wake(isDone);
    this.waiting = undefined;
  }

  private stop(fault: Fault): void {
    this.fault ??= fault;
    this.replies.destroy();
    this.kill();
  }

  private read(chunk: string): void {
    const lines = chunk.split('\n');
    lines[0] = this.openLine + (lines[0] ?? '');
    this.openLine = lines.pop() ?? '';
    const replies = lines.filter((line) => line.trim() !== '');
    if (replies.length > 0) this.waiting?.timer.refresh();
    for (const line of replies) this.takeLine(line);
    if (this.openLine.length > LONGEST_LINE) {
      this.stop({ kind: 'bad reply', detail: 'it printed a line with no end' });
    }
  }

  private takeLine(line: string): void {
    if (this.fault) return;
    const next = this.waiting?.take(line) ?? { kind: 'bad reply', detail: 'it replied unasked' };
    if (next === 'done') this.wake(true);
    else if (next !== 'more') this.stop(next);
  }

  private watchEnd({ file, cannotStart }: Command): void {
    let drain: NodeJS.Timeout | undefined;
    // A daemon that it left outside its group could hold the pipes open for ever.
    const closePipes = (): unknown => this.child.stdio.map((stream) => stream?.destroy());
    this.child.on('exit', () => (drain = setTimeout(() => setImmediate(closePipes), DRAIN_MS)));
    this.child.on('error', (cause) => {
      this.startError =
        cannotStart?.(cause) ??
        new Error(`cannot start ${file}: ${systemReason(cause)}`, { cause });
      this.isClosed = true;
      this.wake(false);
    });
    this.child.on('close', () => {
      clearTimeout(drain);
      // A last line without its end counts only after a clean exit. After a crash it may be half a reply.
      if (this.child.exitCode === 0 && this.openLine.trim() !== '') this.takeLine(this.openLine);
      this.isClosed = true;
      this.wake(false);
    });
  }

  private faultAtEnd(): Fault {
    const { exitCode, signalCode } = this.child;
    if (exitCode === 0) return { kind: 'no reply', detail: 'it ended without replying' };
    const report = this.diagnostics.sanitizerReport();
    if (report) return report;
    const ending = signalCode ? `killed by ${signalCode}` : `exited with code ${exitCode ?? '?'}`;
    const detail = [ending, this.diagnostics.lastWords(3)].join('\n').trim();
    if (this.diagnostics.hasPanicked) return { kind: 'panic', detail };
    return { kind: 'crash', reason: signalCode ? SIGNALS[signalCode] : undefined, detail };
  }
}
