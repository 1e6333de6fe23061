// A candidate in a process of its own. When that breaks down, this finds the case at fault.
import type { Case } from '../../cases/kinds';
import type { Fault, Outcome } from '../outcome';
import type { Candidate, Purpose } from '../candidate';
import { Session } from './session';
import type { Answers, Program } from './session';
import type { Workspace } from './workspace';

const LEAST_HURRIED_MS = 500;
const HURRIED_STARTUPS = 4;
const REPLIES_PER_BUFFER = 2048;

const HOSTED_BATCH = 2048;
const FIRST_BATCH = 1 << 14;
const LARGEST_BATCH = 1 << 17;
/** A program may hold every reply back until its input ends, and must still beat the timeout. */
const BATCHES_PER_TIMEOUT = 4;

/**
 * The number of replies does not tell which case broke it: buffered replies die with the process,
 * and a missing or surplus one shifts the rest. So search for the shortest list that still breaks it.
 */
async function blame(
  cases: readonly Case[],
  broken: { readonly replies: number; readonly fault: Fault },
  attempt: (cases: readonly Case[]) => Promise<Answers>,
): Promise<Outcome[]> {
  let answered: Outcome[] = [];
  let shortestBroken = cases.length;
  let { fault } = broken;
  const { replies } = broken;
  const likely = [replies, replies + 1, 1, replies + REPLIES_PER_BUFFER]; // it may flush often
  while (shortestBroken - answered.length > 1) {
    const length =
      likely.find((each) => each > answered.length && each < shortestBroken) ??
      Math.floor((answered.length + shortestBroken) / 2);
    const session = await attempt(cases.slice(0, length));
    if (!session.fault) {
      answered = session.outcomes;
    } else {
      shortestBroken = length;
      if (session.fault.kind !== 'timeout' || fault.kind !== 'timeout') fault = session.fault;
    }
  }
  return [...answered, fault];
}

export function processCandidate(
  name: string,
  program: Program,
  workspace: Workspace,
  timeoutSeconds: number,
): Candidate {
  const timeoutMs = timeoutSeconds * 1000;
  let startupMs: number | undefined;
  let batchSize = program.hosted ? HOSTED_BATCH : FIRST_BATCH;
  let host: Session | undefined;

  async function afresh(cases: readonly Case[], hurried: boolean): ReturnType<typeof Session.once> {
    const usualMs = (startupMs ?? Infinity) * Math.max(1, cases.length / FIRST_BATCH);
    const hurriedMs = Math.round(LEAST_HURRIED_MS + HURRIED_STARTUPS * usualMs);
    const wait = hurried ? Math.min(hurriedMs, timeoutMs) : timeoutMs;
    const answers = await Session.once(workspace, program, cases, wait);
    workspace.throwIfInterrupted();
    startupMs ??= answers.session.firstReplyMs;
    return answers;
  }

  /** Starting is the costly part: a host is kept running, and other programs get larger batches. */
  async function inBulk(cases: readonly Case[]): Promise<Answers> {
    if (program.hosted) {
      const session = (host ??= new Session(workspace, program));
      const answers = await session.ask(cases, timeoutMs);
      startupMs ??= session.firstReplyMs;
      if (answers.fault) host = undefined;
      return answers;
    }
    const began = performance.now();
    const answers = await afresh(cases, false);
    const affordable =
      (cases.length * timeoutMs) / BATCHES_PER_TIMEOUT / (performance.now() - began);
    if (!answers.fault) {
      batchSize = Math.max(FIRST_BATCH, Math.min(Math.floor(affordable), LARGEST_BATCH));
    }
    return answers;
  }

  /** If it fails with no input at all, no case is to blame. */
  async function throwIfUnableToStart(): Promise<void> {
    const { fault, session } = await afresh([], false);
    if (fault?.kind !== 'crash') return;
    throw new Error(`cannot run ${name}: ${session.diagnostics.lastLines(20) || fault.detail}`);
  }

  async function run(cases: readonly Case[], purpose: Purpose): Promise<Outcome[]> {
    const hurried = purpose === 'guess';
    const { outcomes, fault } = await (purpose === 'bulk' ? inBulk(cases) : afresh(cases, hurried));
    if (!fault) return outcomes;
    const blamed = await blame(cases, { replies: outcomes.length, fault }, (some) =>
      afresh(some, hurried || fault.kind === 'timeout'),
    );
    if (startupMs === undefined && fault.kind === 'crash') await throwIfUnableToStart();
    return blamed;
  }

  return { name, run, batchSize: () => batchSize };
}
