// One row of a compared block, as an object that can be kept, shrunk and shown.
import { ORDINARY, OVERFLOW } from '../functions/call';
import type { Case, Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { Code } from '../implementations/outcomes';
import type { Expected, Outcomes } from '../implementations/outcomes';
import type { Mismatch } from './judge';

export interface AnsweredCase extends Case {
  readonly situation: Situation;
  readonly expected: Expected;
}

/** A call on which the two sides differ. */
export interface Difference extends AnsweredCase, Mismatch {
  readonly isSwept: boolean;
  /** For a function with state: the calls that came before it. */
  readonly history: string | undefined;
}

export function situationOf(catalogue: Catalogue, answers: Outcomes, row: number): Situation {
  const situation = catalogue.situationAt(answers.calls, row);
  const overflows = situation === ORDINARY && answers.codes[row] === Code.WRAPPED_RESULT;
  return overflows ? OVERFLOW : situation;
}

export function answeredCaseAt(catalogue: Catalogue, answers: Outcomes, row: number): AnsweredCase {
  const { func, args, misuse, why } = catalogue.caseAt(answers.calls, row);
  const situation = situationOf(catalogue, answers, row);
  return { func, args, misuse, why, situation, expected: answers.at(row) as Expected };
}

export function differenceAt(
  catalogue: Catalogue,
  answers: Outcomes,
  [row, mismatch]: readonly [number, Mismatch],
  history?: string,
): Difference {
  const { isSwept } = answers.calls;
  return Object.assign(answeredCaseAt(catalogue, answers, row), mismatch, { isSwept, history });
}
