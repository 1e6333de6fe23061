// How a library that was built from plain functions carries their names and types.
import type { Signature } from '../core/signature';

/** Libraries outlive releases, so a new form needs a new number, and the old ones are still read. */
const FORMAT = 3;

const markOf = (format: number): string => `mathtable functions ${format}:`;

/**
 * JSON follows this. Until format 2 a NUL ends it. From format 3 a line break does, and NULs may
 * stand anywhere in it, since MSVC takes no long C string.
 */
export const SIGNATURES_MARK = markOf(FORMAT);

/** The entry of the function with this id, as native/toolchain/rows.h describes it. */
export const entryName = (id: number): string => `mathtable_entry_${id}`;

/** Its loop for batches, as native/toolchain/vector_loop.h describes it. */
export const vectorLoopName = (id: number): string => `mathtable_vector_${id}`;

/** An entry with math_call's type, which is the only kind in format 1. */
export const oldEntryName = (id: number): string => `mathtable_function_${id}`;

export interface Contents {
  readonly format: number;
  /** In the order of their ids. */
  readonly signatures: readonly Signature[];
}

/** Undefined for any other library. */
export function contentsOf(bytes: Buffer): Contents | undefined {
  for (let format = FORMAT; format > 0; format--) {
    const at = bytes.indexOf(`${markOf(format)}[`);
    if (at < 0) continue;
    const end = bytes.indexOf(format < 3 ? '\0' : '\n', at);
    const json = bytes.toString('utf8', at + markOf(format).length, end).replaceAll('\0', '');
    try {
      return { format, signatures: JSON.parse(json) as Signature[] };
    } catch (cause) {
      throw new RangeError('its list of functions is damaged', { cause });
    }
  }
  return undefined;
}
