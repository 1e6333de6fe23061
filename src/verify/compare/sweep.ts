// The sweep: millions of calls of each function. Only the rows that differ go back to be checked as
// cases are.
import { availableCores } from '../../addon/cpu-quota';
import { listed } from '../../core/listed';
import type { Plan } from '../cases/plan';
import { fillSeeded, mostRowsOf } from '../cases/swept';
import { isWellFormed } from '../functions/call';
import { hasState, inputCount } from '../functions/func';
import type { Func } from '../functions/func';
import { isBadAccess } from '../implementations/fault';
import type { Watch } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import { MOST_ROWS, rowsWhere } from '../values/block';
import type { Block } from '../values/block';
import { fillInOrder } from '../values/in-order';
import { STRETCH } from '../values/words';
import { isOutOfTime } from './answer-key';
import type { Comparison } from './comparison';
import { drive } from './drive';
import { judge, keepLargest } from './judge';
import { newLane } from './lane';
import type { Order, Swept } from './lane';

/** Past this many differences, more seeded calls would tell nothing new, and they are slow. */
const MOST_SENT_BACK = 2 ** 14;

/** Where every input is run, differences past this many are still counted, but not diagnosed. */
const MOST_EXPLAINED = 2 ** 20;

/** A lane costs the start of two processes, which is about as long as this share of a default sweep. */
const LANE_COST = 1 / 2;

export interface SweepSettings {
  readonly seed: number;
  readonly mostMs: number;
  /** Whether the original has been given up on for this function. */
  readonly isGivenUp: (func: Func) => boolean;
  readonly onProgress: (done: number, total: number) => void;
}

/** How far the sweep of one function has got. */
interface Course {
  readonly func: Func;
  readonly total: number;
  /** If it gets every input: the numbers of those that were cases already, largest first. */
  readonly covered: number[] | undefined;
  readonly watch: Watch;
  begun: number;
  done: number;
  sentBack: number;
  /** Whether its calls are too slow to go on with. */
  isSlow: boolean;
  /** Why it ended early, if it did. */
  ending?: string;
}

interface Job extends Order {
  readonly course: Course;
  /** The rows that were cases. They are run again, which is quicker than taking them out. */
  readonly repeats: ReadonlySet<number>;
}

const count = (value: number): string => value.toLocaleString('en-US');

function coursesOf(comparison: Comparison, plan: Plan): Course[] {
  const { key, rules, pace } = comparison;
  return key.selection.funcs.flatMap((func) => {
    const covered = plan.covered.get(func.id);
    const total = covered ? inputCount(func) : plan.sweep;
    const score = comparison.scoreOf(func);
    const open = key.undefined.of(func).filter(({ situation }) => isWellFormed(situation));
    // Where no case had a result, the fast build could only show agreement that is no right answer.
    const isPointless = score.results === 0 && (open.length > 0 || !covered);
    const isOver =
      total === (covered?.size ?? 0) ||
      score.hasBrokenDown ||
      score.isUnsafe ||
      comparison.misshapen.has(func);
    if (isOver || isPointless || hasState(func)) return [];
    const needsAsan = open.some(({ fault }) => isBadAccess(fault));
    const watch = needsAsan
      ? 'memory'
      : key.selection.skipsClasses || rules.mindsOverflow
        ? 'overflow'
        : 'undefined behaviour';
    return {
      func,
      total,
      covered: covered && [...covered].sort((a, b) => b - a),
      watch,
      begun: 0,
      done: 0,
      sentBack: 0,
      isSlow: pace.hasSweepLimit && (pace.cut.has(func.id) || pace.cut.has(undefined)),
    };
  });
}

function nextJob(course: Course, size: number, seed: number): Job {
  const { func, begun, covered, watch } = course;
  const count = Math.min(size, mostRowsOf(func), course.total - begun);
  const repeats = new Set<number>();
  while ((covered?.at(-1) ?? Infinity) < begun + count)
    repeats.add((covered?.pop() as number) - begun);
  course.begun += count;
  const fill = (calls: Block): void => {
    calls.whyOf = () => (covered ? 'every input' : 'the sweep');
    if (covered) fillInOrder(calls, func.operands, begun);
    else fillSeeded(calls, func, begun, seed);
  };
  return { course, func, count, watch, repeats, fill };
}

