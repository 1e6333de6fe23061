// What an implementation of a math_call may have, beyond any other.
import type { Selection } from '../functions/selection';
import type { Implementation } from '../implementations/implementation';
import type { Block } from '../values/block';

export interface MathCallSide extends Implementation {
  /** Set for C, which can be given null pointers and odd `argc` values. */
  readonly takesMisuse?: boolean;
  /** Set for a program that is started for each block: how many cases to give it next. */
  readonly batchSize?: () => number;
  /** Set for recorded results, which can answer only these calls. */
  readonly ownCalls?: (selection: Selection) => AsyncIterable<Block>;
}
