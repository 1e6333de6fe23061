// Compares functions that share state: both sides get the same runs of calls, each from fresh processes.
// After a difference the two are out of step, so only the first of each run counts.
import { listed } from '../../core/listed';
import { isReset } from '../cases/state-runs';
import type { Func } from '../functions/func';
import type { Outcomes } from '../implementations/outcomes';
import { unequalRows } from '../implementations/unequal';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import type { Comparison } from './comparison';
import { isOfRightKind, judge } from './judge';
import { firstRows, isCut, rehearse, withFreshRunner } from './rehearsal';
import {
  blocksBeforeNaN,
  isConstant,
  isUnseeded,
  unreachedStates,
  unsetState,
} from './stuck-state';

/** Runs that undefined calls cut shorter than this in all show too little for a pass. */
const LEAST_CALLS = 100;

const MOST_SHOWN_BEFORE = 4;

/** What the report should say beside the counts. */
export interface Remarks {
  readonly notes: string[];
  readonly hints: string[];
  /** Reasons why there can be no pass. */
  readonly doubts: string[];
}

export interface StateRuns {
  readonly funcs: readonly Func[];
  readonly runsOf: (funcs: readonly Func[]) => Iterable<Iterable<Block>>;
  /** Whether the runs are long enough to show that a table was never filled. */
  readonly isLong: boolean;
  readonly isGivenUp: (func: Func) => boolean;
  /** Whether a port that never gives a result of the right kind is taken to have another shape. */
  readonly mayBeMisshapen: (func: Func) => boolean;
}

interface PortRun {
  readonly outcomes: Outcomes[];
  /** The first difference, which is in the last of those. */
  readonly row?: number | undefined;
  readonly hasRightKind: boolean;
}

/** Goes on past a difference only to see whether that function ever gives a result of the right kind. */
function runPort(
  comparison: Comparison,
  answers: readonly Outcomes[],
  isJudged: (id?: number) => boolean,
): Promise<PortRun> {
  const { port, rules } = comparison;
  return withFreshRunner(comparison, port, async (run) => {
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
      if (isCut(actual)) break;
      if (row !== undefined && (actual.brokeDown || withRightKind.has(outcomes.at(-1)?.calls.id)))
        break;
    }
    return { outcomes, row, hasRightKind: withRightKind.has(outcomes.at(-1)?.calls.id) };
  });
}

function originalRepeatsItself(
  comparison: Comparison,
  answers: readonly Outcomes[],
): Promise<boolean> {
  return withFreshRunner(comparison, comparison.key.standard, async (run) => {
    for (const expected of answers) {
      const again = await run(expected.calls);
      if (unequalRows(expected, again).length > 0) return false;
      if (isCut(again)) break;
    }
    return true;
  });
}

const callsIn = (answers: readonly Outcomes[]): number =>
  answers.reduce((sum, { count }) => sum + count, 0);

/** Undefined if the last call is the only one. */
function historyOf({ catalogue }: Comparison, answers: readonly Outcomes[]): string | undefined {
  if (callsIn(answers) === 1) return undefined;
  const texts = answers.slice(-MOST_SHOWN_BEFORE - 1).flatMap(({ calls, count }) => {
    const rows = rowsWhere(count, (row) => row >= count - MOST_SHOWN_BEFORE - 1);
    return Array.from(rows, (row) => catalogue.callText(catalogue.caseAt(calls, row)).slice(0, 60));
  });
  const before = texts.slice(-MOST_SHOWN_BEFORE - 1, -1).join('; ');
  return `It has state, and this is call ${callsIn(answers).toLocaleString('en-US')} of a run. Just before it came: ${before}`;
}

/** For a table that only one function fills, and that had not been filled when a call differed. */
function initHints(differing: Func, funcs: readonly Func[], done: readonly Outcomes[]): string[] {
  const fills = ({ name }: Func): boolean =>
    differing.variables.some(({ changedBy }) => changedBy.join() === name);
  return funcs
    .filter(
      (func) => isReset(func) && fills(func) && !done.some(({ calls }) => calls.id === func.id),
    )
    .map(
      ({ name }) =>
        `${differing.name} differs before ${name} is called. If that must come first, give --init ${name}.`,
    );
}

