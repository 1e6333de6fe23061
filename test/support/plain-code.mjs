import { join } from 'node:path';
import { require } from './api.mjs';
import { scratch } from './run.mjs';

const { Compiler } = require('./dist/toolchain/compiler.js');
const { readPlainCode } = require('./dist/toolchain/plain-code.js');
const { withWorkspace } = require('./dist/toolchain/workspace.js');

/** What this compiler makes of the files: each function that they define. */
export async function definedIn(CC, files, options, env) {
  const folder = scratch(files);
  const paths = Object.keys(files).map((name) => join(folder, name));
  const before = process.env;
  process.env = { ...before, CC, CXXFLAGS: '-std=c++17', ...env };
  try {
    const { defined } = await withWorkspace((workspace) =>
      readPlainCode(new Compiler(workspace, { include: [], define: [] }, paths), paths, options),
    );
    return defined;
  } finally {
    process.env = before;
  }
}

/** A row is some source, and then what is expected of each function in it, by name. */
export const sourceOf = (rows) => rows.map(([source]) => source).join('\n');
export const expectedOf = (rows) =>
  Object.fromEntries(rows.flatMap(([, each = {}]) => Object.entries(each)));
