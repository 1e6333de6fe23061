// Gives each group of differences a small example, which is confirmed as a replay will run it.
import type { Scalar } from '../../core/value-types';
import { blockOf } from '../cases/batches';
import { questionAt } from '../compare/answer-key';
import type { Comparison } from '../compare/comparison';
import { differenceOf, judge, symptomOf } from '../compare/judge';
import type { Difference } from '../compare/judge';
import type { Remarks } from '../compare/state';
import type { Case } from '../functions/call';
import type { Purpose } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import { unequalRows } from '../implementations/unequal';
import { rowsWhere } from '../values/block';
import type { Group, Groups } from './groups';
import { shrink } from './shrink';

export interface Diagnosis extends Group {
  /** If the example passes when it is the only call: what is known of the calls that it needs. */
  readonly needsOthers?: string | undefined;
}

const NOT_ALONE =
  'This call passes on its own, so the fault depends on earlier calls, on chance or on time.';

/** The answers to those of the cases that are in the first one's situation. None of them is counted. */
async function answersTo(
  { key, catalogue }: Comparison,
  like: Case,
  cases: readonly Case[],
  purpose: Purpose,
): Promise<Outcomes> {
  const [all, situation] = [
    blockOf(catalogue, cases),
    catalogue.situationAt(blockOf(catalogue, [like]), 0),
  ];
  const alike = all.pick(
    rowsWhere(all.count, (row) => catalogue.situationAt(all, row) === situation),
  );
  return (await key.pose(alike, (calls) => key.standard.run(calls, purpose))).expected;
}

async function differencesFrom(
  { port, catalogue, rules }: Comparison,
  expected: Outcomes,
  purpose: Purpose,
): Promise<Difference[]> {
  if (expected.count === 0) return [];
  const outcomes = await port.run(expected.calls, purpose);
  return unequalRows(expected, outcomes, rules.mindsOverflow).flatMap((row) => {
    const finding = judge(expected, outcomes, row, rules);
    return finding ? differenceOf(questionAt(catalogue, expected, row), finding, false) : [];
  });
}

/** Whether the answer to this one call is the one that the port was held to. */
function confirms(answer: Outcomes, { element, expected }: Difference): boolean {
  if (answer.count === 0) return false;
  const again = element
    ? (answer.calls.arrayAt(element.column, 0, answer.heap)[element.index] as Scalar)
    : answer.at(0);
  return symptomOf(expected, again, false) === undefined;
}

/** Undefined if the original does not stand by its answer. */
async function withSmallExample(
  comparison: Comparison,
  groups: Groups,
  group: Group,
): Promise<Diagnosis | undefined> {
  const { example, cause } = group;
  const answer = await answersTo(comparison, example, [example], 'replay');
  const { history } = example;
  const needsOthers = { ...group, cause: undefined, needsOthers: history ?? NOT_ALONE };
  if (!confirms(answer, example)) return history === undefined ? undefined : needsOthers;

  // A cause that says "only" is put to the test, by looking for a smaller call that it does not fit.
  const isAlike = (other: Difference): boolean =>
    groups.keyOf(other) === groups.keyOf(example) &&
    (!cause || cause.saysOnly === true || cause.explains(other));
  const probe = async (cases: readonly Case[]): Promise<Difference | undefined> =>
    (
      await differencesFrom(
        comparison,
        await answersTo(comparison, example, cases, 'guess'),
        'guess',
      )
    ).find(isAlike);
  // A fault that needs the calls before it would send the shrinking on a long, false trail.
  const isAlone = (await differencesFrom(comparison, answer, 'guess')).some(isAlike);
  const shrunk = isAlone ? await shrink(example, probe, comparison.catalogue) : example;
  // Shrinking was hurried and ran many calls together.
  for (const each of new Set([shrunk, example])) {
    const expected =
      each === example ? answer : await answersTo(comparison, example, [each], 'replay');
    const [confirmed] = await differencesFrom(comparison, expected, 'replay');
    if (confirmed)
      return {
        ...group,
        example: confirmed,
        cause: cause?.explains(confirmed) ? cause : undefined,
      };
  }
  return needsOthers;
}

/** `asGiven` keeps the examples as they are, for a port that is not to be asked anything else. */
export async function diagnose(
  comparison: Comparison,
  groups: Groups,
  asGiven: boolean,
  { doubts }: Remarks,
): Promise<Diagnosis[]> {
  const { catalogue } = comparison;
  const diagnoses: Diagnosis[] = [];
  for (const group of groups.withCauses(comparison)) {
    const diagnosis = asGiven
      ? { ...group, needsOthers: group.example.history }
      : await withSmallExample(comparison, groups, group);
    if (diagnosis) diagnoses.push(diagnosis);
    else
      doubts.push(
        `the original's answer to ${catalogue.callText(group.example).slice(0, 200)} changes when it is the only call, so the port cannot be held to it`,
      );
  }
  return diagnoses;
}
