// Flags with which the port would agree, or more could be compared. Each must be true of this run.
import { counted } from '../../core/listed';
import type { Comparison } from '../compare/comparison';
import type { Score } from '../compare/tally';
import { countOf } from '../compare/undefined';
import type { UndefinedGroup } from '../compare/undefined';
import { IN_DOUBLES, OTHER_SIGN } from '../diagnose/value-rules';
import { hasArrays, hasState } from '../functions/func';
import type { Func } from '../functions/func';
import type { Fault } from '../implementations/fault';
import type { CaseClass } from '../types';
import { realInput } from './doubts';
import { sum } from './summarise';
import type { VerifyFailure, VerifyFunction, VerifyReport } from './types';

/** Errors past both of these are no matter of rounding. */
const MOST_ULPS = 1024;
const MOST_ABSOLUTE = 1e-3;

/** `--skip overflow` is suggested only if it leaves this share of the cases. A pass on fewer would mislead. */
const LEAST_LEFT = 0.1;

type Summary = Pick<VerifyReport, 'counts' | 'functions' | 'failures'>;

const isOverflow = ({ reason }: Fault): boolean =>
  reason === 'signed overflow' || reason === 'shift overflow';

export function wrapHint(groups: readonly UndefinedGroup[]): string[] {
  const count = countOf(groups.filter(({ fault }) => isOverflow(fault)));
  const calls = count === 1 ? '1 call overflows' : `${counted(count)} calls overflow`;
  return count > 0
    ? [`${calls} in the original. If it relies on wrapping, compare them with --overflow wrap.`]
    : [];
}

function missingHint(groups: readonly UndefinedGroup[]): string | [] {
  const symbols = groups.flatMap(
    ({ fault }) => (fault.reason === 'missing symbol' && fault.detail) || [],
  );
  if (symbols.length === 0) return [];
  return `To compare the calls that reach ${[...new Set(symbols)].join(', ')}, give its file with another --against.`;
}

/** Undefined for the faults that have a hint or a message of their own. */
function adviceOn(fault: Fault): string | undefined {
  const { reason } = fault;
  if (isOverflow(fault) || reason === 'missing symbol' || reason === 'stopped') return undefined;
  if (reason === 'misaligned access')
    return 'If it relies on unaligned access, compare them with CFLAGS=-fno-sanitize=alignment.';
  if (reason === 'overrun')
    return 'If it goes past an array, give the right length with --size. Otherwise narrow its operands with --range.';
  return 'Keep them out with --range, and more will be compared.';
}

function undefinedHint({ scoreboard }: Comparison, func: Func): string | [] {
  const groups = scoreboard.undefined.of(func).filter(({ fault }) => adviceOn(fault));
  const [most] = groups.toSorted((a, b) => countOf([b]) - countOf([a]));
  const { results, calls, skippedRefusals } = scoreboard.scoreOf(func);
  const answered = func.ok ? calls + skippedRefusals : results;
  if (!most || hasState(func) || countOf(groups) <= answered) return [];
  return `Most calls of ${func.name} are undefined. ${adviceOn(most.fault) ?? ''}`;
}

/** Made-up calls seldom get far into code that checks its input. */
function inputHint(comparison: Comparison, func: Func, { coverage }: VerifyFunction): string | [] {
  const { scoreboard, catalogue, plan, settings } = comparison;
  const [{ name, ok }, { answers, failed }] = [func, scoreboard.scoreOf(func)];
  const isMadeUp = plan.samples.length + plan.calls.length === 0;
  const advice = `give ${isMadeUp ? '' : 'more '}${realInput(func)}`;
  const skipped = settings.skip.length > 0 ? ' Calls that --skip leaves out do not count.' : '';
  if (coverage?.missed[0]) return `To reach the other lines of ${name}, ${advice}.${skipped}`;
  if (
    failed === 0 &&
    answers.areAlike &&
    answers.only !== undefined &&
    func.signature.result !== 'void'
  )
    return `Every case of ${name} has the result ${answers.only}. If it has others, reach them with --range, or ${advice}.`;
  const refuses = hasArrays(func) && (ok !== undefined || catalogue.usualResults.has(func));
  return refuses && isMadeUp
    ? `All the input of ${name} was made up. If it takes a format, ${advice}.`
    : [];
}

