// Causes that fit functions of floats. One port often has several, so they are told apart from the start.
import { errorIn } from '../compare/judge';
import type { Difference } from '../compare/judge';
import type { Func } from '../functions/func';
import { isScalar } from '../values/domain';
import type { Sign } from './evidence';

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

/** The same for differences that may have one cause. */
export function floatKindOf(difference: Difference, func: Func | undefined): number {
  return hasFloats(func) ? KINDS.findIndex((isOfKind) => isOfKind(difference)) : -1;
}

export const FLOAT_SIGNS: readonly Sign[] = [
  { cause: 'differs only on NaN or the sign of zero', shows: isOnNaNOrZero, isWhole: true },
  { cause: 'differs on NaN or the sign of zero', shows: isOnNaNOrZero },
  { cause: 'rounds halves another way', shows: isOnHalf },
  { cause: IN_DOUBLES, shows: isDouble },
  {
    cause: `differs in the last bits, as if it ${IN_DOUBLES}`,
    shows: (difference) => difference.type.name === 'float32' && isInLastBits(difference),
    stands: ({ language }) => language === 'typescript' || language === 'python',
  },
  {
    cause: 'differs in the last bits, as other rounding or another math library does',
    shows: isInLastBits,
  },
];
