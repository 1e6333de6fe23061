// The original makes a long run by itself first. An undefined call may leave its state half changed,
// so such calls are taken out, and it starts again.
import type { FreshRunner } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import type { AnswerKey } from './answer-key';

/** Taking calls out changes the state that later ones meet, so each pass may find new ones. */
const MOST_PASSES = 8;

export interface Rehearsal {
  /** The answers of the last pass, as far as every call had one. */
  readonly answers: readonly Outcomes[];
  /** The calls that are left for another pass, if some were taken out. */
  readonly rest?: readonly Block[] | undefined;
}

export const firstRows = (outcomes: Outcomes, count: number): Outcomes =>
  outcomes.pick(rowsWhere(count, () => true));

export async function withFreshRunner<T>(
  { newFreshRunner }: { readonly newFreshRunner?: () => Promise<FreshRunner> },
  work: (run: FreshRunner['run']) => Promise<T>,
): Promise<T> {
  const { run, end } = await (newFreshRunner as () => Promise<FreshRunner>)();
  return work(run).finally(end);
}

function onePass(key: AnswerKey, blocks: readonly Block[]): Promise<Rehearsal> {
  return withFreshRunner(key.standard, async (run) => {
    const [answers, rest]: [Outcomes[], Block[]] = [[], []];
    const pass = { isClean: true, isOver: false };
    for (const calls of blocks) {
      const outcomes = pass.isOver ? undefined : await run(calls);
      const isKept = (row: number): boolean => {
        if (!outcomes || row >= outcomes.count || key.isCompared(outcomes, row)) return true;
        // After the first such call, its builds are out of step with each other.
        if (!pass.isClean && outcomes.faultAt(row) === 'differs when optimised') return true;
        if (pass.isClean) answers.push(firstRows(outcomes, row));
        key.countLeftOut(outcomes, row);
        return (pass.isClean = false);
      };
      rest.push(calls.pick(rowsWhere(calls.count, isKept)));
      if (outcomes && pass.isClean) answers.push(outcomes);
      pass.isOver ||= outcomes?.brokeDown ?? false;
    }
    return { answers, rest: pass.isClean ? undefined : rest.filter(({ count }) => count > 0) };
  });
}

export async function rehearse(
  key: AnswerKey,
  blocks: readonly Block[],
  isGivenUp: () => boolean,
): Promise<Rehearsal> {
  let last = await onePass(key, blocks);
  for (let passes = 1; last.rest && passes < MOST_PASSES && !isGivenUp(); passes++)
    last = await onePass(key, last.rest);
  return last;
}
