// The values that one operand may have. There is one kind of domain for each kind of type, and it
// alone knows how to read, show, make and shrink them.
import type { Cells, Scalar, ValueType } from '../../core/value-types';
import type { Block } from './block';
import type { Random } from './random';

export type Value = Scalar | Cells | string;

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

/** The sweep makes this many values of an operand in one way. */
export const STRETCH = 256;

export interface Stretch {
  readonly random: Random;
  /** Whether its values are spread evenly, or have some smaller size. */
  readonly isUniform: boolean;
  /** If given, its values count on from this position. */
  readonly position?: number | undefined;
}

export interface Domain<T extends Value = Value> {
  /** Of the value, or of each element. */
  readonly type: ValueType;
  /** How many values it has. */
  readonly size: number;
  /** Such as `1..31`, if it has fewer values than its type. */
  readonly terms: string | undefined;
  holds(value: T): boolean;
  /** Takes any value of the type. `what` names it in the error. */
  parse(what: string, text: string): T;
  show(value: T): string;
  /** With the bounds of a `--range`. */
  narrowed(what: string, low: string, high: string): Domain<T>;

  /** Three lists of telling values: those next to zero, the few limits, and every boundary. */
  small(reach: number): T[];
  limits(): T[];
  boundaries(): T[];
  /** The number itself if the domain has it, and otherwise some value that follows from it. */
  fit(value: Scalar): T;
  random(random: Random): T;
  partner(random: Random, relation: Relation, other: Value): T;
  suggested(random: Random, constants: Constants): T;
  /** Fills one stretch of a column, from the row `from`. An array may be as long as that in the column `like`. */
  sweep(block: Block, column: number, from: number, stretch: Stretch, like?: number): void;

  /** Less for a value that is easier to read. */
  weight(value: T): bigint;
  /** Guesses at values of less weight. */
  smaller(value: T): Iterable<T>;
}

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Undefined for a single number. */
export function lengthOf(value: Value): number | undefined {
  return isScalar(value) ? undefined : value.length;
}

export function showScalar(value: Scalar): string {
  return Object.is(value, -0) ? '-0' : String(value);
}
