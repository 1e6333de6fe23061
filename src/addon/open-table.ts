// Opens someone else's library in the addon, so that no bad file can take the process down.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mustBe } from '../core/describe';
import { systemReason } from '../core/system-reason';
import { addon, binary } from './instance';
import { readLibrary } from './library-file';
import type { EntryKind } from './loader';
import { planFor } from './plan';
import { tryInChild } from './trial';

/** The number of each function that has been opened, by the identity of its file and its name. */
const numbers = new Map<string, number>();
/** On Windows: the identity of the file that each path was first loaded from. */
const loadedFrom = new Map<string, string>();

export interface LibraryFile {
  readonly path: string;
  /** The same for every path to this file. */
  readonly identity: string;
  readonly bytes: Buffer;
  /** Returns the number by which the addon knows a function. */
  readonly open: (entry: string, kind?: EntryKind) => number;
}

function absolutePath(file: unknown): string {
  const { href = file } = Object(file) as { href?: unknown };
  if (typeof href !== 'string' || href === '' || href.includes('\0')) {
    throw new TypeError(mustBe('file', 'a path or a file URL', file));
  }
  return href !== file || href.startsWith('file://') ? fileURLToPath(href) : resolve(href);
}

/** `files.map(loadTable)` gives an index for the options, so only an object counts. */
function isTrusted(options: unknown): boolean {
  const { trusted = false } = Object(options) as { trusted?: unknown };
  if (typeof trusted !== 'boolean')
    throw new TypeError(mustBe('trusted', 'true or false', trusted));
  return trusted;
}

/** The system knows a loaded library by its path's spelling, so each new file there gets a new one. */
function spelling(path: string, inode: bigint): string {
  if (process.platform === 'win32') return extname(path) ? path : `${path}.`; // or .dll is added
  const detour = inode.toString(2).replaceAll('0', '/').replaceAll('1', './');
  return `${dirname(path)}/${detour}${basename(path)}`;
}

function libraryAt(path: string, trusted: boolean): LibraryFile {
  const { dev, ino, mtimeNs } = statSync(path, { bigint: true });
  const identity = [dev, ino, mtimeNs].join();
  const bytes = readLibrary(path);
  const spelt = spelling(realpathSync(path), ino);
  if ((loadedFrom.get(spelt) ?? identity) !== identity) {
    throw new Error(`${path} has changed, but Windows would give the old one: use another name`);
  }
  let isOpen = false;
  function open(entry: string, kind?: EntryKind): number {
    const key = [path, identity, entry].join();
    const known = numbers.get(key);
    if (known !== undefined) return known;
    // Once the library is bound, a further function needs only its name.
    const plan = planFor(spelt, isOpen ? Buffer.alloc(0) : bytes, entry);
    if (!isOpen && !trusted) tryInChild(path, plan, binary);
    const opened = addon.openTable(plan, kind);
    if (opened === undefined) throw new Error(`${path} does not export ${entry}`);
    if (typeof opened === 'string') {
      throw new Error(`${path} did not load: ${opened.replace(`${spelt}: `, '').trim()}`);
    }
    if (process.platform === 'win32') loadedFrom.set(spelt, identity);
    isOpen = true;
    numbers.set(key, opened);
    return opened;
  }
  return { path, identity, bytes, open };
}

/** Gives `use` the library at a path or file URL. Whatever goes wrong becomes one kind of error. */
export function withLibrary<T>(
  file: unknown,
  options: unknown,
  what: string,
  use: (library: LibraryFile) => T,
): T {
  const path = absolutePath(file);
  const trusted = isTrusted(options);
  try {
    return use(libraryAt(path, trusted));
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const plain = code ? `${path}: ${systemReason(cause)}` : message;
    const reason = cause instanceof RangeError ? `${path} is damaged` : plain;
    const error = new Error(`cannot load ${what}: ${reason}`, { cause });
    throw Object.assign(error, { code: 'MATHTABLE_BAD_TABLE' });
  }
}
