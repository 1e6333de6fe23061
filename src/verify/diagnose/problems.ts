// From a finished comparison to its problems: one for each function and cause, with a small example.
import type { Purpose } from '../candidates/candidate';
import { judge } from '../candidates/outcome';
import type { Case } from '../cases/case';
import type { Comparison } from '../comparison';
import { shrink, sizeOf } from './shrink';
import { INVERTED } from './signs';
import type { Finding } from './signs';
import type { Verdict } from './suspects';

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
  readonly verdict: Verdict | undefined;
}

const size = ({ case: each }: Finding): number => sizeOf(each, each.kind);

/** Groups of one function become one if they have the same cause. */
function mergeGroups({ tallies, standard }: Comparison): Merged[] {
  const all = [...tallies.values()];
  const examples = all.flatMap(({ groups }) =>
    [...groups.values()].map(({ smallest }) => smallest),
  );
  // One mistake that spoils every answer would otherwise show as many, each with a false cause.
  const isInverted =
    all.every(({ cases, failed }) => cases === failed) &&
    examples.some(({ symptom }) => symptom === 'wrongly refused') &&
    examples.every(
      (each) =>
        !['wrongly refused', 'wrong result'].includes(each.symptom) || INVERTED.explains(each),
    );

  const merged = new Map<string, Merged>();
  for (const [kind, { groups, passed }] of tallies) {
    for (const [symptom, { smallest, count, suspects }] of groups) {
      const ordinary =
        tallies.get(standard.catalogue.ordinaryKind(smallest.case.func))?.passed ?? [];
      const verdict =
        isInverted && INVERTED.explains(smallest) ? INVERTED : suspects.verdict(passed, ordinary);
      const key =
        verdict === INVERTED ? '' : `${kind.func}: ${verdict?.cause ?? `${kind.topic} ${symptom}`}`;
      const earlier = merged.get(key);
      const keepEarlier = earlier && size(earlier.example) <= size(smallest);
      const best = keepEarlier ? earlier : { example: smallest, verdict };
      merged.set(key, { ...best, count: count + (earlier?.count ?? 0) });
    }
  }
  return [...merged.values()];
}

async function findingsOf(
  { candidate, standard, mode, strict }: Comparison,
  cases: readonly Case[],
  purpose: Purpose,
): Promise<Finding[]> {
  const questions = await standard.pose(cases, mode);
  const outcomes = questions.length > 0 ? await candidate.run(questions, purpose) : [];
  return questions.flatMap((each, i) => {
    const outcome = outcomes[i];
    const symptom = outcome !== undefined && judge(each.expected, outcome, strict);
    return symptom ? [{ case: each, outcome, symptom }] : [];
  });
}

async function withSmallExample(
  comparison: Comparison,
  { example, count, verdict }: Merged,
): Promise<Problem> {
  const isAlike = (finding: Finding): boolean =>
    finding.symptom === example.symptom && (verdict?.explains(finding) ?? true);
  const probe = async (cases: readonly Case[]): Promise<Finding | undefined> =>
    (await findingsOf(comparison, cases, 'guess')).find(isAlike);
  // A fault that needs the calls before it would send the shrinking on a long, false trail.
  const shrunk = (await probe([example.case]))
    ? await shrink(example, probe, comparison.standard.catalogue)
    : example;
  // Shrinking was hurried and ran many calls together, so confirm it the way a replay will.
  for (const { case: each } of new Set([shrunk, example])) {
    const [confirmed] = await findingsOf(comparison, [each], 'replay');
    if (!confirmed) continue;
    const cause = verdict?.explains(confirmed) ? verdict.cause : undefined;
    return { example: confirmed, count, cause, failsAlone: true };
  }
  return { example, count, cause: undefined, failsAlone: false };
}

/** `asGiven` keeps the examples as they are, for a candidate that is not to be asked anything else. */
export async function diagnose(comparison: Comparison, asGiven: boolean): Promise<Problem[]> {
  const order = ({ example }: Merged): number => example.case.func >>> 0; // unknown ids last
  const problems: Problem[] = [];
  for (const merged of mergeGroups(comparison).sort(
    (a, b) => order(a) - order(b) || size(a.example) - size(b.example),
  )) {
    problems.push(
      asGiven
        ? { ...merged, cause: merged.verdict?.cause, failsAlone: true }
        : await withSmallExample(comparison, merged),
    );
  }
  return problems;
}
