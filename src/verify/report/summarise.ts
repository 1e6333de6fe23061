// The parts of a report, made from finished comparisons.
import { shown } from '../candidates/outcome';
import { CLASSES } from '../cases/case';
import { UNKNOWN_ID } from '../cases/catalogue';
import type { Catalogue } from '../cases/catalogue';
import type { Comparison } from '../comparison';
import type { Problem } from '../diagnose/problems';
import type { Settings } from '../options';
import type { UndefinedGroup } from '../standard/undefined';
import { replayCommand } from './replay';
import type { VerifyCount, VerifyFailure } from './types';

const NOT_ALONE =
  'This call passes on its own, so the fault depends on earlier calls, on chance or on time.';

export function countsOf(
  comparisons: readonly Comparison[],
  { funcs }: Catalogue,
  unanswered: readonly UndefinedGroup[] = [],
): VerifyCount[] {
  const tallies = comparisons.flatMap((each) => [...each.tallies]);
  return [...funcs.map(({ name }) => name), UNKNOWN_ID].flatMap((func) =>
    CLASSES.flatMap((caseClass) => {
      const own = tallies.filter(([kind]) => kind.func === func && kind.class === caseClass);
      const cases = own.reduce((sum, [, tally]) => sum + tally.cases, 0);
      const failed = own.reduce((sum, [, tally]) => sum + tally.failed, 0);
      const open = unanswered
        .filter(({ kind }) => kind.func === func && kind.class === caseClass)
        .reduce((sum, { count }) => sum + count, 0);
      return cases + open > 0
        ? [{ func, class: caseClass, cases, failed, ...(open > 0 && { undefined: open }) }]
        : [];
    }),
  );
}

export function hintsOf(comparison: Comparison): string[] {
  const counts = countsOf([comparison], comparison.standard.catalogue);
  const [differing, ...others] = new Set(counts.filter((n) => n.failed > 0).map((n) => n.class));
  if (differing === undefined || differing === 'ordinary' || others.length > 0) return [];
  const hints =
    differing === 'overflow'
      ? comparison.otherModes.map((mode) => `Every case would agree with --overflow ${mode}.`)
      : [];
  // If cases of another class were dropped or never asked, nothing is known of them.
  if (!comparison.stopped && counts.some((count) => count.class !== differing)) {
    hints.push(`Only the ${differing} class differs. To leave it out, add --skip ${differing}.`);
  }
  return hints;
}

/** `args` name the candidate on a command line, if any can. */
export function failureOf(
  { candidate, mode, standard }: Comparison,
  settings: Settings,
  problem: Problem,
  args: readonly string[] | undefined,
): VerifyFailure {
  const { case: each, outcome, symptom } = problem.example;
  const { catalogue, original } = standard;
  const said = typeof outcome === 'object' && outcome.kind !== 'not an int32' && outcome.detail;
  const detail = [said, !problem.failsAlone && NOT_ALONE].filter(Boolean).join('\n');
  const text = catalogue.caseText(each);
  return {
    func: catalogue.reportedName(each.func),
    args: [...each.args],
    ...(each.misuse && { misuse: each.misuse }),
    class: each.kind.class,
    expected: shown(each.expected, !original),
    actual: shown(outcome, !original),
    symptom,
    ...(problem.cause && { cause: problem.cause }),
    ...(detail && { detail }),
    why: each.line === undefined ? each.why : `${each.why}, line ${each.line}`,
    count: problem.count,
    check: candidate.name,
    case: text,
    ...(args && {
      replay: replayCommand(args, settings, mode, problem.failsAlone ? text : undefined),
    }),
  };
}
