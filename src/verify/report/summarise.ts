// The parts of a report, made from finished comparisons.
import { sep } from 'node:path';
import { withArticle } from '../../core/describe';
import { givesFloats, lengthTexts } from '../../core/signature';
import type { Comparison } from '../compare/comparison';
import type { Difference } from '../compare/difference';
import { countOf } from '../compare/undefined';
import type { UndefinedGroup } from '../compare/undefined';
import type { Diagnosis } from '../diagnose/examples';
import type { Call } from '../functions/call';
import { UNKNOWN_ID } from '../functions/catalogue';
import type { Catalogue } from '../functions/catalogue';
import { hasState, inputCount } from '../functions/func';
import type { Func } from '../functions/func';
import { faultText } from '../implementations/fault';
import { asFault } from '../implementations/outcomes';
import type { Outcome, Refusal } from '../implementations/outcomes';
import { elementText } from '../implementations/unequal';
import { CLASSES } from '../options';
import { isScalar, showScalar } from '../values/value';
import { claimsOf } from './claims';
import { replayCommand } from './replay';
import type {
  VerifyCount,
  VerifyCoverage,
  VerifyFailure,
  VerifyFunction,
  VerifyUndefined,
} from './types';

/** Systems limit the length of a command, so a longer call is replayed by the whole run. */
const LONGEST_CASE = 2000;

export function sum<T>(all: readonly T[], valueOf: (each: T) => number): number {
  return all.reduce((total, each) => total + valueOf(each), 0);
}

/** Makes paths relative to the current folder. Compilers were given whole ones. */
const fromHere = (text: string): string =>
  process.cwd().endsWith(sep) ? text : text.replaceAll(process.cwd() + sep, '');

export function countsOf({ catalogue, scoreboard }: Comparison): VerifyCount[] {
  return [...catalogue.funcs, undefined].flatMap((func) =>
    CLASSES.flatMap((caseClass) => {
      const tallies = [...scoreboard.scoreOf(func).tallies].flatMap(([situation, tally]) =>
        situation.class === caseClass ? tally : [],
      );
      const cases = sum(tallies, (each) => each.cases);
      const failed = sum(tallies, (each) => each.failed);
      const unanswered = sum(scoreboard.undefined.of(func), (each) =>
        each.situation.class === caseClass ? each.cases : 0,
      );
      const count = { func: func?.name ?? UNKNOWN_ID, class: caseClass, cases, failed };
      if (unanswered > 0) return { ...count, undefined: unanswered };
      return cases > 0 ? count : [];
    }),
  );
}

/** The ranges, the lengths and the state that a function's result depends on. */
function scopeOf({ operands, signature, variables }: Func): Partial<VerifyFunction> {
  const lists = {
    ranges: operands.flatMap(({ name, domain }) =>
      domain.extent.rangeText === undefined ? [] : `${name}: ${domain.extent.rangeText}`,
    ),
    lengths: lengthTexts(signature),
    state: [...new Set(variables.map(({ name }) => name))],
  };
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
}

export function functionOf(
  comparison: Comparison,
  func: Func,
  coverage: VerifyCoverage | undefined,
): VerifyFunction {
  const { oracle, plan, scoreboard } = comparison;
  const score = scoreboard.scoreOf(func);
  const { calls, results, failed, swept, sweptFailed, largest } = score;
  const groups = scoreboard.undefined.of(func).filter(({ situation }) => situation.isWellFormed);
  const counts = { compared: results, failed, undefined: countOf(groups) };
  const claims = claimsOf({
    ...counts,
    calls,
    inputs: inputCount(func),
    getsEveryInput: plan.covered.has(func.id),
    hasState: hasState(func),
    faults: groups.map(({ fault }) => fault),
    isWatched: oracle.isWatched,
    portState: func.portState,
  });
  const errors = givesFloats(func.signature) && { largestError: largest };
  return {
    name: func.name,
    ...counts,
    accepted: results,
    ...(func.ok && { refused: calls - results + score.skippedRefusals }),
    ...(coverage && { coverage }),
    ...claims,
    swept,
    sweptFailed,
    ...scopeOf(func),
    ...errors,
  };
}

type ShownCall = Pick<VerifyFailure, 'func' | 'args' | 'operands' | 'case'>;

const fitsJson = (value: unknown): value is number =>
  Number.isFinite(value) && !Object.is(value, -0);

function callOf(catalogue: Catalogue, call: Call): ShownCall {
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
    class: situation.class,
    count: countOf([group]),
    swept,
    detail: fromHere(faultText(fault)) || fault.kind,
  };
}

/** A result as a number, and anything else in a word or two. */
function shown(outcome: Outcome, { statusNames }: Comparison): number | string {
  if (isScalar(outcome)) return fitsJson(outcome) ? outcome : showScalar(outcome);
  if (outcome.kind === 'misfit')
    return outcome.detail + (outcome.reason === 'unsafe number' ? ' (a number)' : '');
  if (outcome.kind !== 'refusal') return outcome.kind;
  const { status, result } = outcome;
  if (status === undefined)
    return result === undefined ? 'ERROR' : `${showScalar(result)} (a refusal)`;
  return statusNames?.[status] ?? `status ${status}`;
}

function symptomText({ symptom, type, element, func }: Difference, catalogue: Catalogue): string {
  if (symptom === 'misfit') return `not ${withArticle(type.name)}`;
  if (symptom === 'wrong result' && element) return `leaves a wrong element in ${element.name}`;
  const isThrow = symptom === 'wrongly refused' && !catalogue.find(func)?.ok;
  return isThrow ? catalogue.refusalSymptom : symptom;
}

export function failureOf(comparison: Comparison, diagnosis: Diagnosis): VerifyFailure {
  const { port, portArgs, catalogue, settings } = comparison;
  const { example, cause, needsOthers, count, swept } = diagnosis;
  const { outcome } = example;
  const fault = asFault(outcome);
  const said = fault ? fault.kind !== 'misfit' && faultText(fault) : (outcome as Refusal).detail;
  const isVoid = catalogue.entryOf(example.func).signature.result === 'void' && !example.element;
  const detail = [said && fromHere(said), needsOthers].filter(Boolean).join('\n');
  const call = callOf(catalogue, example);
  const isAlone = needsOthers === undefined && settings.case.length <= 1;
  const alone = isAlone && call.case.length <= LONGEST_CASE ? call : undefined;
  return {
    ...call,
    ...(example.misuse && { misuse: example.misuse }),
    ...(example.element && { element: elementText(example.element) }),
    class: example.situation.class,
    expected: isVoid ? 'a normal return' : shown(example.expected, comparison),
    actual: shown(outcome, comparison),
    symptom: symptomText(example, catalogue),
    ...(cause && { cause: cause.text }),
    ...(detail && { detail }),
    why: example.why,
    count,
    swept,
    check: port.name,
    ...(portArgs && { replay: replayCommand(portArgs, settings, alone) }),
  };
}
