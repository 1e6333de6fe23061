// One call to check, and the kinds that such calls fall into.
import type { TableCall } from '../../core/call-text';
import type { Expected, Outcome } from '../candidates/outcome';
import type { CaseClass } from '../types';

export const INT_MIN = -0x80000000;
export const INT_MAX = 0x7fffffff;

/** A double may round a large product, but never across a limit. */
export function fits(value: number): boolean {
  return value >= INT_MIN && value <= INT_MAX;
}

export const CLASSES: readonly CaseClass[] = ['ordinary', 'overflow', 'invalid'];

/** A mistake that only a C caller can make. */
export type Misuse = 'arg=NULL' | 'res=NULL' | `argc=${number}`;

export interface Case extends TableCall {
  /** Why the case exists. */
  readonly why: string;
  readonly misuse?: Misuse | undefined;
  /** What a table of results says of it, and where. */
  readonly recorded?: Outcome | undefined;
  readonly line?: number | undefined;
}

export const TOPICS = [
  ...(['ordinary', 'overflow', 'vertical', 'zero divisor', 'argc', 'odd argc', 'null'] as const),
  ...(['MAX_FUNC_ID', 'negative id', 'large id'] as const),
] as const;

export type Topic = (typeof TOPICS)[number];

/** Cases of one kind tend to fail for one reason. Kinds are interned, so they can key a Map. */
export interface Kind {
  readonly func: string;
  readonly class: CaseClass;
  readonly topic: Topic;
}

/** A case with its right answer. */
export interface Question extends Case {
  readonly kind: Kind;
  readonly expected: Expected;
}
