// The parts of a report, made from finished comparisons.
import { sep } from 'node:path';
import { withArticle } from '../../core/describe';
import { MathStatus } from '../../core/statuses';
import type { Comparison } from '../compare/comparison';
import { countOf } from '../compare/undefined';
import type { UndefinedGroup } from '../compare/undefined';
import type { Diagnosis } from '../diagnose/examples';
import { classOf, isWellFormed, misuseText } from '../functions/call';
import { UNKNOWN_ID } from '../functions/catalogue';
import type { Catalogue } from '../functions/catalogue';
import { inputCount } from '../functions/func';
import type { Outcome } from '../implementations/outcomes';
import { CLASSES } from '../options';
import type { Settings } from '../options';
import { replayCommand } from './replay';
import type { VerifyCount, VerifyFailure, VerifyFunction, VerifyUndefined } from './types';

const NOT_ALONE =
  'This call passes on its own, so the fault depends on earlier calls, on chance or on time.';

export function sum<T>(all: readonly T[], valueOf: (each: T) => number): number {
  return all.reduce((total, each) => total + valueOf(each), 0);
}

/** Compilers were given whole paths, and the reader knows the files from here. */
const fromHere = (text: string): string =>
  process.cwd().endsWith(sep) ? text : text.replaceAll(process.cwd() + sep, '');

export function countsOf(comparisons: readonly Comparison[]): VerifyCount[] {
  const [{ catalogue, key }] = comparisons as [Comparison];
  return [...catalogue.funcs, undefined].flatMap((func) =>
    CLASSES.flatMap((caseClass) => {
      const tallies = comparisons
        .flatMap((each) => [...each.scoreOf(func).tallies])
        .flatMap(([situation, tally]) => (classOf(situation) === caseClass ? [tally] : []));
      const [cases, failed] = [
        sum(tallies, (each) => each.cases),
        sum(tallies, (each) => each.failed),
      ];
      const open = sum(key.undefined.of(func), (each) =>
        classOf(each.situation) === caseClass ? each.cases : 0,
      );
      const count = { func: func?.name ?? UNKNOWN_ID, class: caseClass, cases, failed };
      return cases + open > 0 ? [{ ...count, ...(open > 0 && { undefined: open }) }] : [];
    }),
  );
}

/** `whole` has the ids of the functions whose inputs were each run at most once. */
export function functionsOf(
  comparisons: readonly Comparison[],
  whole: ReadonlyMap<number, unknown>,
): VerifyFunction[] {
  const [{ key }] = comparisons as [Comparison];
  return key.selection.funcs.map((func) => {
    const scores = comparisons.map((each) => each.scoreOf(func));
    const open = countOf(key.undefined.of(func).filter(({ situation }) => isWellFormed(situation)));
    return {
      name: func.name,
      compared: sum(scores, ({ results }) => results),
      exhaustive:
        whole.has(func.id) && scores.every(({ calls }) => calls + open === inputCount(func)),
      failed: sum(scores, ({ failed }) => failed),
      undefined: open,
      swept: sum(scores, ({ swept }) => swept),
      sweptFailed: sum(scores, ({ sweptFailed }) => sweptFailed),
    };
  });
}

export function hintsOf(comparison: Comparison, failures: readonly VerifyFailure[]): string[] {
  const counts = countsOf([comparison]);
  const classes = [...counts.filter(({ failed }) => failed > 0), ...failures].map(
    (each) => each.class,
  );
  const [differing, ...others] = new Set(classes);
  if (differing === undefined || differing === 'ordinary' || others.length > 0) return [];
  const modes = differing === 'overflow' ? comparison.otherModes : [];
  const hints = modes.map((mode) => `Every case would agree with --overflow ${mode}.`);
  // If cases of another class were dropped or never asked, nothing is known of them.
  if (!comparison.isStopped && counts.some((count) => count.class !== differing)) {
    hints.push(`Only the ${differing} class differs. To leave it out, add --skip ${differing}.`);
  }
  return hints;
}

export function undefinedOf(
  catalogue: Catalogue,
  group: UndefinedGroup,
  detail: string,
): VerifyUndefined {
  const { smallest, situation } = group;
  return {
    func: catalogue.reportedName(smallest.func),
    args: [...smallest.args],
    class: classOf(situation),
    case: catalogue.callText(smallest),
    count: countOf([group]),
    detail: fromHere(detail),
  };
}

/** A result as a number, and anything else in a word or two. Only our statuses have names. */
function shown(outcome: Outcome, statusesAreOurs: boolean): number | string {
  if (typeof outcome === 'number') return outcome;
  if (outcome.kind !== 'refusal') return outcome.kind === 'misfit' ? outcome.detail : outcome.kind;
  const { status } = outcome;
  if (status === undefined) return 'ERROR';
  return (statusesAreOurs && MathStatus[status]) || `status ${status}`;
}

function symptomText({ example: { symptom, func } }: Diagnosis, catalogue: Catalogue): string {
  const type = catalogue.find(func)?.result.name ?? 'int32';
  if (symptom === 'misfit') return `not ${withArticle(type)}`;
  return symptom === 'wrongly refused' && catalogue.isPlain ? 'throws' : symptom;
}

/** `args` name the port on a command line, if any can. */
export function failureOf(
  { port, catalogue, rules }: Comparison,
  settings: Settings,
  diagnosis: Diagnosis,
  args: readonly string[] | undefined,
): VerifyFailure {
  const { example, verdict, failsAlone } = diagnosis;
  const { outcome } = example;
  const said = typeof outcome === 'object' && outcome.kind !== 'misfit' && outcome.detail;
  const detail = [said && fromHere(said), !failsAlone && NOT_ALONE].filter(Boolean).join('\n');
  const [func, text] = [catalogue.reportedName(example.func), catalogue.callText(example)];
  return {
    func,
    args: [...example.args],
    ...(example.misuse && { misuse: misuseText(example.misuse) }),
    class: classOf(example.situation),
    expected: shown(example.expected, rules.isReference),
    actual: shown(outcome, rules.isReference),
    symptom: symptomText(diagnosis, catalogue),
    ...(verdict && { cause: verdict.cause }),
    ...(detail && { detail }),
    why: example.why,
    count: diagnosis.count,
    check: port.name,
    case: text,
    ...(args && {
      replay: replayCommand(
        args,
        settings,
        rules.mode,
        failsAlone ? text : undefined,
        String(func),
      ),
    }),
  };
}
