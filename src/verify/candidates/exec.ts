// Any program that speaks the line protocol. It may hold its replies back until its input ends, so
// each batch gets a process of its own.
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { MathFunc } from '../../core/functions';
import { shellWords } from '../../core/shell';
import type { Case } from '../cases/case';
import type { Candidate, Context, Purpose } from './candidate';
import { parseReply, PROTOCOL, requestLines } from './line-protocol';
import type { Outcome } from './outcome';
import { blame, hurriedWait } from './process/blame';
import { Session } from './process/session';
import type { Answers } from './process/session';
import { sourceText, textLeads } from './sources';

const FIRST_BATCH = 1 << 14;
const LARGEST_BATCH = 1 << 17;
/** A program that holds every reply back must still beat the timeout. */
const BATCHES_PER_TIMEOUT = 4;

/** A program that answers none of these, each on its own, does not speak the protocol. */
const PLAINEST: readonly Case[] = [
  { func: MathFunc.ADD, args: [2, 3], why: '' },
  { func: MathFunc.SLOPE, args: [1, 2, 3, 8], why: '' },
];

export function execCandidate(command: string, { workspace, timeoutMs }: Context): Candidate {
  let startMs: number | undefined;
  let batchSize = FIRST_BATCH;

  async function ask(
    cases: readonly Case[],
    hurried: boolean,
  ): Promise<Answers & { said: string }> {
    // From a file, since a pipe would stall on a program that does not read, or reads late.
    const path = workspace.path('requests');
    writeFileSync(path, requestLines(cases));
    const requests = openSync(path, 'r');
    const session = new Session(
      workspace,
      { file: command, args: [] },
      {
        shell: true,
        stdio: [requests, 'pipe', 'pipe'],
        replies: 1,
        decode: (line) => [parseReply(line)],
      },
    );
    closeSync(requests);
    const usualMs = (startMs ?? Infinity) * Math.max(1, cases.length / FIRST_BATCH);
    const answers = await session.finish(
      cases.length,
      hurried ? hurriedWait(usualMs, timeoutMs) : timeoutMs,
    );
    if (!answers.fault) rmSync(path, { force: true, maxRetries: 3, recursive: true });
    startMs ??= session.firstReplyMs;
    return { ...answers, said: session.diagnostics.lastWords(20) };
  }

  async function throwIfMute(): Promise<void> {
    const tries = await Promise.all(PLAINEST.map((each) => ask([each], false)));
    const [first] = tries;
    if (!first || tries.some(({ outcomes }) => outcomes.length > 0)) return;
    const reason = (first.fault?.kind === 'crash' && first.said) || first.fault?.detail;
    throw new Error(`cannot run ${command}: ${reason ?? ''}\nIt never answered. ${PROTOCOL}`);
  }

  async function run(cases: readonly Case[], purpose: Purpose): Promise<Outcome[]> {
    const hurried = purpose === 'guess';
    const began = performance.now();
    const { outcomes, fault } = await ask(cases, hurried);
    if (fault) {
      if (startMs === undefined && outcomes.length === 0) await throwIfMute();
      return blame(cases, { outcomes, fault }, (some) =>
        ask(some, hurried || fault.kind === 'timeout'),
      );
    }
    const affordable =
      (cases.length * timeoutMs) / BATCHES_PER_TIMEOUT / (performance.now() - began);
    if (purpose === 'bulk') {
      batchSize = Math.max(FIRST_BATCH, Math.min(Math.floor(affordable), LARGEST_BATCH));
    }
    return outcomes;
  }

  const sources = shellWords(command).filter((word) => sourceText(word) !== undefined);
  return {
    name: command,
    run,
    batchSize: () => batchSize,
    leads: (goal) => [
      sources.length > 0
        ? textLeads(sources, goal)
        : { cases: [], note: 'no search for rare faults, since the command names no source file' },
    ],
  };
}
