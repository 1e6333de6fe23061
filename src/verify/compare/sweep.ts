// The sweep: millions of calls of each function, on the fastest form of both sides. Only the rows
// that differ go back to be checked as cases are. Blocks are scored in the order in which they were
// made, so the report does not depend on how many lanes there are.
import { setImmediate } from 'node:timers/promises';
import { availableCores } from '../../addon/cpu-quota';
import type { Calls } from '../cases/calls';
import { situationAt } from '../cases/classify';
import type { Plan } from '../cases/plan';
import { fillInOrder, fillSeeded, STRETCH } from '../cases/swept';
import { inputCount } from '../functions/func';
import type { Func } from '../functions/func';
import { MOST_ROWS } from '../implementations/hosts/protocol';
import type { Expected } from '../implementations/outcomes';
import type { Comparison } from './comparison';
import { judge } from './judge';
import { Lane } from './lane';
import type { Block } from './lane';

/** Past this many differences, more seeded calls would tell nothing new, and they are slow. */
const MOST_SENT_BACK = 2 ** 14;

/** Where every input is run, differences past this many are still counted, but not diagnosed. */
const MOST_EXPLAINED = 2 ** 20;

/** A lane costs the start of two processes, which is about as long as this share of a default sweep. */
const LANES_PER_SWEEP = 16;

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
  readonly isWatchful: boolean;
  begun: number;
  done: number;
  sentBack: number;
  /** Why it ended early, if it did. */
  ending?: string;
}

const count = (value: number): string => value.toLocaleString('en-US');

function coursesOf(comparison: Comparison, plan: Plan): Course[] {
  const { key } = comparison;
  return key.selection.funcs.flatMap((func) => {
    const covered = plan.covered.get(func.id);
    const total = covered ? inputCount(func) : plan.sweep;
    const score = comparison.scoreOf(func);
    const isUndefined = key.undefined
      .of(func)
      .some(({ situation }) => situation === 'ordinary' || situation === 'overflow');
    // Where no case had a result, the fast build could only show agreement that is no right answer.
    if (
      total === (covered?.size ?? 0) ||
      score.hasBrokenDown ||
      (score.results === 0 && (isUndefined || !covered))
    )
      return [];
    const isWatchful = isUndefined || key.selection.skipsClasses;
    return {
      func,
      total,
      covered: covered && [...covered].sort((a, b) => b - a),
      isWatchful,
      begun: 0,
      done: 0,
      sentBack: 0,
    };
  });
}

/** Takes the rows that were cases out of a block, by moving its last rows into their places. */
function dropCovered(calls: Calls, first: number, covered: number[]): void {
  const rows: number[] = [];
  while ((covered.at(-1) ?? Infinity) < first + calls.count)
    rows.push((covered.pop() as number) - first);
  for (const row of rows.reverse()) {
    calls.count--;
    for (const column of calls.operands) column[row] = column[calls.count] as number;
  }
}

function startBlock(lane: Lane, course: Course, size: number, seed: number): Promise<Block> {
  const { func, begun, covered } = course;
  return lane.run(func, size, course.isWatchful, (calls) => {
    calls.whyOf = () => (covered ? 'every input' : 'the sweep');
    if (!covered) fillSeeded(calls, func, begun, seed);
    else fillInOrder(calls, func, begun);
    if (covered) dropCovered(calls, begun, covered);
  });
}

/** Asks both sides again, as for a case. That shows undefined behaviour, and gives details. */
async function sendBack(
  comparison: Comparison,
  course: Course,
  { asked, actual, differing }: Block,
): Promise<void> {
  const { port, key, rules } = comparison;
  const isExplained = course.sentBack < MOST_EXPLAINED;
  course.sentBack += differing.length;
  const questions = await key.pose(asked.pick(differing));
  const { calls, expected } = questions;
  const again = isExplained && !actual.brokeDown ? await port.run(calls, 'bulk') : undefined;
  const { result } = course.func;
  for (let row = 0; row < calls.count; row++) {
    const second = again && row < again.count ? again.at(row, result) : undefined;
    // A port that agrees the second time has still been wrong once.
    const differs =
      second !== undefined && judge(expected.at(row, result) as Expected, second, rules.strict);
    comparison.scoreSwept(
      questions,
      row,
      differs ? second : actual.at(calls.rowIn(asked, row), result),
      isExplained,
    );
  }
  if (again?.brokeDown || actual.brokeDown) course.ending = 'since the port broke down';
}

async function score(comparison: Comparison, course: Course, block: Block): Promise<void> {
  const { key, catalogue } = comparison;
  const { calls, expected, asked, actual, differing, results } = block;
  for (let row = 0; asked !== calls && row < calls.count; row++) {
    if (!expected.isAnswer(row))
      key.keeps(calls, expected, row, situationAt(catalogue, calls, row));
  }
  comparison.addSwept(comparison.scoreOf(course.func), actual.count - differing.length, results);
  if (differing.length > 0) await sendBack(comparison, course, block);
  if (!course.covered && course.sentBack > MOST_SENT_BACK) {
    course.ending ??= `when ${count(course.sentBack)} of them had needed a closer look`;
  }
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
  const worthwhile = Math.ceil(
    (LANES_PER_SWEEP * total) / (4 * (comparison.port.defaultSweep || total)),
  );
  const lanes = Array.from(
    { length: Math.min(availableCores() + 1, worthwhile || 0) },
    () => new Lane(comparison),
  );
  const running: { course: Course; size: number; lane: Lane; block: Promise<Block> }[] = [];
  const began = performance.now();

  const isOpen = (course: Course): boolean => !course.ending && !settings.isGivenUp(course.func);
  async function finishOldest(): Promise<void> {
    const { course, size, lane, block } = running.shift() as (typeof running)[0];
    const finished = await block;
    if (isOpen(course)) {
      await score(comparison, course, finished);
      course.done += size;
    }
    lanes.push(lane);
    settings.onProgress(
      courses.reduce((sum, { done }) => sum + done, 0),
      total,
    );
    await setImmediate(); // a port in this process would otherwise starve the event loop
  }

  // The functions take turns, and blocks start small, so a slow port cannot overrun the time by much.
  const hasMore = (course: Course): boolean => isOpen(course) && course.begun < course.total;
  let isCutShort = false;
  for (
    let size = STRETCH;
    courses.some(hasMore) && !isCutShort;
    size = Math.min(2 * size, MOST_ROWS)
  ) {
    const roundBegan = performance.now();
    for (const course of courses.filter(hasMore)) {
      if (lanes.length === 0) await finishOldest();
      const lane = lanes.shift() as Lane;
      const rows = Math.min(size, course.total - course.begun);
      const block = startBlock(lane, course, rows, settings.seed);
      block.catch(() => undefined); // it is awaited in its turn
      running.push({ course, size: rows, lane, block });
      course.begun += rows;
    }
    const now = performance.now();
    const nextRoundMs = (size < MOST_ROWS ? 2 : 1) * (now - roundBegan);
    isCutShort = now + nextRoundMs - began > settings.mostMs;
  }
  while (running.length > 0) await finishOldest();
  const cut = courses.filter(hasMore);
  const cutNote =
    `the sweep was cut short, to end within ${settings.mostMs / 1000} s, after ${count(cut[0]?.done ?? 0)} calls of ` +
    `${cut.map(({ func }) => func.name).join(', ')}. Give --sweep ${plan.sweep} to run it whole`;
  return [...courses.flatMap(notesOn), ...(cut.length > 0 ? [cutNote] : [])];
}
