// One process of a candidate: reads its replies, and survives whatever it does.
import type { ChildProcess, SpawnOptions } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { systemReason } from '../../../core/system-reason';
import type { Fault, Outcome } from '../outcome';
import { Diagnostics } from './diagnostics';
import type { Workspace } from './workspace';

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  /** The error for a program that the system would not start. */
  readonly cannotStart?: (cause: NodeJS.ErrnoException) => Error | undefined;
}

interface Wiring extends SpawnOptions {
  /** The descriptor that replies come on. */
  readonly replies: number;
  readonly decode: (line: string) => Outcome[];
}

export interface Answers {
  readonly outcomes: Outcome[];
  /** Why there is not exactly one reply for each request, or no clean end. */
  readonly fault: Fault | undefined;
}

const LONGEST_LINE = 1 << 22;
const LONGEST_TIMER_MS = 0x7fffffff;
const DRAIN_MS = 1000;

/** A sanitizer's report must end the process, since nothing else is held against it. */
function sanitizerSettings({ ASAN_OPTIONS, UBSAN_OPTIONS }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const settings = (own = ''): string => `halt_on_error=1:color=never:${own}`;
  return { ASAN_OPTIONS: settings(ASAN_OPTIONS), UBSAN_OPTIONS: settings(UBSAN_OPTIONS) };
}

export class Session {
  readonly diagnostics = new Diagnostics();
  /** How long the first reply took, once there is one. */
  firstReplyMs: number | undefined;

  private readonly began = performance.now();
  private readonly child: ChildProcess;
  private readonly replies: Readable;
  private readonly ended: Promise<void>;
  private outcomes: Outcome[] = [];
  private awaited = 0;
  private fault: Fault | undefined;
  private openLine = '';
  private timer: NodeJS.Timeout | undefined;
  private onAnswered: (() => void) | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly program: Program,
    private readonly wiring: Wiring,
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
    this.child.stdio[3]?.on('error', () => undefined); // its ending says more than a broken pipe
    this.ended = this.watchEnd();
  }

  /** Sends requests to a host, waits for `count` replies, and leaves it running. */
  ask(requests: Uint8Array, count: number, timeoutMs: number): Promise<Answers> {
    if (requests.length > 0) (this.child.stdio[3] as Writable).write(requests);
    const answered = new Promise<void>((resolve, reject) => {
      this.onAnswered = resolve;
      if (!this.isRunning()) this.ended.then(resolve, reject);
    });
    return this.collect(count, timeoutMs, answered);
  }

  /** Waits for a program that already has its `count` requests to end. */
  finish(count: number, timeoutMs: number): Promise<Answers> {
    return this.collect(count, timeoutMs, this.ended);
  }

  kill(): void {
    this.workspace.kill(this.child);
  }

  private async collect(count: number, timeoutMs: number, done: Promise<void>): Promise<Answers> {
    this.outcomes = [];
    this.awaited = count;
    const onTimeout = (): void => {
      if (!this.isRunning()) return;
      const what = this.outcomes.length < count ? 'answer' : 'end, after the end of its input,';
      this.stop({ kind: 'timeout', detail: `it did not ${what} within ${timeoutMs / 1000} s` });
    };
    this.timer = setTimeout(onTimeout, Math.min(timeoutMs, LONGEST_TIMER_MS));
    try {
      await done;
    } finally {
      clearTimeout(this.timer);
    }
    this.workspace.throwIfEnded();
    return { outcomes: this.outcomes, fault: this.fault ?? this.faultAtEnd() };
  }

  private isRunning(): boolean {
    const { pid, exitCode, signalCode } = this.child;
    return pid !== undefined && exitCode === null && signalCode === null;
  }

  private stop(fault: Fault): void {
    this.fault ??= fault;
    this.replies.destroy();
    this.kill();
  }

  private read(chunk: string): void {
    const before = this.outcomes.length;
    const lines = (this.openLine + chunk).split('\n');
    this.openLine = lines.pop() ?? '';
    for (const line of lines) this.takeLine(line);
    if (this.openLine.length > LONGEST_LINE) {
      this.stop({ kind: 'bad reply', detail: 'it printed a line with no end' });
    }
    if (this.outcomes.length === before) return; // only an answer earns more time
    this.firstReplyMs ??= performance.now() - this.began;
    this.timer?.refresh();
    if (this.outcomes.length === this.awaited) this.onAnswered?.();
  }

  private takeLine(line: string): void {
    if (this.fault || line.trim() === '') return;
    for (const outcome of this.wiring.decode(line)) {
      if (typeof outcome === 'object' && outcome.kind === 'bad reply') {
        this.stop(outcome);
      } else if (this.outcomes.length === this.awaited) {
        this.stop({
          kind: 'surplus reply',
          detail: 'it printed more replies than it got requests',
        });
      } else {
        this.outcomes.push(outcome);
      }
    }
  }

  private watchEnd(): Promise<void> {
    let drain: NodeJS.Timeout | undefined;
    // A daemon that it left outside its group could hold the pipes open for ever.
    const closePipes = (): unknown => this.child.stdio.map((stream) => stream?.destroy());
    this.child.on('exit', () => (drain = setTimeout(() => setImmediate(closePipes), DRAIN_MS)));
    return new Promise((resolve, reject) => {
      this.child.on('error', (cause) => {
        const { file, cannotStart } = this.program;
        reject(
          cannotStart?.(cause) ??
            new Error(`cannot start ${file}: ${systemReason(cause)}`, { cause }),
        );
      });
      this.child.on('close', () => {
        clearTimeout(drain);
        if (this.child.exitCode === 0) this.takeLine(this.openLine); // else it may be half a reply
        this.onAnswered?.();
        resolve();
      });
    });
  }

  private faultAtEnd(): Fault | undefined {
    if (this.isRunning()) return undefined;
    const { exitCode, signalCode } = this.child;
    if (exitCode === 0) {
      const complete = this.outcomes.length === this.awaited;
      return complete ? undefined : { kind: 'no reply', detail: 'it ended without replying' };
    }
    const report = this.diagnostics.sanitizerReport();
    if (report) return { kind: 'sanitizer report', detail: report };
    const ending = signalCode ? `killed by ${signalCode}` : `exited with code ${exitCode ?? '?'}`;
    return { kind: 'crash', detail: [ending, this.diagnostics.lastWords(3)].join('\n').trim() };
  }
}
