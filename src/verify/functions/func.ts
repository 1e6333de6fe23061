// A function to check. Its cases, its shrinking and its sweep all follow from this.
import { wrapTo } from '../../core/int-types';
import type { IntType } from '../../core/int-types';
import type { Known } from './ours';

/** `min` and `max` are those of its type, unless `--range` has narrowed them. */
export interface Operand {
  readonly name: string;
  readonly type: IntType;
  readonly min: number;
  readonly max: number;
}

export interface Func {
  readonly id: number;
  /** Its id as text, if no name is known. */
  readonly name: string;
  readonly operands: readonly Operand[];
  readonly result: IntType;
  /** What is known of it, if it is meant to be one of mathtable's own. */
  readonly known?: Known | undefined;
}

export function operandOf(name: string, type: IntType): Operand {
  return { name, type, min: type.min, max: type.max };
}

export function isNarrowed({ type, min, max }: Operand): boolean {
  return min !== type.min || max !== type.max;
}

export function valueCount({ min, max }: Operand): number {
  return max - min + 1;
}

export function inputCount({ operands }: Func): number {
  return operands.reduce((product, operand) => product * valueCount(operand), 1);
}

export function holds({ min, max }: Pick<Operand, 'min' | 'max'>, value: number): boolean {
  return value >= min && value <= max;
}

/** The value itself if the operand can have it, and otherwise one that it can. */
export function fitted(operand: Operand, value: number): number {
  const typed = wrapTo(operand.type, value);
  return holds(operand, typed) ? typed : operand.min + ((value >>> 0) % valueCount(operand));
}
