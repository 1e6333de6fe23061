// The function table. Names, arities, cases and the command line all follow from it.

/** The functions in C's table, with the ids of `mathfunctype_t`. */
export enum MathFunc {
  /** `a + b` */
  ADD = 0,
  /** `a - b` */
  SUB = 1,
  /** `a * b` */
  MULT = 2,
  /** `(y2 - y1) / (x2 - x1)` for operands `x1, y1, x2, y2`, truncated toward zero */
  SLOPE = 3,
}
Object.freeze(MathFunc);

export interface FunctionEntry {
  readonly operands: { readonly length: 2 | 4 } & readonly string[];
  /** What `DIVIDE_BY_ZERO` means for this function. */
  readonly byZero?: string;
}

/** Indexed by `MathFunc`. A member of the enum that has no entry does not compile. */
export const FUNCTIONS = [
  { operands: ['a', 'b'] },
  { operands: ['a', 'b'] },
  { operands: ['a', 'b'] },
  { operands: ['x1', 'y1', 'x2', 'y2'], byZero: 'the line is vertical, since x1 equals x2' },
] as const satisfies Record<MathFunc, FunctionEntry>;

/** The number of functions, and so the first id that is not one. */
export const MAX_FUNC_ID = FUNCTIONS.length;

export const FUNC_NAMES = FUNCTIONS.map((_, id) => MathFunc[id] as string);

export function isFunc(id: number): id is MathFunc {
  return id >= 0 && id < MAX_FUNC_ID;
}

export function arityOf(func: MathFunc): number {
  return FUNCTIONS[func].operands.length;
}
