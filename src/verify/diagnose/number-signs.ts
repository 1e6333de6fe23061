// Causes that fit any function of integers. They show in how the two results are related.
import type { Scalar } from '../../core/value-types';
import type { Question } from '../compare/answer-key';
import type { Difference } from '../compare/judge';
import { isScalar } from '../values/domain';
import { ENOUGH, isCommon, past, RAREST } from './evidence';
import type { Evidence, Sign } from './evidence';

export const OTHER_SIGN = 'returns the right bits with the wrong sign';
const THROUGH_A_NUMBER = 'goes through a number past 2^53, which loses low bits';

/** What fixed-point code saturates to. */
const LIMITS = new Set(
  [7n, 8n, 15n, 16n, 23n, 31n, 32n, 63n, 64n].flatMap((bits) => [
    2n ** bits - 1n,
    1n - 2n ** bits,
    -(2n ** bits),
  ]),
);

const abs = (value: bigint): bigint => (value < 0n ? -value : value);

const isInteger = (value: unknown): value is Scalar =>
  typeof value === 'bigint' || Number.isInteger(value);

const integersIn = (values: readonly unknown[]): bigint[] => values.filter(isInteger).map(BigInt);

const misfitIn = ({ outcome }: Difference): string =>
  !isScalar(outcome) && outcome.kind === 'misfit' ? outcome.detail : '';

const isUnsafeNumber = ({ outcome }: Difference): boolean =>
  !isScalar(outcome) && outcome.kind === 'misfit' && outcome.reason === 'unsafe number';

/** The port's result, if it is an integer at all. */
function integerIn(difference: Difference): bigint | undefined {
  if (isInteger(difference.outcome)) return BigInt(difference.outcome);
  const text = misfitIn(difference);
  if (/^-?\d+$/.test(text)) return BigInt(text);
  return /^-?\d[\d.]*e\+\d+$/.test(text) ? BigInt(Number(text)) : undefined;
}

function relating(
  test: (actual: bigint, expected: bigint, difference: Difference) => boolean,
): (difference: Difference) => boolean {
  return (difference) => {
    const { expected, type } = difference;
    const actual = type.kind === 'float' ? undefined : integerIn(difference);
    return actual !== undefined && isScalar(expected) && test(actual, BigInt(expected), difference);
  };
}

/** Whether the result is outside its type, but would be right if it were cut to that. */
export const lowBitsAgree = relating(
  (actual, expected, difference) =>
    difference.type.bits > 1 &&
    /^-?\d+$/.test(misfitIn(difference)) &&
    difference.symptom === 'misfit' &&
    !isUnsafeNumber(difference) &&
    BigInt.asUintN(difference.type.bits, actual - expected) === 0n,
);

const withOtherSign = relating((actual, _, difference) => {
  const { bits, min } = difference.type;
  return (
    lowBitsAgree(difference) &&
    actual === (min < 0 ? BigInt.asUintN(bits, actual) : BigInt.asIntN(bits, actual))
  );
});

function largestProduct({ args }: Question): bigint {
  const [first = 0n, second = first] = integersIn(args)
    .map(abs)
    .sort((a, b) => Number(b - a));
  return first * second;
}

const largestValue = ({ args, expected }: Question): bigint =>
  integersIn([...args, expected]).reduce((most, each) => (abs(each) > most ? abs(each) : most), 0n);

/** Like `past`, where the port still gives a number. */
function givingNumbers(sign: Sign): Sign {
  const hasNumber = (difference: Difference): boolean =>
    isScalar(difference.outcome) || /^-?\d/.test(misfitIn(difference));
  const isOfNumbers = ({ args, expected, type }: Difference): boolean =>
    isScalar(expected) && type.kind !== 'float' && args.every(isScalar);
  return {
    ...sign,
    shows: (each, func) => isOfNumbers(each) && hasNumber(each) && sign.shows(each, func),
  };
}

/** Whether this is what a sum, a difference, a product or an operand comes to when it wraps. */
function isWrapped(actual: bigint, args: readonly bigint[]): boolean {
  const [a = 0n, b = 0n] = args;
  return [a + b, a - b, a * b, a << (b & 31n), -a, ...args].some(
    (step) => ((step - actual) & 0xffn) === 0n,
  );
}

/** The two remainders are a divisor apart, and that is an operand or else a constant. */
function areRemainders({ some }: Evidence): boolean {
  const gaps = some.map((each) => (integerIn(each) ?? 0n) - BigInt(each.expected as Scalar));
  return (
    gaps.every((gap) => gap === gaps[0] && gap % 256n !== 0n) ||
    some.every(({ args }, i) => integersIn(args).includes(gaps[i] as bigint))
  );
}

const hasNegative = ({ args }: Question): boolean =>
  args.some((each) => isScalar(each) && each < 0);

/** For arithmetic on single numbers. A count of elements, or a yes or no, may fit any of these by chance. */
function often(cause: string, test: Parameters<typeof relating>[0]): Sign {
  const isYesOrNo = (each: Difference): boolean =>
    [each.expected, each.outcome].every((value) => value === 0 || value === 1);
  return {
    cause,
    shows: relating(
      (actual, expected, each) => each.args.every(isScalar) && test(actual, expected, each),
    ),
    stands: (evidence) => isCommon(evidence) && !evidence.some.every(isYesOrNo),
  };
}

