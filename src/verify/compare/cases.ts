// Compares blocks of cases. Each block gets its answers while the port has the one before it.
import type { Purpose } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import type { Block } from '../values/block';
import type { Posed } from './answer-key';
import type { Comparison, Scoring } from './comparison';
import { drive, inTurns } from './drive';

export interface CaseSettings {
  readonly purpose: Purpose;
  readonly scoring: Scoring;
  readonly onProgress: () => void;
}

/** Comparisons that have one answer key share its answers. */
export function compareCases(
  comparisons: readonly Comparison[],
  blocks: Iterable<Block> | AsyncIterable<Block>,
  { purpose, scoring, onProgress }: CaseSettings,
): Promise<void> {
  const keys = [...new Set(comparisons.map(({ key }) => key))];
  const answersFor = ({ key }: Comparison, posed: readonly Posed[]): Outcomes =>
    (posed[keys.indexOf(key)] as Posed).expected;
  const pose = inTurns((calls: Block) => Promise.all(keys.map((key) => key.pose(calls))));
  const ask = inTurns(async (posed: Posed[]) => {
    const outcomes = await Promise.all(
      comparisons.map((each) => each.ask(answersFor(each, posed), purpose)),
    );
    return { posed, outcomes };
  });
  const lane = (calls: Block): ReturnType<typeof ask> => pose(calls).then(ask);
  return drive(blocks, [lane, lane], ({ posed, outcomes }) => {
    for (const [i, key] of scoring === 'repeats' ? [] : keys.entries())
      key.count(posed[i] as Posed);
    for (const [i, each] of comparisons.entries())
      each.score(answersFor(each, posed), outcomes[i] as Outcomes, scoring);
    onProgress();
  });
}
