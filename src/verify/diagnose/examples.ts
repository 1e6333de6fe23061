// Gives each group of differences a small example, which is confirmed as a replay will run it.
import { Calls, rowsWhere } from '../cases/calls';
import type { Case } from '../cases/calls';
import { situationAt } from '../cases/classify';
import { AnswerKey, questionAt } from '../compare/answer-key';
import type { Comparison } from '../compare/comparison';
import { differenceOf, judge } from '../compare/judge';
import type { Difference } from '../compare/judge';
import type { Purpose } from '../implementations/implementation';
import type { Group, Groups } from './groups';
import { shrink } from './shrink';

export interface Diagnosis extends Group {
  /** False if the example passes when it is the only call. */
  readonly failsAlone: boolean;
}

/** Runs those of the cases that are in the first one's situation, and counts none of them. */
async function differencesIn(
  comparison: Comparison,
  like: Case,
  cases: readonly Case[],
  purpose: Purpose,
): Promise<Difference[]> {
  const { port, key, catalogue, rules } = comparison;
  const [all, situation] = [Calls.from(cases), situationAt(catalogue, Calls.from([like]), 0)];
  const alike = all.pick(
    rowsWhere(all.count, (row) => situationAt(catalogue, all, row) === situation),
  );
  const questions = await new AnswerKey(key.standard, key.selection).pose(alike);
  if (questions.calls.count === 0) return [];
  const outcomes = await port.run(questions.calls, purpose);
  return Array.from({ length: outcomes.count }).flatMap((_, row) => {
    const question = questionAt(catalogue, questions, row);
    const outcome = outcomes.at(row, catalogue.find(question.func)?.result);
    const symptom = judge(question.expected, outcome, rules.strict);
    return symptom ? [differenceOf(question, outcome, symptom)] : [];
  });
}

async function withSmallExample(
  comparison: Comparison,
  groups: Groups,
  group: Group,
): Promise<Diagnosis> {
  const { example, count, verdict } = group;
  const isAlike = (other: Difference): boolean =>
    groups.keyOf(other) === groups.keyOf(example) && (verdict?.explains(other) ?? true);
  const probe = async (cases: readonly Case[]): Promise<Difference | undefined> =>
    (await differencesIn(comparison, example, cases, 'guess')).find(isAlike);
  // A fault that needs the calls before it would send the shrinking on a long, false trail.
  const shrunk = (await probe([example]))
    ? await shrink(example, probe, comparison.catalogue)
    : example;
  // Shrinking was hurried and ran many calls together.
  for (const each of new Set([shrunk, example])) {
    const [confirmed] = await differencesIn(comparison, example, [each], 'replay');
    if (!confirmed) continue;
    return {
      example: confirmed,
      count,
      verdict: verdict?.explains(confirmed) ? verdict : undefined,
      failsAlone: true,
    };
  }
  return { example, count, failsAlone: false };
}

/** `asGiven` keeps the examples as they are, for a port that is not to be asked anything else. */
export async function diagnose(
  comparison: Comparison,
  groups: Groups,
  asGiven: boolean,
): Promise<Diagnosis[]> {
  const diagnoses: Diagnosis[] = [];
  for (const group of groups.judged(comparison)) {
    diagnoses.push(
      asGiven ? { ...group, failsAlone: true } : await withSmallExample(comparison, groups, group),
    );
  }
  return diagnoses;
}
