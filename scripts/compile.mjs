// Compiles the addon with node-gyp. Everything it prints goes to standard error.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));
const { env } = process;

/** @type {Partial<Record<string, string>>} */
const HOW_TO_INSTALL = {
  linux:
    'Debian or Ubuntu: apt-get install g++ make python3. Alpine: apk add g++ make python3. ' +
    'Fedora: dnf install gcc-c++ make python3.',
  darwin: 'Run: xcode-select --install',
  win32: 'Install Python 3, and the Visual Studio Build Tools with "Desktop development with C++".',
};

/** @type {(message: string) => never} */
export function fail(message) {
  console.error(`mathtable: ${message}`);
  process.exit(2);
}

/** @param {string} command a program, perhaps with arguments, as in CC="ccache gcc" */
function isInstalled(command) {
  const [program = ''] = command.trim().split(/\s+/);
  const folders = (env.PATH ?? '').split(delimiter);
  return existsSync(command) || folders.some((folder) => existsSync(resolve(folder, program)));
}

/**
 * Says what is missing in one line, where node-gyp would print a page.
 * @returns {Record<string, string>} the compilers to build with
 */
function findTools() {
  if (process.platform === 'win32') return {};
  /** @type {string[]} */
  const missing = [];
  /** @type {(what: string, names: string[]) => string} */
  const find = (what, names) => {
    const found = names.find(isInstalled);
    if (found === undefined) missing.push(`${what} (${names.join(' or ')})`);
    return found ?? '';
  };
  const CC = find('a C compiler', env.CC ? [env.CC] : ['cc', 'gcc', 'clang']);
  const CXX = find('a C++ compiler', env.CXX ? [env.CXX] : ['c++', 'g++', 'clang++']);
  find('make', env.MAKE ? [env.MAKE] : ['make', 'gmake']);
  const python = env.NODE_GYP_FORCE_PYTHON || env.npm_config_python || env.PYTHON;
  find('Python 3', [...(python ? [python] : []), 'python3', 'python']);
  if (missing.length > 0) {
    fail(
      `building the addon needs ${missing.join(', ')}. ${HOW_TO_INSTALL[process.platform] ?? ''}`,
    );
  }
  return { CC, CXX };
}

/**
 * Uses the headers that came with Node, unless others were asked for, so that nothing is downloaded.
 * @returns {NodeJS.ProcessEnv}
 */
export function buildEnvironment() {
  const prefix = dirname(dirname(process.execPath));
  const chosen = env.npm_config_nodedir || env.npm_config_target;
  const local = !chosen && existsSync(join(prefix, 'include', 'node', 'common.gypi'));
  return { ...env, ...findTools(), ...(local && { npm_config_nodedir: prefix }) };
}

/** @returns {string} the project's own node-gyp, or else the package manager's */
function findNodeGyp() {
  try {
    return createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
  } catch {
    return env.npm_config_node_gyp ?? fail('node-gyp was not found. Run: npm run rebuild');
  }
}

/** @returns {void} */
export function compileAddon() {
  const args = [findNodeGyp(), 'rebuild', '--jobs=max', '--loglevel=error'];
  const { status } = spawnSync(process.execPath, args, {
    cwd: root,
    env: buildEnvironment(),
    stdio: ['ignore', 2, 2],
  });
  if (status === 0) return;
  fail(
    'node-gyp could not build the addon; its messages are above. It needs a C++ compiler, ' +
      `Python 3 and Node's headers. ${HOW_TO_INSTALL[process.platform] ?? ''}`,
  );
}
