// Where the right answers come from: the reference, or the user's original.
import { MathStatus } from '../../core/statuses';
import type { OverflowMode } from '../../core/types';
import { evaluate } from '../../reference/exact';
import type { Candidate } from '../candidates/candidate';
import type { Expected } from '../candidates/outcome';
import type { Case, Kind, Question } from '../cases/case';
import { Catalogue } from '../cases/catalogue';
import type { Undefined } from './undefined';

export interface Standard {
  readonly catalogue: Catalogue;
  /** Undefined for the reference. */
  readonly original?: Candidate;
  /** Gives each case its right answer. Those that have none are left out, and go to `unanswered`. */
  readonly pose: (
    cases: readonly Case[],
    mode: OverflowMode,
    unanswered?: Undefined,
  ) => Question[] | Promise<Question[]>;
}

export function question(
  { func, args, why, misuse, recorded, line }: Case,
  kind: Kind,
  expected: Expected,
): Question {
  return { func, args, why, misuse, recorded, line, kind, expected };
}

function refusal(status: MathStatus): Expected {
  return { kind: 'refusal', status, wroteResult: false };
}

export function referenceAnswer({ func, args, misuse }: Case, mode: OverflowMode): Expected {
  if (misuse?.endsWith('NULL')) return refusal(MathStatus.NULL_POINTER);
  const result = evaluate(func, misuse ? [] : args, mode); // an odd argc names no operands
  return result.ok ? result.value : refusal(result.status);
}

export function referenceStandard(): Standard {
  const catalogue = new Catalogue();
  return {
    catalogue,
    pose: (cases, mode) =>
      cases.map((each) => question(each, catalogue.kindOf(each), referenceAnswer(each, mode))),
  };
}
