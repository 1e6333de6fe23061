// One call, and the situations that calls fall into.
import type { CaseClass } from '../types';
import type { Value } from '../values/value';

/** A mistake that only a C caller can make. */
export type Misuse = { readonly nullPointer: 'arg' | 'res' } | { readonly argc: number };

export interface Call {
  /** The function's id. */
  readonly func: number;
  readonly args: readonly Value[];
  readonly misuse?: Misuse | undefined;
}

export interface Case extends Call {
  /** Why the case exists. */
  readonly why: string;
}

/** Calls in one situation tend to fail for one reason. All but the first two are `invalid`. */
export type Situation =
  | ('ordinary' | 'overflow')
  | ('vertical' | 'zero divisor')
  | ('argc' | 'odd argc' | 'null' | 'MAX_FUNC_ID' | 'negative id' | 'large id');

export function classOf(situation: Situation): CaseClass {
  return situation === 'ordinary' || situation === 'overflow' ? situation : 'invalid';
}

/** Whether the call gives a function that exists the operands that it takes. */
export function isWellFormed(situation: Situation): boolean {
  return (
    classOf(situation) !== 'invalid' || situation === 'vertical' || situation === 'zero divisor'
  );
}

export function misuseText(misuse: Misuse): string {
  return 'argc' in misuse ? `argc=${misuse.argc}` : `${misuse.nullPointer}=NULL`;
}

export function parseMisuse(word = ''): Misuse | undefined {
  if (word === 'arg=NULL') return { nullPointer: 'arg' };
  if (word === 'res=NULL') return { nullPointer: 'res' };
  const argc = /^argc=(?![24]$)(0|-?[1-9]\d{0,9})$/.exec(word)?.[1];
  return argc === undefined ? undefined : { argc: Number(argc) };
}
