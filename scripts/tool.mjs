// Large packages that only packing, some tests and the benchmark need, kept out of the default install.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { npm, quietly } from './run.mjs';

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

/**
 * The same for a conda-forge package, built for this platform unless another is named.
 * Returns nothing without micromamba.
 * @type {(name: string, version: string, platform?: string) => string | undefined}
 */
export function condaTool(name, version, platform) {
  const folder = join(CACHE, `conda-${name}-${version}-${platform ?? 'host'}`);
  // A conda folder cannot be renamed, so a file marks it as complete.
  const done = join(folder, 'installed');
  if (!existsSync(done)) {
    if (spawnSync('micromamba', ['--version']).status !== 0) return undefined;
    console.error(`mathtable: installing ${name} ${version} from conda-forge`);
    rmSync(folder, { recursive: true, force: true });
    const from = ['--override-channels', '--channel', 'conda-forge', `${name}=${version}`];
    const command = ['micromamba', 'create', '--yes', '--prefix', folder, ...from];
    if (platform) command.push('--platform', platform);
    quietly(`micromamba could not install ${name}; its messages are above.`, command);
    writeFileSync(done, '');
  }
  return folder;
}
