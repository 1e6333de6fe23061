// The sweep: millions of calls of each function, in the fastest build of both sides. Only the rows that
// differ are asked again, as cases are.
import { availableCores } from '../../addon/cpu-quota';
import { counted, listed } from '../../core/listed';
import { fillSeeded, mostRowsOf, sweptBlock } from '../cases/swept';
import { hasState, inputCount } from '../functions/func';
import type { Func } from '../functions/func';
import { isBadAccess } from '../implementations/fault';
import type { OwnRunner, Runner, Watch } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import { MOST_ROWS, rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import { fillInOrder } from '../values/in-order';
import { CHUNK } from '../values/words';
import { compareBlock, judgeBlock } from './compare-block';
import type { Compared, Runners } from './compare-block';
import { isGivenUp } from './comparison';
import type { Comparison } from './comparison';
import { whereRefused } from './difference';
import { keepLargest } from './judge';
import { runJobs } from './workers';
import type { Worker } from './workers';

const DEFAULT_SWEEP_MS = 10_000;

/** Past this many differences, more seeded calls would tell nothing new, and asking again is slow. */
const MOST_RECHECKED = 2 ** 14;

/** Where every input is run, differences past this many are still counted, but not diagnosed. */
const MOST_DIAGNOSED = 2 ** 20;

/** A worker costs the start of two processes, which is about as long as this share of a default sweep. */
const WORKER_COST = 1 / 2;

/** The sweep of one function, and how far it has got. */
interface Progress {
  readonly func: Func;
  readonly total: number;
  /** If it gets every input: the numbers of those that were cases already, largest first. */
  readonly covered: number[] | undefined;
  /** What the oracle must notice. */
  readonly watch: Watch;
  begun: number;
  done: number;
  rechecked: number;
  /** Whether its calls are too slow to go on with. */
  isSlow: boolean;
  /** Why it ended early, if it did. */
  ending?: string;
}

/** One block of a function's calls, from the number `first` on. */
interface Job {
  readonly progress: Progress;
  readonly first: number;
  readonly count: number;
  /** The rows that were cases. They are run again, which is quicker than taking them out. */
  readonly repeats: ReadonlySet<number>;
}

/** `all` has the job's calls. It is valid only until the worker's next job, which writes over it. */
type Swept = Compared & { readonly all: Block };

/** Empty for a function that is not to be swept. */
function startOf(comparison: Comparison, func: Func): Progress | [] {
  const { plan, selection, scoreboard, rules, budget } = comparison;
  const inputs = plan.covered.get(func.id);
  const total = inputs ? inputCount(func) : plan.sweep;
  const score = scoreboard.scoreOf(func);
  const unanswered = scoreboard.undefined
    .of(func)
    .filter(({ situation }) => situation.isWellFormed);
  if (hasState(func) || total === (inputs?.size ?? 0)) return [];
  if (score.hasBrokenDown || score.isUnsafe || scoreboard.misshapen.has(func)) return [];
  // Where no case had a result, the fast build could only agree by accident.
  if (score.results === 0 && (unanswered.length > 0 || !inputs)) return [];

  let watch: Watch = 'undefined behaviour';
  if (selection.skipsClasses || rules.mindsOverflow) watch = 'overflow';
  if (unanswered.some(({ fault }) => isBadAccess(fault))) watch = 'memory';
  const covered = inputs && [...inputs].sort((a, b) => b - a);
  const isSlow = budget.hasSweepLimit && budget.cut.has(func.signature);
  return { func, total, covered, watch, begun: 0, done: 0, rechecked: 0, isSlow };
}

function nextJob(progress: Progress, size: number): Job {
  const { func, total, begun: first, covered } = progress;
  const count = Math.min(size, mostRowsOf(func), total - first);
  const repeats = new Set<number>();
  while ((covered?.at(-1) ?? Infinity) < first + count)
    repeats.add((covered?.pop() as number) - first);
  progress.begun += count;
  return { progress, first, count, repeats };
}

/** Each worker has processes of its own, and one block that it fills again for each job. */
function newWorker(comparison: Comparison): Worker<Job, Swept> {
  const { catalogue, rules, settings, scoreboard } = comparison;
  const oracles = new Map<Watch, OwnRunner>();
  let port: OwnRunner | undefined;
  let all: Block | undefined;
  return async ({ progress: { func, covered, watch }, first, count }) => {
    all = sweptBlock(catalogue, func, count, all);
    if (covered) all.whyOf = () => 'every input';
    if (covered) fillInOrder(all, func.operands, first);
    else fillSeeded(all, func, first, settings.seed);
    const [oracle, own] = await Promise.all([
      oracles.get(watch) ?? comparison.oracle.newRunner(watch),
      port ?? comparison.port.newRunner(rules.mindsOverflow ? 'overflow' : 'results'),
    ]);
    oracles.set(watch, oracle);
    port = own;
    // More differences on refused calls would only end the sweep before it finds one on the others.
    const spares = !covered && scoreboard.scoreOf(func).failsOnRefusals;
    const ask: Runner = async (calls) =>
      spares ? whereRefused(catalogue, await oracle.run(calls)) : oracle.run(calls);
    const runners: Runners = { oracle: ask, port: ({ calls }) => own.run(calls) };
    return { ...(await compareBlock(comparison, all, runners)), all };
  };
}

/** Asks both sides again, as for a case. That shows undefined behaviour, and gives details. */
async function recheck(
  comparison: Comparison,
  progress: Progress,
  first: Outcomes,
  rows: readonly number[],
): Promise<void> {
  const { oracle, port, rules, scoreboard } = comparison;
  const isUndiagnosed = progress.rechecked >= MOST_DIAGNOSED;
  progress.rechecked += rows.length;
  const again = await compareBlock(comparison, first.calls.pick(Int32Array.from(rows)), {
    oracle: (calls) => oracle.run(calls, 'bulk'),
    port: ({ calls }) =>
      isUndiagnosed || first.brokeDown ? new Outcomes(calls) : port.run(calls, 'bulk'),
  });
  if (again.outcomes.brokeDown) progress.ending = 'since the port broke down';

  // A port that agrees the second time has still been wrong once, so its first outcome then stands.
  const { calls } = again.expected;
  const outcomes = Object.assign(new Outcomes(calls), { count: calls.count });
  for (let row = 0; row < calls.count; row++) {
    if (again.mismatches.has(row)) outcomes.copy(row, again.outcomes, row);
    else outcomes.copy(row, first, calls.rowIn(first.calls, row));
  }
  scoreboard.recordLeftOut(again);
  scoreboard.record(judgeBlock(again, outcomes, rules), { isUndiagnosed });
}

/** Counts the rows that agree all at once, since a look at each would take longer than the calls did. */
async function record(comparison: Comparison, job: Job, swept: Swept): Promise<void> {
  const { scoreboard, budget, catalogue } = comparison;
  const { progress, repeats } = job;
  const { all, answers, expected, outcomes, mismatches } = swept;
  const wasCase = ({ calls }: Outcomes, row: number): boolean =>
    repeats.size > 0 && repeats.has(calls.rowIn(all, row));
  scoreboard.recordLeftOut(swept, (row) => wasCase(answers, row));

  const isPicked = expected.calls !== all && repeats.size > 0;
  const repeated = isPicked ? rowsWhere(expected.count, (row) => wasCase(expected, row)) : repeats;
  const apart = [...new Set([...mismatches.keys(), ...repeated])].filter(
    (row) => row < outcomes.count,
  );
  const score = scoreboard.scoreOf(progress.func);
  score.swept += outcomes.count - apart.length;
  score.calls += outcomes.count - apart.length;
  score.results += expected.resultsBefore(outcomes.count);
  score.results -= apart.filter((row) => expected.isResult(row)).length;
  keepLargest(score.largest, swept.tolerated);
  for (let row = 0; score.answers.areAlike && row < outcomes.count; row++)
    score.answers.add(expected, row, catalogue);

  // A row that was a case may have been counted as failing already. If no case failed, it has not.
  const rows = [...mismatches.keys()].filter(
    (row) => score.failed === 0 || !wasCase(expected, row),
  );
  if (rows.length > 0) await recheck(comparison, progress, outcomes, rows);
  if (outcomes.brokeDown) progress.ending = 'since the port broke down';
  if (!progress.covered && progress.rechecked > MOST_RECHECKED)
    progress.ending ??= `when ${counted(progress.rechecked)} of them had needed a closer look`;

  const isCut =
    outcomes.count < expected.count || answers.faultAt(answers.count - 1)?.reason === 'out of time';
  progress.isSlow ||= isCut && budget.hasSweepLimit && !outcomes.brokeDown;
  progress.done += isCut ? outcomes.count : job.count;
}

export async function sweep(comparison: Comparison): Promise<void> {
  const { port, plan, selection, scoreboard, budget, settings, remarks } = comparison;
  if (plan.sweep === 0 || selection.isOnlyInvalid || scoreboard.isStopped) return;
  const all = selection.funcs.flatMap((func) => startOf(comparison, func));
  const total = all.reduce((sum, each) => sum + each.total, 0);
  const worthwhile = Math.ceil(total / (WORKER_COST * (port.defaultSweep || total))) || 0;
  const length = Math.min(availableCores() + 1, worthwhile);
  const workers = Array.from({ length }, () => newWorker(comparison));
  const isOpen = ({ ending, func }: Progress): boolean => !ending && !isGivenUp(comparison, func);
  const hasMore = (each: Progress): boolean =>
    isOpen(each) && !each.isSlow && each.begun < each.total;

  /** The functions take turns, and blocks start small, so a slow port cannot overrun the time by much. */
  function* jobs(): Generator<Job> {
    const deadline = performance.now() + (budget.hasSweepLimit ? DEFAULT_SWEEP_MS : Infinity);
    for (let size = CHUNK; all.some(hasMore); size = Math.min(2 * size, MOST_ROWS)) {
      const roundBegan = performance.now();
      for (const progress of all.filter(hasMore)) yield nextJob(progress, size);
      const nextRoundMs = (size < MOST_ROWS ? 2 : 1) * (performance.now() - roundBegan);
      if (performance.now() + nextRoundMs > deadline) return;
    }
  }
  let swept = 0;
  await runJobs(jobs(), workers, async (result, job) => {
    if (!isOpen(job.progress)) return;
    await record(comparison, job, result);
    settings.onProgress?.(scoreboard.cases + (swept += job.count), scoreboard.cases + total);
  });

  const { notes } = remarks;
  for (const { func, total: wanted, done, ending, rechecked } of all) {
    if (ending && done < wanted)
      notes.push(
        `the sweep of ${func.name} ended after ${counted(done)} of ${counted(wanted)} calls, ${ending}`,
      );
    if (rechecked > MOST_DIAGNOSED + MOST_ROWS)
      notes.push(`only the first million differences in ${func.name} are among its causes`);
  }
  const cut = all.filter((each) => isOpen(each) && (each.isSlow || hasMore(each)));
  const counts = listed(cut.map(({ func, done }) => `${counted(done)} calls of ${func.name}`));
  if (cut.length > 0)
    notes.push(
      `the sweep was cut short, to end within ${DEFAULT_SWEEP_MS / 1000} s, after ${counts}. Give --sweep ${plan.sweep} to run it whole`,
    );
}
