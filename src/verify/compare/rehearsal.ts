// The original makes a run with state by itself first. An undefined call may leave its state half
// changed, so such calls are taken out, and it starts again.
import { setImmediate } from 'node:timers/promises';
import type { FreshRunner, Implementation } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import type { Comparison } from './comparison';

/** Taking calls out changes the state that later ones meet, so each pass may find new ones. */
const MOST_PASSES = 8;

/** The share of a group's time that one side may take for one pass. */
const PASS_SHARE = 1 / 2;

export interface Rehearsal {
  /** The answers of the last pass, as far as every call had one. */
  readonly answers: readonly Outcomes[];
  /** The calls that are left for another pass, if some were taken out. */
  readonly rest?: readonly Block[] | undefined;
}

export const firstRows = (outcomes: Outcomes, count: number): Outcomes =>
  outcomes.pick(rowsWhere(count, () => true));

/** Whether the run must end here, since its time or its memory has run out. */
export const isCut = ({ count, calls, brokeDown }: Outcomes): boolean =>
  count < calls.count && !brokeDown;

/** Once its time is up, the runner answers nothing. */
export async function withFreshRunner<T>(
  { pace }: Comparison,
  { newFreshRunner }: Implementation,
  work: (run: FreshRunner['run']) => Promise<T>,
): Promise<T> {
  const { run, end } = await (newFreshRunner as () => Promise<FreshRunner>)();
  const deadline = performance.now() + PASS_SHARE * pace.groupMs;
  return work((calls) => {
    if (performance.now() < deadline) return run(calls);
    pace.cut.add(calls.id);
    return new Outcomes(calls);
  }).finally(end);
}

function onePass(comparison: Comparison, blocks: Iterable<Block>): Promise<Rehearsal> {
  const { key, pace } = comparison;
  return withFreshRunner(comparison, key.standard, async (run) => {
    const [answers, rest]: [Outcomes[], Block[]] = [[], []];
    const pass = { isClean: true, isOver: false };
    for (const all of blocks) {
      const calls = all.pick(rowsWhere(all.count, (row) => !pace.isTooLong(all, row)));
      const outcomes = pass.isOver ? undefined : await run(calls);
      const isKept = (row: number): boolean => {
        if (!outcomes || row >= outcomes.count) return !outcomes || outcomes.brokeDown;
        if (key.isCompared(outcomes, row)) return true;
        // After the first such call, its builds are out of step with each other. Calls that the user
        // gave are few, so there each pass takes out only the first.
        const isInDoubt = key.selection.only ?? outcomes.faultAt(row) === 'differs when optimised';
        if (!pass.isClean && isInDoubt) return true;
        if (pass.isClean) answers.push(firstRows(outcomes, row));
        key.countLeftOut(outcomes, row);
        return (pass.isClean = false);
      };
      rest.push(calls.pick(rowsWhere(calls.count, isKept)));
      if (outcomes && pass.isClean) answers.push(firstRows(outcomes, outcomes.count));
      if (outcomes && isCut(outcomes)) break;
      pass.isOver ||= outcomes?.brokeDown ?? false;
      if (pass.isOver) await setImmediate(); // making the rest must not keep a signal waiting
    }
    return { answers, rest: pass.isClean ? undefined : rest.filter(({ count }) => count > 0) };
  });
}

export async function rehearse(
  comparison: Comparison,
  blocks: Iterable<Block>,
  isGivenUp: () => boolean,
): Promise<Rehearsal> {
  const most = MOST_PASSES + (comparison.key.selection.only?.length ?? 0);
  let last = await onePass(comparison, blocks);
  for (let passes = 1; last.rest && passes < most && !isGivenUp(); passes++)
    last = await onePass(comparison, last.rest);
  return last;
}
