// Puts the report of a finished run together.
import { counted, listed } from '../../core/listed';
import type { Comparison } from '../compare/comparison';
import { countOf } from '../compare/undefined';
import type { Diagnosis } from '../diagnose/examples';
import type { Func } from '../functions/func';
import type { Budget } from '../implementations/budget';
import type { LineCounts } from '../implementations/implementation';
import { DEFAULTS, PATIENT_SWEEP } from '../options';
import type { VerifyNotCompared } from '../types';
import { coverageOf, lineCountsOf } from './coverage';
import { coverageDoubt, inputDoubt } from './doubts';
import { hintsFor, wrapHint } from './hints';
import { countsOf, failureOf, functionOf, undefinedOf } from './summarise';
import type { VerifyFunction, VerifyReport } from './types';
import { whyNoVerdict } from './verdict';

/** What was given up to keep the run within its time and its memory. */
function* budgetNotes({ longest, cut, hasGrown }: Budget): Generator<string> {
  for (const [{ name }, length] of longest)
    yield `${name} is slow on long arrays, so it got no more that were longer than ${counted(length)}. A larger --timeout allows longer ones`;
  if (cut.size > 0)
    yield `the cases of ${listed(Array.from(cut, ({ name }) => name))} were cut short, to end in time, as were any runs with state. To lift that limit, give --sweep ${PATIENT_SWEEP} or more, or for no sweep --cases ${DEFAULTS.cases}`;
  if (hasGrown)
    yield 'a process kept growing, as code that leaks does, so it was replaced, or its run with state was ended';
}

/** A function without one result may be a stub, so it is only named. */
function unanswered(
  comparison: Comparison,
  functions: readonly VerifyFunction[],
): VerifyNotCompared[] {
  const { original, selection, plan, scoreboard } = comparison;
  const isPartial = selection.skipsClasses || plan.hasGivenCalls;
  const whose = original ? 'original' : 'reference';
  const refusal = isPartial
    ? 'no call that was left has a result'
    : `the ${whose} refused every call`;
  return functions
    .filter((each) => each.compared + each.undefined === 0 && !scoreboard.isStopped)
    .map(({ name, state }) => ({
      name,
      reason: state ? 'none of its runs could be compared' : refusal,
    }));
}

/** `givenUp` has a sentence for each function in which the original kept breaking down. */
export function reportOf(
  comparison: Comparison,
  diagnoses: readonly Diagnosis[],
  givenUp: readonly string[],
  lineCounts: ReadonlyMap<Func, LineCounts>,
): VerifyReport {
  const { port, original, selection, catalogue, plan, scoreboard, settings, remarks } = comparison;
  const failures = diagnoses.map((each) => failureOf(comparison, each));
  const undefinedGroups = scoreboard.undefined.all();
  const funcs = selection.funcs.filter((func) => !scoreboard.misshapen.has(func));
  const functions = funcs.map((func) =>
    functionOf(comparison, func, coverageOf(lineCounts.get(func))),
  );
  const needsResults = settings.all || !(plan.hasGivenCalls || selection.isOnlyInvalid);
  // With state, a difference ends its run early, so the counts say little about the rest.
  const isOutOfStep = functions.some(({ state, failed }) => state && failed > 0);
  const doubts = [...remarks.doubts];
  for (const [i, summary] of functions.entries()) {
    const isExempt = plan.hasGivenCalls || isOutOfStep || summary.exhaustive;
    const doubt = !isExempt && inputDoubt(comparison, funcs[i] as Func, summary);
    doubts.push(...[doubt || [], coverageDoubt(summary, settings.minCoverage)].flat());
  }
  const counts = countsOf(comparison);
  const notes = [
    ...port.notes,
    ...(original?.notes ?? []),
    ...remarks.notes,
    ...(scoreboard.accidentNote ? [scoreboard.accidentNote] : []),
    ...budgetNotes(comparison.budget),
    ...givenUp,
    ...(failures.length > 0 ? doubts : []),
  ];

  const report: VerifyReport = {
    ok: failures.length === 0,
    candidate: port.name,
    ...(original && {
      against: original.name,
      undefined: countOf(undefinedGroups),
      undefinedCases: undefinedGroups.map((group) => undefinedOf(catalogue, group)),
      watched: original.isWatched,
    }),
    seed: settings.seed,
    ...(settings.tolerance && { tolerance: settings.tolerance.text }),
    cases: scoreboard.cases,
    functions,
    ...(lineCounts.size > 0 && { lineCounts: lineCountsOf(lineCounts.values()) }),
    functionCount: comparison.publicNames.length,
    notCompared: [
      ...(needsResults ? unanswered(comparison, functions) : []),
      ...Array.from(scoreboard.misshapen, ([{ name }, reason]) => ({ name, reason })),
      ...comparison.notCompared,
    ],
    checks: [{ name: port.name, overflow: settings.overflow ?? 'wrap' }],
    counts,
    skipped: Array.from(scoreboard.skipped, ([reason, cases]) => ({ reason, cases })),
    failures,
    hints: hintsFor(comparison, { counts, functions, failures }, isOutOfStep),
    notes: [...new Set(notes)],
  };
  if (!report.ok) return report;
  const noVerdict = whyNoVerdict(report, {
    needsResults,
    required: settings.all ? comparison.publicNames : comparison.requiredNames,
    doubts: [...givenUp, ...doubts],
    wrapHints: wrapHint(undefinedGroups),
  });
  return noVerdict ? { ...report, ok: false, noVerdict } : report;
}
