// Puts the report of a finished run together.
import { FUNC_NAMES } from '../../core/functions';
import { listed } from '../../core/listed';
import { guessedLengths, lengthTexts, writesArrays } from '../../core/signature';
import type { Plan } from '../cases/plan';
import type { Comparison } from '../compare/comparison';
import type { Remarks } from '../compare/state';
import { countOf } from '../compare/undefined';
import { diagnose } from '../diagnose/examples';
import { givenUpNotes } from '../diagnose/given-up';
import type { Groups } from '../diagnose/groups';
import { explainUndefined } from '../diagnose/undefined';
import { otherShape } from '../functions/matching';
import { expectedShape } from '../functions/offers';
import type { Standard, Subject } from '../implementations/sides';
import { DEFAULTS, PATIENT_SWEEP } from '../options';
import type { Settings } from '../options';
import type { VerifyNotCompared } from '../types';
import { lengthOf } from '../values/value';
import {
  classHints,
  missingHint,
  constantHints,
  undefinedHints,
  sameBitsHint,
  toleranceHints,
  wrapHint,
} from './hints';
import { countsOf, failureOf, functionsOf, undefinedOf } from './summarise';
import type { VerifyFailure, VerifyFunction, VerifyReport } from './types';
import { Inconclusive, whyNoVerdict } from './verdict';

