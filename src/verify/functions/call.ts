// One call, and the situations that calls fall into.
import type { CaseClass } from '../types';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';

export interface Call {
  /** The function's id. */
  readonly func: number;
  readonly args: readonly Value[];
  /** A mistake that the caller makes on purpose, as `--case` spells it, such as `res=NULL`. */
  readonly misuse?: string | undefined;
}

export const elementsIn = ({ args }: Pick<Call, 'args'>): number =>
  args.reduce<number>((sum, each) => sum + (lengthOf(each) ?? 0), 0);

export interface Case extends Call {
  /** Why the case exists. */
  readonly why: string;
  /** The sample or the given call that it is, or was changed from. */
  readonly sample?: string | undefined;
}

/** Calls in one situation tend to fail for one reason, so they are counted and grouped together. */
export interface Situation {
  readonly class: CaseClass;
  /** Whether the call gives a function that exists the operands that it takes. */
  readonly isWellFormed: boolean;
  /** Whether the original refuses the call. What happens to such calls must not hide the others. */
  readonly isRefused?: boolean;
}

export const ORDINARY: Situation = { class: 'ordinary', isWellFormed: true };
export const OVERFLOW: Situation = { class: 'overflow', isWellFormed: true };
export const REFUSED: Situation = { class: 'invalid', isWellFormed: true, isRefused: true };
/** Only `--ok` makes such a call invalid. */
export const LIKELY_REFUSED: Situation = { ...REFUSED, class: 'ordinary' };
