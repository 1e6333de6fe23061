import { parse } from 'node:path';
import { buildLibrary } from '../toolchain/library/build';
import type { LibraryOptions } from '../toolchain/library/build';
import { warn } from './output';

export type BuildFlags = Partial<LibraryOptions>;

const SUFFIXES: Partial<Record<string, string>> = { win32: '.dll', darwin: '.dylib' };

export async function build(files: readonly string[], flags: BuildFlags): Promise<void> {
  const {
    include = [],
    define = [],
    func = [],
    size = [],
    init = [],
    free = [],
    types,
    glue,
  } = flags;
  const usual = parse(files[0] ?? '').name + (SUFFIXES[process.platform] ?? '.so');
  const output = flags.output ?? (glue === undefined ? usual : undefined);
  process.stderr.write(
    await buildLibrary(files, { include, define, func, size, init, free, types, glue, output }),
  );
  if (output !== flags.output) warn(`built ${usual}`);
}
