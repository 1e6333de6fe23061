// The ways in which a call of a math_call can be invalid.
import type { Situation } from '../functions/call';

const invalid = (isWellFormed = false): Situation => ({ class: 'invalid', isWellFormed });

export const VERTICAL = invalid(true);
export const ZERO_DIVISOR = invalid(true);
/** That of another function. */
export const WRONG_ARGC = invalid();
/** Neither 2 nor 4. */
export const ODD_ARGC = invalid();
export const NULL_POINTER = invalid();
export const ID_AT_END = invalid();
export const NEGATIVE_ID = invalid();
export const LARGE_ID = invalid();
