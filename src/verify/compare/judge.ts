// Whether an outcome is the one that was expected, and if not, how it differs.
import type { Expected, Fault, Outcome } from '../implementations/outcomes';
import type { Question } from './answer-key';

export type Symptom =
  | Fault['kind']
  | 'wrong result'
  | 'negative zero'
  | 'wrongly refused'
  | 'wrongly accepted'
  | 'wrong status'
  | 'wrote on failure';

/** A call on which the two sides differ. */
export interface Difference extends Question {
  readonly outcome: Outcome;
  readonly symptom: Symptom;
}

/** Undefined if they agree. */
export function judge(expected: Expected, outcome: Outcome, strict: boolean): Symptom | undefined {
  if (typeof outcome === 'number') {
    if (typeof expected !== 'number') return 'wrongly accepted';
    return outcome === expected ? undefined : 'wrong result';
  }
  if (outcome.kind === 'misfit') {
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

export function differenceOf(
  { func, args, misuse, why, situation, expected }: Question,
  outcome: Outcome,
  symptom: Symptom,
): Difference {
  return { func, args, misuse, why, situation, expected, outcome, symptom };
}
