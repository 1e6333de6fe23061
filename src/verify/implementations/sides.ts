// The two sides of a run, and what was learnt while they were opened.
import type { Plan } from '../cases/plan';
import type { Selection } from '../functions/selection';
import type { VerifyNotCompared } from '../types';
import type { Implementation } from './implementation';
import type { Original } from './original';

/** What the report should say beside the counts. Each step of a run may add to it. */
export interface Remarks {
  readonly notes: string[];
  readonly hints: string[];
  /** Reasons why there can be no pass. */
  readonly doubts: string[];
}

export interface Sides {
  /** The side that is checked. */
  readonly port: Implementation;
  /** The arguments that name the port to `mathtable verify`; undefined if none can. */
  readonly portArgs: readonly string[] | undefined;
  /** The side that has the right answers: the user's original, or else the reference. */
  readonly oracle: Implementation;
  /** The oracle again, if it is an original. */
  readonly original?: Original | undefined;
  /** The names of the oracle's statuses, where they are known. */
  readonly statusNames?: Readonly<Record<number, string>> | undefined;
  /** As in the judge's `Rules`. */
  readonly mindsOverflow?: boolean;
  readonly selection: Selection;
  readonly plan: Plan;
  /** The functions that a whole port would have. */
  readonly publicNames: readonly string[];
  /** The functions without which there is no pass, even without `--all`. */
  readonly requiredNames: readonly string[];
  readonly notCompared: readonly VerifyNotCompared[];
  readonly remarks: Remarks;
}
