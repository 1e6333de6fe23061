// What `verify` takes. These are public, so they import nothing that needs Node's own types.
import type { MathArg, OverflowMode } from '../core/types';

/** An implementation of `math_call`: it returns the result, or throws. */
export type MathCallFunction = (id: number, arg: MathArg) => unknown;

/**
 * What `verify` checks: the paths of one implementation or of recorded tables, a shell command that
 * speaks the line protocol, or a `mathCall` function, alone or in its module.
 */
export type VerifyCandidate =
  | string
  | readonly string[]
  | { readonly exec: string }
  | MathCallFunction
  | { readonly mathCall: MathCallFunction };

/**
 * `ordinary`: plain C `int` arithmetic is defined at every step. `overflow`: it is not.
 * `invalid`: an unknown id, a wrong argc, a vertical line, or a result that `ok` does not allow.
 */
export type CaseClass = 'ordinary' | 'overflow' | 'invalid';

/** Options of `verify`, named as its flags are. */
export interface VerifyOptions {
  /**
   * The mode that the candidate should follow. The default is `'wrap'`; for the addon, all three.
   * With `against`, only `'wrap'` is taken, and makes the original's signed overflow wrap.
   */
  readonly overflow?: OverflowMode | undefined;
  /** The files of an original, which then gives the right answers in place of the reference. */
  readonly against?: string | readonly string[] | undefined;
  /** Folders to look for headers in, as `-I` names them. */
  readonly include?: string | readonly string[] | undefined;
  /** Macros to define, such as `'ROUND=1'`, as `-D` names them. */
  readonly define?: string | readonly string[] | undefined;
  /** Also compare statuses and, for C, the handling of pointers and odd `argc` values. */
  readonly strict?: boolean | undefined;
  /** Classes to leave out. */
  readonly skip?: CaseClass | readonly CaseClass[] | undefined;
  /** The only functions to check, by name or id. `'C_NAME=path'` names a port's plain function. */
  readonly func?: string | number | readonly (string | number)[] | undefined;
  /** How many cases to generate, on top of the fixed ones. The default is 100,000. */
  readonly cases?: number | undefined;
  /** The seed of the generated cases. The default is 1. */
  readonly seed?: number | undefined;
  /** Narrows an operand, as in `'rotate.count=1..31'`. */
  readonly range?: string | readonly string[] | undefined;
  /** The length of a pointer, in elements, as in `'hash.out=4'`, `'out=count'` or `'name=text'`. */
  readonly size?: string | readonly string[] | undefined;
  /** C functions without operands to call first in each process, as to fill a table. */
  readonly init?: string | readonly string[] | undefined;
  /** Which of the original's results mean success, as in `'0..'` or `'inflate=0'`. Any other is a refusal. */
  readonly ok?: string | number | readonly (string | number)[] | undefined;
  /** An array whose written elements the result counts, as in `'unpack.out'`. The rest is not compared. */
  readonly written?: string | readonly string[] | undefined;
  /** Files or folders of real input, as in `'samples/'` or `'unpack.src=small.bin'`. */
  readonly samples?: string | readonly string[] | undefined;
  /** Files with one call on each line, as `case` takes them. */
  readonly calls?: string | readonly string[] | undefined;
  /** Give no pass unless the cases ran this percentage of each function's lines. */
  readonly minCoverage?: number | undefined;
  /** Give no pass unless every function of the original was compared. */
  readonly all?: boolean | undefined;
  /** Let an integer result have the other sign, if its bits are the same. */
  readonly sameBits?: boolean | undefined;
  /** How far floats may differ: in steps of the C's type, as `'2ulp'`, or as an absolute error. */
  readonly tolerance?: string | number | undefined;
  /** How many more seeded calls to make of each function, after the cases. */
  readonly sweep?: number | undefined;
  /** Run every input of each function. */
  readonly exhaustive?: boolean | undefined;
  /** The encoding of recorded results, such as `'windows-1251'`. */
  readonly encoding?: string | undefined;
  /** The only calls to check, such as `'MULT 46341 46341'`. */
  readonly case?: string | readonly string[] | undefined;
  /** The longest wait for the answer to one call, in seconds. The default is 10. */
  readonly timeout?: number | undefined;
  /** Called now and then with the number of calls made so far, and in the sweep with their total. */
  readonly onProgress?: ((done: number, total?: number) => void) | undefined;
}

/** A function of the original about which the run shows nothing. */
export interface VerifyNotCompared {
  readonly name: string;
  readonly reason: string;
}
