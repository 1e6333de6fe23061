// Causes that show in how a port fails, whatever it computes.
import type { Question } from '../compare/answer-key';
import type { Difference } from '../compare/judge';
import type { Call } from '../functions/call';
import { UNWRITTEN } from '../functions/math-call';
import type { Reason } from '../implementations/fault';
import { INT_MIN } from '../values/corners';
import { isCommon } from './evidence';
import type { Evidence, Sign } from './evidence';

/** For the words of a port's own language or shell, such as Rust's panics. */
function saying(pattern: RegExp): (difference: Difference) => boolean {
  return ({ outcome }) =>
    typeof outcome === 'object' && outcome.kind !== 'refusal' && pattern.test(outcome.detail);
}

function because(...reasons: Reason[]): (difference: Difference) => boolean {
  return ({ outcome }) =>
    typeof outcome === 'object' &&
    outcome.kind !== 'refusal' &&
    reasons.some((reason) => reason === outcome.reason);
}

/** Deaths that come of going ahead with a bad call, unlike a deliberate abort or exception. */
const stumbles = (difference: Difference): boolean =>
  difference.symptom === 'sanitizer report' ||
  because('bad address', 'arithmetic trap')(difference) ||
  saying(/panic: runtime error|out of (bounds|range)|by zero|^(-?Infinity|NaN)$/)(difference);

const isRefused = ({ expected }: Question): boolean => typeof expected === 'object';

const noneRefused = ({ own }: Evidence): boolean => !own.passed.some(isRefused);

const goesAhead: Sign['shows'] = (difference) =>
  isRefused(difference) && (typeof difference.outcome === 'number' || stumbles(difference));

function dividesMinByMinusOne({ args }: Call): boolean {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = args.map(Number);
  return ((y2 - y1) | 0) === INT_MIN && ((x2 - x1) | 0) === -1;
}

export const SIGNS: readonly Sign[] = [
  {
    cause: 'signed overflow (undefined in C)',
    situations: ['ordinary', 'overflow'],
    shows: because('signed overflow', 'division overflow'),
  },
  {
    cause: 'converts a value that is out of range to int (undefined in C)',
    situations: ['ordinary', 'overflow'],
    shows: because('float out of range'),
  },
  {
    cause: 'overflow panics, as in a Rust debug build',
    situations: ['ordinary', 'overflow'],
    shows: saying(/attempt to [\w ]+ with overflow/),
  },
  {
    cause: 'divides INT_MIN by -1, which traps',
    situations: ['overflow'],
    shows: (difference) =>
      dividesMinByMinusOne(difference) &&
      (because('arithmetic trap')(difference) ||
        saying(/Sanitizer: FPE|Floating point/)(difference)),
  },
  {
    cause: 'returns a promise, but it must be synchronous',
    shows: because('promise'),
  },
  {
    cause: 'its answer changes with optimisation, as that of undefined behaviour does',
    shows: ({ symptom }) => symptom === 'differs when optimised',
  },
  {
    cause: 'divides by zero, where the original does not',
    shows: (difference) =>
      !isRefused(difference) &&
      (because('division by zero')(difference) ||
        saying(/(divide|divisor of) (by )?zero/)(difference)),
  },
  {
    cause: 'returns -0, which is no int32',
    shows: ({ symptom, type }) => symptom === 'negative zero' && type.name === 'int32',
  },
  {
    cause: 'returns -0, which no C integer is',
    shows: ({ symptom }) => symptom === 'negative zero',
  },
  {
    cause: 'returns nothing instead of throwing',
    shows: (difference) =>
      difference.symptom === 'wrongly accepted' && saying(/^(undefined|null|None)$/)(difference),
  },
  { cause: 'writes *res on failure', shows: ({ symptom }) => symptom === 'wrote on failure' },
  {
    cause: 'reports success without writing *res',
    shows: ({ outcome }, func) => outcome === UNWRITTEN && func?.signature.name === 'math_call',
  },
  { cause: 'accepts MAX_FUNC_ID', situations: ['MAX_FUNC_ID'], shows: goesAhead },
  {
    cause: 'accepts negative ids',
    situations: ['negative id'],
    stands: noneRefused,
    shows: goesAhead,
  },
  {
    cause: 'accepts ids past the table',
    situations: ['large id'],
    stands: noneRefused,
    shows: goesAhead,
  },
  {
    cause: 'does not refuse a wrong argc',
    situations: ['argc', 'odd argc'],
    stands: noneRefused,
    shows: goesAhead,
  },
  { cause: 'does not refuse null pointers', situations: ['null'], shows: goesAhead },
  {
    cause: 'does not refuse a vertical line',
    situations: ['vertical'],
    stands: noneRefused,
    shows: goesAhead,
  },
  {
    cause: 'does not refuse a zero divisor',
    situations: ['zero divisor'],
    stands: noneRefused,
    shows: goesAhead,
  },
  {
    cause: 'refuses a wrong argc, which the original accepts',
    situations: ['argc', 'odd argc'],
    shows: ({ symptom }) => symptom === 'wrongly refused',
  },
  {
    cause: 'refuses an unknown id, which the original accepts',
    situations: ['MAX_FUNC_ID', 'negative id', 'large id'],
    shows: ({ symptom }) => symptom === 'wrongly refused',
  },
  {
    cause: 'refuses every call of this function',
    situations: ['ordinary'],
    stands: (evidence) => isCommon(evidence) && evidence.own.passed.every(isRefused),
    shows: ({ symptom }, func) => symptom === 'wrongly refused' && !func?.known,
  },
];

/** Unlike the signs, this is judged on the whole run. */
export const INVERTED = {
  cause: 'returns 1 for success and 0 for failure, but 0 must mean success',
  explains: ({ outcome, symptom }: Difference): boolean =>
    symptom === 'wrongly refused'
      ? typeof outcome === 'object' &&
        outcome.kind === 'refusal' &&
        outcome.status === 1 &&
        outcome.wroteResult !== false
      : symptom === 'wrongly accepted' && typeof outcome === 'number',
};
