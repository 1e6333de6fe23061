// Asks both sides about one block of calls, and judges the answers. The cases, the sweep, the runs with
// state and shrinking all go through this, and differ only in who answers. With state, the oracle's
// answers are those of the dry run.
import type { Selection } from '../functions/selection';
import type { Runner } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import { unequalRows } from '../implementations/unequal';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import { situationOf } from './difference';
import { judge } from './judge';
import type { FloatError, Mismatch, Rules } from './judge';

export interface Answered {
  /** For each call that a flag kept from the oracle: which flag. */
  readonly skipReasons: readonly string[];
  /** What the oracle did with the other calls. */
  readonly answers: Outcomes;
  /** The answers that the port is held to. It is spared the other calls, which might crash or hang it. */
  readonly expected: Outcomes;
}

export interface Compared extends Answered {
  /** What the port did with the calls of `expected`. It may have stopped early. */
  readonly outcomes: Outcomes;
  /** By row, in order. */
  readonly mismatches: ReadonlyMap<number, Mismatch>;
  /** The largest error that the tolerance allowed. */
  readonly tolerated: FloatError;
}

export interface Runners {
  readonly oracle: Runner;
  /** Answers the calls that have these expected outcomes. */
  readonly port: (expected: Outcomes) => Outcomes | Promise<Outcomes>;
}

/** Only the oracle's answer shows that a call overflows or is refused, so `--skip` is applied to that too. */
export function isCompared(selection: Selection, answers: Outcomes, row: number): boolean {
  if (!answers.isAnswer(row) || !selection.skipsClasses) return answers.isAnswer(row);
  return !selection.classReason(situationOf(selection.catalogue, answers, row));
}

export async function askOracle(
  selection: Selection,
  all: Block,
  oracle: Runner,
): Promise<Answered> {
  const skipReasons: string[] = [];
  const isWanted = (row: number): boolean => {
    const reason = selection.skipReason(all, row);
    if (reason) skipReasons.push(reason);
    return !reason;
  };
  // The sweep keeps to the functions and the ranges by itself, and has no time for a test of each row.
  const { skipsClasses } = selection;
  const calls = all.isSwept && !skipsClasses ? all : all.filter(isWanted);
  const answers = await oracle(calls);
  const expected = (skipsClasses ? answers.hasOnlyResults : !answers.hasFaults)
    ? answers
    : answers.pick(rowsWhere(answers.count, (row) => isCompared(selection, answers, row)));
  return { skipReasons, answers, expected };
}

export function judgeBlock(answered: Answered, outcomes: Outcomes, rules: Rules): Compared {
  const mismatches = new Map<number, Mismatch>();
  const tolerated = { ulps: 0, absolute: 0 };
  for (const row of unequalRows(answered.expected, outcomes, rules.mindsOverflow)) {
    const mismatch = judge(answered.expected, outcomes, row, rules, tolerated);
    if (mismatch) mismatches.set(row, mismatch);
  }
  return { ...answered, outcomes, mismatches, tolerated };
}

/** The calls that the port really answered. */
export const comparedCalls = ({ expected, outcomes }: Compared): Block =>
  expected.calls.filter(
    (row) => row < outcomes.count && outcomes.faultAt(row)?.kind !== 'not asked',
  );

/** It counts nothing, so blocks may be compared in any order, or only to try a guess. */
export async function compareBlock(
  { selection, rules }: { readonly selection: Selection; readonly rules: Rules },
  all: Block,
  { oracle, port }: Runners,
): Promise<Compared> {
  const answered = await askOracle(selection, all, oracle);
  const { expected } = answered;
  const outcomes = expected.count > 0 ? await port(expected) : new Outcomes(expected.calls);
  return judgeBlock(answered, outcomes, rules);
}