/** Resolves to those of the functions that further runs could tell more about. */
export async function compareWithState(
  comparison: Comparison,
  group: StateRuns,
  remarks: Remarks,
): Promise<readonly Func[]> {
  const { funcs, isGivenUp } = group;
  const { key, pace } = comparison;
  const names = listed(funcs.map(({ name }) => name));
  pace.groupMs = pace.budgetMs * funcs.length;
  const deadline = performance.now() + pace.groupMs;
  let idle: Func[] | undefined;
  let [compared, ranOutOfPasses, isFit] = [0, false, true];
  for (const blocks of group.runsOf(funcs)) {
    const { answers, rest } = await rehearse(comparison, blocks, () => funcs.some(isGivenUp));
    for (const { name } of funcs.filter(
      (func) => !idle && group.isLong && isUnseeded(func, answers),
    ))
      remarks.doubts.push(
        `every result of ${name} is the same, as if it were never seeded. Let both sides offer a function that seeds it, or give --init`,
      );
    idle ??= funcs.filter(
      (func) => group.isLong && unsetState(func, funcs) && isConstant(func, answers),
    );
    const isJudged = (id?: number): boolean => !idle?.some((func) => func.id === id);
    const { outcomes, row, hasRightKind } = await runPort(comparison, answers, isJudged);

    const [done, last] = [answers.slice(0, outcomes.length), outcomes.at(-1)];
    const differing = row === undefined ? undefined : funcs.find(({ id }) => id === last?.calls.id);
    if (differing && last && row !== undefined) {
      if (
        !hasRightKind &&
        !comparison.scoreOf(differing).hasRightKind &&
        group.mayBeMisshapen(differing)
      ) {
        comparison.forget(differing, last.at(row));
        const others = funcs.filter((func) => func !== differing);
        return others.length > 0
          ? compareWithState(comparison, { ...group, funcs: others }, remarks)
          : [];
      }
      done.push(firstRows(done.pop() as Outcomes, row + 1));
      outcomes.push(firstRows(outcomes.pop() as Outcomes, row + 1));
      if (!(await originalRepeatsItself(comparison, done))) {
        remarks.doubts.push(
          `the original gives other answers to the same calls of ${names} in each process, as it would if it read a clock`,
        );
        return [];
      }
      remarks.hints.push(...initHints(differing, funcs, done));
      const left = answers.slice(done.length).filter(({ calls }) => !calls.isSwept);
      key.skip('not run, after the two sides fell out of step', callsIn(left));
    } else {
      ranOutOfPasses ||= rest !== undefined;
      if (done.splice(blocksBeforeNaN(done)).length > 0)
        remarks.notes.push(
          `in a run of ${names} the results became NaN for good, so the rest of it is not counted`,
        );
    }
    const history = differing && historyOf(comparison, done);
    for (const [i, expected] of done.entries()) {
      if (isJudged(expected.calls.id) || (last?.brokeDown && i === done.length - 1))
        comparison.score(expected, outcomes[i] as Outcomes, 'usual', history);
    }
    compared += callsIn(outcomes);
    const isLate = performance.now() > deadline;
    for (const { id } of isLate ? funcs : []) pace.cut.add(id);
    isFit = !last?.brokeDown && !funcs.some(isGivenUp);
    if (isLate || !isFit) break;
  }
  if (ranOutOfPasses && !funcs.some(isGivenUp)) {
    const cut = `a run of ${names} was cut short, since the original's state keeps making calls undefined`;
    (group.isLong && compared < LEAST_CALLS ? remarks.doubts : remarks.notes).push(cut);
  }
  if (group.isLong) remarks.notes.push(...unreachedStates(funcs));
  for (const func of funcs) {
    const unset = unsetState(func, funcs);
    if (idle?.includes(func))
      remarks.doubts.push(`every result of ${func.name} is the same. ${unset ?? ''}`);
    else if (unset) remarks.hints.push(`${unset}.`);
  }
  return isFit ? funcs.filter((func) => !idle?.includes(func)) : [];
}
