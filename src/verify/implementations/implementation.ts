// The reference, an original and a port all look like this: columns of calls in, outcomes out.
import type { BuildOptions } from '../../toolchain/compiler';
import type { Workspace } from '../../toolchain/workspace';
import type { Calls } from '../cases/calls';
import type { Leads, SearchGoal } from '../cases/literals';
import type { Outcomes } from './outcomes';

/**
 * `bulk` is the usual. A `guess` is confirmed later, so it may give up on an answer sooner.
 * A `replay` gets a new process and the whole timeout, and a crash in it may speak for itself.
 */
export type Purpose = 'bulk' | 'guess' | 'replay';

/** Answers the calls in order, and stops after the first that breaks it down. */
export type Runner = (calls: Calls) => Outcomes | Promise<Outcomes>;

export const DEFAULT_SWEEP = { fast: 2 ** 24, slow: 2 ** 18, none: 0 } as const;

export interface Implementation {
  /** What the report calls it. */
  readonly name: string;
  readonly run: (calls: Calls, purpose: Purpose) => Outcomes | Promise<Outcomes>;
  /**
   * One more runner for the sweep, which may work beside the others. It leaves details out, and may
   * write each answer over the last. Only if `isWatchful` must it notice undefined behaviour.
   * Without this, the sweep uses `run`.
   */
  readonly newSweeper?: (isWatchful: boolean) => Runner;
  /** How many calls of each function it can be swept with in a few seconds. */
  readonly defaultSweep: number;
  /** How many cases to give it next, if it matters. */
  readonly batchSize?: () => number;
  /** Whether it can be given null pointers and odd `argc` values. */
  readonly takesMisuse?: boolean;
  /** The only calls that it can answer, if it cannot answer any. */
  readonly ownCalls?: AsyncIterable<Calls>;
  /** Cases that its own code suggests. */
  readonly leads?: (goal: SearchGoal) => Leads[] | Promise<Leads[]>;
  /** What the reader of the report should know about how it was run. */
  readonly notes?: readonly string[];
}

/** What opening an implementation needs. */
export interface Context extends BuildOptions {
  readonly workspace: Workspace;
  readonly timeoutMs: number;
  readonly encoding: string | undefined;
}

export function sweeperOf({ newSweeper, run }: Implementation, isWatchful: boolean): Runner {
  return newSweeper?.(isWatchful) ?? ((calls) => run(calls, 'bulk'));
}
