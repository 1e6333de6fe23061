import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { cli, scratch } from './run.mjs';

/** Builds in a folder of these files, or in the one given. `f` is what the library has, if one was written. */
export function build(files, ...args) {
  const cwd = typeof files === 'string' ? files : scratch(files);
  const { status, stderr } = cli(['build', ...args, '-o', 'f.so'], { cwd });
  const path = join(cwd, 'f.so');
  expect(status, stderr).to.equal(existsSync(path) ? 0 : 2);
  return { stderr, f: status === 0 ? loadFunctions(path, { trusted: true }) : undefined };
}
