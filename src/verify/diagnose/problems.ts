// From a finished check to its problems: one for each function and cause, with a small example.
import type { Purpose } from '../candidates/candidate';
import { expectedOf, ordinaryKind } from '../cases/kinds';
import type { Case } from '../cases/kinds';
import type { Finding, Suspects } from './causes';
import type { Check } from '../comparison';
import { judge } from '../candidates/outcome';
import { shrink, sizeOf } from './shrink';

export interface Problem {
  readonly example: Finding;
  readonly count: number;
  readonly cause: string | undefined;
  /** False if the example passes when it is the only call. */
  readonly failsAlone: boolean;
}

interface Merged {
  readonly example: Finding;
  readonly count: number;
  readonly cause: string | undefined;
  readonly suspects: Suspects;
}

/** Groups of one function become one if they have the same cause. */
function mergeGroups({ tallies }: Check): Merged[] {
  const merged = new Map<string, Merged>();
  for (const [kind, { groups, passed }] of tallies) {
    for (const [symptom, { smallest, count, suspects }] of groups) {
      const ordinary = tallies.get(ordinaryKind(smallest.case.func))?.passed ?? [];
      const cause = suspects.verdict(passed, ordinary);
      const key = `${kind.func}: ${cause ?? `${kind.topic} ${symptom}`}`;
      const earlier = merged.get(key);
      const keepEarlier = earlier && sizeOf(earlier.example.case) <= sizeOf(smallest.case);
      const best = keepEarlier ? earlier : { example: smallest, cause, suspects };
      merged.set(key, { ...best, count: count + (earlier?.count ?? 0) });
    }
  }
  return [...merged.values()];
}

async function findingsOf(
  check: Check,
  cases: readonly Case[],
  purpose: Purpose,
): Promise<Finding[]> {
  const outcomes = await check.candidate.run(cases, purpose);
  return outcomes.flatMap((outcome, i) => {
    const each = cases[i] as Case;
    const symptom = judge(expectedOf(each, check.mode), outcome, check.strict);
    return symptom ? [{ case: each, outcome, symptom }] : [];
  });
}

async function withSmallExample(check: Check, merged: Merged): Promise<Problem> {
  const { example, count, cause, suspects } = merged;
  const isAlike = (finding: Finding): boolean =>
    finding.symptom === example.symptom && (!cause || suspects.explains(cause, finding));
  const probe = async (cases: readonly Case[]): Promise<Finding | undefined> =>
    (await findingsOf(check, cases, 'guess')).find(isAlike);
  // A fault that needs the calls before it would send the shrinking on a long, false trail.
  const shrunk = (await probe([example.case])) ? await shrink(example, probe) : example;
  // Shrinking was hurried and ran many calls together, so confirm it the way a replay will.
  for (const { case: each } of new Set([shrunk, example])) {
    const [confirmed] = await findingsOf(check, [each], 'replay');
    if (confirmed) return { example: confirmed, count, cause, failsAlone: true };
  }
  return { example, count, cause: undefined, failsAlone: false };
}

/** `asGiven` keeps the examples as they are, for a candidate that is not to be asked anything else. */
export async function diagnose(check: Check, asGiven: boolean): Promise<Problem[]> {
  const order = ({ example }: Merged): number => example.case.func >>> 0; // unknown ids last
  const problems: Problem[] = [];
  for (const merged of mergeGroups(check).sort((a, b) => order(a) - order(b))) {
    problems.push(
      asGiven ? { ...merged, failsAlone: true } : await withSmallExample(check, merged),
    );
  }
  return problems;
}
