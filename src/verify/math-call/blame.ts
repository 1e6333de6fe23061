// Finds the call that broke down a program which may hold its replies back.
import type { Fault } from '../implementations/fault';
import type { Outcome } from '../implementations/outcomes';

export interface Replies {
  readonly outcomes: Outcome[];
  /** Why there is not exactly one reply for each request, or no clean end. */
  readonly fault: Fault | undefined;
}

/** About what fits in the buffer of a program's standard output. */
const REPLIES_PER_BUFFER = 2048;

/**
 * The number of replies does not tell which call it was: buffered replies die with the process, and
 * a missing or surplus one shifts the rest. So search for the fewest calls that still break it.
 */
export async function blame(
  count: number,
  replies: number,
  firstFault: Fault,
  askFirst: (count: number) => Promise<Replies>,
): Promise<[answered: Outcome[], fault: Fault]> {
  let answered: Outcome[] = [];
  let [fewestBroken, fault] = [count, firstFault];
  const likely = [replies, replies + 1, 1, replies + REPLIES_PER_BUFFER]; // it may flush often
  while (fewestBroken - answered.length > 1) {
    const length =
      likely.find((each) => each > answered.length && each < fewestBroken) ??
      Math.floor((answered.length + fewestBroken) / 2);
    const { outcomes, fault: again } = await askFirst(length);
    if (!again) answered = outcomes;
    else fewestBroken = length;
    if (again && (again.kind !== 'timeout' || fault.kind !== 'timeout')) fault = again;
  }
  return [answered, fault];
}
