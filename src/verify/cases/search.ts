// What a search of one side's code is asked for, and what it gives back.
import type { Case } from '../functions/call';
import type { Func } from '../functions/func';
import type { Constants } from '../values/domain';

export interface SearchGoal {
  readonly funcs: readonly Func[];
  readonly seed: number;
}

/** What one search found. */
export interface Findings {
  readonly cases?: Iterable<Case>;
  /** The constants in the text of this function, or in the whole text. */
  readonly constants?: (func?: Func) => Constants;
  /** What it covered, for the report. */
  readonly note: string;
}
