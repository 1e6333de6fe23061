// A candidate in a process of its own. When that breaks down, this finds the case at fault.
import type { Case } from '../case';
import type { Fault, Outcome } from '../outcome';
import type { Candidate } from './candidate';
import { runSession } from './session';
import type { Program, Session } from './session';
import type { Workspace } from './workspace';

const LEAST_HURRIED_MS = 500;
const HURRIED_STARTUPS = 4;

/**
 * The number of replies does not tell which case broke it: buffered replies die with the process,
 * and a missing or surplus one shifts the rest. So search for the shortest list that still breaks it.
 */
async function blame(
  cases: readonly Case[],
  broken: { readonly replies: number; readonly fault: Fault },
  attempt: (cases: readonly Case[]) => Promise<Session>,
): Promise<Outcome[]> {
  let answered: Outcome[] = [];
  let shortestBroken = cases.length;
  let { fault } = broken;
  const likely = [broken.replies, broken.replies + 1, 1]; // right at once if it flushes every line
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

  async function attempt(cases: readonly Case[], hurried: boolean): Promise<Session> {
    const hurriedMs = Math.round(LEAST_HURRIED_MS + HURRIED_STARTUPS * (startupMs ?? Infinity));
    const wait = hurried ? Math.min(hurriedMs, timeoutMs) : timeoutMs;
    const session = await runSession(workspace, program, cases, wait);
    workspace.throwIfInterrupted();
    startupMs ??= session.firstReplyMs;
    return session;
  }

  /** If it fails with no input at all, no case is to blame. */
  async function throwIfUnableToStart(): Promise<void> {
    const { fault, diagnostics } = await attempt([], false);
    if (fault?.kind !== 'crash') return;
    throw new Error(`cannot run ${name}: ${diagnostics.lastLines(20) || fault.detail}`);
  }

  async function run(cases: readonly Case[], hurried = false): Promise<Outcome[]> {
    const { outcomes, fault } = await attempt(cases, hurried);
    if (!fault) return outcomes;
    const hurry = hurried || fault.kind === 'timeout';
    const blamed = await blame(cases, { replies: outcomes.length, fault }, (some) =>
      attempt(some, hurry),
    );
    if (startupMs === undefined && fault.kind === 'crash') await throwIfUnableToStart();
    return blamed;
  }

  // A program may hold every reply back until its input ends, and must still beat the timeout.
  return { name, run, batchSize: program.hosted ? 65_536 : 16_384 };
}