/** Asks both sides again, as for a case. That shows undefined behaviour, and gives details. */
async function sendBack(
  comparison: Comparison,
  course: Course,
  first: Outcomes,
  rows: readonly number[],
): Promise<void> {
  const { port, key, rules } = comparison;
  const isExplained = course.sentBack < MOST_EXPLAINED;
  course.sentBack += rows.length;
  const expected = key.count(await key.pose(first.calls.pick(Int32Array.from(rows))));
  const { calls } = expected;
  const second = isExplained && !first.brokeDown ? await port.run(calls, 'bulk') : undefined;
  const outcomes = Object.assign(new Outcomes(calls), { count: calls.count });
  for (let row = 0; row < calls.count; row++) {
    // A port that agrees the second time has still been wrong once.
    if (second && row < second.count && judge(expected, second, row, rules))
      outcomes.copy(row, second, row);
    else outcomes.copy(row, first, calls.rowIn(first.calls, row));
  }
  comparison.score(expected, outcomes, isExplained ? 'usual' : 'unexplained');
  if (second?.brokeDown) course.ending = 'since the port broke down';
}

async function score(
  comparison: Comparison,
  { course, repeats }: Job,
  swept: Swept,
): Promise<void> {
  const { all, posed, outcomes, differing, largest } = swept;
  const isRepeat = (calls: Block, row: number): boolean =>
    repeats.size > 0 && repeats.has(calls.rowIn(all, row));
  const expected = comparison.key.count(posed, isRepeat);
  const { calls } = expected;
  const repeated =
    calls === all || repeats.size === 0
      ? repeats
      : rowsWhere(calls.count, (row) => isRepeat(calls, row));
  const others = [...new Set([...differing, ...repeated])].filter((row) => row < outcomes.count);
  const results =
    expected.resultsBefore(outcomes.count) - others.filter((row) => expected.isResult(row)).length;
  const own = comparison.scoreOf(course.func);
  own.addSwept(outcomes.count - others.length, results);
  keepLargest(own.largest, largest);

  // A case that has failed is counted. One that passed then, and fails now, is a new difference.
  const rows = differing.filter((row) => own.failed === 0 || !isRepeat(calls, row));
  if (rows.length > 0) await sendBack(comparison, course, outcomes, rows);
  if (outcomes.brokeDown) course.ending = 'since the port broke down';
  if (!course.covered && course.sentBack > MOST_SENT_BACK)
    course.ending ??= `when ${count(course.sentBack)} of them had needed a closer look`;
}

function notesOn({ func, total, done, ending, sentBack }: Course): string[] {
  return [
    ...(ending && done < total
      ? [`the sweep of ${func.name} ended after ${count(done)} of ${count(total)} calls, ${ending}`]
      : []),
    ...(sentBack > MOST_EXPLAINED + MOST_ROWS
      ? [`only the first million differences in ${func.name} are among its causes`]
      : []),
  ];
}

/** Resolves to notes for the report. */
export async function sweep(
  comparison: Comparison,
  plan: Plan,
  settings: SweepSettings,
): Promise<string[]> {
  const courses = comparison.isStopped ? [] : coursesOf(comparison, plan);
  const total = courses.reduce((sum, course) => sum + course.total, 0);
  const worthwhile = Math.ceil(total / (LANE_COST * (comparison.port.defaultSweep || total)));
  const lanes = Array.from({ length: Math.min(availableCores() + 1, worthwhile || 0) }, () =>
    newLane(comparison),
  );
  const isOpen = (course: Course): boolean => !course.ending && !settings.isGivenUp(course.func);
  const hasMore = (course: Course): boolean =>
    isOpen(course) && !course.isSlow && course.begun < course.total;

  /** The functions take turns, and blocks start small, so a slow port cannot overrun the time by much. */
  function* jobs(): Generator<Job> {
    const began = performance.now();
    for (let size = STRETCH; courses.some(hasMore); size = Math.min(2 * size, MOST_ROWS)) {
      const roundBegan = performance.now();
      for (const course of courses.filter(hasMore)) yield nextJob(course, size, settings.seed);
      const now = performance.now();
      if (now + (size < MOST_ROWS ? 2 : 1) * (now - roundBegan) - began > settings.mostMs) return;
    }
  }
  let done = 0;
  await drive<Job, Swept>(jobs(), lanes, async (swept, job) => {
    if (!isOpen(job.course)) return;
    await score(comparison, job, swept);
    const { posed, outcomes } = swept;
    const isCut =
      outcomes.count < posed.expected.count || isOutOfTime(posed.answers, posed.answers.count - 1);
    if (isCut && comparison.pace.hasSweepLimit && !outcomes.brokeDown) job.course.isSlow = true;
    job.course.done += isCut ? outcomes.count : job.count;
    settings.onProgress((done += job.count), total);
  });

  const cut = courses.filter((course) => isOpen(course) && (course.isSlow || hasMore(course)));
  const counts = listed(cut.map(({ func, done }) => `${count(done)} calls of ${func.name}`));
  const cutNote = `the sweep was cut short, to end within ${settings.mostMs / 1000} s, after ${counts}. Give --sweep ${plan.sweep} to run it whole`;
  return [...courses.flatMap(notesOn), ...(cut.length > 0 ? [cutNote] : [])];
}
