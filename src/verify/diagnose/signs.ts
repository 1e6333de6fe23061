// Causes that show in how a candidate fails, whatever it computes.
import { MathFunc } from '../../core/functions';
import { UNWRITTEN } from '../candidates/hosts/protocol';
import type { Outcome, Symptom } from '../candidates/outcome';
import { INT_MIN } from '../cases/case';
import type { Case, Question, Topic } from '../cases/case';

export interface Finding {
  readonly case: Question;
  readonly outcome: Outcome;
  readonly symptom: Symptom;
}

export interface Sign {
  readonly cause: string;
  readonly topics?: readonly Topic[];
  /** Whether a case of the topic that passed disproves it. */
  readonly refutedBy?: (passed: Question) => boolean;
  readonly shows: (finding: Finding) => boolean;
}

function saying(pattern: RegExp): Sign['shows'] {
  return ({ outcome }) =>
    typeof outcome === 'object' && outcome.kind !== 'refusal' && pattern.test(outcome.detail);
}

/** Deaths that come of going ahead with a bad call, unlike a deliberate abort or exception. */
const stumbles = saying(
  /Sanitizer|runtime error: |SIG(SEGV|BUS|FPE|ILL)|out of (bounds|range)|by zero|^(-?Infinity|NaN)$/,
);

const isRefused = ({ expected }: Question): boolean => typeof expected !== 'number';

const goesAhead: Sign['shows'] = (finding) =>
  isRefused(finding.case) && (typeof finding.outcome === 'number' || stumbles(finding));

function dividesMinByMinusOne({ args: [x1 = 0, y1 = 0, x2 = 0, y2 = 0] }: Case): boolean {
  return ((y2 - y1) | 0) === INT_MIN && ((x2 - x1) | 0) === -1;
}

export const SIGNS: readonly Sign[] = [
  {
    cause: 'signed overflow (undefined in C)',
    topics: ['ordinary', 'overflow'],
    shows: saying(/runtime error: (signed integer overflow|negation of|division of -\d+ by -1)/),
  },
  {
    cause: 'converts a value that is out of range to int (undefined in C)',
    topics: ['ordinary', 'overflow'],
    shows: saying(/runtime error: .* is outside the range of representable values/),
  },
  {
    cause: 'overflow panics, as in a Rust debug build',
    topics: ['ordinary', 'overflow'],
    shows: saying(/attempt to [\w ]+ with overflow/),
  },
  {
    cause: 'divides INT_MIN by -1, which traps',
    topics: ['overflow'],
    shows: (finding) => dividesMinByMinusOne(finding.case) && saying(/FPE|Floating point/)(finding),
  },
  { cause: 'returns -0, which is no int32', shows: ({ symptom }) => symptom === 'negative zero' },
  {
    cause: 'returns nothing instead of throwing',
    shows: (finding) =>
      finding.symptom === 'wrongly accepted' && saying(/^(undefined|null|None)$/)(finding),
  },
  { cause: 'writes *res on failure', shows: ({ symptom }) => symptom === 'wrote on failure' },
  { cause: 'reports success without writing *res', shows: ({ outcome }) => outcome === UNWRITTEN },
  { cause: 'accepts MAX_FUNC_ID', topics: ['MAX_FUNC_ID'], shows: goesAhead },
  {
    cause: 'accepts negative ids',
    topics: ['negative id'],
    refutedBy: isRefused,
    shows: goesAhead,
  },
  {
    cause: 'accepts ids past the table',
    topics: ['large id'],
    refutedBy: isRefused,
    shows: goesAhead,
  },
  {
    cause: 'does not refuse a wrong argc',
    topics: ['argc', 'odd argc'],
    refutedBy: isRefused,
    shows: goesAhead,
  },
  { cause: 'does not refuse null pointers', topics: ['null'], shows: goesAhead },
  {
    cause: 'does not refuse a vertical line',
    topics: ['vertical'],
    refutedBy: isRefused,
    shows: goesAhead,
  },
  {
    cause: 'does not refuse a zero divisor',
    topics: ['zero divisor'],
    refutedBy: isRefused,
    shows: goesAhead,
  },
  {
    cause: 'refuses a wrong argc, which the original accepts',
    topics: ['argc', 'odd argc'],
    shows: ({ symptom }) => symptom === 'wrongly refused',
  },
  {
    cause: 'refuses an unknown id, which the original accepts',
    topics: ['MAX_FUNC_ID', 'negative id', 'large id'],
    shows: ({ symptom }) => symptom === 'wrongly refused',
  },
  {
    cause: 'refuses every call of this function',
    topics: ['ordinary'],
    refutedBy: (passed) => !isRefused(passed),
    shows: ({ symptom, case: { func } }) => symptom === 'wrongly refused' && func > MathFunc.SLOPE,
  },
];

/** Unlike the signs, this is judged on the whole run. */
export const INVERTED = {
  cause: 'returns 1 for success and 0 for failure, but 0 must mean success',
  explains: ({ outcome, symptom }: Finding): boolean =>
    symptom === 'wrongly refused'
      ? typeof outcome === 'object' &&
        outcome.kind === 'refusal' &&
        outcome.status === 1 &&
        outcome.wroteResult !== false
      : symptom === 'wrongly accepted' && typeof outcome === 'number',
};
