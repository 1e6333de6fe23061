// Finds the case that broke a process down.
import type { Case } from '../../cases/case';
import type { Fault, Outcome } from '../outcome';
import type { Answers } from './session';

const REPLIES_PER_BUFFER = 2048;

/**
 * The number of replies does not tell which case it was: buffered replies die with the process, and
 * a missing or surplus one shifts the rest. So search for the shortest list that still breaks it.
 */
export async function blame(
  cases: readonly Case[],
  broken: { readonly outcomes: readonly Outcome[]; readonly fault: Fault },
  attempt: (cases: readonly Case[]) => Promise<Answers>,
): Promise<Outcome[]> {
  let answered: Outcome[] = [];
  let shortestBroken = cases.length;
  let { fault } = broken;
  const replies = broken.outcomes.length;
  const likely = [replies, replies + 1, 1, replies + REPLIES_PER_BUFFER]; // it may flush often
  let hasGuessedAgain = false;
  while (shortestBroken - answered.length > 1) {
    const length =
      likely.find((each) => each > answered.length && each < shortestBroken) ??
      Math.floor((answered.length + shortestBroken) / 2);
    const { outcomes, fault: again } = await attempt(cases.slice(0, length));
    if (!again) {
      answered = outcomes;
      continue;
    }
    shortestBroken = length;
    if (again.kind !== 'timeout' || fault.kind !== 'timeout') fault = again;
    // A host holds back fewer replies when it is new.
    if (!hasGuessedAgain) likely.unshift(outcomes.length, outcomes.length + 1);
    hasGuessedAgain = true;
  }
  return [...answered, fault];
}

const LEAST_HURRIED_MS = 500;
const HURRIED_FACTOR = 4;

/** How long to wait for what usually takes `usualMs`, if the answer is only a guess. */
export function hurriedWait(usualMs: number, timeoutMs: number): number {
  return Math.min(Math.round(LEAST_HURRIED_MS + HURRIED_FACTOR * usualMs), timeoutMs);
}
