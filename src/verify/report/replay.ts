// The command that replays a failure. It must run as printed, and carry all that the run needed.
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { PACKAGE_ROOT } from '../../addon/package-root';
import { shellLine } from '../../core/shell';
import { variablesFor } from '../implementations/files';
import { sourceText } from '../implementations/sources';
import { realPath } from '../../toolchain/compiler';
import { IS_WINDOWS } from '../../toolchain/kill';
import { lastName } from '../../toolchain/defined';
import { onPath } from '../../toolchain/tools';
import { OPTION_NAMES } from '../options';
import type { Settings } from '../options';
import type { VerifyOptions } from '../types';
import type { VerifyFailure } from './types';

const SCRIPT = join(PACKAGE_ROOT, 'dist', 'cli', 'main.js');
/** The options that choose which calls are made. The replay of one call has no use for them. */
const CHOOSING =
  'cases case seed func skip range all exhaustive sweep samples calls minCoverage'.split(' ');

const SHIM_SUFFIX = IS_WINDOWS ? '.cmd' : '';
const SHIM_TARGET = /(?:\$basedir|%~?dp0%?)([^"]*main\.js)"/;

/** Whether this is a link to our script, or a shim, as pnpm and Windows write, that starts it. */
function startsUs(launcher: string): boolean {
  if (realPath(launcher) === SCRIPT) return true;
  const target = SHIM_TARGET.exec(sourceText(launcher) ?? '')?.[1];
  return target !== undefined && realPath(join(dirname(launcher), target)) === SCRIPT;
}

function nearby(path: string): string {
  const short = relative('.', path);
  return short.startsWith(`..${sep}..${sep}..`) ? path : short;
}

function ownCommand(): string[] {
  const { npm_lifecycle_event, npm_package_name } = process.env;
  if (npm_lifecycle_event === 'start' && npm_package_name === 'mathtable') {
    const prefix = PACKAGE_ROOT === process.cwd() ? [] : ['--prefix', PACKAGE_ROOT];
    return ['npm', ...prefix, 'start', '--silent', '--'];
  }
  // A package manager puts .bin on the PATH of its scripts, but not of the user's shell.
  const global = onPath('mathtable', SHIM_SUFFIX);
  if (global && basename(dirname(global)) !== '.bin' && startsUs(global)) return ['mathtable'];
  for (let folder = resolve('.'); ; folder = dirname(folder)) {
    const local = join(folder, 'node_modules', '.bin', 'mathtable');
    if (startsUs(local + SHIM_SUFFIX)) return [nearby(local)];
    if (folder === dirname(folder)) return ['node', nearby(SCRIPT)];
  }
}

/** The `--func` values that a replay of this function needs: they may give its name in the port, or leave out a clash. */
function ownFunc({ func: funcs }: Settings, name: string): string[] {
  if (funcs.length === 0) return [];
  const nameIn = (text: string): string => text.replace(/=.*/s, '').trim();
  const exact = funcs.filter((text) => nameIn(text) === name);
  const own =
    exact.length > 0 ? exact : funcs.filter((text) => lastName(nameIn(text)) === lastName(name));
  return own.length > 0 ? own : [name];
}

function flagsFor(name: keyof VerifyOptions, value: VerifyOptions[typeof name]): string[] {
  const flag = `--${name.replace(/[A-Z]/, '-$&').toLowerCase()}`;
  if (value === undefined || value === false || typeof value === 'function') return [];
  return value === true ? [flag] : [value].flat().flatMap((each) => [flag, String(each)]);
}

/** `args` name the port. Without a `call`, the command repeats the whole run. */
export function replayCommand(
  args: readonly string[],
  settings: Settings,
  call: Pick<VerifyFailure, 'func' | 'case'> | undefined,
): string {
  const names = OPTION_NAMES.filter((name) => !call || !CHOOSING.includes(name));
  const words = names.flatMap((name) => flagsFor(name, settings.given[name]));
  if (call)
    words.push(...flagsFor('func', ownFunc(settings, String(call.func))), '--case', call.case);
  const variables = variablesFor([...(args[0] === '--exec' ? [] : args), ...settings.against]);
  return shellLine([...ownCommand(), 'verify', ...args, ...words], variables);
}