/** A function of numbers often has a usual result, so it gets this only if its port throws on that. */
function okHint({ catalogue }: Comparison, func: Func, { failures }: Summary): string | [] {
  const [{ name }, usual] = [func, catalogue.usualResults.get(func)];
  const throws = failures.some((each) => each.func === name && each.actual === 'ERROR');
  if (usual === undefined || !(hasArrays(func) || throws)) return [];
  const result = usual < 0 ? 'a negative result' : `the result ${usual}`;
  const range = usual < 0 ? '0..' : Number(usual) === 0 ? '1..' : 'LOW..HIGH';
  return `Most made-up calls of ${name} have ${result}. If that is a refusal, say which results mean success, as with --ok ${name}=${range}`;
}

/** The class of every call that differs, if they all have the same. */
export function differingClass({ counts, failures }: Summary): CaseClass | undefined {
  const differing = [...counts.filter(({ failed }) => failed > 0), ...failures];
  return differing.every((each) => each.class === differing[0]?.class)
    ? differing[0]?.class
    : undefined;
}

function skipHint(summary: Summary): string | [] {
  const differing = differingClass(summary);
  const left = sum(summary.counts, (each) => (each.class === differing ? 0 : each.cases));
  if (!differing || differing === 'ordinary' || left === 0) return [];
  if (differing === 'overflow' && left <= LEAST_LEFT * sum(summary.counts, ({ cases }) => cases))
    return [];
  return `Only the ${differing} class differs. To leave it out, add --skip ${differing}.`;
}

function sameBitsHint(failures: readonly VerifyFailure[]): string | [] {
  const names = new Set(failures.map(({ func }) => func));
  for (const { func, cause } of failures) if (cause !== OTHER_SIGN) names.delete(func);
  if (names.size === 0) return [];
  return `If the sign of the result does not matter in ${[...names].join(', ')}, give --same-bits.`;
}

/** It suggests twice the largest error, since a sweep that finds many differences ends early. */
function toleranceHint(
  { name }: Func,
  score: Score,
  failures: readonly VerifyFailure[],
): string | [] {
  const { failed, inexact, largest } = score;
  if (inexact === 0) return [];
  const ulps = 2 ** Math.ceil(Math.log2(2 * Math.max(0.5, largest.ulps)));
  const absolute = Number(`1e${Math.ceil(Math.log10(2 * largest.absolute))}`);
  const enough = ulps <= MOST_ULPS ? `${ulps}ulp` : absolute.toExponential();
  if (inexact === failed && (ulps <= MOST_ULPS || absolute <= MOST_ABSOLUTE))
    return `If errors as small as those of ${name} do not matter, give --tolerance ${enough}.`;
  if (!failures.some(({ func, cause }) => func === name && cause === IN_DOUBLES)) return [];
  return `To allow small errors in ${name}, give --tolerance, and keep its operands ordinary with --range.`;
}

export function hintsFor(comparison: Comparison, summary: Summary, isOutOfStep: boolean): string[] {
  const { selection, scoreboard, plan, settings, remarks } = comparison;
  const { failures, functions } = summary;
  const groups = scoreboard.undefined.all();
  const inPart = new Map(functions.flatMap((each) => (each.exhaustive ? [] : [[each.name, each]])));
  const sampled = plan.hasGivenCalls ? [] : selection.funcs.filter(({ name }) => inPart.has(name));
  const untolerant = settings.tolerance ? [] : selection.funcs;
  return [
    // Nothing is known of the cases that a port was never asked.
    isOutOfStep || scoreboard.isStopped ? [] : skipHint(summary),
    wrapHint(groups),
    missingHint(groups),
    sampled.flatMap((func) => undefinedHint(comparison, func)),
    selection.funcs.flatMap((func) => okHint(comparison, func, summary)),
    sampled.flatMap((func) => inputHint(comparison, func, inPart.get(func.name) as VerifyFunction)),
    sameBitsHint(failures),
    untolerant.flatMap((func) => toleranceHint(func, scoreboard.scoreOf(func), failures)),
    [...new Set(remarks.hints)],
  ].flat();
}
