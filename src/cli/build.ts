import { parse } from 'node:path';
import type { BuildOptions } from '../verify/candidates/compiled/compiler';
import { buildLibrary } from '../verify/candidates/compiled/library';
import { warn } from './output';

export interface BuildFlags extends Partial<BuildOptions> {
  readonly output?: string;
}

const SUFFIXES: Partial<Record<string, string>> = { win32: '.dll', darwin: '.dylib' };

export async function build(files: readonly string[], flags: BuildFlags): Promise<void> {
  const { include = [], define = [] } = flags;
  const output = flags.output ?? parse(files[0] ?? '').name + (SUFFIXES[process.platform] ?? '.so');
  process.stderr.write(await buildLibrary(files, output, { include, define }));
  if (flags.output === undefined) warn(`built ${output}`);
}
