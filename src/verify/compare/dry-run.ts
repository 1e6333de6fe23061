// The original makes each run with state by itself first. An undefined call may leave its state half
// changed, so such calls are taken out, and it starts again.
import { setImmediate } from 'node:timers/promises';
import type { Implementation, Runner } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import type { Budget } from '../implementations/budget';
import type { Block } from '../values/block';
import { isCompared } from './compare-block';
import type { Comparison } from './comparison';

/** Taking calls out changes the state that later ones meet, so each pass may find new ones. */
const MOST_PASSES = 8;

/** The share of a group's time that one side may take for one pass. */
const PASS_SHARE = 1 / 2;

export interface DryRun {
  /** The answers of the last pass, up to its first call without one. */
  readonly answers: readonly Outcomes[];
  /** The calls that are left for another pass, if some were taken out. */
  readonly rest: readonly Block[] | undefined;
}

/** Whether the run must end here, since its time or its memory has run out. */
export const isCut = ({ count, calls, brokeDown }: Outcomes): boolean =>
  count < calls.count && !brokeDown;

/** Gives `work` processes that have made no calls yet. Once its time is up, they answer nothing. */
export async function withFreshRunner<T>(
  budget: Budget,
  side: Implementation,
  work: (run: Runner) => Promise<T>,
): Promise<T> {
  const { run, end } = await side.newRunner('state');
  const deadline = performance.now() + PASS_SHARE * budget.groupMs;
  return work((calls) => {
    if (performance.now() < deadline) return run(calls);
    budget.cut.add(calls.signature);
    return new Outcomes(calls);
  }).finally(end);
}

async function onePass(
  comparison: Comparison,
  run: Runner,
  blocks: Iterable<Block>,
): Promise<DryRun> {
  const { selection, scoreboard, budget } = comparison;
  const answers: Outcomes[] = [];
  const rest: Block[] = [];
  const pass = { isClean: true, isOver: false };
  for (const all of blocks) {
    const calls = all.filter((row) => !budget.isTooLong(all, row));
    if (pass.isOver) {
      rest.push(calls);
      await setImmediate(); // making the rest of a long run must not keep a signal waiting
      continue;
    }
    const outcomes = await run(calls);
    const isKept = (row: number): boolean => {
      if (row >= outcomes.count) return outcomes.brokeDown;
      if (isCompared(selection, outcomes, row)) return true;
      // After the first undefined call, the builds are out of step, so where they differ means nothing.
      // Calls that the user gave are few, so there each pass takes out only the first.
      const isInDoubt = selection.only ?? outcomes.faultAt(row)?.kind === 'differs when optimised';
      if (!pass.isClean && isInDoubt) return true;
      if (pass.isClean) answers.push(outcomes.first(row));
      scoreboard.leaveOut(outcomes, row);
      pass.isClean = false;
      return false;
    };
    rest.push(calls.filter(isKept));
    if (pass.isClean) answers.push(outcomes.first(outcomes.count));
    if (isCut(outcomes)) break;
    pass.isOver = outcomes.brokeDown;
  }
  return { answers, rest: pass.isClean ? undefined : rest.filter(({ count }) => count > 0) };
}

export async function dryRun(
  comparison: Comparison,
  blocks: Iterable<Block>,
  isGivenUp: () => boolean,
): Promise<DryRun> {
  const { oracle, selection, budget } = comparison;
  for (let left = MOST_PASSES + (selection.only?.length ?? 0); ;) {
    const pass = await withFreshRunner(budget, oracle, (run) => onePass(comparison, run, blocks));
    if (!pass.rest || --left === 0 || isGivenUp()) return pass;
    blocks = pass.rest;
  }
}
