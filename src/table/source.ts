import { open } from 'node:fs/promises';
import { isatty } from 'node:tty';
import { systemReason } from '../core/system-reason';

/** Where a table comes from. */
export interface Source {
  readonly name: string;
  /** A chunk may be written over once the next has been asked for. */
  readonly bytes: AsyncIterable<Buffer> | Iterable<Buffer>;
  /** Undefined if it is to be told from the bytes. */
  readonly encoding?: string | undefined;
  /** Whether someone is typing it, and waits for each answer. */
  readonly isTyped?: boolean;
  /** Takes what the user should know of a table that could still be read. */
  readonly warn: (message: string) => void;
}

/** Unreadable input. The message is one line, and says where. */
export class TableError extends Error {
  constructor(
    source: Source,
    readonly line: number,
    cause: string,
    column?: string,
  ) {
    super(`${source.name}: line ${line}${column === undefined ? '' : `, ${column}`}: ${cause}`);
  }
}

/** Something to tell the user of a line that could still be read. */
export interface Warning {
  readonly line: number;
  readonly text: string;
}

const CHUNK_BYTES = 1 << 18;

/** Reads one chunk ahead, in two buffers that take turns. A stream would allocate for each. */
async function* fileChunks(path: string): AsyncGenerator<Buffer> {
  const file = await open(path);
  const buffers = [Buffer.allocUnsafeSlow(CHUNK_BYTES), Buffer.allocUnsafeSlow(CHUNK_BYTES)];
  const read = (): ReturnType<typeof file.read<Buffer>> =>
    file.read(buffers.reverse()[0] as Buffer, 0, CHUNK_BYTES, null);
  try {
    for (let next = read(); ;) {
      const { buffer, bytesRead } = await next;
      if (bytesRead === 0) return;
      next = read();
      next.catch(() => undefined); // it is awaited only if the reader goes on
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** A file, or standard input for `-`. */
export function fileSource(path: string, warn: Source['warn'], encoding?: string): Source {
  const name = path === '-' ? 'standard input' : path;
  async function* bytes(): AsyncGenerator<Buffer> {
    try {
      yield* path === '-' ? (process.stdin as AsyncIterable<Buffer>) : fileChunks(path);
    } catch (cause) {
      throw new Error(`cannot read ${name}: ${systemReason(cause)}`, { cause });
    }
  }
  return { name, bytes: bytes(), warn, encoding, isTyped: path === '-' && isatty(0) };
}
