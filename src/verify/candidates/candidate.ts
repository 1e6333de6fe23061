import type { Case } from '../cases/case';
import type { Leads, SearchGoal } from '../cases/literals';
import type { BuildOptions } from './compiled/compiler';
import type { Outcome } from './outcome';
import type { Workspace } from './process/workspace';

/**
 * `bulk` may reuse a process. A `guess` is confirmed later, so it may give up on an answer sooner.
 * A `replay` gets a new process and the whole timeout.
 */
export type Purpose = 'bulk' | 'guess' | 'replay';

/** Every kind of candidate looks like this: cases in, outcomes out. So does an original. */
export interface Candidate {
  /** What the report calls it. */
  readonly name: string;
  /** Answers the cases in order, and stops after the first that breaks it down. */
  readonly run: (cases: readonly Case[], purpose: Purpose) => Outcome[] | Promise<Outcome[]>;
  /** How many cases to give it next, if it matters. */
  readonly batchSize?: () => number;
  /** Whether it can be given null pointers and odd `argc` values. */
  readonly takesMisuse?: boolean;
  /** The only cases that it can answer, if it cannot answer any. */
  readonly ownCases?: AsyncIterable<Case[]>;
  /** Cases that its own code suggests. */
  readonly leads?: (goal: SearchGoal) => Leads[] | Promise<Leads[]>;
  /** What the reader of the report should know about how it was run. */
  readonly notes?: readonly string[];
}

/** What opening a candidate needs. */
export interface Context extends BuildOptions {
  readonly workspace: Workspace;
  readonly timeoutMs: number;
}
