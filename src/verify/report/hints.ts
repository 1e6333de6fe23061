// Flags with which the port would agree, or more could be compared. Each must be true of this run.
import { writesArrays } from '../../core/signature';
import type { Comparison } from '../compare/comparison';
import { countOf } from '../compare/undefined';
import type { UndefinedGroup } from '../compare/undefined';
import { IN_DOUBLES, OTHER_SIGN } from '../diagnose/value-rules';
import type { Fault } from '../implementations/fault';
import type { VerifyCount, VerifyFailure, VerifyFunction } from './types';

/** Errors past both of these are no matter of rounding. */
const [MOST_ULPS, MOST_ABSOLUTE] = [1024, 1e-3];

/** A pass on a smaller share of the cases would mislead. */
const LEAST_LEFT = 0.1;

const isOverflow = ({ reason }: Fault): boolean =>
  reason === 'signed overflow' || reason === 'shift overflow';

export function wrapHint(open: readonly UndefinedGroup[]): string[] {
  const count = countOf(open.filter(({ fault }) => isOverflow(fault)));
  const calls =
    count === 1 ? '1 call overflows' : `${count.toLocaleString('en-US')} calls overflow`;
  return count > 0
    ? [`${calls} in the original. If it relies on wrapping, compare them with --overflow wrap.`]
    : [];
}

function adviceOn(fault: Fault): string | undefined {
  const { reason } = fault;
  if (isOverflow(fault) || reason === 'missing symbol' || reason === 'stopped') return undefined; // they have their own words
  if (reason === 'misaligned access')
    return 'If it relies on unaligned access, compare them with CFLAGS=-fno-sanitize=alignment.';
  if (reason === 'overrun')
    return 'If it goes past an array, give the right length with --size. Otherwise narrow its operands with --range.';
  return 'Keep them out with --range, and more will be compared.';
}

export function undefinedHints(
  functions: readonly VerifyFunction[],
  open: readonly UndefinedGroup[],
): string[] {
  return functions.flatMap((func) => {
    const own = open.filter((each) => each.func?.name === func.name && adviceOn(each.fault));
    const [most] = own.toSorted((a, b) => countOf([b]) - countOf([a]));
    const isMost = countOf(own) > func.compared;
    return most && isMost && !func.exhaustive && !func.state
      ? `Most calls of ${func.name} are undefined. ${adviceOn(most.fault) ?? ''}`
      : [];
  });
}

/** Agreement on one result alone shows little. */
export function constantHints(
  comparison: Comparison,
  functions: readonly VerifyFunction[],
): string[] {
  const open = new Set(
    functions
      .filter(({ exhaustive, failed }) => !exhaustive && failed === 0)
      .map(({ name }) => name),
  );
  return comparison.key.selection.funcs.flatMap((func) => {
    const { only } = comparison.scoreOf(func).answers;
    const writes = func.signature.result === 'void' || writesArrays(func.signature);
    return only === undefined || writes || !open.has(func.name)
      ? []
      : `Every case of ${func.name} has the result ${only}. If it has others, reach them with --range, --case or a wrapper, or put valid text in quotes in the port's file.`;
  });
}

export function missingHint(open: readonly UndefinedGroup[]): string[] {
  const symbols = new Set(
    open.flatMap(({ fault }) => (fault.reason === 'missing symbol' && fault.detail) || []),
  );
  return symbols.size > 0
    ? [
        `To compare the calls that reach ${[...symbols].join(', ')}, give its file with another --against.`,
      ]
    : [];
}

export function classHints(
  comparison: Comparison,
  counts: readonly VerifyCount[],
  failures: readonly VerifyFailure[],
): string[] {
  const classes = [...counts.filter(({ failed }) => failed > 0), ...failures].map(
    (each) => each.class,
  );
  const [differing, ...others] = new Set(classes);
  if (differing === undefined || differing === 'ordinary' || others.length > 0) return [];
  const modes = differing === 'overflow' ? comparison.otherModes : [];
  const hints = modes.map((mode) => `Every case would agree with --overflow ${mode}.`);
  // If cases of another class were dropped or never asked, nothing is known of them.
  const casesIn = (some: readonly VerifyCount[]): number =>
    some.reduce((sum, { cases }) => sum + cases, 0);
  const left = casesIn(counts.filter((count) => count.class !== differing));
  const canSkip = !comparison.isStopped && left > LEAST_LEFT * casesIn(counts);
  if (canSkip)
    hints.push(`Only the ${differing} class differs. To leave it out, add --skip ${differing}.`);
  return hints;
}

export function sameBitsHint(failures: readonly VerifyFailure[]): string[] {
  const names = new Set(failures.map(({ func }) => func));
  for (const { func, cause } of failures) if (cause !== OTHER_SIGN) names.delete(func);
  return names.size > 0
    ? [`If the sign of the result does not matter in ${[...names].join(', ')}, give --same-bits.`]
    : [];
}

/** What it suggests has room to spare, since a sweep that finds many differences ends early. */
export function toleranceHints(
  comparison: Comparison,
  failures: readonly VerifyFailure[],
): string[] {
  const { key, rules } = comparison;
  return key.selection.funcs.flatMap((func) => {
    const { failed, inexact, largest } = comparison.scoreOf(func);
    if (inexact === 0 || rules.tolerance) return [];
    const ulps = 2 ** Math.ceil(Math.log2(2 * Math.max(0.5, largest.ulps)));
    const absolute = Number(`1e${Math.ceil(Math.log10(2 * largest.absolute))}`);
    const enough =
      ulps <= MOST_ULPS
        ? `${ulps}ulp`
        : absolute <= MOST_ABSOLUTE
          ? absolute.toExponential()
          : undefined;
    if (enough && inexact === failed)
      return `If errors as small as those of ${func.name} do not matter, give --tolerance ${enough}.`;
    const isRounding = failures.some(
      (each) => each.func === func.name && each.cause === IN_DOUBLES,
    );
    return isRounding
      ? `To allow small errors in ${func.name}, give --tolerance, and keep its operands ordinary with --range.`
      : [];
  });
}
