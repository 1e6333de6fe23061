// Causes that fit any integer function. They show in how the two results are related.
import type { Question } from '../compare/answer-key';
import type { Difference } from '../compare/judge';
import type { Tally } from '../compare/tally';
import type { Func } from '../functions/func';
import type { Evidence, Sign } from './signs';

/** A pattern in fewer differences than this may be chance. */
const ENOUGH = 8;

/** Where something goes wrong past a limit, it does so on more than one call in this many. */
const RAREST = 20;

/** What fixed-point code saturates to. */
const LIMITS = new Set(
  [7, 8, 15, 16, 23, 31, 32].flatMap((bits) => [2 ** bits - 1, 1 - 2 ** bits, -(2 ** bits)]),
);

/** The port's result, if it is a number at all. */
function numberIn({ outcome }: Difference): number {
  if (typeof outcome === 'number') return outcome;
  return outcome.kind === 'misfit' && /^-?\d[\d.e+-]*$/.test(outcome.detail)
    ? Number(outcome.detail)
    : NaN;
}

/** Whether the result is outside its type, but would be right if it were cut to that. */
export function lowBitsAgree(difference: Difference, func: Func | undefined): boolean {
  const { outcome, expected, symptom } = difference;
  if (!func || func.result.bits === 1 || symptom !== 'misfit' || typeof outcome === 'number')
    return false;
  const digits = outcome.detail ?? '';
  return (
    /^-?\d+$/.test(digits) &&
    BigInt.asUintN(func.result.bits, BigInt(digits) - BigInt(expected as number)) === 0n
  );
}

function relating(
  test: (actual: number, expected: number, difference: Difference) => boolean,
): Sign['shows'] {
  return (difference) => {
    const actual = numberIn(difference);
    return (
      typeof difference.expected === 'number' &&
      !Number.isNaN(actual) &&
      test(actual, difference.expected, difference)
    );
  };
}

const isCommon = ({ count }: Evidence): boolean => count >= ENOUGH;

function withOtherSign(difference: Difference, func: Func | undefined): boolean {
  if (!func || !lowBitsAgree(difference, func)) return false;
  const [actual, { bits, min }] = [numberIn(difference), func.result];
  return min < 0 ? actual >= 0 && actual < 2 ** bits : actual < 0 && actual >= -(2 ** bits);
}

function largestProduct({ args }: Question): number {
  const [first = 0, second = first] = args.map(Math.abs).sort((a, b) => b - a);
  return first * second;
}

/** For a port that is right on one side of a limit, and often wrong on the other. */
function past(cause: string, isPast: (question: Question) => boolean): Sign {
  const passedPast = ({ passed, cases, failed }: Tally): number =>
    ((cases - failed) * passed.filter(isPast).length) / (passed.length || 1);
  return {
    cause,
    isWhole: true,
    shows: relating((_actual, _expected, difference) => isPast(difference)),
    stands: ({ count, own, ordinary }) =>
      count >= ENOUGH &&
      count * RAREST >= passedPast(own) &&
      [...own.passed, ...ordinary.passed].filter((each) => !isPast(each)).length >= ENOUGH,
  };
}

/** Whether this is what a sum, a difference, a product or an operand comes to when it wraps. */
function isWrapped(actual: number, args: readonly number[]): boolean {
  const [a = 0, b = 0] = args;
  const steps = [a + b, a - b, Math.imul(a, b), a << b, -a, ...args];
  return steps.some((step) => ((step - actual) & 0xff) === 0);
}

export const NUMBER_SIGNS: readonly Sign[] = [
  { cause: 'returns the right bits with the wrong sign', shows: withOtherSign },
  {
    cause: 'does not narrow the result to its type, though the low bits agree',
    shows: lowBitsAgree,
  },
  {
    cause: 'does not truncate the result to an integer',
    shows: relating((actual, expected) => actual % 1 !== 0 && Math.abs(actual - expected) < 1),
  },
  past(
    'is right below 2^53, but not where a product of operands passes it, as with doubles',
    (each) => largestProduct(each) > 2 ** 53,
  ),
  {
    cause: 'gives the negation of the result',
    shows: relating((actual, expected) => actual === -expected),
    stands: isCommon,
  },
  {
    cause: 'is off by one toward zero, as if it truncated where the original rounds',
    shows: relating(
      (actual, expected) => expected !== 0 && actual === expected - Math.sign(expected),
    ),
    stands: isCommon,
  },
  {
    cause: 'is off by one away from zero, as if it rounded where the original truncates',
    shows: relating(
      (actual, expected) =>
        Math.abs(actual - expected) === 1 && Math.abs(actual) > Math.abs(expected),
    ),
    stands: isCommon,
  },
  {
    cause: 'is one too high wherever it differs',
    shows: relating((actual, expected) => actual === expected + 1),
    stands: isCommon,
  },
  {
    cause: 'is one too low wherever it differs',
    shows: relating((actual, expected) => actual === expected - 1),
    stands: isCommon,
  },
  {
    cause: 'wraps where the original saturates',
    shows: relating(
      (actual, expected, { args }) => LIMITS.has(expected) && isWrapped(actual, args),
    ),
    stands: isCommon,
  },
  {
    cause: 'does not saturate where the original does',
    shows: relating((_, expected) => LIMITS.has(expected)),
    stands: isCommon,
  },
  {
    cause: 'saturates where the original does not',
    shows: relating((actual) => LIMITS.has(actual)),
    stands: isCommon,
  },
  {
    // A double that is rounded past 2^53 ends in zeros, and is off by at most half of their span.
    cause: 'loses low bits, as doubles do past 2^53',
    shows: relating((actual, expected) => {
      const error = Math.abs((actual - expected) | 0);
      return error > 0 && error <= 2 ** 11 && actual % 2 ** Math.ceil(Math.log2(2 * error)) === 0;
    }),
    stands: isCommon,
  },
  past(
    'is right below 2^31, but not where an operand or the result reaches it',
    ({ args, expected }) =>
      [...args, expected].some((value) => typeof value === 'number' && value >= 2 ** 31),
  ),
  past(
    'is right below 2^31, but not where a product of operands reaches it',
    (each) => each.args.length > 1 && largestProduct(each) >= 2 ** 31,
  ),
  {
    ...past(
      'is right below 2^31, but not where the signed arithmetic of the original wraps',
      ({ situation }) => situation === 'overflow',
    ),
    stands: ({ count, own, ordinary }) =>
      count >= ENOUGH &&
      count * RAREST >= own.cases &&
      ordinary.failed === 0 &&
      ordinary.cases >= ENOUGH,
  },
];
