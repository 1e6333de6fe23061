import { parse } from 'node:path';
import { buildLibrary } from '../toolchain/build';
import type { LibraryOptions } from '../toolchain/build';
import { warn } from './output';

export type BuildFlags = Partial<LibraryOptions>;

const SUFFIXES: Partial<Record<string, string>> = { win32: '.dll', darwin: '.dylib' };

export async function build(files: readonly string[], flags: BuildFlags): Promise<void> {
  const { include = [], define = [], func = [], size = [], init = [], types } = flags;
  const output = flags.output ?? parse(files[0] ?? '').name + (SUFFIXES[process.platform] ?? '.so');
  process.stderr.write(
    await buildLibrary(files, { include, define, func, size, init, types, output }),
  );
  if (flags.output === undefined) warn(`built ${output}`);
}
