// Gets an outcome for every call of a block, from code that may break down on the way.
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import type { Runner } from './implementation';
import { Outcomes } from './outcomes';
import type { Fault } from './outcomes';

export const NOT_ASKED: Fault = { kind: 'not asked', detail: '' };

/** Each breakdown costs new processes, so calls that keep causing them are given up. */
export interface Patience {
  /** Whether any have been. */
  readonly isTried: () => boolean;
  readonly isGivenUp: (row: number) => boolean;
  readonly onBreakdown: (row: number, fault: Fault) => void;
}

export async function answerAll(run: Runner, calls: Block, patience: Patience): Promise<Outcomes> {
  let all: Outcomes | undefined;
  for (let next = 0; ;) {
    const isWanted = (row: number): boolean => row >= next && !patience.isGivenUp(row);
    const asked = all || patience.isTried() ? calls.pick(rowsWhere(calls.count, isWanted)) : calls;
    const outcomes = asked.count > 0 ? await run(asked) : new Outcomes(asked);
    if (asked === calls && !outcomes.brokeDown) return outcomes;
    all ??= Outcomes.from(calls, Array<Fault>(calls.count).fill(NOT_ASKED));
    for (let i = 0; i < outcomes.count; i++) all.copy(asked.rowIn(calls, i), outcomes, i);
    if (!outcomes.brokeDown) return all;
    next = asked.rowIn(calls, outcomes.count - 1) + 1;
    patience.onBreakdown(next - 1, all.at(next - 1) as Fault);
  }
}
