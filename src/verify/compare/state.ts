// Compares functions that share state: both sides get one long run of calls, from fresh processes.
// After a difference the two are out of step, so only the first counts.
import type { Func } from '../functions/func';
import type { Outcomes } from '../implementations/outcomes';
import { unequalRows } from '../implementations/unequal';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import type { Comparison } from './comparison';
import { isOfRightKind, judge } from './judge';
import { firstRows, rehearse, withFreshRunner } from './rehearsal';

/** A run that undefined calls cut shorter than this shows too little for a pass. */
const LEAST_CALLS = 100;

const MOST_SHOWN_BEFORE = 4;

/** What the report should say beside the counts. */
export interface Remarks {
  readonly notes: string[];
  readonly hints: string[];
  /** Reasons why there can be no pass. */
  readonly doubts: string[];
  /** For a function that differed in a long run: where that was. */
  readonly places: Map<Func, string>;
}

export interface LongRun {
  readonly funcs: readonly Func[];
  readonly blocksOf: (funcs: readonly Func[]) => Block[];
  readonly isGivenUp: (func: Func) => boolean;
  /** Whether a port that never gives a result of the right kind is taken to have another shape. */
  readonly mayBeMisshapen: (func: Func) => boolean;
}

/** Names a variable that only functions which are never called would set. */
export function unsetState(func: Func, called: readonly Func[]): string | undefined {
  const isCalled = (name: string): boolean => called.some((each) => each.name === name);
  const unset = func.variables.find(
    ({ changedBy }) => changedBy.length > 0 && !changedBy.some(isCalled),
  );
  if (!unset) return undefined;
  const { name, changedBy } = unset;
  return (
    `${func.name} reads ${name}, which only ${changedBy.join(' or ')} sets, and that was never called. ` +
    `Give --init ${changedBy[0] ?? ''}, or if it takes operands, a function of one line that calls it`
  );
}

function isConstant({ id, signature }: Func, answers: readonly Outcomes[]): boolean {
  const own = answers.filter(({ calls, count }) => calls.id === id && count > 0);
  const isAlike = ({ values, count }: Outcomes): boolean =>
    rowsWhere(count, (row) => !Object.is(values[row], own[0]?.values[0])).length === 0;
  if (signature.result !== 'void') return own.length > 0 && own.every(isAlike);
  // What it writes is then its result, and a table that was never filled gives only zeros.
  const writesOnlyZeros = ({ calls, heap }: Outcomes): boolean =>
    heap?.every((byte, at) => byte === 0 || byte === calls.heap[at]) ?? true;
  return own.length > 0 && own.every(writesOnlyZeros);
}

interface Performance {
  readonly outcomes: Outcomes[];
  /** The first difference, which is in the last of those. */
  readonly row?: number | undefined;
  readonly hasRightKind: boolean;
}

/** Goes on past a difference only to see whether that function ever gives a result of the right kind. */
function perform(
  { port, rules }: Comparison,
  answers: readonly Outcomes[],
  isJudged: (id?: number) => boolean,
): Promise<Performance> {
  return withFreshRunner(port, async (run) => {
    const [outcomes, withRightKind]: [Outcomes[], Set<number | undefined>] = [[], new Set()];
    let row: number | undefined;
    for (const expected of answers) {
      const actual = await run(expected.calls);
      if (rowsWhere(actual.count, (each) => isOfRightKind(actual, each)).length > 0)
        withRightKind.add(expected.calls.id);
      if (row === undefined) {
        outcomes.push(actual);
        const suspects =
          isJudged(expected.calls.id) || actual.brokeDown
            ? unequalRows(expected, actual, rules.mindsOverflow)
            : [];
        row = suspects.find((each) => judge(expected, actual, each, rules));
      }
      if (row !== undefined && (actual.brokeDown || withRightKind.has(outcomes.at(-1)?.calls.id)))
        break;
    }
    return { outcomes, row, hasRightKind: withRightKind.has(outcomes.at(-1)?.calls.id) };
  });
}

function isSteady({ key }: Comparison, answers: readonly Outcomes[]): Promise<boolean> {
  return withFreshRunner(key.standard, async (run) => {
    for (const expected of answers)
      if (unequalRows(expected, await run(expected.calls)).length > 0) return false;
    return true;
  });
}

const callsIn = (answers: readonly Outcomes[]): number =>
  answers.reduce((sum, { count }) => sum + count, 0);

function placeOfLast({ catalogue }: Comparison, answers: readonly Outcomes[]): string {
  const texts = answers.slice(-MOST_SHOWN_BEFORE - 1).flatMap(({ calls, count }) => {
    const rows = rowsWhere(count, (row) => row >= count - MOST_SHOWN_BEFORE - 1);
    return Array.from(rows, (row) => catalogue.callText(catalogue.caseAt(calls, row)).slice(0, 60));
  });
  const before = texts.slice(-MOST_SHOWN_BEFORE - 1, -1).join('; ');
  return `It has state, and this is call ${callsIn(answers).toLocaleString('en-US')} of one long run. Just before it came: ${before}`;
}

export async function compareLongRun(
  comparison: Comparison,
  run: LongRun,
  remarks: Remarks,
): Promise<void> {
  const { funcs, isGivenUp } = run;
  const names = funcs.map(({ name }) => name).join(', ');
  const { answers, rest } = await rehearse(comparison.key, run.blocksOf(funcs), () =>
    funcs.some(isGivenUp),
  );
  const idle = funcs.filter((func) => unsetState(func, funcs) && isConstant(func, answers));
  const isJudged = (id?: number): boolean => !idle.some((func) => func.id === id);
  const { outcomes, row, hasRightKind } = await perform(comparison, answers, isJudged);

  const done = answers.slice(0, outcomes.length);
  const differing =
    row === undefined ? undefined : funcs.find(({ id }) => id === done.at(-1)?.calls.id);
  if (differing && !hasRightKind && run.mayBeMisshapen(differing)) {
    comparison.forget(differing);
    const others = funcs.filter((func) => func !== differing);
    if (others.length > 0) await compareLongRun(comparison, { ...run, funcs: others }, remarks);
    return;
  }
  if (differing && row !== undefined) {
    done.push(firstRows(done.pop() as Outcomes, row + 1));
    outcomes.push(firstRows(outcomes.pop() as Outcomes, row + 1));
    if (!(await isSteady(comparison, done))) {
      remarks.doubts.push(
        `the original gives other answers to the same calls of ${names} in each process, as it would if it read a clock`,
      );
      return;
    }
    remarks.places.set(differing, placeOfLast(comparison, done));
    comparison.key.skip(
      'not run, after the two sides fell out of step',
      callsIn(answers.slice(done.length).filter(({ calls }) => !calls.isSwept)),
    );
  } else if (rest && !funcs.some(isGivenUp)) {
    const cut = `the long run of ${names} was cut after ${callsIn(done).toLocaleString('en-US')} calls, since the original's state keeps making calls undefined`;
    (callsIn(done) < LEAST_CALLS ? remarks.doubts : remarks.notes).push(cut);
  }
  for (const [i, expected] of done.entries()) {
    if (isJudged(expected.calls.id) || outcomes[i]?.brokeDown)
      comparison.score(expected, outcomes[i] as Outcomes);
  }
  for (const func of funcs) {
    const unset = unsetState(func, funcs);
    if (idle.includes(func))
      remarks.doubts.push(`every result of ${func.name} is the same. ${unset ?? ''}`);
    else if (unset) remarks.hints.push(`${unset}.`);
  }
}
