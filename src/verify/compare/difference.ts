// One row of a compared block, as an object that can be kept, shrunk and shown.
import type { Scalar } from '../../core/value-types';
import { LIKELY_REFUSED, ORDINARY, OVERFLOW, REFUSED } from '../functions/call';
import type { Case, Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { Code } from '../implementations/outcomes';
import type { Expected, Outcomes } from '../implementations/outcomes';
import { rowsWhere } from '../values/block';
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
  if (situation !== ORDINARY) return situation;
  if (answers.codes[row] === Code.WRAPPED_RESULT) return OVERFLOW;
  const func = catalogue.funcAt(answers.calls, row);
  if (!answers.isResult(row)) return func?.ok ? REFUSED : ORDINARY;
  return catalogue.looksRefused(func, answers.values[row] as Scalar) ? LIKELY_REFUSED : ORDINARY;
}

/** Only the answers to calls that the original refuses, or only those to the others. */
export function whereRefused(catalogue: Catalogue, answers: Outcomes, isRefused = false): Outcomes {
  const isWanted = (row: number): boolean =>
    !answers.isAnswer(row) ||
    (situationOf(catalogue, answers, row).isRefused ?? false) === isRefused;
  return answers.pick(rowsWhere(answers.count, isWanted));
}

export function answeredCaseAt(catalogue: Catalogue, answers: Outcomes, row: number): AnsweredCase {
  const { func, args, misuse, why } = catalogue.caseAt(answers.calls, row);
  const situation = situationOf(catalogue, answers, row);
  return { func, args, misuse, why, situation, expected: answers.at(row) as Expected };
}

export function differenceAt(
  catalogue: Catalogue,
  answers: Outcomes,
  row: number,
  { symptom, expected, outcome, type, element }: Mismatch,
  history?: string,
): Difference {
  const { func, args, misuse, why } = catalogue.caseAt(answers.calls, row);
  const situation = situationOf(catalogue, answers, row);
  const { isSwept } = answers.calls;
  // Field by field, since spreading is slow, and a port may differ on every call.
  return {
    func,
    args,
    misuse,
    why,
    situation,
    symptom,
    expected,
    outcome,
    type,
    element,
    isSwept,
    history,
  };
}
