// Compares the functions with state. Both sides get the same runs of calls, each from fresh processes.
import { counted, listed } from '../../core/listed';
import { inBatches } from '../cases/batches';
import { LONGEST_SWEEP, sharingState, shortRuns, stateRuns } from '../cases/state-runs';
import { elementsIn } from '../functions/call';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import type { Block } from '../values/block';
import { CHUNK } from '../values/words';
import { isGivenUp } from './comparison';
import type { Comparison } from './comparison';
import { dryRun } from './dry-run';
import { compareStateRun } from './state-run';
import { isConstant, isUnseeded, unreachedStates, unsetState } from './stuck-state';

/** Runs that undefined calls cut shorter than this in all show too little for a pass. */
const LEAST_CALLS = 100;

/**
 * Compares the runs of one group of functions. Only runs that are `isLong` can show that a state never
 * changes, or that a port has another shape. Resolves to those of the functions that further runs could tell more about.
 */
export async function compareGroup(
  comparison: Comparison,
  funcs: readonly Func[],
  runsOf: (funcs: readonly Func[]) => Iterable<Iterable<Block>>,
  isLong: boolean,
): Promise<readonly Func[]> {
  const { budget } = comparison;
  const { notes, hints, doubts } = comparison.remarks;
  const isAnyGivenUp = (): boolean => funcs.some((func) => isGivenUp(comparison, func));
  budget.groupMs = budget.casesMs * funcs.length;
  const deadline = performance.now() + budget.groupMs;
  /** The functions whose results never change, since nothing sets what they read. */
  let idle: Func[] | undefined = isLong ? undefined : [];
  let calls = 0;
  let ranOutOfPasses = false;
  let canGoOn = true;
  for (const blocks of runsOf(funcs)) {
    const { answers, rest } = await dryRun(comparison, blocks, isAnyGivenUp);
    for (const { name } of idle ? [] : funcs.filter((func) => isUnseeded(func, answers)))
      doubts.push(
        `every result of ${name} is the same, as if it were never seeded. Let both sides have a function that seeds it, or give --init`,
      );
    idle ??= funcs.filter((func) => unsetState(func, funcs) && isConstant(func, answers));

    const end = await compareStateRun(comparison, funcs, answers, idle, isLong);
    const others = funcs.filter((func) => func !== end.misshapen);
    if (end.isUnrepeatable || others.length === 0) return [];
    if (end.misshapen) return compareGroup(comparison, others, runsOf, isLong);
    calls += end.calls;
    comparison.settings.onProgress?.(comparison.scoreboard.cases);
    ranOutOfPasses ||= !end.differs && rest !== undefined;
    const isLate = performance.now() > deadline;
    for (const { signature } of isLate ? funcs : []) budget.cut.add(signature);
    canGoOn = !end.brokeDown && !isAnyGivenUp();
    if (isLate || !canGoOn) break;
  }
  if (ranOutOfPasses && !isAnyGivenUp()) {
    const cut = `a run of ${listed(funcs.map(({ name }) => name))} was cut short, since the original's state keeps making calls undefined`;
    (isLong && calls < LEAST_CALLS ? doubts : notes).push(cut);
  }
  if (isLong) notes.push(...unreachedStates(funcs));
  for (const func of funcs) {
    const unset = unsetState(func, funcs);
    if (idle?.includes(func))
      doubts.push(`every result of ${func.name} is the same. ${unset ?? ''}`);
    else if (unset) hints.push(`${unset}.`);
  }
  return canGoOn ? funcs.filter((func) => !idle?.includes(func)) : [];
}

export async function compareWithState(comparison: Comparison): Promise<void> {
  const { settings, selection, catalogue, plan, scoreboard, remarks } = comparison;
  const { only, funcs } = selection;
  if (settings.skip.includes('ordinary') || !funcs.some(hasState)) return;
  if (plan.isSequence)
    await compareGroup(comparison, funcs, () => [inBatches(catalogue, [plan.askedFor])], false);
  if (only) return;

  if (settings.sweep !== undefined && plan.sweep > LONGEST_SWEEP)
    remarks.notes.push(
      `a function with state gets at most ${counted(LONGEST_SWEEP)} swept calls in a run`,
    );
  const { seed } = settings;
  const longRuns = {
    casesOf: (func: Func) => plan.casesWithState(func),
    cases: settings.cases / funcs.length,
    sweep: Math.min(plan.sweep, LONGEST_SWEEP),
    seed,
  };
  const left: Func[] = [];
  for (const group of sharingState(funcs))
    left.push(
      ...(await compareGroup(
        comparison,
        group,
        (some) => stateRuns(catalogue, some, longRuns),
        true,
      )),
    );
  const others = funcs
    .filter((func) => !hasState(func) && scoreboard.scoreOf(func).failed === 0)
    .map((func) => scoreboard.scoreOf(func).passed.filter((call) => elementsIn(call) < CHUNK));
  if (others.length > 0)
    remarks.notes.push(
      'only a sample of the other calls came between those with state, so state that the port seldom shares with them may go unseen',
    );
  await compareGroup(comparison, left, (some) => shortRuns(catalogue, some, others, seed), false);
}
