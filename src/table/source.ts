import { createReadStream } from 'node:fs';
import { systemReason } from '../core/system-reason';

/** Where a table comes from. */
export interface Source {
  readonly name: string;
  readonly bytes: AsyncIterable<Buffer> | Iterable<Buffer>;
  /** Takes what the user should know of a table that could still be read. */
  readonly warn: (message: string) => void;
}

/** Unreadable input. The message is one line, and says where. */
export class TableError extends Error {
  constructor(source: Source, line: number, cause: string, column?: string) {
    super(`${source.name}: line ${line}${column === undefined ? '' : `, ${column}`}: ${cause}`);
  }
}

/** A file, or standard input for `-`. */
export function fileSource(path: string, warn: Source['warn']): Source {
  const name = path === '-' ? 'standard input' : path;
  async function* bytes(): AsyncGenerator<Buffer> {
    try {
      yield* (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>;
    } catch (cause) {
      throw new Error(`cannot read ${name}: ${systemReason(cause)}`, { cause });
    }
  }
  return { name, bytes: bytes(), warn };
}
