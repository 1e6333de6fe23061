// Compiles the addon with node-gyp.
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fail, quietly, root } from './run.mjs';

const { env } = process;

/** @type {Partial<Record<string, string>>} */
const HOW_TO_INSTALL = {
  linux:
    'Debian or Ubuntu: apt-get install g++ make python3. Alpine: apk add g++ make python3. ' +
    'Fedora: dnf install gcc-c++ make python3.',
  darwin: 'Run: xcode-select --install',
  win32: 'Install Python 3, and the Visual Studio Build Tools with "Desktop development with C++".',
};

/** @type {(program: string) => string | undefined} */
function onPath(program) {
  const folders = (env.PATH ?? '').split(delimiter);
  return folders.map((folder) => resolve(folder, program)).find(existsSync);
}

/** @param {string} command a program, perhaps with arguments, as in CC="ccache gcc" */
function isInstalled(command) {
  return existsSync(command) || onPath(command.trim().split(/\s+/)[0] ?? '') !== undefined;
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
 * The headers that came with Node, unless others were asked for, so that nothing is downloaded.
 * @returns {string | undefined}
 */
function findHeaders() {
  if (env.npm_config_nodedir || env.npm_config_target) return env.npm_config_nodedir || undefined;
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include', 'node', 'common.gypi')) ? prefix : undefined;
}

/** @type {(script: string) => boolean} Before version 10, it fails with Python 3.12 or later. */
function isOldNodeGyp(script) {
  const manifest = join(script, '../../package.json');
  return existsSync(manifest) && /"version":\s*"\d\./.test(readFileSync(manifest, 'utf8'));
}

/** @returns {string} the app's own node-gyp, the package manager's, the PATH's, or npm's */
function findNodeGyp() {
  const script = 'node-gyp/bin/node-gyp.js';
  const inEach = (/** @type {string[]} */ folders) => folders.map((each) => resolve(each, script));
  const npms = ['../lib/node_modules', 'node_modules'].map((modules) =>
    join(dirname(process.execPath), modules, 'npm/node_modules'),
  );
  const linked = onPath('node-gyp');
  const found = [
    ...inEach(createRequire(import.meta.url).resolve.paths(script) ?? []),
    env.npm_config_node_gyp ?? '',
    linked ? realpathSync(linked) : '',
    ...inEach(npms),
  ].filter((path) => path.endsWith('.js') && existsSync(path));
  return (
    found.find((path) => !isOldNodeGyp(path)) ??
    found[0] ??
    linked ??
    fail('node-gyp was not found. Install it: npm install -g node-gyp')
  );
}

/** make splits a path at its spaces, so headers in such a place are reached through this link. */
const HEADERS_LINK = '.cache/node-headers';

/** @returns {void} */
export function compileAddon() {
  const tools = findTools();
  const nodeGyp = findNodeGyp();
  let headers = findHeaders();
  const link = join(root, HEADERS_LINK);
  if (headers && process.platform !== 'win32' && /[^\w/.@+-]/.test(headers)) {
    mkdirSync(dirname(link), { recursive: true });
    rmSync(link, { force: true });
    symlinkSync(resolve(headers), link);
    headers = HEADERS_LINK;
  }
  const advice = isOldNodeGyp(nodeGyp)
    ? `${nodeGyp} is older than version 10, so it cannot use Python 3.12 or later. ` +
      'If those messages name distutils, run: npm install -g node-gyp'
    : `It needs a C++ compiler, Python 3 and Node's headers. ${HOW_TO_INSTALL[process.platform] ?? ''}`;
  quietly(
    `node-gyp could not build the addon; its messages are above. ${advice}`,
    [
      ...(nodeGyp.endsWith('.js') ? [process.execPath] : []),
      nodeGyp,
      'rebuild',
      '--jobs=max',
      '--loglevel=error',
    ],
    { env: { ...env, ...tools, npm_config_nodedir: headers } },
  );
  rmSync(link, { force: true });
}
