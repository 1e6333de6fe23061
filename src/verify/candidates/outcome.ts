// What a candidate did with a case, and whether that is what the reference does.
import { MathStatus } from '../../core/statuses';
import type { MathResult } from '../../core/types';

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
  readonly kind: Breakdown | 'not an int32' | 'no result';
  readonly detail: string;
}

/** How much of a candidate's own words an outcome keeps. */
export const LONGEST_DETAIL = 200;

/** A plain number is an int32 result. */
export type Outcome = number | Refusal | Fault;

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
export function judge(
  expected: MathResult,
  outcome: Outcome,
  strict: boolean,
): Symptom | undefined {
  if (typeof outcome === 'number') {
    if (!expected.ok) return 'wrongly accepted';
    return outcome === expected.value ? undefined : 'wrong result';
  }
  if (outcome.kind === 'not an int32') {
    if (!expected.ok) return 'wrongly accepted';
    return outcome.detail === '-0' ? 'negative zero' : outcome.kind;
  }
  if (outcome.kind !== 'refusal') return outcome.kind;
  if (expected.ok) return 'wrongly refused';
  if (!strict) return undefined;
  if (outcome.wroteResult) return 'wrote on failure';
  return outcome.status === (expected.status as number) ? undefined : 'wrong status';
}

/** A result as a number, and anything else in a word or two. */
export function shown(outcome: Outcome): number | string {
  if (typeof outcome === 'number') return outcome;
  if (outcome.kind !== 'refusal') {
    return outcome.kind === 'not an int32' ? outcome.detail : outcome.kind;
  }
  const { status } = outcome;
  return status === undefined ? 'ERROR' : (MathStatus[status] ?? `status ${status}`);
}
