// One process of a candidate: sends it requests, reads its replies, and survives whatever it does.
import type { ChildProcess, StdioOptions } from 'node:child_process';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { systemReason } from '../../../core/system-reason';
import type { Case } from '../../cases/kinds';
import type { Fault, Outcome } from '../outcome';
import { Diagnostics } from './diagnostics';
import { killTree } from './workspace';
import type { Workspace } from './workspace';

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
  /** Runs `file` as a shell command. */
  readonly shell?: boolean;
  readonly env?: NodeJS.ProcessEnv;
  /**
   * Runs the candidate inside a host of ours. That speaks on descriptors 3 and 4, so the candidate may
   * print what it likes, and answers without waiting for the end of its input.
   */
  readonly hosted?: boolean;
  readonly encode: (cases: readonly Case[]) => string | Uint8Array;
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

  /** Runs a new process on these cases, from its start to its end. */
  static async once(
    workspace: Workspace,
    program: Program,
    cases: readonly Case[],
    timeoutMs: number,
  ): Promise<Answers & { session: Session }> {
    // From a file, since a pipe would stall on a program that does not read, or reads late.
    writeFileSync(workspace.path('requests'), program.encode(cases));
    const requests = openSync(workspace.path('requests'), 'r');
    let session: Session;
    try {
      session = new Session(workspace, program, requests);
    } finally {
      closeSync(requests);
    }
    return { ...(await session.collect(cases.length, timeoutMs, session.ended)), session };
  }

  constructor(
    workspace: Workspace,
    private readonly program: Program,
    requests: number | 'pipe' = 'pipe',
  ) {
    const { file, args, shell = false, env = process.env, hosted } = program;
    const stdio: StdioOptions = hosted
      ? ['ignore', 'ignore', 'pipe', requests, 'pipe']
      : [requests, 'pipe', 'pipe'];
    this.child = workspace.spawn(file, args, { shell, env, stdio });
    this.replies = this.child.stdio.at(hosted ? 4 : 1) as Readable;
    this.replies.setEncoding('utf8').on('data', (chunk: string) => {
      this.read(chunk);
    });
    this.child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
      this.diagnostics.add(chunk);
    });
    this.child.stdio[3]?.on('error', () => undefined); // its ending says more than a broken pipe
    this.ended = this.watchEnd();
  }

  /** Asks a hosted program, and leaves it running. */
  ask(cases: readonly Case[], timeoutMs: number): Promise<Answers> {
    (this.child.stdio[3] as Writable).write(this.program.encode(cases));
    const answered = new Promise<void>((resolve, reject) => {
      this.onAnswered = resolve;
      if (!this.isRunning()) this.ended.then(resolve, reject);
    });
    return this.collect(cases.length, timeoutMs, answered);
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
    return { outcomes: this.outcomes, fault: this.fault ?? this.faultAtEnd() };
  }

  private isRunning(): boolean {
    const { pid, exitCode, signalCode } = this.child;
    return pid !== undefined && exitCode === null && signalCode === null;
  }

  private stop(fault: Fault): void {
    this.fault ??= fault;
    this.replies.destroy();
    if (this.isRunning()) killTree(this.child);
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
    for (const outcome of this.program.decode(line)) {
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
        reject(new Error(`cannot start ${this.program.file}: ${systemReason(cause)}`, { cause }));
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
    const report = this.diagnostics.sanitizerReport();
    if (report) return { kind: 'sanitizer report', detail: report };
    if (this.isRunning()) return undefined;
    const { exitCode, signalCode } = this.child;
    if (exitCode === 0) {
      const complete = this.outcomes.length === this.awaited;
      return complete ? undefined : { kind: 'no reply', detail: 'it ended without replying' };
    }
    const ending = signalCode ? `killed by ${signalCode}` : `exited with code ${exitCode ?? '?'}`;
    return { kind: 'crash', detail: [ending, this.diagnostics.lastLines(3)].join('\n').trim() };
  }
}
