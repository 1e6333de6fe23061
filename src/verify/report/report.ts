// Puts the report of a finished run together.
import { FUNC_NAMES } from '../../core/functions';
import type { Plan } from '../cases/plan';
import type { Comparison } from '../compare/comparison';
import { countOf } from '../compare/undefined';
import { diagnose } from '../diagnose/examples';
import type { Groups } from '../diagnose/groups';
import { explainUndefined } from '../diagnose/undefined';
import type { Standard, Subject } from '../implementations/open';
import type { Settings } from '../options';
import { countsOf, failureOf, functionsOf, hintsOf, undefinedOf } from './summarise';
import type { VerifyFailure, VerifyReport } from './types';
import { demandResults, givenUpNotes, rangeHints, wrapHint } from './verdict';

export interface Run {
  readonly settings: Settings;
  readonly subject: Subject;
  readonly standard: Standard;
  readonly plan: Plan;
  /** One for each of the subject's checks. */
  readonly checks: readonly { readonly comparison: Comparison; readonly groups: Groups }[];
}

function skippedOf(comparisons: readonly Comparison[]): VerifyReport['skipped'] {
  const totals = new Map<string, number>();
  for (const { key, notRun } of comparisons) {
    for (const [reason, cases] of [
      ...key.skipped,
      ['not run, after the candidate broke down', notRun] as const,
    ]) {
      if (cases > 0) totals.set(reason, (totals.get(reason) ?? 0) + cases);
    }
  }
  return Array.from(totals, ([reason, cases]) => ({ reason, cases }));
}

function notesOn({ accident, catalogue, port }: Comparison): string[] {
  const moved = FUNC_NAMES.filter(
    (name, id) => port.ownCalls && (catalogue.idOf(name) ?? id) !== id,
  );
  return [
    ...(accident
      ? [
          `it refuses ${catalogue.callText(accident.question)} rightly, but by what looks like a mistake: it ${accident.detail}`,
        ]
      : []),
    ...moved.map(
      (name) =>
        `in recorded results, ${name} always means id ${FUNC_NAMES.indexOf(name)}. The original's ${name} is id ${catalogue.idOf(name) ?? ''}, so write that`,
    ),
  ];
}

/** `notes` are those of the searches and the sweep. @throws {Inconclusive} */
export async function reportOf(
  { settings, subject, standard, plan, checks }: Run,
  notes: readonly string[],
): Promise<VerifyReport> {
  const { original, selection } = standard;
  const comparisons = checks.map(({ comparison }) => comparison);
  const first = comparisons[0] as Comparison;
  const asGiven = selection.only !== undefined || first.port.ownCalls !== undefined;

  const failures: VerifyFailure[] = [];
  for (const { comparison, groups } of checks) {
    const diagnoses = await diagnose(comparison, groups, asGiven);
    failures.push(...diagnoses.map((each) => failureOf(comparison, settings, each, subject.args)));
  }
  const open = first.key.undefined.all();
  const details = original ? await explainUndefined(original, open) : [];
  const undefinedCases = open.map((group, i) =>
    undefinedOf(selection.catalogue, group, details[i] ?? ''),
  );
  const functions = functionsOf(comparisons, plan.covered);
  const needsResults = !asGiven && !selection.isOnlyInvalid;
  // Such a function may be a stub, so it is only named.
  const refused = functions.filter(
    (each) => needsResults && each.compared + each.undefined === 0 && !first.isStopped,
  );
  const whose = original ? 'original' : 'reference';

  const report: VerifyReport = {
    ok: failures.length === 0,
    candidate: subject.name,
    ...(original && { against: original.name, undefined: countOf(open), undefinedCases }),
    seed: settings.seed,
    cases: comparisons.reduce((sum, { cases }) => sum + cases, 0),
    functions,
    notCompared: [
      ...refused.map(({ name }) => ({
        name,
        reason: selection.skipsClasses
          ? 'no call that was left has a result'
          : `the ${whose} refused every call`,
      })),
      ...(standard.notCompared ?? []),
    ],
    checks: comparisons.map(({ port, rules }) => ({ name: port.name, overflow: rules.mode })),
    counts: countsOf(comparisons),
    skipped: skippedOf(comparisons),
    failures,
    hints: [
      ...(checks.length === 1 ? hintsOf(first, failures) : []),
      ...wrapHint({ undefinedCases }),
      ...(asGiven ? [] : rangeHints({ functions, undefinedCases })),
    ],
    notes: [
      ...new Set([
        ...(first.port.notes ?? []),
        ...(original?.notes ?? []),
        ...notes,
        ...notesOn(first),
        ...givenUpNotes(standard),
      ]),
    ],
  };
  demandResults(report, standard, needsResults);
  return report;
}
