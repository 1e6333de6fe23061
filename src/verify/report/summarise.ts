// The parts of a report, made from finished checks.
import { FUNC_NAMES } from '../../core/functions';
import { caseText, CLASSES, expectedOf, kindOf, UNKNOWN_ID } from '../cases/kinds';
import type { Check } from '../comparison';
import type { Problem } from '../diagnose/problems';
import { DEFAULTS } from '../options';
import type { Settings } from '../options';
import { shown } from '../candidates/outcome';
import type { VerifyCount, VerifyFailure } from './types';

const NOT_ALONE =
  'This call passes on its own, so the fault depends on earlier calls, on chance or on time.';

export function countsOf(checks: readonly Check[]): VerifyCount[] {
  const tallies = checks.flatMap((check) => [...check.tallies]);
  return [...FUNC_NAMES, UNKNOWN_ID].flatMap((func) =>
    CLASSES.flatMap((caseClass) => {
      const own = tallies.filter(([kind]) => kind.func === func && kind.class === caseClass);
      const cases = own.reduce((sum, [, tally]) => sum + tally.cases, 0);
      const failed = own.reduce((sum, [, tally]) => sum + tally.failed, 0);
      return cases > 0 ? [{ func, class: caseClass, cases, failed }] : [];
    }),
  );
}

export function hintsOf(check: Check): string[] {
  const counts = countsOf([check]);
  const [differing, ...others] = new Set(counts.filter((n) => n.failed > 0).map((n) => n.class));
  if (differing === undefined || differing === 'ordinary' || others.length > 0) return [];
  const hints =
    differing === 'overflow'
      ? check.otherModes.map((mode) => `Every case would agree with --overflow ${mode}.`)
      : [];
  // If cases of another class were dropped or never asked, nothing is known of them.
  if (!check.stopped && counts.some((count) => count.class !== differing)) {
    hints.push(`Only the ${differing} class differs. To leave it out, add --skip ${differing}.`);
  }
  return hints;
}

function shellWord(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '\\"')}"`;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

function replayFlags(check: Check, settings: Settings, problem: Problem): string[] {
  const unlessDefault = (name: keyof typeof DEFAULTS): string[] =>
    settings[name] === DEFAULTS[name] ? [] : [`--${name}`, String(settings[name])];
  const wholeRun = [
    ...unlessDefault('cases'),
    ...unlessDefault('seed'),
    ...settings.funcs.flatMap((func) => ['--func', func]),
    ...settings.skip.flatMap((caseClass) => ['--skip', caseClass]),
  ];
  return [
    ...(check.mode === 'wrap' ? [] : ['--overflow', check.mode]),
    ...(settings.strict ? ['--strict'] : []),
    ...unlessDefault('timeout'),
    ...(problem.failsAlone ? ['--case', caseText(problem.example.case)] : wholeRun),
  ];
}

/** `command` is the one that checks this candidate, if there is one. */
export function failureOf(
  check: Check,
  settings: Settings,
  problem: Problem,
  command: readonly string[] | undefined,
): VerifyFailure {
  const { case: each, outcome, symptom } = problem.example;
  const expected = expectedOf(each, check.mode);
  const said = typeof outcome === 'object' && outcome.kind !== 'not an int32' && outcome.detail;
  const detail = [said, !problem.failsAlone && NOT_ALONE].filter(Boolean).join('\n');
  const replay = command && [...command, ...replayFlags(check, settings, problem)];
  return {
    func: FUNC_NAMES[each.func] ?? each.func,
    args: [...each.args],
    ...(each.misuse && { misuse: each.misuse }),
    class: kindOf(each).class,
    expected: expected.ok ? expected.value : expected.code,
    actual: shown(outcome),
    symptom,
    ...(problem.cause && { cause: problem.cause }),
    ...(detail && { detail }),
    why: each.why,
    count: problem.count,
    check: check.candidate.name,
    case: caseText(each),
    ...(replay && { replay: replay.map(shellWord).join(' ') }),
  };
}
