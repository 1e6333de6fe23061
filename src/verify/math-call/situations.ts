// The ways in which a call of a math_call can be invalid.
import type { Situation } from '../functions/call';

const invalid = (name: string, isWellFormed = false): Situation => ({
  name,
  class: 'invalid',
  isWellFormed,
});

export const VERTICAL = invalid('a vertical line', true);
export const ZERO_DIVISOR = invalid('a zero divisor', true);
/** That of another function. */
export const WRONG_ARGC = invalid('a wrong argc');
/** Neither 2 nor 4. */
export const ODD_ARGC = invalid('an odd argc');
export const NULL_POINTER = invalid('a null pointer');
export const ID_AT_END = invalid('MAX_FUNC_ID');
export const NEGATIVE_ID = invalid('a negative id');
export const LARGE_ID = invalid('an id past the table');
