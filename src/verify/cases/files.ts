// Reads the user's samples and calls, from files as people keep them.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { attempt } from '../../core/attempt';
import { systemReason } from '../../core/system-reason';

const LARGEST_FILE = 2 ** 24;
const DOT = '.'.charCodeAt(0);

export interface FoundFile {
  readonly name: string;
  /** Undefined for a hidden file that cannot be read. */
  readonly bytes: Buffer | undefined;
  /** Whether its name, or that of a folder on the way to it, starts with a dot. */
  readonly isHidden: boolean;
}

function reading<T>(path: Buffer | string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new Error(`cannot read ${String(path)}: ${systemReason(cause)}`, { cause });
  }
}

/**
 * The file itself, or those below the folder in the order of their names, which need not be UTF-8.
 * Links are followed, but to no folder twice.
 */
export function* filesIn(
  path: Buffer,
  isHidden = false,
  seen = new Set<string>(),
): Generator<FoundFile> {
  if (!attempt(() => statSync(path).isDirectory())) {
    const bytes = isHidden ? attempt(() => bytesOfFile(path)) : bytesOfFile(path);
    yield { name: String(path), bytes, isHidden };
    return;
  }
  const real = realpathSync.native(path, 'latin1');
  if (seen.has(real)) return;
  seen.add(real);
  const folder = Buffer.concat([path, Buffer.from(/[/\\]$/.test(String(path)) ? '' : sep)]);
  const names = reading(path, () => readdirSync(path, 'buffer'));
  for (const name of names.sort((a, b) => a.compare(b)))
    yield* filesIn(Buffer.concat([folder, name]), isHidden || name[0] === DOT, seen);
}

export function bytesOfFile(path: Buffer | string): Buffer {
  return reading(path, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is no ordinary file'); // a pipe could be read only once
    if (stats.size > LARGEST_FILE) throw new Error(`it has over ${LARGEST_FILE / 2 ** 20} MiB`);
    return readFileSync(path);
  });
}

/** Without its BOM. Undefined unless it is UTF-8, or UTF-16 with a BOM. */
export function textIn(bytes: Buffer): string | undefined {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  return attempt(() => new TextDecoder(encoding, { fatal: true }).decode(bytes));
}

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);
