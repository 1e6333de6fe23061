// Causes that fit functions of floats. One port often has several, so they are told apart from the start.
import { errorIn } from '../compare/judge';
import type { Difference } from '../compare/judge';
import type { Func } from '../functions/func';
import { isScalar } from '../values/domain';
import type { Evidence, Sign } from './evidence';

/** The most that a few steps of rounding, or another math library, tend to lose. */
const FEW_ULPS = 16;

/** Operands that cancel can make the error of a `float` this large a share of the result. */
const FLOAT_SLACK = 1e-3;

const IN_DOUBLES = 'computes in doubles where C has floats';

function isOnNaNOrZero({ args, expected, outcome }: Difference): boolean {
  const hasNaN = args.some((each) =>
    ArrayBuffer.isView(each) ? Array.from(each).some(Number.isNaN) : Number.isNaN(each),
  );
  return hasNaN || Number.isNaN(expected) || (expected === 0 && outcome === 0);
}

/** The float just below a half counts too, since adding 0.5 rounds it up. */
function isOnHalf({ args, expected, outcome }: Difference): boolean {
  const isHalf = (value: unknown): boolean =>
    typeof value === 'number' && Math.abs(Math.abs(value - Number(expected)) - 0.5) < 1e-7;
  return (
    isScalar(expected) &&
    isScalar(outcome) &&
    Math.abs(Number(expected) - Number(outcome)) === 1 &&
    args.some(isHalf)
  );
}

function isDouble({ type, expected, outcome }: Difference): boolean {
  if (type.name !== 'float32' || typeof outcome !== 'number' || typeof expected !== 'number')
    return false;
  const isNear =
    Math.fround(outcome) === expected ||
    Math.abs(outcome - expected) <= FLOAT_SLACK * Math.abs(expected);
  return isNear && Math.fround(outcome) !== outcome;
}

const isInLastBits = (difference: Difference): boolean =>
  (errorIn(difference)?.ulps ?? Infinity) <= FEW_ULPS;

const KINDS = [isOnNaNOrZero, isOnHalf, isDouble, isInLastBits];

const hasFloats = (func: Func | undefined): boolean =>
  !!func &&
  [func.signature.result, ...func.signature.operands.map(({ type }) => type)].some((type) =>
    type.startsWith('float'),
  );

/** Whether a float is wrong by a good part of its size, and in none of the ways above. */
export function isGrossError(difference: Difference): boolean {
  const { absolute = 0 } = errorIn(difference) ?? {};
  const size = Math.abs(Number(difference.expected));
  return absolute >= Math.max(size, 1) / 2 && !KINDS.some((isOfKind) => isOfKind(difference));
}

/** The same for differences that may have one cause. */
export function floatKindOf(difference: Difference, func: Func | undefined): number {
  return hasFloats(func) ? KINDS.findIndex((isOfKind) => isOfKind(difference)) : -1;
}

/** Rounding gives errors of every size from the smallest on, so some must be of one or two steps. */
const isRounding = ({ some, hasGrossErrors }: Evidence): boolean =>
  !hasGrossErrors && some.some((each) => (errorIn(each)?.ulps ?? Infinity) <= 2);

const ROUNDING_SIGNS: readonly Sign[] = [
  {
    cause: `differs in the last bits, as if it ${IN_DOUBLES}`,
    shows: (difference) => difference.type.name === 'float32' && isInLastBits(difference),
    stands: (evidence) =>
      isRounding(evidence) && ['typescript', 'python'].includes(evidence.language ?? ''),
  },
  {
    cause: 'differs in the last bits, as other rounding or another math library does',
    shows: isInLastBits,
    stands: isRounding,
  },
];

/** The causes of errors that a tolerance is meant for. */
export const ROUNDING_CAUSES = [IN_DOUBLES, ...ROUNDING_SIGNS.map(({ cause }) => cause)];

export const FLOAT_SIGNS: readonly Sign[] = [
  { cause: 'differs only on NaN or the sign of zero', shows: isOnNaNOrZero, isWhole: true },
  {
    cause: 'differs on NaN or the sign of zero',
    shows: isOnNaNOrZero,
    stands: ({ hasGrossErrors }) => !hasGrossErrors,
  },
  { cause: 'rounds halves another way', shows: isOnHalf },
  { cause: IN_DOUBLES, shows: isDouble },
  ...ROUNDING_SIGNS,
];
