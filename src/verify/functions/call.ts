// One call, and the situations that calls fall into.
import type { CaseClass } from '../types';
import type { Value } from '../values/value';

export interface Call {
  /** The function's id. */
  readonly func: number;
  readonly args: readonly Value[];
  /** A mistake that the caller makes on purpose, as `--case` spells it, such as `res=NULL`. */
  readonly misuse?: string | undefined;
}

export interface Case extends Call {
  /** Why the case exists. */
  readonly why: string;
}

/** Calls in one situation tend to fail for one reason, so they are counted and grouped together. */
export interface Situation {
  readonly name: string;
  readonly class: CaseClass;
  /** Whether the call gives a function that exists the operands that it takes. */
  readonly isWellFormed: boolean;
}

export const ORDINARY: Situation = { name: 'ordinary', class: 'ordinary', isWellFormed: true };
export const OVERFLOW: Situation = { name: 'overflow', class: 'overflow', isWellFormed: true };
