// What a candidate did with a case, and whether that is what was expected.
import { MathStatus } from '../../core/statuses';

/** After one of these, the same process answers nothing more. */
const FATAL = ['crash', 'sanitizer report'] as const;
/** After one of these, no later answer could be trusted or afforded. */
const FINAL = ['timeout', 'no reply', 'bad reply', 'surplus reply'] as const;

export type Breakdown = (typeof FATAL)[number] | (typeof FINAL)[number];

export interface Refusal {
  readonly kind: 'refusal';
  /** Unknown if the candidate only threw, or recorded `ERROR`. */
  readonly status?: number | undefined;
  readonly detail?: string | undefined;
  /** Whether C changed `*res` all the same. */
  readonly wroteResult?: boolean;
}

export interface Fault {
  /** Only an original's host says `undefined`, for a call that it had to abandon. */
  readonly kind: Breakdown | 'not an int32' | 'no result' | 'undefined';
  readonly detail: string;
  /** Tells one place of undefined behaviour from another. */
  readonly place?: number;
}

/** How much of a candidate's own words an outcome keeps. */
export const LONGEST_DETAIL = 200;

/** A plain number is an int32 result. */
export type Outcome = number | Refusal | Fault;

/** The right answer to a case. */
export type Expected = number | Refusal;

export type Symptom =
  | Fault['kind']
  | 'wrong result'
  | 'negative zero'
  | 'wrongly refused'
  | 'wrongly accepted'
  | 'wrong status'
  | 'wrote on failure';

export function isFinal(symptom: string): boolean {
  return (FINAL as readonly string[]).includes(symptom);
}

export function isBreakdown(symptom: string): boolean {
  return isFinal(symptom) || (FATAL as readonly string[]).includes(symptom);
}

/** How the outcome differs from what was expected; undefined if it agrees. */
export function judge(expected: Expected, outcome: Outcome, strict: boolean): Symptom | undefined {
  if (typeof outcome === 'number') {
    if (typeof expected !== 'number') return 'wrongly accepted';
    return outcome === expected ? undefined : 'wrong result';
  }
  if (outcome.kind === 'not an int32') {
    if (typeof expected !== 'number') return 'wrongly accepted';
    return outcome.detail === '-0' ? 'negative zero' : outcome.kind;
  }
  if (outcome.kind !== 'refusal') return outcome.kind;
  if (typeof expected === 'number') return 'wrongly refused';
  if (!strict) return undefined;
  if (outcome.wroteResult && expected.wroteResult === false) return 'wrote on failure';
  return expected.status === undefined || outcome.status === expected.status
    ? undefined
    : 'wrong status';
}

/** A result as a number, and anything else in a word or two. Only our statuses have names. */
export function shown(outcome: Outcome, statusesAreOurs: boolean): number | string {
  if (typeof outcome === 'number') return outcome;
  if (outcome.kind !== 'refusal') {
    return outcome.kind === 'not an int32' ? outcome.detail : outcome.kind;
  }
  const { status } = outcome;
  if (status === undefined) return 'ERROR';
  return (statusesAreOurs && MathStatus[status]) || `status ${status}`;
}
