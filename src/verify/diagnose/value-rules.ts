// Causes that show in the operands and in the two results.
import type { AnsweredCase, Difference } from '../compare/difference';
import { asFault } from '../implementations/outcomes';
import { isScalar } from '../values/value';
import type { CauseRule } from './causes';
import { isBecause } from './fault-rules';

export const OTHER_SIGN = 'returns the right bits with the wrong sign';
export const IN_DOUBLES = 'computes in doubles where C has floats';

/** Operands that cancel can make the error of a `float` this large a share of the result. */
const FLOAT_SLACK = 1e-3;

/** "Differs only on X" needs this many calls that differ, and as many without X that agree. */
const LEAST_CALLS = 8;

/** Of the calls with X, at least one in this many must differ. A rarer bug has X by chance. */
const RAREST = 20;

/** What the port returned, if that is outside the C's type. */
const misfitIn = ({ symptom, outcome }: Difference): string =>
  symptom === 'misfit' ? (asFault(outcome)?.detail ?? '') : '';

/** Whether the result is outside its type, but would be right if it were cut to that. */
function lowBitsAgree(difference: Difference): boolean {
  const { type, expected } = difference;
  const text = misfitIn(difference);
  if (type.kind === 'float' || type.bits === 1 || !isScalar(expected)) return false;
  if (!/^-?\d+$/.test(text) || isBecause(difference, 'unsafe number')) return false;
  return BigInt.asUintN(type.bits, BigInt(text) - BigInt(expected)) === 0n;
}

function hasOtherSign(difference: Difference): boolean {
  if (!lowBitsAgree(difference)) return false;
  const { bits, min } = difference.type;
  const actual = BigInt(misfitIn(difference));
  return actual === (min < 0 ? BigInt.asUintN(bits, actual) : BigInt.asIntN(bits, actual));
}

function isOnNaNOrZero({ args, expected, outcome }: Difference): boolean {
  const hasNaN = (value: unknown): boolean =>
    value instanceof Float32Array || value instanceof Float64Array
      ? value.includes(NaN)
      : Number.isNaN(value);
  const isOtherZero = expected === 0 && outcome === 0 && !Object.is(expected, outcome);
  return isOtherZero || hasNaN(expected) || args.some(hasNaN);
}

/** The float just below a half counts too, since adding 0.5 rounds it up. */
function isOnHalf({ args, expected, outcome }: Difference): boolean {
  const isHalf = (value: unknown): boolean =>
    typeof value === 'number' && Math.abs(Math.abs(value - Number(expected)) - 0.5) < 1e-7;
  return Math.abs(Number(expected) - Number(outcome)) === 1 && args.some(isHalf);
}

/** Whether the port gave a number that is near the right `float`, and that no `float` holds. */
function isDouble({ type, expected, outcome }: Difference): boolean {
  if (type.name !== 'float32' || typeof outcome !== 'number' || typeof expected !== 'number')
    return false;
  const isNear = Math.abs(outcome - expected) <= FLOAT_SLACK * Math.abs(expected);
  return (isNear || Math.fround(outcome) === expected) && Math.fround(outcome) !== outcome;
}

/** One port often has several of these faults, so each gets a group of its own from the start. */
export function kindOf(difference: Difference): number {
  return [lowBitsAgree, isOnNaNOrZero, isOnHalf, isDouble].findIndex((test) => test(difference));
}

/** For a port that agrees on calls without some property, and often differs on those with it. */
function onlyOn(text: string, has: (call: AnsweredCase) => boolean): CauseRule {
  const stands: CauseRule['stands'] = ({ count, own, ordinary }) => {
    const shareWith = own.passed.filter(has).length / (own.passed.length || 1);
    const passedWithout = [...own.passed, ...ordinary.passed].filter((call) => !has(call));
    const isFrequent = count * RAREST >= shareWith * (own.cases - own.failed);
    return isFrequent && count >= LEAST_CALLS && passedWithout.length >= LEAST_CALLS;
  };
  return { text, saysOnly: true, explains: has, stands };
}

const reaches = ({ args, expected }: AnsweredCase, limit: number): boolean =>
  [...args, expected].some(
    (value) => typeof value === 'bigint' && Math.abs(Number(value)) >= limit,
  );

const PAST_DOUBLES = onlyOn(
  'is right below 2^53, but not past it, as where a value goes through a number',
  (call) => reaches(call, 2 ** 53) && call.args.every(isScalar),
);

export const VALUE_RULES: readonly CauseRule[] = [
  { text: 'differs only on NaN or the sign of zero', explains: isOnNaNOrZero, saysOnly: true },
  { text: 'rounds halves another way', explains: isOnHalf },
  { text: IN_DOUBLES, explains: isDouble },
  onlyOn('differs only beyond ASCII, where C sees the bytes of UTF-8', ({ args }) =>
    args.some((value) => typeof value === 'string' && /\P{ASCII}/u.test(value)),
  ),
  onlyOn('differs only on bytes above 127', ({ args }) =>
    args.some((value) => value instanceof Uint8Array && value.some((byte) => byte > 127)),
  ),
  { text: OTHER_SIGN, explains: hasOtherSign },
  {
    text: 'is not narrowed to 64 bits, though the low bits agree',
    explains: (each) => each.type.bits === 64 && lowBitsAgree(each),
  },
  {
    text: 'does not narrow the result to its type, though the low bits agree',
    explains: lowBitsAgree,
  },
  {
    text: 'does not truncate the result to an integer',
    explains: (each) => {
      const actual = Number(misfitIn(each));
      return actual % 1 !== 0 && Math.abs(actual - Number(each.expected)) < 1;
    },
  },
  {
    text: 'goes through a number past 2^53, which loses low bits',
    explains: (each) => isBecause(each, 'unsafe number'),
  },
  {
    ...PAST_DOUBLES,
    explains: (each) => isScalar(each.outcome) && PAST_DOUBLES.explains(each),
    // The port must go wrong soon after 2^53, or the cause may as well lie at 2^63.
    stands: (evidence) => !reaches(evidence.example, 2 ** 56) && !!PAST_DOUBLES.stands?.(evidence),
  },
];
