// Gives each group of differences a small example, which is confirmed as a replay will run it.
import type { Scalar } from '../../core/value-types';
import { blockOf } from '../cases/batches';
import { compareBlock } from '../compare/compare-block';
import type { Compared } from '../compare/compare-block';
import type { Comparison } from '../compare/comparison';
import { differenceAt, whereRefused } from '../compare/difference';
import type { Difference } from '../compare/difference';
import { symptomOf } from '../compare/judge';
import type { Case } from '../functions/call';
import type { Purpose } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import { areOfOneKind } from './groups';
import type { Group, Groups } from './groups';
import { shrink } from './shrink';

export interface Diagnosis extends Group {
  /** If the example passes when it is the only call: what is known of the calls that it needs. */
  readonly needsOthers?: string | undefined;
}

const NOT_ALONE =
  'This call passes on its own, so the fault depends on earlier calls, on chance or on time.';

/** Whether the oracle's answer to this one call is still the one that the port was held to. */
function confirms(answer: Outcomes, { element, expected }: Difference): boolean {
  if (answer.count === 0) return false;
  const again = element
    ? (answer.calls.arrayAt(element.column, 0, answer.heap)[element.index] as Scalar)
    : answer.at(0);
  return symptomOf(expected, again, false) === undefined;
}

/** Undefined if the original gives another answer when the example is its only call. */
async function withSmallExample(
  comparison: Comparison,
  group: Group,
): Promise<Diagnosis | undefined> {
  const { catalogue, oracle, port } = comparison;
  const { example, cause } = group;
  const situation = catalogue.situationAt(blockOf(catalogue, [example]), 0);
  /** Leaves out the cases in another situation than the example, which would show another fault. */
  const compare = (
    cases: readonly Case[],
    ofOracle: Purpose,
    ofPort = ofOracle,
  ): Promise<Compared> => {
    const all = blockOf(catalogue, cases);
    const alike = all.filter((row) => catalogue.situationAt(all, row) === situation);
    return compareBlock(comparison, alike, {
      oracle: async (calls) =>
        whereRefused(catalogue, await oracle.run(calls, ofOracle), example.situation.isRefused),
      port: ({ calls }) => port.run(calls, ofPort),
    });
  };
  const differencesIn = ({ expected, mismatches }: Compared): Difference[] =>
    Array.from(mismatches, ([row, mismatch]) => differenceAt(catalogue, expected, row, mismatch));
  // A cause that says "only" is put to the test, by looking for a smaller call that it does not fit.
  const isAlike = (other: Difference): boolean =>
    areOfOneKind(other, example) && (!cause || cause.saysOnly === true || cause.explains(other));

  const alone = await compare([example], 'replay', 'guess');
  const needsOthers = { ...group, cause: undefined, needsOthers: example.history ?? NOT_ALONE };
  if (!confirms(alone.expected, example)) return example.history ? needsOthers : undefined;

  const probe = async (cases: readonly Case[]): Promise<Difference | undefined> =>
    differencesIn(await compare(cases, 'guess')).find(isAlike);
  // A fault that needs the calls before it would send the shrinking on a long, false trail.
  const shrunk = differencesIn(alone).some(isAlike)
    ? await shrink(example, probe, catalogue)
    : example;
  // Shrinking was hurried, and ran many calls together.
  for (const each of new Set([shrunk, example])) {
    const [confirmed] = differencesIn(await compare([each], 'replay'));
    if (confirmed)
      return {
        ...group,
        example: confirmed,
        cause: cause?.explains(confirmed) ? cause : undefined,
      };
  }
  return needsOthers;
}

export async function diagnose(comparison: Comparison, groups: Groups): Promise<Diagnosis[]> {
  const { catalogue, plan, scoreboard, remarks } = comparison;
  const diagnoses: Diagnosis[] = [];
  for (const group of groups.withCauses(scoreboard)) {
    const diagnosis = plan.hasGivenCalls
      ? { ...group, needsOthers: group.example.history }
      : await withSmallExample(comparison, group);
    if (diagnosis) diagnoses.push(diagnosis);
    else
      remarks.doubts.push(
        `the original's answer to ${catalogue.callText(group.example).slice(0, 200)} changes when it is the only call, so the port cannot be held to it`,
      );
  }
  return diagnoses;
}
