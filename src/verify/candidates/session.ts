// Runs a candidate's process once, on one list of requests, and survives whatever it does.
import type { ChildProcess, StdioOptions } from 'node:child_process';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { systemReason } from '../../table/source';
import type { Case } from '../case';
import type { Fault, Outcome } from '../outcome';
import { Diagnostics } from './diagnostics';
import { requestLine } from './protocol';
import { killTree } from './workspace';
import type { Workspace } from './workspace';

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
  /** Runs `file` as a shell command. */
  readonly shell?: boolean;
  readonly env?: NodeJS.ProcessEnv;
  /** Speaks on descriptors 3 and 4, so that the candidate may print whatever it likes. */
  readonly hosted?: boolean;
  readonly parseReply: (line: string) => Outcome;
}

export interface Session {
  readonly outcomes: Outcome[];
  /** Why it did not end cleanly, with one reply for each request. */
  readonly fault: Fault | undefined;
  /** How long the first reply took, if there was one. */
  readonly firstReplyMs: number | undefined;
  readonly diagnostics: Diagnostics;
}

const LONGEST_REPLY = 4096;
const LONGEST_TIMER_MS = 0x7fffffff;
const DRAIN_MS = 1000;
const LINES_PER_WRITE = 1024;

/** Requests come from a file: a pipe would stall on a program that does not read, or reads late. */
function start(workspace: Workspace, program: Program, cases: readonly Case[]): ChildProcess {
  const path = workspace.path('requests');
  const writing = openSync(path, 'w');
  try {
    for (let at = 0; at < cases.length; at += LINES_PER_WRITE) {
      writeFileSync(
        writing,
        cases
          .slice(at, at + LINES_PER_WRITE)
          .map(requestLine)
          .join(''),
      );
    }
  } finally {
    closeSync(writing);
  }
  const requests = openSync(path, 'r');
  try {
    const { file, args, shell = false, env = process.env, hosted } = program;
    const stdio: StdioOptions = hosted
      ? ['ignore', 'ignore', 'pipe', requests, 'pipe']
      : [requests, 'pipe', 'pipe'];
    return workspace.spawn(file, args, { shell, env, stdio });
  } finally {
    closeSync(requests);
  }
}

function exitFault(child: ChildProcess, answeredAll: boolean, log: Diagnostics): Fault | undefined {
  const report = log.sanitizerReport();
  if (report) return { kind: 'sanitizer report', detail: report };
  const { exitCode, signalCode } = child;
  if (exitCode === 0) {
    return answeredAll ? undefined : { kind: 'no reply', detail: 'it ended without replying' };
  }
  const ending = signalCode ? `killed by ${signalCode}` : `exited with code ${exitCode ?? '?'}`;
  return { kind: 'crash', detail: [ending, log.lastLines(3)].filter(Boolean).join('\n') };
}

export function runSession(
  workspace: Workspace,
  program: Program,
  cases: readonly Case[],
  timeoutMs: number,
): Promise<Session> {
  const child = start(workspace, program, cases);
  const began = performance.now();
  const replies = child.stdio.at(program.hosted ? 4 : 1) as Readable;
  const diagnostics = new Diagnostics();
  const outcomes: Outcome[] = [];
  let fault: Fault | undefined;
  let firstReplyMs: number | undefined;
  let openLine = '';

  const stop = (why: Fault): void => {
    fault ??= why;
    replies.destroy();
    if (child.exitCode === null && child.signalCode === null) killTree(child);
  };

  const takeLine = (line: string): void => {
    if (fault || line.trim() === '') return;
    const outcome = program.parseReply(line);
    if (typeof outcome === 'object' && outcome.kind === 'bad reply') {
      stop(outcome);
    } else if (outcomes.push(outcome) > cases.length) {
      outcomes.pop();
      stop({ kind: 'surplus reply', detail: 'it printed more replies than there were requests' });
    }
  };

  const onTimeout = (): void => {
    const what = outcomes.length < cases.length ? 'answer' : 'end, after the end of its input,';
    stop({ kind: 'timeout', detail: `it did not ${what} within ${timeoutMs / 1000} s` });
  };
  let timer = setTimeout(onTimeout, Math.min(timeoutMs, LONGEST_TIMER_MS));

  replies.setEncoding('utf8').on('data', (chunk: string) => {
    const answered = outcomes.length;
    const lines = (openLine + chunk).split('\n');
    openLine = lines.pop() ?? '';
    lines.forEach(takeLine);
    if (openLine.length > LONGEST_REPLY) stop({ kind: 'bad reply', detail: 'a line with no end' });
    if (outcomes.length === answered) return; // only an answer earns more time
    firstReplyMs ??= performance.now() - began;
    timer.refresh();
  });
  child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
    diagnostics.add(chunk);
  });

  return new Promise((resolve, reject) => {
    child.on('error', (cause) => {
      clearTimeout(timer);
      reject(new Error(`cannot start ${program.file}: ${systemReason(cause)}`, { cause }));
    });
    child.on('exit', () => {
      clearTimeout(timer);
      // A daemon that it left outside its group could hold the pipes open for ever.
      timer = setTimeout(() => {
        setImmediate(() => [replies, child.stderr].map((stream) => stream?.destroy()));
      }, DRAIN_MS);
    });
    child.on('close', () => {
      clearTimeout(timer);
      if (child.exitCode === 0) takeLine(openLine); // after a crash it may be half a reply
      fault ??= exitFault(child, outcomes.length === cases.length, diagnostics);
      resolve({ outcomes, fault, firstReplyMs, diagnostics });
    });
  });
}
