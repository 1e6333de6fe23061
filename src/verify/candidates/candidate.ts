import type { MathArg } from '../../core/types';
import type { Case } from '../cases/kinds';
import type { Outcome } from './outcome';

/** An implementation of `math_call`: it returns the result, or throws. */
export type MathCallFunction = (id: number, arg: MathArg) => unknown;

/**
 * What `verify` checks: the path of a JS module, the paths of C files or recorded tables, a shell
 * command that speaks the line protocol, or a `mathCall` function, alone or in its module.
 */
export type VerifyCandidate =
  | string
  | readonly string[]
  | { readonly exec: string }
  | MathCallFunction
  | { readonly mathCall: MathCallFunction };

/**
 * `bulk` may reuse a process. A `guess` is confirmed later, so it may give up on an answer sooner.
 * A `replay` gets a new process and the whole timeout.
 */
export type Purpose = 'bulk' | 'guess' | 'replay';

/** Every kind of candidate looks like this: cases in, outcomes out. */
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
  /** What the reader of the report should know about how it was run. */
  readonly notes?: readonly string[];
}
