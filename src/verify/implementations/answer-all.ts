// Gets an outcome for every call of a block, from code that may break down or run out of time on the way.
import type { Block } from '../values/block';
import { faultFor } from './fault';
import type { Fault } from './fault';
import type { Runner } from './implementation';
import { Outcomes } from './outcomes';
import type { Budget } from './budget';

export const NOT_ASKED: Fault = { kind: 'not asked', detail: '' };
const OUT_OF_TIME = faultFor('out of time');

/** A breakdown is a crash or a hang that ends the host. Each costs a new process, so they are limited. */
export interface RetryPolicy {
  readonly budget: Budget;
  readonly isGivenUp: (row: number) => boolean;
  readonly onBreakdown: (row: number, fault: Fault) => void;
}

export async function answerAll(run: Runner, calls: Block, policy: RetryPolicy): Promise<Outcomes> {
  const { budget, isGivenUp } = policy;
  let all: Outcomes | undefined;
  for (let next = 0; ;) {
    const isWanted = (row: number): boolean =>
      row >= next && !isGivenUp(row) && !budget.isTooLong(calls, row);
    // A block of the sweep has one function, so its first row speaks for all, which is far quicker.
    const mustFilter =
      !calls.isSwept || next > 0 || isGivenUp(0) || budget.longest.has(calls.signature);
    const asked = mustFilter ? calls.filter(isWanted) : calls;
    const outcomes = asked.count > 0 ? await run(asked) : new Outcomes(asked);
    if (outcomes.count === calls.count && !outcomes.brokeDown) return outcomes;
    all ??= Object.assign(new Outcomes(calls), { count: calls.count });
    for (let row = next; row < calls.count; row++)
      all.set(row, isGivenUp(row) ? NOT_ASKED : OUT_OF_TIME);
    for (let i = 0; i < outcomes.count; i++) all.copy(asked.rowIn(calls, i), outcomes, i);
    if (!outcomes.brokeDown) return all;
    next = asked.rowIn(calls, outcomes.count - 1) + 1;
    policy.onBreakdown(next - 1, all.at(next - 1) as Fault);
  }
}
