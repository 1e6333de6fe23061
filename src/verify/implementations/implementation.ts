// The reference, an original and a port all look like this: a block of calls in, outcomes out.
import type { Workspace } from '../../toolchain/workspace';
import type { Leads, SearchGoal } from '../cases/search-goal';
import type { Selection } from '../functions/selection';
import type { Settings } from '../options';
import type { Block } from '../values/block';
import type { Outcomes } from './outcomes';
import type { Pace } from './pace';

/**
 * `bulk` is the usual. A `guess` is confirmed later, so it may give up on an answer sooner.
 * A `replay` gets a new process and the whole timeout, and a crash in it may speak for itself.
 */
export type Purpose = 'bulk' | 'guess' | 'replay';

/** What a sweep must notice, from the quickest to the slowest. Each takes in those before it. */
export type Watch = 'results' | 'undefined behaviour' | 'overflow' | 'memory';

/** Answers the calls in order, and stops after the first that breaks it down, or when its time is up. */
export type Runner = (calls: Block) => Outcomes | Promise<Outcomes>;

/** Answers one block after another, in processes that have made no other calls. */
export interface FreshRunner {
  readonly run: Runner;
  readonly end: () => void;
}

export const DEFAULT_SWEEP = { fast: 2 ** 24, slow: 2 ** 18, none: 0 } as const;

export interface Implementation {
  /** What the report calls it. */
  readonly name: string;
  readonly run: (calls: Block, purpose: Purpose) => Outcomes | Promise<Outcomes>;
  /**
   * One more runner for the sweep, which may work beside the others. It leaves details out, and may
   * write each answer over the last. Without this, the sweep uses `run`.
   */
  readonly newSweeper?: (watch: Watch) => Runner;
  /** For functions with state. */
  readonly newFreshRunner?: () => Promise<FreshRunner>;
  /** How many calls of each function it can be swept with in a few seconds. */
  readonly defaultSweep: number;
  /** How many cases to give it next, if it matters. */
  readonly batchSize?: () => number;
  /** Whether it can be given null pointers and odd `argc` values. */
  readonly takesMisuse?: boolean;
  /** Whether sanitizers see all of its code, and so its undefined behaviour and its overflows. */
  readonly isWatched?: boolean;
  /** The variables that a port's function keeps state in, where its source shows that. */
  readonly stateOf?: (id: number) => readonly string[];
  /** The only calls that it can answer, if it cannot answer any. */
  readonly ownCalls?: (selection: Selection) => AsyncIterable<Block>;
  /** Cases that its own code suggests. */
  readonly leads?: (goal: SearchGoal) => Leads[] | Promise<Leads[]>;
  /** What the reader of the report should know about how it was run. */
  readonly notes?: readonly string[];
}

/** What opening an implementation needs. */
export interface Context extends Settings {
  readonly workspace: Workspace;
  readonly pace: Pace;
}

export function sweeperOf({ newSweeper, run }: Implementation, watch: Watch): Runner {
  return newSweeper?.(watch) ?? ((calls) => run(calls, 'bulk'));
}
