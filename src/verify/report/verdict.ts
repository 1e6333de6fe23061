// What a run that found no difference must still have shown, before it may be called a pass.
import { someRange } from '../functions/selection';
import type { Standard } from '../implementations/open';
import type { VerifyReport } from './types';

/** No difference was found, but that does not show that the two sides agree. */
export class Inconclusive extends Error {
  /** `report` is there if it has something to say of the other functions. */
  constructor(
    message: string,
    readonly report?: VerifyReport,
  ) {
    super(message);
  }
}

const OVERFLOW = /runtime error: (signed integer overflow|negation of|left shift of)/;

export function wrapHint({ undefinedCases = [] }: Pick<VerifyReport, 'undefinedCases'>): string[] {
  const count = undefinedCases.reduce(
    (sum, each) => sum + (OVERFLOW.test(each.detail) ? each.count : 0),
    0,
  );
  const calls =
    count === 1 ? '1 call overflows' : `${count.toLocaleString('en-US')} calls overflow`;
  return count > 0
    ? [`${calls} in the original. If it relies on wrapping, compare them with --overflow wrap.`]
    : [];
}

/** Overflow has a hint of its own. What else is mostly undefined has an operand out of its range. */
export function rangeHints({
  functions,
  undefinedCases = [],
}: Pick<VerifyReport, 'functions' | 'undefinedCases'>): string[] {
  const others = undefinedCases.filter(({ detail }) => !OVERFLOW.test(detail));
  const undefinedIn = (name: string): number =>
    others.reduce((sum, { func, count }) => sum + (String(func) === name ? count : 0), 0);
  return functions
    .filter(({ name, compared, exhaustive }) => !exhaustive && undefinedIn(name) > compared)
    .map(
      ({ name }) =>
        `Most calls of ${name} are undefined. Keep them out with --range, and more will be compared.`,
    );
}

/** A sentence for each function that the original broke down on too often. */
export function givenUpNotes({ original, selection }: Standard): string[] {
  return Array.from(original?.givenUp ?? [], ([func, { call, fault }]) => {
    const advice = func
      ? `Keep such calls out, as with ${someRange(func)}`
      : 'Leave such calls out with --skip invalid';
    const what = fault.kind === 'timeout' ? 'hanging' : 'breaking down';
    const text = selection.catalogue.callText(call);
    return `the original keeps ${what} in ${func?.name ?? 'unknown ids'}, as on "${text}" (${fault.detail}), so the rest was not compared. ${advice}`;
  });
}

/**
 * Calls that both sides refuse, and undefined ones, show nothing about the arithmetic.
 *
 * @throws {Inconclusive} if there is no difference, and yet no pass.
 */
export function demandResults(
  report: VerifyReport,
  standard: Standard,
  needsResults: boolean,
): void {
  const { candidate, functions, failures, cases, undefinedCases = [] } = report;
  if (failures.length > 0) return;
  const givenUp = givenUpNotes(standard);
  if (givenUp.length > 0)
    throw new Inconclusive(`no verdict on ${candidate}: ${givenUp.join('.\n')}.`, {
      ...report,
      ok: false,
    });

  const because = (name?: string): string => {
    const own = undefinedCases.filter(({ func }) => name === undefined || String(func) === name);
    const [most] = own.toSorted((a, b) => b.count - a.count);
    const hints = wrapHint({ undefinedCases: own }).map((hint) => `\n${hint}`);
    return most
      ? `: the original's answer to ${most.case} is undefined (${most.detail})${hints.join('')}`
      : '';
  };
  if (cases === 0)
    throw new Inconclusive(
      `no cases are left to run on ${candidate}, so nothing was checked${because()}`,
    );
  if (!needsResults) return;
  const unanswered = functions.filter((each) => each.compared === 0 && each.undefined > 0);
  if (unanswered.length > 0) {
    const lines = unanswered.map(({ name }) => `no result of ${name} was compared${because(name)}`);
    const others = functions.filter(({ compared }) => compared > 0).map(({ name }) => name);
    const rest =
      others.length > 0 ? `\nNothing differs in ${others.join(', ')}. Pick those with --func.` : '';
    throw new Inconclusive(`no verdict on ${candidate}, since ${lines.join('\nand ')}${rest}`);
  }
  if (functions.every(({ compared }) => compared === 0)) {
    const names = functions.map(({ name }) => name).join(', ');
    const whose = report.against === undefined ? 'reference' : 'original';
    throw new Inconclusive(
      `no verdict on ${candidate}, since no result was compared: the ${whose} refused every call of ${names}`,
    );
  }
}
