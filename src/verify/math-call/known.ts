// What is known about mathtable's own functions: which calls overflow, and how ports get them wrong.
import { arityOf, FUNC_NAMES, isFunc, MathFunc } from '../../core/functions';
import type { OverflowMode } from '../../core/types';
import { exactResult } from '../../reference/exact';
import { ORDINARY, OVERFLOW } from '../functions/call';
import type { Situation } from '../functions/call';
import type { Func } from '../functions/func';
import { fits, INT_MIN } from '../values/corners';
import { commonModels, pairModels, slopeModels } from './models';
import type { Model } from './models';
import { VERTICAL, ZERO_DIVISOR } from './situations';

type Classify = (a: number, b: number, c: number, d: number) => Situation;

export interface Known {
  /** `overflow` if a step of the plain C formula would overflow. */
  readonly situationOf: Classify;
  /** Its likely bugs. */
  readonly models: (mode: OverflowMode) => Model[];
}

const byResult = (result: number): Situation => (fits(result) ? ORDINARY : OVERFLOW);

function pair(func: MathFunc, formula: (a: number, b: number) => number): Known {
  return {
    situationOf: (a, b) => byResult(formula(a, b)),
    models: (mode) => pairModels(func, formula, mode),
  };
}

const KNOWN: Partial<Record<MathFunc, Known>> = {
  [MathFunc.ADD]: pair(MathFunc.ADD, (a, b) => a + b),
  [MathFunc.SUB]: pair(MathFunc.SUB, (a, b) => a - b),
  [MathFunc.MULT]: pair(MathFunc.MULT, (a, b) => a * b),
  [MathFunc.SLOPE]: {
    situationOf: (x1, y1, x2, y2) => {
      if (x1 === x2) return VERTICAL;
      return fits(y2 - y1) && fits(x2 - x1) ? byResult((y2 - y1) / (x2 - x1)) : OVERFLOW;
    },
    models: slopeModels,
  },
};

/** For a function that has been added to the table, and has no entry above. It goes by the reference's formula. */
function fromReference(func: MathFunc): Known {
  const divides = typeof exactResult(func, [1, 0]) !== 'bigint' && arityOf(func) === 2;
  return {
    situationOf: (...operands) => {
      const exact = exactResult(func, operands.slice(0, arityOf(func)));
      if (typeof exact !== 'bigint') return ZERO_DIVISOR;
      // C leaves INT_MIN % -1 undefined too, though its result would fit.
      return divides && operands[0] === INT_MIN && operands[1] === -1
        ? OVERFLOW
        : byResult(Number(exact));
    },
    models: (mode) => commonModels(func, mode),
  };
}

/** Undefined unless the function has the id, name and arity of one of ours. */
export function knownAbout({ id, name, operands }: Func): Known | undefined {
  const isOurs = isFunc(id) && name === FUNC_NAMES[id] && operands.length === arityOf(id);
  return isOurs ? (KNOWN[id] ?? fromReference(id)) : undefined;
}
