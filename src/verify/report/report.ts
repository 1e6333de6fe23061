// Puts the report of a finished run together.
import { counted, listed } from '../../core/listed';
import { guessedLengths, lengthTexts, writesArrays } from '../../core/signature';
import type { Comparison } from '../compare/comparison';
import { countOf } from '../compare/undefined';
import type { Diagnosis } from '../diagnose/examples';
import type { Func } from '../functions/func';
import type { Budget } from '../implementations/budget';
import { DEFAULTS, PATIENT_SWEEP } from '../options';
import type { VerifyNotCompared } from '../types';
import { lengthOf } from '../values/value';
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

/** A wrong length leaves only calls that show little: with the shortest arrays, or all with one result. */
function lengthDoubt({ scoreboard }: Comparison, func: Func): string | [] {
  const { name, signature, operands } = func;
  const { passed, answers, results } = scoreboard.scoreOf(func);
  const groups = scoreboard.undefined.of(func);
  const lengths = lengthTexts(signature);
  if (lengths.length === 0 || groups.length === 0) return [];
  const advice = `Check its lengths (${lengths.join(', ')}), and give others with --size, or write a wrapper`;

  const overruns = countOf(groups.filter(({ fault }) => fault.reason === 'overrun'));
  if (overruns > results && guessedLengths(signature).length > 0)
    return `most calls of ${name} go past an array whose length was guessed. ${advice}`;
  const empty = operands.find((_, k) => passed.every(({ args }) => lengthOf(args[k] ?? 0) === 0));
  if (empty && passed.length > 0)
    return `${name} has results only where ${empty.name} is empty, and is undefined elsewhere. ${advice}`;
  if (answers.only !== undefined && !writesArrays(signature) && countOf(groups) > results)
    return `most calls of ${name} are undefined, and every other case has the result ${answers.only}. ${advice}`;
  return [];
}

/** `givenUp` has a sentence for each function in which the original kept breaking down. */
export function reportOf(
  comparison: Comparison,
  diagnoses: readonly Diagnosis[],
  givenUp: readonly string[],
): VerifyReport {
  const { port, original, selection, catalogue, plan, scoreboard, settings, remarks } = comparison;
  const failures = diagnoses.map((each) => failureOf(comparison, each));
  const undefinedGroups = scoreboard.undefined.all();
  const functions = selection.funcs
    .filter((func) => !scoreboard.misshapen.has(func))
    .map((func) => functionOf(comparison, func));
  const needsResults = settings.all || !(plan.hasGivenCalls || selection.isOnlyInvalid);
  // With state, a difference ends its run early, so the counts say little about the rest.
  const isOutOfStep = functions.some(({ state, failed }) => state && failed > 0);
  const doubts = [...remarks.doubts];
  if (!plan.hasGivenCalls && !isOutOfStep)
    doubts.push(...selection.funcs.flatMap((func) => lengthDoubt(comparison, func)));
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
