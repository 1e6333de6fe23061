// What kind of file each input of a build is.
import { readFileSync, statSync } from 'node:fs';
import { systemReason } from '../core/system-reason';

const C_SOURCE = /\.c$/i;
export const CPP_SOURCE = /\.(cpp|cc|cxx|c\+\+)$/i;
export const RUST_SOURCE = /\.rs$/i;
export const HEADER = /\.(h|hh|hpp|hxx)$/i;
const STATIC_CODE = /\.(o|obj|a|lib)$/i;
export const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib|dll|node)$/i;

export function isSource(path: string): boolean {
  return C_SOURCE.test(path) || CPP_SOURCE.test(path);
}

/** Whether it is C or C++ as text: a source or a header. */
export const isCSource = (path: string): boolean => isSource(path) || HEADER.test(path);

export function isCompilerInput(path: string): boolean {
  return isCSource(path) || STATIC_CODE.test(path) || SHARED_LIBRARY.test(path);
}

/** Whether compiled code refers to any of these symbols. */
export function mentions(path: string, ...symbols: string[]): boolean {
  const bytes = readFileSync(path);
  return symbols.some((symbol) => bytes.includes(symbol));
}

export function checkReadable(path: string): void {
  try {
    if (statSync(path).isDirectory()) throw new Error('it is a folder');
  } catch (cause) {
    throw new Error(`cannot read ${path}: ${systemReason(cause)}`, { cause });
  }
}
