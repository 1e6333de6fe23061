// Works on several blocks at once, with the same results as if it took them one by one.
import { setImmediate } from 'node:timers/promises';

/** Does one job at a time. */
export type Worker<Job, Result> = (job: Job) => Promise<Result>;

/**
 * Results are taken in the order of their jobs, so nothing depends on how many workers there are. A
 * worker gets its next job only after its last result was taken, so it may use the same memory again.
 */
export async function runJobs<Job, Result>(
  jobs: Iterable<Job> | AsyncIterable<Job>,
  workers: readonly Worker<Job, Result>[],
  take: (result: Result, job: Job) => void | Promise<void>,
): Promise<void> {
  const running: (() => Promise<void>)[] = [];
  let started = 0;
  for await (const job of jobs) {
    const result = (workers[started++ % workers.length] as Worker<Job, Result>)(job);
    result.catch(() => undefined); // it is awaited in its turn
    running.push(async () => take(await result, job));
    if (running.length < workers.length) continue;
    await running.shift()?.();
    await setImmediate(); // a port in this process would otherwise starve the event loop
  }
  for (const finish of running) await finish();
}

/** Lets workers share one process: each call of `work` waits for the one before it. */
export function inTurns<Args extends unknown[], Result>(
  work: (...args: Args) => Result | Promise<Result>,
): (...args: Args) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (...args) => (last = last.then(() => work(...args))) as Promise<Result>;
}
