// Large packages that only packing, some tests and the benchmark need, kept out of the default install.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { npm } from './run.mjs';

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'mathtable-tools');

/**
 * Installs an npm package, once, outside the checkout. Returns its folder.
 * @type {(name: string, version: string) => string}
 */
export function tool(name, version) {
  const folder = join(CACHE, `${name.replace('/', '-')}-${version}`);
  if (!existsSync(folder)) {
    console.error(`mathtable: installing ${name} ${version}`);
    mkdirSync(CACHE, { recursive: true });
    const unfinished = mkdtempSync(`${folder}-`);
    writeFileSync(join(unfinished, 'package.json'), '{}');
    npm(unfinished, 'install', '--force', `${name}@${version}`); // some are for another platform
    if (existsSync(folder)) rmSync(unfinished, { recursive: true });
    else renameSync(unfinished, folder);
  }
  return join(folder, 'node_modules', name);
}
