// The two sides of a run.
import type { OverflowMode } from '../../core/types';
import type { Defined } from '../../toolchain/plain-code';
import type { Case } from '../functions/call';
import type { Matching } from '../functions/matching';
import type { Language } from '../functions/offers';
import type { Selection } from '../functions/selection';
import type { Implementation } from './implementation';
import type { Original } from './original';

/** How an original's plain functions were matched with the port's. */
export interface PlainMatching extends Matching {
  readonly defined: readonly Defined[];
  readonly language: Language;
  readonly notes: readonly string[];
}

/** The side that has the right answers. */
export interface Standard {
  readonly selection: Selection;
  /** Undefined for the reference. */
  readonly original?: Original;
  /** Cases that came to light while the functions of its math_call were being found. */
  readonly examples?: readonly Case[];
  readonly plain?: PlainMatching;
}

/** The side that is checked. */
export interface Subject {
  readonly name: string;
  /** The arguments that name it to `mathtable verify`; undefined if none can. */
  readonly args: readonly string[] | undefined;
  /** Only the addon has several. */
  readonly checks: readonly { readonly port: Implementation; readonly mode: OverflowMode }[];
}
