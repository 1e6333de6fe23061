// Compares one run of calls of functions with state. After a difference the two sides are out of step,
// so only the first one counts.
import { counted, listed } from '../../core/listed';
import { isReset } from '../cases/state-runs';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import type { Runner } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import { unequalRows } from '../implementations/unequal';
import { rowsWhere } from '../values/block';
import { compareBlock, comparedCalls, judgeBlock } from './compare-block';
import type { Compared } from './compare-block';
import type { Comparison } from './comparison';
import { isCut, withFreshRunner } from './dry-run';
import { isOfRightKind } from './judge';
import { blocksBeforeNaN } from './stuck-state';

const MOST_SHOWN_BEFORE = 4;
const LONGEST_SHOWN_CALL = 60;

/** The blocks that the port was given, up to and with its first difference. */
interface PortRun {
  readonly blocks: Compared[];
  differing?: Func | undefined;
  brokeDown: boolean;
  /** The ids of the functions that gave a result of the right kind. */
  readonly withRightKind: Set<number>;
}

/** How a run ended. If a function is `misshapen`, or the run `isUnrepeatable`, none of it was counted. */
export interface RunEnd {
  readonly calls: number;
  readonly differs?: boolean;
  readonly brokeDown?: boolean;
  readonly misshapen?: Func;
  readonly isUnrepeatable?: boolean;
}

const callsIn = (answers: readonly Outcomes[]): number =>
  answers.reduce((sum, { count }) => sum + count, 0);

/** Goes on past a difference only to see whether that function ever gives a result of the right kind. */
async function runPort(
  comparison: Comparison,
  port: Runner,
  answers: readonly Outcomes[],
  idle: readonly Func[],
): Promise<PortRun> {
  const run: PortRun = { blocks: [], brokeDown: false, withRightKind: new Set() };
  for (const expected of answers) {
    const runners = { oracle: () => expected, port: () => port(expected.calls) };
    const block = await compareBlock(comparison, expected.calls, runners);
    const { outcomes } = block;
    const func = comparison.catalogue.funcAt(expected.calls, 0) as Func;
    if (rowsWhere(outcomes.count, (row) => isOfRightKind(outcomes, row)).length > 0)
      run.withRightKind.add(func.id);
    if (!run.differing) {
      const [row] = idle.includes(func) && !outcomes.brokeDown ? [] : block.mismatches.keys();
      run.blocks.push(row === undefined ? block : upTo(block, row + 1, comparison));
      run.brokeDown = outcomes.brokeDown;
      if (row !== undefined) run.differing = func;
    }
    if (isCut(outcomes) || outcomes.brokeDown) break;
    if (run.differing && run.withRightKind.has(run.differing.id)) break;
  }
  return run;
}

function upTo(block: Compared, count: number, { rules }: Comparison): Compared {
  const expected = block.expected.first(count);
  return judgeBlock({ ...block, expected }, block.outcomes.first(count), rules);
}

async function givesAgain(oracle: Runner, answers: readonly Outcomes[]): Promise<boolean> {
  for (const expected of answers) {
    const again = await oracle(expected.calls);
    const differs = (row: number): boolean =>
      expected.isResult(row) || again.codes[row] !== expected.codes[row];
    if (unequalRows(expected, again).some(differs)) return false;
    if (isCut(again)) break;
  }
  return true;
}

/** Undefined if the last call is the only one. */
function historyOf(
  { catalogue }: Comparison,
  func: Func,
  answers: readonly Outcomes[],
): string | undefined {
  if (callsIn(answers) === 1) return undefined;
  const texts = answers.slice(-MOST_SHOWN_BEFORE - 1).flatMap(({ calls, count }) => {
    const rows = rowsWhere(count, (row) => row >= count - MOST_SHOWN_BEFORE - 1);
    return Array.from(rows, (row) => catalogue.callText(catalogue.caseAt(calls, row)));
  });
  const before = texts
    .slice(-MOST_SHOWN_BEFORE - 1, -1)
    .map((text) => text.slice(0, LONGEST_SHOWN_CALL));
  return `${hasState(func) ? 'It has' : 'Other functions have'} state, and this is call ${counted(callsIn(answers))} of a run. Just before it came: ${before.join('; ')}`;
}

/** For a table that only one function fills, and that had not been filled when a call differed. */
function initHints(differing: Func, funcs: readonly Func[], done: readonly Outcomes[]): string[] {
  return funcs.filter(isReset).flatMap(({ id, name }) => {
    const fills = differing.variables.some(({ changedBy }) => changedBy.join() === name);
    return fills && !done.some(({ calls }) => calls.id === id)
      ? `${differing.name} differs before ${name} is called. If that must come first, give --init ${name}.`
      : [];
  });
}

/** `answers` are those of the dry run. The `idle` functions get their calls, but only a crash counts. */
export async function compareStateRun(
  comparison: Comparison,
  funcs: readonly Func[],
  answers: readonly Outcomes[],
  idle: readonly Func[],
  isLong: boolean,
): Promise<RunEnd> {
  const { port, oracle, scoreboard, budget, remarks, meter } = comparison;
  const names = listed(funcs.map(({ name }) => name));
  const { blocks, differing, brokeDown, withRightKind } = await withFreshRunner(
    budget,
    port,
    (run) => runPort(comparison, run, answers, idle),
  );
  const done = blocks.map(({ expected }) => expected);
  const calls = callsIn(blocks.map(({ outcomes }) => outcomes));
  if (differing) {
    const [mismatch] = blocks.at(-1)?.mismatches.values() ?? [];
    const mayBeMisshapen = isLong && !withRightKind.has(differing.id);
    if (mayBeMisshapen && scoreboard.dropIfMisshapen(differing, mismatch?.outcome))
      return { calls, misshapen: differing };
    if (!(await withFreshRunner(budget, oracle, (run) => givesAgain(run, done)))) {
      remarks.doubts.push(
        `the original gives other answers to the same calls of ${names} in each process, as it would if it read a clock`,
      );
      return { calls, isUnrepeatable: true };
    }
    remarks.hints.push(...initHints(differing, funcs, done));
    const left = answers.slice(done.length).filter((each) => !each.calls.isSwept);
    scoreboard.skip('not run, after the two sides fell out of step', callsIn(left));
  } else if (blocks.splice(blocksBeforeNaN(done)).length > 0) {
    remarks.notes.push(
      `in a run of ${names} the results became NaN for good, so the rest of it is not counted`,
    );
  }
  const history = differing && historyOf(comparison, differing, done);
  await meter?.restart();
  for (const block of blocks) {
    await meter?.add(comparedCalls(block));
    const func = comparison.catalogue.funcAt(block.expected.calls, 0) as Func;
    const isRepeat = !hasState(func); // such a call has been a case already
    if (!idle.includes(func) || (brokeDown && block === blocks.at(-1)))
      scoreboard.record(block, { history, isRepeat });
  }
  return { calls, differs: differing !== undefined, brokeDown };
}
