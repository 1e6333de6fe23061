// How a library that was built from plain functions carries their names and types.
import type { Signature } from '../core/int-types';

/** JSON follows this, in a C string. Libraries outlive releases, so a new form needs a new number. */
export const SIGNATURES_MARK = 'mathtable functions 1:';

/** The entry of the function table with this id, which the library also exports. */
export function entryName(id: number): string {
  return `mathtable_function_${id}`;
}

/** In the order of their ids; undefined for any other library. */
export function signaturesIn(bytes: Buffer): Signature[] | undefined {
  const at = bytes.indexOf(`${SIGNATURES_MARK}[`);
  if (at < 0) return undefined;
  const json = bytes.toString('utf8', at + SIGNATURES_MARK.length, bytes.indexOf(0, at));
  try {
    return JSON.parse(json) as Signature[];
  } catch (cause) {
    throw new RangeError('its list of functions is damaged', { cause });
  }
}
