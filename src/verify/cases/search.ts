// What a search of one side's code is asked for, and what it gives back.
import type { Case } from '../functions/call';
import type { Func } from '../functions/func';

export interface SearchGoal {
  readonly funcs: readonly Func[];
  readonly seed: number;
  /** Calls to make of each integer in the source, beside those that have it as an operand. */
  readonly moreCases?: (integer: number, why: string) => Case[];
}

/** What one search found. */
export interface SuggestedCases {
  readonly cases: Iterable<Case>;
  /** What it covered, for the report. */
  readonly note: string;
}
