// The values that one operand may have. There is one kind of domain for each kind of type, which knows
// how to read, show, make and shrink them. Other code goes by its `extent`, and never by its class.
import type { Scalar, ValueType } from '../../core/value-types';
import type { Block } from './block';
import type { Random } from './random';
import type { Value } from './value';
import type { Chunk } from './words';

/** What stands in some source code. Neighbours in the text are neighbours here. */
export interface Constants {
  readonly numbers: readonly Scalar[];
  readonly strings: readonly string[];
}

/** The ways in which one operand is made to go with another. */
export const RELATIONS = [
  'independent magnitudes',
  'related operands',
  'a sum next to a limit',
  'a product next to a limit',
  'an operand next to a multiple of another',
] as const;

export type Relation = (typeof RELATIONS)[number];

/** What a drawn value is to go with: another operand, or the constants in some code. */
export type Origin =
  { readonly other: Value; readonly relation: Relation } | { readonly constants: Constants };

/** Where code tends to go wrong: within this distance of zero, at the few limits, or at any boundary. */
export type Corners = number | 'limits' | 'boundaries';

export interface Lengths {
  readonly least: number;
  readonly most: number;
  /** The most that the C type of the length can hold. Undefined for a length that is fixed. */
  readonly limit: number | undefined;
  readonly isNarrowed?: boolean;
}

/** How far a domain reaches. For an array or text, `type`, `min` and `max` are those of an element. */
export interface Extent {
  readonly type: ValueType;
  readonly min: Scalar;
  readonly max: Scalar;
  /** How many values it has. An array or text has infinitely many. */
  readonly size: number;
  /** Such as `1..31`, if it has fewer values than its type. */
  readonly rangeText: string | undefined;
  /** Undefined for a single number. */
  readonly lengths?: Lengths;
  readonly isText?: boolean;
}

export interface Domain<T extends Value = Value> {
  readonly extent: Extent;
  holds(value: T): boolean;
  /** Takes any value of the type. `what` names it in the error. */
  parse(what: string, text: string): T;
  show(value: T): string;
  /** With the bounds of a `--range`, which are for the values or, with `isLength`, for the lengths. */
  narrowed(what: string, low: string, high: string, isLength?: boolean): Domain<T>;
  corners(kind: Corners): T[];
  /** The value itself if the domain has it, and otherwise one that follows from it, of this length. */
  fit(value: Value, length?: number): T;
  /** The value that C has in memory as these bytes, or else the nearest that it holds. */
  fromBytes(bytes: Buffer): T;
  draw(random: Random, origin?: Origin): T;
  /** Fills one chunk of a column, from the row `from`. Each array is as long as that in the column `like`. */
  sweep(block: Block, column: number, from: number, chunk: Chunk, like?: number): void;
  /** Less for a value that is easier to read. */
  weight(value: T): bigint;
  /** Values to try in its place when shrinking. Some may be outside the domain, or no lighter. */
  smaller(value: T): Iterable<T>;
}
