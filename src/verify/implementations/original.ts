// The user's own implementation as the source of right answers. It must answer every call, so it is
// started again whenever it breaks down.
import { blockOf } from '../cases/batches';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import { argsAt } from '../functions/math-call';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import { answerAll, NOT_ASKED } from './answer-all';
import { sweeperOf } from './implementation';
import type { FreshRunner, Implementation, Runner } from './implementation';
import type { Fault } from './fault';
import { Outcomes } from './outcomes';
import type { Pace } from './pace';

/** How many each function may have. A crash here is one that costs a new process. */
const MOST_CRASHES = 300;

/** A math_call may hang on a bad id or argc. A plain function that hangs once has lost an answer. */
const MOST_HANGS_WITH_IDS = 3;

const READS_PAST_ARGC: Fault = { kind: 'undefined', detail: 'uses operands that it was not given' };

/** Other values for the rest of the union, which in C is unset. */
const LEFTOVERS = [
  [7, 1_000_003],
  [-3, 99_999_999],
];

export interface Original extends Implementation {
  /** The functions that broke it down too often, with the last call that did. Undefined stands for unknown ids. */
  readonly givenUp: ReadonlyMap<Func | undefined, { readonly call: Case; readonly fault: Fault }>;
  /** The same code, which stops at a breakdown and keeps no count of them. */
  readonly bare: Implementation;
}

export function asOriginal(original: Implementation, catalogue: Catalogue, pace: Pace): Original {
  const givenUp = new Map<Func | undefined, { call: Case; fault: Fault }>();
  const allowances = new Map<Func | undefined, { crashes: number; hangs: number }>();

  function noteBreakdown(calls: Block, row: number, fault: Fault): void {
    const func = catalogue.funcAt(calls, row);
    const left = allowances.get(func) ?? {
      crashes: MOST_CRASHES,
      hangs: catalogue.takesIds ? MOST_HANGS_WITH_IDS : 0,
    };
    allowances.set(func, left);
    const isSpent = (fault.kind === 'timeout' ? --left.hangs : --left.crashes) < 0;
    if (isSpent && !givenUp.has(func))
      givenUp.set(func, { call: catalogue.caseAt(calls, row), fault });
  }

  const answerEach = (run: Runner, calls: Block): Promise<Outcomes> =>
    answerAll(run, calls, {
      pace,
      isGivenUp: (row) => givenUp.size > 0 && givenUp.has(catalogue.funcAt(calls, row)),
      onBreakdown: (row, fault) => {
        noteBreakdown(calls, row, fault);
      },
    });

  /** A math_call's result that changes with operands that were not given is an accident. */
  async function dropAccidents(run: Runner, outcomes: Outcomes): Promise<void> {
    const { calls } = outcomes;
    const isShort = (row: number): boolean =>
      outcomes.isResult(row) &&
      catalogue.situationAt(calls, row) === 'argc' &&
      argsAt(calls, row).length === 2;
    const rows = rowsWhere(calls.count, isShort);
    for (const rest of rows.length > 0 ? LEFTOVERS : []) {
      const padded = Array.from(rows, (row) => ({
        ...catalogue.caseAt(calls, row),
        args: [...argsAt(calls, row), ...rest],
        misuse: { argc: 2 },
      }));
      const again = await answerEach(run, blockOf(catalogue, padded));
      for (const [i, row] of rows.entries()) {
        if (again.faultAt(i)?.kind === 'not asked') outcomes.copy(row, again, i);
        else if (again.at(i) !== outcomes.at(row)) outcomes.set(row, READS_PAST_ARGC);
      }
    }
  }

  const { newFreshRunner } = original;
  return {
    ...original,
    givenUp,
    bare: original,
    run: async (calls, purpose) => {
      // A hang on a mere guess loses no answer that the report needs.
      const once = purpose === 'bulk' ? undefined : await original.run(calls, purpose);
      const run: Runner = (some) => original.run(some, 'bulk');
      const isSpent = !once && pace.isSpent(calls);
      if (isSpent) pace.cut.add(calls.signature);
      const outcomes =
        once ?? (await answerEach(isSpent ? (some) => new Outcomes(some) : run, calls));
      while (outcomes.count < calls.count) outcomes.set(outcomes.count++, NOT_ASKED);
      if (original.takesMisuse) await dropAccidents(run, outcomes);
      return outcomes;
    },
    newSweeper: (watch) => {
      const run = sweeperOf(original, watch);
      return (calls) => answerEach(run, calls);
    },
    ...(newFreshRunner && {
      newFreshRunner: async (): Promise<FreshRunner> => {
        const { run, end } = await newFreshRunner();
        const noting: Runner = async (calls) => {
          const outcomes = await run(calls);
          if (outcomes.brokeDown)
            noteBreakdown(calls, outcomes.count - 1, outcomes.at(outcomes.count - 1) as Fault);
          return outcomes;
        };
        return { run: noting, end };
      },
    }),
  };
}
