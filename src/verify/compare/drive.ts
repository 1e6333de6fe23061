// The one loop that takes blocks through both sides: those of the cases, the sweep and shrinking.
import { setImmediate } from 'node:timers/promises';

/** Works on one job at a time, beside the other lanes. */
export type Lane<Job, Result> = (job: Job) => Promise<Result>;

/**
 * Results are taken in the order of their jobs, so nothing depends on how many lanes there are. A
 * lane gets its next job only after its last result was taken, so it may use the same memory again.
 */
export async function drive<Job, Result>(
  jobs: Iterable<Job> | AsyncIterable<Job>,
  lanes: readonly Lane<Job, Result>[],
  take: (result: Result, job: Job) => void | Promise<void>,
): Promise<void> {
  const running: (() => Promise<void>)[] = [];
  let started = 0;
  for await (const job of jobs) {
    const result = (lanes[started++ % lanes.length] as Lane<Job, Result>)(job);
    result.catch(() => undefined); // it is awaited in its turn
    running.push(async () => take(await result, job));
    if (running.length < lanes.length) continue;
    await running.shift()?.();
    await setImmediate(); // a port in this process would otherwise starve the event loop
  }
  for (const finish of running) await finish();
}

/** Lets lanes share one process: each use of `work` waits for the one before it. */
export function inTurns<Job, Result>(work: Lane<Job, Result>): Lane<Job, Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (job) => (last = last.then(() => work(job))) as Promise<Result>;
}
