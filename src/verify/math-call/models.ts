// Known ways to get the arithmetic wrong, each as an implementation that has just that bug.
import type { TableCall } from '../../core/call-text';
import { arityOf, MathFunc, MAX_FUNC_ID } from '../../core/functions';
import { MODES } from '../../core/types';
import type { MathResult, OverflowMode } from '../../core/types';
import { evaluate, exactResult, narrow } from '../../reference/exact';
import { INT_MAX, INT_MIN, permutations, range } from '../values/corners';

/** What a buggy implementation would return; undefined if it would refuse. */
type Prediction = number | undefined;

export interface Model {
  /** Undefined for the one that has no bug. */
  readonly bug: string | undefined;
  readonly predict: (each: TableCall) => Prediction;
}

type Formula = (a: number, b: number, c: number, d: number) => Prediction;

const { ADD, SUB, MULT, SLOPE } = MathFunc;
const { ceil, floor, fround, round, sign, trunc } = Math;

function valueOf(result: MathResult): Prediction {
  return result.ok ? result.value : undefined;
}

function model(bug: string, formula: Formula): Model {
  return { bug, predict: ({ args: [a = 0, b = 0, c = 0, d = 0] }) => formula(a, b, c, d) };
}

function narrowed(value: number, mode: OverflowMode): Prediction {
  return Number.isFinite(value) ? valueOf(narrow(BigInt(value), mode)) : undefined;
}

function roundHalfEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * round(value / 2) : round(value);
}

export function slopeModels(mode: OverflowMode): Model[] {
  const dividing = (bug: string, divide: (rise: number, run: number) => number): Model =>
    model(bug, (x1, y1, x2, y2) => narrowed(divide(y2 - y1, x2 - x1), mode));
  const nearest = 'rounds to nearest instead of toward zero';
  const subtracts = 'subtracts in 32 bits before dividing';
  return [
    dividing('rounds down instead of toward zero', (rise, run) => floor(rise / run)),
    dividing('rounds up instead of toward zero', (rise, run) => ceil(rise / run)),
    dividing('divides with a remainder that is never negative', (rise, run) =>
      run > 0 ? floor(rise / run) : ceil(rise / run),
    ),
    dividing(nearest, (rise, run) => round(rise / run)),
    dividing(nearest, (rise, run) => sign(rise / run) * round(Math.abs(rise / run))),
    dividing(nearest, (rise, run) => roundHalfEven(rise / run)),
    dividing(subtracts, (rise, run) => trunc((rise | 0) / (run | 0))),
    dividing(subtracts, (rise, run) => trunc((rise | 0) / run)),
    dividing(subtracts, (rise, run) => trunc(rise / (run | 0))),
    dividing('divides as unsigned', (rise, run) => trunc((rise >>> 0) / (run >>> 0))),
    dividing('multiplies by the reciprocal of the run', (rise, run) => trunc(rise * (1 / run))),
    dividing('computes in float32', (rise, run) => trunc(fround(fround(rise) / fround(run)))),
    dividing('computes in float32', (rise, run) => trunc(fround(rise / run))),
    model('does not truncate the quotient', (x1, y1, x2, y2) => {
      const quotient = (y2 - y1) / (x2 - x1);
      return quotient % 1 === 0 || x1 === x2 ? narrowed(quotient, mode) : quotient;
    }),
    ...commonModels(SLOPE, mode),
  ];
}

export function pairModels(
  func: MathFunc,
  inDoubles: (a: number, b: number) => number,
  mode: OverflowMode,
): Model[] {
  const others = [ADD, SUB, MULT].filter((other) => other !== func);
  return [
    ...(func === MULT ? [model('multiplies in doubles', (a, b) => narrowed(a * b, mode))] : []),
    model('computes in float32', (a, b) => narrowed(fround(inDoubles(fround(a), fround(b))), mode)),
    model('computes in float32', (a, b) => narrowed(fround(inDoubles(a, b)), mode)),
    ...others.map((other) =>
      model(`computes ${MathFunc[other]} instead`, (a, b) =>
        valueOf(evaluate(other, [a, b], mode)),
      ),
    ),
    ...commonModels(func, mode),
  ];
}

const DOES = { wrap: 'wraps', saturate: 'saturates', error: 'fails on overflow' };
const DOING = { wrap: 'wrapping', saturate: 'saturating', error: 'failing' };

export function commonModels(func: MathFunc, mode: OverflowMode): Model[] {
  const calling = (bug: string, change: (args: readonly number[]) => number[]): Model => ({
    bug,
    predict: ({ args }) => valueOf(evaluate(func, change(args), mode)),
  });
  const returning = (bug: string, change: (exact: bigint) => Prediction): Model => ({
    bug,
    predict: ({ args }) => {
      const exact = exactResult(func, args);
      return typeof exact === 'bigint' ? change(exact) : undefined;
    },
  });
  const orders = permutations(range(0, arityOf(func) - 1)).slice(1);
  return [
    ...MODES.filter((other) => other !== mode).map((other) =>
      returning(`${DOES[other]} instead of ${DOING[mode]}`, (exact) =>
        valueOf(narrow(exact, other)),
      ),
    ),
    returning('does not narrow the result to 32 bits', Number),
    returning('returns the result as unsigned', (exact) => Number(BigInt.asUintN(32, exact))),
    returning('keeps only 16 bits of the result', (exact) => Number(BigInt.asIntN(16, exact))),
    returning('gives INT_MIN for every overflow, as a cast from double does on x86', (exact) =>
      exact < INT_MIN || exact > INT_MAX ? INT_MIN : Number(exact),
    ),
    calling('keeps only 16 bits of the operands', (args) => args.map((x) => (x << 16) >> 16)),
    ...orders.map((order) =>
      calling('takes the operands in another order', (args) => order.map((i) => args[i] as number)),
    ),
  ];
}

/** For ids that name no function. */
export function idModels(mode: OverflowMode): Model[] {
  const reading = (bug: string, read: (id: number) => number): Model => ({
    bug,
    predict: ({ func, args }) => valueOf(evaluate(read(func), args, mode)),
  });
  // All the bits that an id needs; and the size less one, which is the same only for a power of two.
  const masks = [-1 >>> Math.clz32(MAX_FUNC_ID - 1), MAX_FUNC_ID - 1];
  return [
    reading('cuts the id to 8 bits', (id) => id & 0xff),
    reading('cuts the id to 16 bits', (id) => id & 0xffff),
    ...masks.map((mask) => reading('masks the id instead of checking it', (id) => id & mask)),
    reading('counts a negative id from the end of the table', (id) => id + MAX_FUNC_ID),
  ];
}

/** The reference as a model. Against an original, it may be the port that is like it, and the original that is not. */
export function correctModel(mode: OverflowMode): Model {
  return { bug: undefined, predict: ({ func, args }) => valueOf(evaluate(func, args, mode)) };
}
