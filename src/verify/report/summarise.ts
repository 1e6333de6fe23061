// The parts of a report, made from finished comparisons.
import { sep } from 'node:path';
import { withArticle } from '../../core/describe';
import { MathStatus } from '../../core/statuses';
import { lengthTexts } from '../../core/signature';
import type { Comparison } from '../compare/comparison';
import { keepLargest } from '../compare/judge';
import { countOf } from '../compare/undefined';
import type { UndefinedGroup } from '../compare/undefined';
import type { Diagnosis } from '../diagnose/examples';
import { classOf, isWellFormed, misuseText } from '../functions/call';
import type { Call } from '../functions/call';
import { UNKNOWN_ID } from '../functions/catalogue';
import type { Catalogue } from '../functions/catalogue';
import { hasState, inputCount } from '../functions/func';
import type { Func } from '../functions/func';
import { faultText } from '../implementations/fault';
import type { Outcome } from '../implementations/outcomes';
import { elementText } from '../implementations/unequal';
import { CLASSES } from '../options';
import type { Settings } from '../options';
import { isScalar, showScalar } from '../values/value';
import { claimsOf } from './claims';
import { replayCommand } from './replay';
import type { VerifyCount, VerifyFailure, VerifyFunction, VerifyUndefined } from './types';

/** Systems limit the length of a command, so a longer call is replayed by the whole run. */
const LONGEST_CASE = 2000;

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

/** Under what terms it was compared. */
function termsOf({
  operands,
  signature,
  variables,
}: Func): Pick<VerifyFunction, 'ranges' | 'lengths' | 'state'> {
  const lists = {
    ranges: operands.flatMap(({ name, domain }) =>
      domain.extent.terms === undefined ? [] : `${name}: ${domain.extent.terms}`,
    ),
    lengths: lengthTexts(signature),
    state: [...new Set(variables.map(({ name }) => name))],
  };
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
}

const givesFloats = ({ signature: { result, operands } }: Func): boolean =>
  result.startsWith('float') ||
  operands.some(({ type, array }) => array?.isConst === false && type.startsWith('float'));

/** `whole` has the ids of the functions whose inputs were each run at most once. */
export function functionsOf(
  comparisons: readonly Comparison[],
  whole: ReadonlyMap<number, unknown>,
): VerifyFunction[] {
  const [{ key, misshapen, port }] = comparisons as [Comparison];
  return key.selection.funcs
    .filter((func) => !misshapen.has(func))
    .map((func) => {
      const scores = comparisons.map((each) => each.scoreOf(func));
      const open = key.undefined.of(func).filter(({ situation }) => isWellFormed(situation));
      const counts = {
        compared: sum(scores, ({ results }) => results),
        failed: sum(scores, ({ failed }) => failed),
        undefined: countOf(open),
      };
      const claims = claimsOf({
        ...counts,
        inputs: inputCount(func),
        getsEveryInput: whole.has(func.id),
        hasState: hasState(func),
        calls: scores.map(({ calls }) => calls),
        faults: open.map(({ fault }) => fault),
        isWatched: key.standard.isWatched !== false,
        portState: port.stateOf?.(func.id),
      });
      const largestError = { ulps: 0, absolute: 0 };
      for (const { largest } of scores) keepLargest(largestError, largest);
      return {
        name: func.name,
        ...counts,
        ...claims,
        swept: sum(scores, ({ swept }) => swept),
        sweptFailed: sum(scores, ({ sweptFailed }) => sweptFailed),
        ...termsOf(func),
        ...(givesFloats(func) && { largestError }),
      };
    });
}

const fitsJson = (value: unknown): value is number =>
  Number.isFinite(value) && !Object.is(value, -0);

function callOf(
  catalogue: Catalogue,
  call: Call,
): Pick<VerifyFailure, 'func' | 'args' | 'operands' | 'case'> {
  const { func, args } = call;
  return {
    func: catalogue.reportedName(func),
    args: args.every(fitsJson) ? [...args] : [],
    operands: catalogue.operandTexts(call),
    case: catalogue.callText(call),
  };
}

export function undefinedOf(catalogue: Catalogue, group: UndefinedGroup): VerifyUndefined {
  const { smallest, situation, swept, fault } = group;
  return {
    ...callOf(catalogue, smallest),
    class: classOf(situation),
    count: countOf([group]),
    swept,
    detail: fromHere(faultText(fault)) || fault.kind,
  };
}

/** A result as a number, and anything else in a word or two. Only our statuses have names. */
function shown(outcome: Outcome, statusesAreOurs: boolean): number | string {
  if (isScalar(outcome)) return fitsJson(outcome) ? outcome : showScalar(outcome);
  if (outcome.kind === 'misfit')
    return outcome.detail + (outcome.reason === 'unsafe number' ? ' (a number)' : '');
  if (outcome.kind !== 'refusal') return outcome.kind;
  const { status } = outcome;
  if (status === undefined) return 'ERROR';
  return (statusesAreOurs && MathStatus[status]) || `status ${status}`;
}

function symptomText(
  { example: { symptom, type, element } }: Diagnosis,
  catalogue: Catalogue,
): string {
  if (symptom === 'misfit') return `not ${withArticle(type.name)}`;
  if (symptom === 'wrong result' && element) return `leaves a wrong element in ${element.name}`;
  return symptom === 'wrongly refused' && !catalogue.takesIds ? 'throws' : symptom;
}

/** `args` name the port on a command line, if any can. */
export function failureOf(
  { port, catalogue, rules }: Comparison,
  settings: Settings,
  diagnosis: Diagnosis,
  args: readonly string[] | undefined,
): VerifyFailure {
  const { example, cause, needsOthers, count, swept } = diagnosis;
  const { outcome } = example;
  const said =
    typeof outcome === 'object' &&
    outcome.kind !== 'misfit' &&
    (outcome.kind === 'refusal' ? outcome.detail : faultText(outcome));
  const isVoid = catalogue.signatureOf(example.func).result === 'void' && !example.element;
  const detail = [said && fromHere(said), needsOthers].filter(Boolean).join('\n');
  const call = callOf(catalogue, example);
  const isAlone = needsOthers === undefined && (settings.only?.length ?? 0) <= 1;
  const alone = isAlone && call.case.length <= LONGEST_CASE ? call.case : undefined;
  return {
    ...call,
    ...(example.misuse && { misuse: misuseText(example.misuse) }),
    ...(example.element && { element: elementText(example.element) }),
    class: classOf(example.situation),
    expected: isVoid ? 'a normal return' : shown(example.expected, rules.isReference),
    actual: shown(outcome, rules.isReference),
    symptom: symptomText(diagnosis, catalogue),
    ...(cause && { cause: cause.text }),
    ...(detail && { detail }),
    why: example.why,
    count,
    swept,
    check: port.name,
    ...(args && {
      replay: replayCommand(
        args,
        settings,
        rules.mode,
        alone,
        catalogue.takesIds ? undefined : String(call.func),
      ),
    }),
  };
}
