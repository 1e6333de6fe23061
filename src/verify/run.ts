// One run from start to end, once both sides are open: the cases, the runs with state, the sweep, a
// small example of each difference, and the report.
import { compareCases } from './compare/cases';
import type { Difference } from './compare/difference';
import { Scoreboard } from './compare/scoreboard';
import { compareWithState } from './compare/state';
import { sweep } from './compare/sweep';
import { CandidateCauses } from './diagnose/causes';
import { diagnose } from './diagnose/examples';
import { FAULT_RULES } from './diagnose/fault-rules';
import { givenUpNotes } from './diagnose/given-up';
import { Groups } from './diagnose/groups';
import { explainUndefined } from './diagnose/undefined';
import { VALUE_RULES } from './diagnose/value-rules';
import type { Context } from './implementations/implementation';
import { CASES_MS } from './implementations/budget';
import type { Sides } from './implementations/sides';
import { reportOf } from './report/report';
import type { VerifyReport } from './report/types';

const usualCauses = (): CandidateCauses => new CandidateCauses([...FAULT_RULES, ...VALUE_RULES]);

/** `causesFor` gives the candidate causes of a group of differences, from the first of them. */
export async function compareSides(
  sides: Sides,
  settings: Context,
  causesFor: (first: Difference) => CandidateCauses = usualCauses,
): Promise<VerifyReport> {
  const { original, selection, plan, mindsOverflow = false } = sides;
  const [{ catalogue }, { notes, doubts }] = [selection, sides.remarks];
  const { budget, strict, tolerance } = settings;
  const sharers = new Set(selection.funcs.map(({ signature }) => signature)).size;
  if (!settings.isPatient && !selection.only)
    budget.casesMs = Math.max(CASES_MS.all / sharers, CASES_MS.least);
  budget.hasSweepLimit = settings.sweep === undefined && !settings.exhaustive;

  const groups = new Groups(catalogue, causesFor);
  const scoreboard = new Scoreboard(selection, plan.hasGivenCalls, groups.add);
  const rules = { strict, tolerance, mindsOverflow };
  const measured = selection.funcs.filter(({ lines }) => lines);
  const meter = measured.length > 0 ? original?.newMeter?.(measured) : undefined;
  const comparison = { ...sides, settings, catalogue, rules, budget, scoreboard, meter };
  await compareCases(comparison);
  await compareWithState(comparison);
  const measuring = meter?.finish((doubt) => (settings.minCoverage ? doubts : notes).push(doubt));
  await sweep(comparison);

  const diagnoses = await diagnose(comparison, groups);
  if (original) await explainUndefined(original, catalogue, scoreboard.undefined.all());
  const givenUp = original ? await givenUpNotes(original, catalogue) : [];
  const lineCounts = (await measuring) ?? 'that needs plain functions with sources in C or C++';
  if (typeof lineCounts !== 'string') return reportOf(comparison, diagnoses, givenUp, lineCounts);
  if (original) notes.push(`coverage was not measured: ${lineCounts}`);
  return reportOf(comparison, diagnoses, givenUp, new Map());
}
