// Opens someone else's library in the addon, so that no bad file can take the process down.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, toNamespacedPath } from 'node:path';
import { systemReason } from '../core/system-reason';
import { addon, binary } from './instance';
import { mangledName, readLibrary } from './library-file';
import type { OpenArguments } from './loader';

const TRIAL_MS = 30_000;
const TRIAL = `
  const [binary, args] = JSON.parse(process.env.MATHTABLE_TRIAL), addon = { exports: {} };
  process.dlopen(addon, binary);
  require('fs').writeSync(1, '<opening>');
  addon.exports.openTable(...args);
  require('fs').writeSync(1, '<opened>');
  process.exit(0);`;

/** By the identity of each file that has been opened. */
const handles = new Map<string, number>();

/**
 * No look at the bytes rules out every crash, so a child process opens the library first. Where none
 * can start, as under `--permission` or in a packaged app, the look at the bytes must do.
 */
function tryInChild(path: string, args: OpenArguments): void {
  if (!process.versions.electron && !/^(node|bun)/i.test(basename(process.execPath))) return;
  if ((process as { permission?: unknown }).permission) return;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it would slow every import
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const MATHTABLE_TRIAL = JSON.stringify([toNamespacedPath(binary), args]);
  const { output, signal, status, error } = spawnSync(process.execPath, ['-e', TRIAL], {
    env: { ...process.env, MATHTABLE_TRIAL, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
    encoding: 'utf8',
    timeout: TRIAL_MS,
    killSignal: 'SIGKILL',
    windowsHide: true,
  });
  const [, stdout, stderr] = (output as typeof output | null) ?? [];
  if (!stdout?.includes('<opening>') || (stdout.includes('<opened>') && status === 0)) return;
  const ending = error ? 'it hung' : (signal ?? `exit code ${status ?? '?'}`);
  const said = stderr
    ?.trim()
    .split('\n')[0]
    ?.replace(/^==\d+==/, '');
  throw new Error(
    `${path} ended a trial process as it loaded (${ending})${said ? `: ${said}` : ''}`,
  );
}

/** The system knows a loaded library by its path's spelling, so each new file there gets a new one. */
function spelling(path: string, inode: bigint): string {
  if (process.platform === 'win32') return extname(path) ? path : `${path}.`; // or .dll is added
  const detour = inode.toString(2).replaceAll('0', '/').replaceAll('1', './');
  return `${dirname(path)}/${detour}${basename(path)}`;
}

function open(path: string): number {
  const { dev, ino, mtimeNs } = statSync(path, { bigint: true });
  const identity = [path, dev, ino, mtimeNs].join();
  const known = handles.get(identity);
  if (known !== undefined) return known;

  const bytes = readLibrary(path);
  // Putting its own symbols first would cut C++ off from Node's `std::cout`, and any library from a
  // preloaded allocator.
  const ownSymbolsFirst = !bytes.includes('libstdc++.so') && !process.env.LD_PRELOAD;
  const spelt = spelling(realpathSync(path), ino);
  tryInChild(path, [spelt, 'math_call', ownSymbolsFirst]);
  const handle =
    addon.openTable(spelt, 'math_call', ownSymbolsFirst) ??
    addon.openTable(spelt, mangledName(bytes) ?? 'math_call', ownSymbolsFirst);
  if (handle === undefined) throw new Error(`${path} does not export math_call`);
  if (typeof handle === 'string') {
    throw new Error(`${path} did not load: ${handle.replace(`${spelt}: `, '').trim()}`);
  }
  handles.set(identity, handle);
  return handle;
}

/** Returns the handle by which the frame names the library at this absolute path. */
export function openTable(path: string): number {
  try {
    return open(path);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code ? `${path}: ${systemReason(cause)}` : message;
    const error = new Error(`cannot load a table: ${reason}`, { cause });
    throw Object.assign(error, { code: 'MATHTABLE_BAD_TABLE' });
  }
}
