// The user's own implementation as the source of right answers. It must answer every call, so it is
// started again whenever it breaks down.
import { Calls, rowsWhere } from '../cases/calls';
import type { Case } from '../cases/calls';
import { situationAt } from '../cases/classify';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import { sweeperOf } from './implementation';
import type { Implementation, Runner } from './implementation';
import { Outcomes } from './outcomes';
import type { Fault } from './outcomes';

/** How many of each one function may have. A crash here is one that costs a new process. */
const MOST_CRASHES = 300;
const MOST_HANGS = { table: 3, plain: 1 };

const NOT_ASKED: Fault = { kind: 'not asked', detail: '' };
const READS_PAST_ARGC: Fault = { kind: 'undefined', detail: 'uses operands that it was not given' };

/** Other values for the rest of the union, which in C is unset. */
const LEFTOVERS = [
  [7, 1_000_003],
  [-3, 99_999_999],
];

export interface Original extends Implementation {
  /** The functions that broke it down too often, with the last call that did. Undefined stands for unknown ids. */
  readonly givenUp: ReadonlyMap<Func | undefined, { readonly call: Case; readonly fault: Fault }>;
}

export function asOriginal(original: Implementation, catalogue: Catalogue): Original {
  const givenUp = new Map<Func | undefined, { call: Case; fault: Fault }>();
  const allowances = new Map<Func | undefined, { crashes: number; hangs: number }>();

  function noteBreakdown(calls: Calls, row: number, fault: Fault): void {
    const func = catalogue.find(calls.ids[row] as number);
    const left = allowances.get(func) ?? {
      crashes: MOST_CRASHES,
      hangs: MOST_HANGS[catalogue.isPlain ? 'plain' : 'table'],
    };
    allowances.set(func, left);
    const isSpent = (fault.kind === 'timeout' ? --left.hangs : --left.crashes) < 0;
    if (isSpent && !givenUp.has(func)) givenUp.set(func, { call: calls.at(row, func), fault });
  }

  async function answerAll(run: Runner, calls: Calls): Promise<Outcomes> {
    const isWanted = (row: number): boolean =>
      !givenUp.has(catalogue.find(calls.ids[row] as number));
    let all: Outcomes | undefined;
    for (let next = 0; ;) {
      const rows =
        all || givenUp.size > 0
          ? rowsWhere(calls.count, (row) => row >= next && isWanted(row))
          : undefined;
      const outcomes = await run(rows ? calls.pick(rows) : calls);
      if (!rows && !outcomes.brokeDown) return outcomes;
      all ??= Outcomes.from(Array<Fault>(calls.count).fill(NOT_ASKED));
      for (let i = 0; i < outcomes.count; i++) all.copy(rows?.[i] ?? i, outcomes, i);
      if (!outcomes.brokeDown) return all;
      const last = outcomes.count - 1;
      next = (rows?.[last] ?? last) + 1;
      noteBreakdown(calls, next - 1, outcomes.at(last) as Fault);
    }
  }

  /** A result that changes with operands that were not given is an accident. */
  async function dropAccidents(run: Runner, calls: Calls, outcomes: Outcomes): Promise<void> {
    const isShort = (row: number): boolean =>
      calls.arities[row] === 2 &&
      outcomes.isResult(row) &&
      situationAt(catalogue, calls, row) === 'argc';
    const rows = rowsWhere(calls.count, isShort);
    for (const rest of rows.length > 0 ? LEFTOVERS : []) {
      const padded = Array.from(rows, (row) => ({
        ...calls.at(row),
        args: [...calls.argsAt(row), ...rest],
        misuse: { argc: 2 },
      }));
      const again = await answerAll(run, Calls.from(padded));
      for (const [i, row] of rows.entries()) {
        if (again.at(i) !== outcomes.at(row)) outcomes.set(row, READS_PAST_ARGC);
      }
    }
  }

  return {
    ...original,
    givenUp,
    run: async (calls, purpose) => {
      if (purpose === 'replay') return original.run(calls, purpose);
      const run: Runner = (some) => original.run(some, 'bulk');
      const outcomes = await answerAll(run, calls);
      if (original.takesMisuse) await dropAccidents(run, calls, outcomes);
      return outcomes;
    },
    newSweeper: (isWatchful) => {
      const run = sweeperOf(original, isWatchful);
      return (calls) => answerAll(run, calls);
    },
  };
}
