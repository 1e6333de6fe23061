// Lets one build run at a time, as when `npm start` is on both sides of a pipe.
// The lock is a listening socket, so it ends with its process however that ends.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** @type {(folder: string) => string} */
function addressFor(folder) {
  const name = `mathtable-${createHash('sha256').update(folder).digest('hex').slice(0, 16)}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;
  return process.platform === 'linux' ? `\0${name}` : join(tmpdir(), name);
}

/** @type {(folder: string, work: () => void) => Promise<void>} */
export async function withLock(folder, work) {
  const address = addressFor(folder);
  const server = createServer((waiter) => waiter.destroy());
  for (let waited = false; ; waited = true) {
    try {
      await once(server.listen(address), 'listening');
      break;
    } catch (error) {
      // Where sockets are forbidden, building without a lock beats not building.
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EADDRINUSE') break;
      if (!waited) console.error('mathtable: waiting for another build in this folder');
      await once(connect(address).resume(), 'close').catch((/** @type {unknown} */ refusal) => {
        const { code } = /** @type {NodeJS.ErrnoException} */ (refusal);
        // Only where the socket is a file can a dead process leave it behind.
        if (code === 'ECONNREFUSED' && address.startsWith('/')) rmSync(address, { force: true });
      });
    }
  }
  work();
  server.close();
}