export interface Run {
  readonly settings: Settings;
  readonly subject: Subject;
  readonly standard: Standard;
  readonly plan: Plan;
  /** One for each of the subject's checks. */
  readonly checks: readonly { readonly comparison: Comparison; readonly groups: Groups }[];
  readonly remarks: Remarks;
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

/** What was given up to keep the run within its time and its memory. */
function paceNotes({ pace, catalogue }: Comparison): string[] {
  const nameOf = (id: number | undefined): string => catalogue.find(id ?? -1)?.name ?? 'math_call';
  const cut = listed(Array.from(pace.cut, nameOf));
  return [
    ...Array.from(
      pace.longest,
      ([id, length]) =>
        `${nameOf(id)} is slow on long arrays, so it got no more that were longer than ${length.toLocaleString('en-US')}. A larger --timeout allows longer ones`,
    ),
    ...(pace.cut.size > 0
      ? [
          `the cases of ${cut} were cut short, to end in time, as were any runs with state. To lift that limit, give --sweep ${PATIENT_SWEEP} or more, or for no sweep --cases ${DEFAULTS.cases}`,
        ]
      : []),
    ...(pace.hasGrown
      ? [
          'a process kept growing, as code that leaks does, so it was replaced, or its run with state was ended',
        ]
      : []),
  ];
}

function notComparedOf(
  { standard, settings }: Run,
  first: Comparison,
  unanswered: readonly VerifyFunction[],
): VerifyNotCompared[] {
  const { original, selection, plain } = standard;
  const refusal = selection.skipsClasses
    ? 'no call that was left has a result'
    : `the ${original ? 'original' : 'reference'} refused every call`;
  const misshapen = new Map(Array.from(first.misshapen, ([{ name }, outcome]) => [name, outcome]));
  const unselected =
    settings.all && !plain
      ? selection.catalogue.funcs.filter((func) => !selection.funcs.includes(func))
      : [];
  return [
    ...unanswered.map(({ name, state }) => ({
      name,
      reason: state ? 'none of its runs could be compared' : refusal,
    })),
    ...unselected.map(({ name }) => ({ name, reason: 'left out by --func' })),
    ...(plain?.matches ?? []).flatMap(({ original: { name, signature }, offer }) => {
      if (!plain || !misshapen.has(name)) return [];
      const [{ language }, outcome] = [plain, misshapen.get(name)];
      const reason =
        typeof outcome === 'object' && outcome.kind === 'refusal'
          ? `the port's ${offer.name} fails whenever it is called as ${expectedShape(language, signature)}. It ${outcome.detail ?? 'threw'}`
          : otherShape(language, offer, 'never gives a result of the right kind', signature);
      return { name, reason };
    }),
    ...(plain?.notCompared ?? []),
  ];
}

/** A wrong length leaves only calls that show little: with the shortest arrays, or all with one result. */
function lengthDoubts(comparison: Comparison): string[] {
  const { selection, undefined: open } = comparison.key;
  return selection.funcs.flatMap((func) => {
    const { tallies, answers, results } = comparison.scoreOf(func);
    const passed = [...tallies.values()].flatMap((tally) => tally.passed);
    const empty = func.operands.find(
      (_, k) => passed.length > 0 && passed.every(({ args }) => lengthOf(args[k] ?? 0) === 0),
    );
    const lengths = lengthTexts(func.signature);
    const advice = `Check its lengths (${lengths.join(', ')}), and give others with --size, or write a wrapper`;
    const overruns = countOf(open.of(func).filter(({ fault }) => fault.reason === 'overrun'));
    if (overruns > results && guessedLengths(func.signature).length > 0)
      return `most calls of ${func.name} go past an array whose length was guessed. ${advice}`;
    if (empty && open.of(func).length > 0)
      return `${func.name} has results only where ${empty.name} is empty, and is undefined elsewhere. ${advice}`;
    const isIdle = answers.only !== undefined && !writesArrays(func.signature);
    return lengths.length > 0 && isIdle && countOf(open.of(func)) > results
      ? `most calls of ${func.name} are undefined, and every other case has the result ${answers.only}. ${advice}`
      : [];
  });
}

/** The functions that a whole port would have. */
function publicNames({ selection, plain }: Standard): string[] {
  if (!plain) return selection.catalogue.funcs.map(({ name }) => name);
  const [matched, inits] = [
    new Set(plain.matches.map(({ original }) => original.name)),
    plain.inits.map(({ original }) => original),
  ];
  return plain.defined
    .filter((each) => matched.has(each.name) || !(each.isInternal === true || inits.includes(each)))
    .map(({ name }) => name);
}

/** @throws {Inconclusive} if nothing differs, and yet it is no pass. */
export async function reportOf(run: Run): Promise<VerifyReport> {
  const { settings, subject, standard, plan, checks, remarks } = run;
  const { original, selection, plain } = standard;
  const comparisons = checks.map(({ comparison }) => comparison);
  const first = comparisons[0] as Comparison;
  const asGiven = selection.only !== undefined || first.port.ownCalls !== undefined;

  const failures: VerifyFailure[] = [];
  for (const { comparison, groups } of checks) {
    const diagnoses = await diagnose(comparison, groups, asGiven, remarks);
    failures.push(...diagnoses.map((each) => failureOf(comparison, settings, each, subject.args)));
  }
  const open = first.key.undefined.all();
  if (original) await explainUndefined(original, selection.catalogue, open);
  const undefinedCases = open.map((group) => undefinedOf(selection.catalogue, group));
  const functions = functionsOf(comparisons, plan.covered);
  // With state, a difference ends its run early, and the call that shows it need not be its cause.
  const isOutOfStep = functions.some(({ state, failed }) => state && failed > 0);
  if (!asGiven && !isOutOfStep) remarks.doubts.push(...lengthDoubts(first));
  const needsResults = !asGiven && !selection.isOnlyInvalid;
  // Such a function may be a stub, so it is only named.
  const unanswered = functions.filter(
    (each) => needsResults && each.compared + each.undefined === 0 && !first.isStopped,
  );
  const [counts, givenUp, names] = [
    countsOf(comparisons),
    await givenUpNotes(standard),
    publicNames(standard),
  ];

  const report: VerifyReport = {
    ok: failures.length === 0,
    candidate: subject.name,
    ...(original && {
      against: original.name,
      undefined: countOf(open),
      undefinedCases,
      watched: original.isWatched !== false,
    }),
    seed: settings.seed,
    ...(settings.tolerance && { tolerance: settings.tolerance.text }),
    cases: comparisons.reduce((sum, { cases }) => sum + cases, 0),
    functions,
    functionCount: names.length,
    notCompared: notComparedOf(run, first, unanswered),
    checks: comparisons.map(({ port, rules }) => ({ name: port.name, overflow: rules.mode })),
    counts,
    skipped: skippedOf(comparisons),
    failures,
    hints: [
      ...(checks.length === 1 && !isOutOfStep ? classHints(first, counts, failures) : []),
      ...wrapHint(open),
      ...missingHint(open),
      ...(asGiven ? [] : undefinedHints(functions, open)),
      ...(plain && !asGiven ? constantHints(first, functions) : []),
      ...sameBitsHint(failures),
      ...toleranceHints(first, failures),
      ...(plain?.hints ?? []),
      ...new Set(remarks.hints),
    ],
    notes: [
      ...new Set([
        ...(first.port.notes ?? []),
        ...(original?.notes ?? []),
        ...(plain?.notes ?? []),
        ...remarks.notes,
        ...notesOn(first),
        ...paceNotes(first),
        ...givenUp,
        ...(failures.length > 0 ? remarks.doubts : []),
      ]),
    ],
  };
  const required = settings.all ? names : (plain?.asked ?? []);
  const noVerdict =
    report.ok &&
    whyNoVerdict(report, {
      needsResults,
      required,
      doubts: [...givenUp, ...remarks.doubts],
      cures: wrapHint(open),
    });
  if (noVerdict) throw new Inconclusive(noVerdict, { ...report, ok: false, noVerdict });
  return report;
}