/** A port that rounds another way is still right on some calls, and is wrong on many calls and results. */
function rounding(cause: string, test: Parameters<typeof relating>[0]): Sign {
  const sign = often(cause, test);
  return {
    ...sign,
    stands: (evidence) =>
      evidence.own.passed.length + evidence.ordinary.passed.length > 0 &&
      evidence.own.failed * RAREST >= evidence.own.cases &&
      new Set(evidence.some.map(({ expected }) => expected)).size > 2 &&
      sign.stands?.(evidence) === true,
  };
}

export const NUMBER_SIGNS: readonly Sign[] = [
  {
    cause: 'returns the right 32 bits, but signed, where the C has them in 64',
    shows: relating(
      (actual, expected, { type }) =>
        type.bits === 64 && actual < 0n && BigInt.asUintN(32, actual) === expected,
    ),
  },
  { cause: OTHER_SIGN, shows: withOtherSign },
  {
    cause: 'is not narrowed to 64 bits, though the low bits agree',
    shows: (each) => each.type.bits === 64 && lowBitsAgree(each),
  },
  {
    cause: 'does not narrow the result to its type, though the low bits agree',
    shows: lowBitsAgree,
  },
  {
    cause: 'does not truncate the result to an integer',
    shows: (each) =>
      Number(misfitIn(each)) % 1 !== 0 &&
      Math.abs(Number(misfitIn(each)) - Number(each.expected)) < 1,
  },
  { cause: THROUGH_A_NUMBER, shows: isUnsafeNumber },
  givingNumbers(
    // It must go wrong soon after the limit, or the cause may as well lie at 2^63.
    past(
      'is right below 2^53, but not past it, as where a value goes through a number',
      (each) => largestValue(each) >= 2n ** 53n,
      (evidence) =>
        isCommon(evidence) && evidence.some.some((each) => largestValue(each) < 2n ** 56n),
    ),
  ),
  givingNumbers(
    past(
      'is right below 2^53, but not where a product of operands passes it, as with doubles',
      (each) => each.args.length > 1 && largestProduct(each) > 2n ** 53n,
      (evidence) => isCommon(evidence) && evidence.multipliesDoubles === true,
    ),
  ),
  often('gives the negation of the result', (actual, expected) => actual === -expected),
  rounding(
    'is off by one toward zero, as if it truncated where the original rounds',
    (actual, expected) => abs(actual - expected) === 1n && abs(actual) < abs(expected),
  ),
  rounding(
    'is off by one away from zero, as if it rounded where the original truncates',
    (actual, expected) => abs(actual - expected) === 1n && abs(actual) > abs(expected),
  ),
  often('is one too high wherever it differs', (actual, expected) => actual === expected + 1n),
  often('is one too low wherever it differs', (actual, expected) => actual === expected - 1n),
  {
    cause:
      "gives a remainder the sign of the divisor, as Python's % does, where C gives it that of the dividend",
    shows: relating((actual, expected, each) => actual * expected < 0n && hasNegative(each)),
    stands: (evidence) =>
      isCommon(evidence) && evidence.dividesDown === true && areRemainders(evidence),
  },
  often(
    'wraps where the original saturates',
    (actual, expected, { args }) => LIMITS.has(expected) && isWrapped(actual, integersIn(args)),
  ),
  often('does not saturate where the original does', (_, expected) => LIMITS.has(expected)),
  often('saturates where the original does not', (actual) => LIMITS.has(actual)),
  // A double that is rounded past 2^53 ends in zeros, and is off by at most half of their span.
  often('loses low bits, as doubles do past 2^53', (actual, expected, { type }) => {
    const error = abs(BigInt.asIntN(Math.max(32, type.bits), actual - expected));
    return (
      error > 0n &&
      error <= 2n ** 11n &&
      actual % 2n ** BigInt(Math.ceil(Math.log2(2 * Number(error)))) === 0n
    );
  }),
  {
    cause: THROUGH_A_NUMBER,
    shows: relating((actual, _, { type }) => type.bits === 64 && BigInt(Number(actual)) === actual),
    stands: ({ some }) =>
      some.filter(
        (each) =>
          abs(integerIn(each) ?? 0n) > 2n ** 56n && (integerIn(each) ?? 0n) % 2n ** 32n !== 0n,
      ).length >= ENOUGH,
  },
  givingNumbers(
    past(
      'is right below 2^31, but not where an operand or the result reaches it',
      ({ args, expected }) => integersIn([...args, expected]).some((each) => each >= 2n ** 31n),
      (evidence) =>
        isCommon(evidence) && evidence.some.some((each) => largestValue(each) < 2n ** 32n),
    ),
  ),
  givingNumbers(
    past(
      'is right below 2^31, but not where a product of operands reaches it',
      (each) => each.args.length > 1 && largestProduct(each) >= 2n ** 31n,
      (evidence) =>
        isCommon(evidence) && evidence.some.every((each) => typeof each.args[0] === 'number'),
    ),
  ),
  givingNumbers({
    cause: 'is right below 2^31, but not where the signed arithmetic of the original wraps',
    isWhole: true,
    shows: ({ situation, type }) => situation === 'overflow' && type.bits <= 32,
    stands: ({ count, own, ordinary }) =>
      count >= ENOUGH &&
      count * RAREST >= own.cases &&
      ordinary.failed === 0 &&
      ordinary.cases >= ENOUGH,
  }),
  givingNumbers(
    past(
      "differs only where an operand is negative, as with Python's % and //, which round down",
      hasNegative,
      (evidence) => isCommon(evidence) && evidence.dividesDown === true,
    ),
  ),
];
