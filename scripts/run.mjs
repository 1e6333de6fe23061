// What the scripts share. It uses no library, because it runs before any is installed.
import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** @type {(message: string) => never} */
export function fail(message) {
  console.error(`mathtable: ${message}`);
  process.exit(2);
}

/**
 * Runs a program, and shows what it printed only if it fails.
 * @type {(failure: string, command: string[], options?: { cwd?: string, env?: NodeJS.ProcessEnv }) => string}
 */
export function quietly(failure, [program = '', ...args], options = {}) {
  const { status, error, output } = spawnSync(program, args, {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
    ...options,
  });
  const printed = error ? `${error.message}\n` : output.join('');
  if (status === 0) return printed;
  process.stderr.write(printed);
  return fail(failure);
}

/** Settings that say where packages come from. The rest are flags of the command that called us. */
const INHERITED =
  /^npm_config_(.*(registry|proxy|auth.*|config|offline)|cache|ca|cafile|cert|key|strict_ssl|\/\/.*)$/i;

/**
 * Runs npm on a folder, whatever `--global` or `--dry-run` the npm around this script was given.
 * @type {(cwd: string, ...args: string[]) => string}
 */
export function npm(cwd, ...args) {
  const own = process.env.npm_execpath ?? '';
  const command = own.endsWith('npm-cli.js') ? [process.execPath, own] : ['npm'];
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_/i.test(name) || INHERITED.test(name),
  );
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  return quietly(
    `npm ${args.join(' ')} failed; its messages are above.`,
    [...command, ...args, ...flags],
    {
      cwd,
      env: Object.fromEntries(kept),
    },
  );
}
