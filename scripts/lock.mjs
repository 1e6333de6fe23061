// Lets one build run at a time, as when `npm start` is on both sides of a pipe.
// It uses no library because it runs before any is installed.
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const LONGEST_BUILD_MS = 10 * 60 * 1000;

/** @type {(error: unknown) => string | undefined} */
const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

/** @type {(lock: string) => boolean} */
function isAbandoned(lock) {
  try {
    process.kill(Number(readFileSync(lock, 'utf8')), 0); // signal 0 only asks whether it is alive
    return Date.now() - statSync(lock).mtimeMs > LONGEST_BUILD_MS;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** @type {(lock: string, work: () => void) => Promise<void>} */
export async function withLock(lock, work) {
  mkdirSync(dirname(lock), { recursive: true });
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      else await setTimeout(50);
    }
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}
