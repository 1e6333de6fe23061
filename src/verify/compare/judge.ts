// Whether an outcome is the one that was expected, and if not, how it differs.
import type { OverflowMode } from '../../core/types';
import { TYPES } from '../../core/value-types';
import type { ValueType } from '../../core/value-types';
import { Code } from '../implementations/outcomes';
import type { Fault } from '../implementations/fault';
import type { Expected, Outcome, Outcomes } from '../implementations/outcomes';
import { unequalParts } from '../implementations/unequal';
import type { ElementPlace, Part } from '../implementations/unequal';
import type { Tolerance } from '../options';
import { ulpsBetween } from '../values/float-order';
import type { Question } from './answer-key';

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
  readonly mode: OverflowMode;
  readonly strict: boolean;
  /** Whether the answers are the reference's, which has other modes too. */
  readonly isReference: boolean;
  readonly tolerance?: Tolerance | undefined;
  /** Whether the port is C or C++, and both sides tell of each signed overflow. */
  readonly mindsOverflow?: boolean;
}

/** The first thing in which two outcomes differ: the result, or an element of an array. */
export interface Finding {
  readonly symptom: Symptom;
  readonly expected: Expected;
  readonly outcome: Outcome;
  readonly type: ValueType;
  readonly element?: ElementPlace | undefined;
  /** For a function with state: the calls that came before it. */
  readonly history?: string | undefined;
}

/** A call on which the two sides differ. */
export interface Difference extends Question, Finding {
  readonly isSwept: boolean;
}

/** How far apart two floats are, in each unit that a tolerance can have. */
export type FloatError = Record<Tolerance['unit'], number>;

/** Undefined unless both are finite floats. */
export function errorIn({
  type,
  expected,
  outcome,
}: Pick<Finding, 'type' | 'expected' | 'outcome'>): FloatError | undefined {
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
  if (!strict) return undefined;
  if (outcome.wroteResult && expected.wroteResult === false) return 'wrote on failure';
  return expected.status === undefined || outcome.status === expected.status
    ? undefined
    : 'wrong status';
}

function isAllowed(
  part: Part,
  tolerance: Tolerance | undefined,
  largest: FloatError | undefined,
): boolean {
  const error = part.isConst ? undefined : errorIn(part);
  if (error && largest) keepLargest(largest, error);
  return !!error && !!tolerance && tolerance.most > 0 && error[tolerance.unit] <= tolerance.most;
}

/** Undefined if this row agrees. `largest` grows to the errors of its floats. */
export function judge(
  answers: Outcomes,
  outcomes: Outcomes,
  row: number,
  rules: Rules,
  largest?: FloatError,
): Finding | undefined {
  const areResults = answers.isResult(row) && outcomes.isResult(row);
  let part: Part | undefined;
  for (const each of areResults ? unequalParts(answers, outcomes, row) : []) {
    if (!isAllowed(each, rules.tolerance, largest)) part ??= each;
    if (part && each.element && (!largest || each.type.kind !== 'float')) break;
  }
  if (part) return { ...part, symptom: part.isConst ? 'changes a const array' : 'wrong result' };

  const [expected, outcome] = [answers.at(row) as Expected, outcomes.at(row)];
  const overflows =
    rules.mindsOverflow &&
    outcomes.codes[row] === Code.WRAPPED_RESULT &&
    answers.codes[row] === Code.RESULT;
  const symptom = overflows
    ? 'overflows where the original does not'
    : areResults
      ? undefined
      : symptomOf(expected, outcome, rules.strict);
  const { result } = answers.calls.signature;
  return (
    symptom && { symptom, expected, outcome, type: TYPES[result === 'void' ? 'bool' : result] }
  );
}

export function differenceOf(
  { func, args, misuse, why, situation }: Question,
  finding: Finding,
  isSwept: boolean,
): Difference {
  const { symptom, expected, outcome, type, element, history } = finding;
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
    history,
    isSwept,
  };
}

/** False for a throw, and for a value that is no number at all, as a port of another shape gives. */
export function isOfRightKind(outcomes: Outcomes, row: number): boolean {
  const outcome = outcomes.at(row);
  if (typeof outcome !== 'object') return true;
  return outcome.kind === 'misfit'
    ? /^(-?\d|-?Inf|NaN)/i.test(outcome.detail)
    : outcome.kind !== 'refusal' || outcome.mistake === 'unknown name';
}
