// Whether an outcome is the one that was expected, and if not, how it differs.
import type { ValueType } from '../../core/value-types';
import { Code, resultType } from '../implementations/outcomes';
import type { Fault } from '../implementations/fault';
import type { Expected, Outcome, Outcomes } from '../implementations/outcomes';
import { unequalValues } from '../implementations/unequal';
import type { ElementPlace, ValuePair } from '../implementations/unequal';
import type { Tolerance } from '../options';
import { ulpsBetween } from '../values/float-order';

export type Symptom =
  | Fault['kind']
  | 'wrong result'
  | 'negative zero'
  | 'wrongly refused'
  | 'wrongly accepted'
  | 'wrong status'
  | 'wrote on failure'
  | 'changes a const array'
  | 'overflows where the original does not';

export interface Rules {
  readonly strict: boolean;
  readonly tolerance: Tolerance | undefined;
  /** Set for a port in C or C++, in which a signed overflow that the original lacks is a fault. */
  readonly mindsOverflow: boolean;
}

/** The first thing in which two outcomes differ: the result, or an element of an array. */
export interface Mismatch {
  readonly symptom: Symptom;
  readonly expected: Expected;
  readonly outcome: Outcome;
  readonly type: ValueType;
  readonly element?: ElementPlace | undefined;
}

/** How far apart two floats are, in each unit that a tolerance can have. */
export type FloatError = Record<Tolerance['unit'], number>;

/** Undefined unless both are finite floats. */
export function errorIn(pair: Mismatch | ValuePair): FloatError | undefined {
  const { type, expected, outcome } = pair;
  if (type.kind !== 'float' || !Number.isFinite(expected) || !Number.isFinite(outcome))
    return undefined;
  const [one, other] = [expected as number, outcome as number];
  return {
    ulps: ulpsBetween(type, one, other),
    absolute: Math.min(Math.abs(one - other), Number.MAX_VALUE),
  };
}

export function keepLargest(largest: FloatError, { ulps, absolute }: FloatError): void {
  largest.ulps = Math.max(largest.ulps, ulps);
  largest.absolute = Math.max(largest.absolute, absolute);
}

/** Undefined if they agree. */
export function symptomOf(
  expected: Expected,
  outcome: Outcome,
  strict: boolean,
): Symptom | undefined {
  if (typeof outcome !== 'object') {
    if (typeof expected === 'object') return 'wrongly accepted';
    return Object.is(outcome, expected) ? undefined : 'wrong result';
  }
  if (outcome.kind === 'misfit') {
    if (typeof expected === 'object') return 'wrongly accepted';
    return outcome.detail === '-0' ? 'negative zero' : outcome.kind;
  }
  if (outcome.kind !== 'refusal') return outcome.kind;
  if (typeof expected !== 'object') return 'wrongly refused';
  if (expected.result !== undefined && outcome.mistake === 'unknown name') return 'wrongly refused';
  if (!strict) return undefined;
  if (outcome.wroteResult && expected.wroteResult === false) return 'wrote on failure';
  return expected.status === undefined || outcome.status === expected.status
    ? undefined
    : 'wrong status';
}

/** Undefined if this row agrees. `tolerated` grows to the largest error that the tolerance allows. */
export function judge(
  answers: Outcomes,
  outcomes: Outcomes,
  row: number,
  { strict, tolerance, mindsOverflow }: Rules,
  tolerated: FloatError,
): Mismatch | undefined {
  const areResults = answers.isResult(row) && outcomes.isResult(row);
  for (const part of areResults ? unequalValues(answers, outcomes, row) : []) {
    if (part.isConst) return { symptom: 'changes a const array', ...part };
    const error = tolerance?.most ? errorIn(part) : undefined;
    if (!tolerance || !error || error[tolerance.unit] > tolerance.most)
      return { symptom: 'wrong result', ...part };
    keepLargest(tolerated, error);
  }
  const overflows =
    outcomes.codes[row] === Code.WRAPPED_RESULT && answers.codes[row] === Code.RESULT;
  if (areResults && !(mindsOverflow && overflows)) return undefined;

  const [expected, outcome] = [answers.at(row) as Expected, outcomes.at(row)];
  const symptom = areResults
    ? 'overflows where the original does not'
    : symptomOf(expected, outcome, strict);
  const type = resultType(answers.calls.signature.result);
  return symptom && { symptom, expected, outcome, type };
}

/** Lets `largest` grow to the errors of all the floats in a row, of which a mismatch is only the first. */
export function measure(
  answers: Outcomes,
  outcomes: Outcomes,
  row: number,
  largest: FloatError,
): void {
  if (!answers.isResult(row) || !outcomes.isResult(row)) return;
  for (const part of unequalValues(answers, outcomes, row)) {
    if (part.element && part.type.kind !== 'float') return;
    const error = !part.isConst && errorIn(part);
    if (error) keepLargest(largest, error);
  }
}

/** False for what a port of another shape gives: a throw, or a value that is no number at all. */
export function isOfRightKind(outcomes: Outcomes, row: number): boolean {
  const outcome = outcomes.at(row);
  if (typeof outcome !== 'object') return true;
  return outcome.kind === 'misfit'
    ? /^(-?\d|-?Inf|NaN)/i.test(outcome.detail)
    : outcome.kind !== 'refusal' ||
        outcome.result !== undefined ||
        outcome.mistake === 'unknown name';
}
