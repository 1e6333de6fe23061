// Keeps what is compiled of mathtable's own code from one run to the next. The cache only saves time: an
// entry that cannot be read or written, or that is damaged, counts as absent.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { attempt } from '../core/attempt';

/** Each new compiler or release adds entries, so older ones than this are removed. */
const KEPT_MS = 30 * 24 * 3600 * 1000;

const CHECKSUM_BYTES = 32;

function cacheFolder(): string {
  const { XDG_CACHE_HOME = '', LOCALAPPDATA = '' } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  const chosen = [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => isAbsolute(folder));
  return join(chosen ?? join(homedir(), usual), 'mathtable');
}

export const sha256 = (key: string, bytes: Buffer | string = ''): Buffer =>
  createHash('sha256').update(key).update(bytes).digest();

const entryPath = (key: string): string => join(cacheFolder(), sha256(key).toString('hex'));

export function readCache(key: string): Buffer | undefined {
  const isFile = attempt(() => fs.statSync(entryPath(key)).isFile()); // reading a pipe would hang
  const entry = isFile && attempt(() => fs.readFileSync(entryPath(key)));
  if (!entry) return undefined;
  const bytes = entry.subarray(CHECKSUM_BYTES);
  return sha256(key, bytes).equals(entry.subarray(0, CHECKSUM_BYTES)) ? bytes : undefined;
}

/** The entry appears by a rename, so another run sees all of it or none. */
export function writeCache(key: string, bytes: Buffer): void {
  attempt(() => {
    const folder = cacheFolder();
    const draft = join(folder, randomUUID());
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(draft, Buffer.concat([sha256(key, bytes), bytes]));
    fs.renameSync(draft, entryPath(key));
    for (const name of fs.readdirSync(folder)) {
      const path = join(folder, name);
      const isOurs = /^[\da-f-]{36,64}$/.test(name);
      if (isOurs && Date.now() - fs.statSync(path).mtimeMs > KEPT_MS) fs.rmSync(path);
    }
  });
}

/** Changes whenever a file below the folder does. */
export function contentHash(folder: string): string {
  const hash = createHash('sha256');
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    const path = join(folder, name);
    if (fs.statSync(path).isFile()) hash.update(sha256(name, fs.readFileSync(path)));
  }
  return hash.digest('hex');
}
