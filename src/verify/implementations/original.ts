// The user's own implementation as the source of right answers. It must answer every call, so it is
// started again whenever it breaks down.
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Block } from '../values/block';
import { answerAll, NOT_ASKED } from './answer-all';
import type { Fault } from './fault';
import type { Implementation, Runner } from './implementation';
import { Outcomes } from './outcomes';
import type { Budget } from './budget';

/** A function is given up after this many crashes that each cost a new process. */
const MOST_CRASHES = 300;

export interface Original extends Implementation {
  /** The functions that broke it down too often, with the last call that did. Undefined stands for unknown ids. */
  readonly givenUp: ReadonlyMap<Func | undefined, { readonly call: Case; readonly fault: Fault }>;
}

/** A function is given up at its first hang, unless `mostHangs` allows more. */
export function asOriginal(
  original: Implementation,
  catalogue: Catalogue,
  budget: Budget,
  mostHangs = 0,
): Original {
  const givenUp = new Map<Func | undefined, { call: Case; fault: Fault }>();
  const allowances = new Map<Func | undefined, { crashes: number; hangs: number }>();

  function noteBreakdown(calls: Block, row: number, fault: Fault): void {
    const func = catalogue.funcAt(calls, row);
    const left = allowances.get(func) ?? { crashes: MOST_CRASHES, hangs: mostHangs };
    allowances.set(func, left);
    const isSpent = (fault.kind === 'timeout' ? --left.hangs : --left.crashes) < 0;
    if (isSpent && !givenUp.has(func))
      givenUp.set(func, { call: catalogue.caseAt(calls, row), fault });
  }

  const answerEach = (run: Runner, calls: Block): Promise<Outcomes> =>
    answerAll(run, calls, {
      budget,
      isGivenUp: (row) => givenUp.size > 0 && givenUp.has(catalogue.funcAt(calls, row)),
      onBreakdown: (row, fault) => {
        noteBreakdown(calls, row, fault);
      },
    });

  return {
    ...original,
    givenUp,
    run: async (calls, purpose) => {
      if (purpose === 'bulk') {
        if (!budget.isSpent(calls)) return answerEach((some) => original.run(some, purpose), calls);
        budget.cut.add(calls.signature);
        return answerEach((some) => new Outcomes(some), calls);
      }
      // A hang on a mere guess loses no answer that the report needs, so it is not counted.
      const outcomes = await original.run(calls, purpose);
      while (outcomes.count < calls.count) outcomes.set(outcomes.count++, NOT_ASKED);
      return outcomes;
    },
    newRunner: async (use) => {
      const { run, end } = await original.newRunner(use);
      if (use === 'trace') return { run, end }; // its calls are no cases yet, so a breakdown does not count
      if (use !== 'state') return { run: (calls) => answerEach(run, calls), end };
      // A new process would have lost the state, so the dry run decides how to go on.
      const noting: Runner = async (calls) => {
        const outcomes = await run(calls);
        const last = outcomes.count - 1;
        if (outcomes.brokeDown) noteBreakdown(calls, last, outcomes.at(last) as Fault);
        return outcomes;
      };
      return { run: noting, end };
    },
  };
}
