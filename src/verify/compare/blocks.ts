// Compares blocks of cases of the functions without state. The oracle answers one block while the port has
// the block before it.
import { answerAll } from '../implementations/answer-all';
import type { Purpose } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import type { Block } from '../values/block';
import { compareBlock, comparedCalls } from './compare-block';
import type { Compared } from './compare-block';
import type { Comparison } from './comparison';
import { situationOf } from './difference';
import type { Tally } from './tally';
import { inTurns, runJobs } from './workers';

/** After this many breakdowns in one situation, the port gets no more such calls. */
const MOST_BREAKDOWNS = 2;

/** After one of these, later answers would take too long, or might belong to other calls. */
const FINAL_FAULTS = ['timeout', 'no reply', 'bad reply', 'surplus reply'];

function askPort(comparison: Comparison, expected: Outcomes, purpose: Purpose): Promise<Outcomes> {
  const { port, catalogue, budget, scoreboard } = comparison;
  const { calls } = expected;
  const tallyAt = (row: number): Tally =>
    scoreboard.scoreOf(catalogue.funcAt(calls, row)).tally(situationOf(catalogue, expected, row));
  return answerAll((some) => port.run(some, purpose), calls, {
    budget,
    isGivenUp: (row) =>
      scoreboard.breakdowns > 0 &&
      (scoreboard.stopped.has(calls.signature) || tallyAt(row).breakdowns >= MOST_BREAKDOWNS),
    onBreakdown: (row, { kind }) => {
      scoreboard.breakdowns++;
      tallyAt(row).breakdowns++;
      // A port that trusts its input may hang on all that the original refuses, and still answer the rest.
      if (kind === 'timeout' && situationOf(catalogue, expected, row).isRefused)
        tallyAt(row).breakdowns = MOST_BREAKDOWNS;
      else if (FINAL_FAULTS.includes(kind)) scoreboard.stopped.add(calls.signature);
    },
  });
}

export function compareBlocks(
  comparison: Comparison,
  blocks: Iterable<Block> | AsyncIterable<Block>,
  isRepeat = false,
): Promise<void> {
  const { oracle, selection, scoreboard, settings, meter } = comparison;
  const purpose = selection.only?.length === 1 ? 'replay' : 'bulk';
  const runners = {
    oracle: inTurns((calls: Block) => oracle.run(calls, 'bulk')),
    port: inTurns((expected: Outcomes) => askPort(comparison, expected, purpose)),
  };
  const measure = inTurns((block: Compared) =>
    isRepeat ? undefined : meter?.add(comparedCalls(block)),
  );
  async function worker(calls: Block): Promise<Compared> {
    const block = await compareBlock(comparison, calls, runners);
    await measure(block);
    return block;
  }
  return runJobs(blocks, [worker, worker], (block) => {
    if (!isRepeat) scoreboard.recordLeftOut(block);
    scoreboard.record(block, { isRepeat });
    settings.onProgress?.(scoreboard.cases);
  });
}
