import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch, succeed } from './run.mjs';

const native = join(root, 'native');
export const SANITIZE = [
  '-fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero',
  '-fno-sanitize-recover=all',
];

export const C_LIBRARY = [native, join(native, 'batch')].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.c'))
    .map((name) => join(folder, name)),
);

/** Builds one program of test/native, and returns its path. */
export function buildC(name, { cc = 'cc', flags = [], sources = C_LIBRARY } = {}) {
  const program = join(scratch(), 'test');
  const own = join(root, 'test', 'native', name);
  const common = ['-std=c11', '-O2', '-g', '-pthread', `-I${native}`];
  succeed(cc, [...common, ...flags, own, ...sources, '-o', program]);
  return program;
}
