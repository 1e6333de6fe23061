import { write } from 'node:fs';
import { counted } from '../core/listed';
import { systemReason } from '../core/system-reason';

/** The reader has gone, as with `| head`. That is no fault, so the command ends quietly. */
export class ClosedPipe extends Error {}

// Each write reports its own failure. Without listeners, Node would also throw it.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

type Done = (error?: NodeJS.ErrnoException | null) => void;

/** For a file, `process.stdout` takes a short write for a whole one, and the rest is lost. */
function writeWhole(bytes: Uint8Array, done: Done): void {
  write(1, bytes, 0, bytes.length, null, (error, written) => {
    if (error || written === bytes.length) done(error);
    else if (written === 0) done(new Error('the device took no more'));
    else writeWhole(bytes.subarray(written), done);
  });
}

/** Resolves once all of it has been taken, so a slow reader holds the command back. */
export function print(output: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const done: Done = (error) => {
      if (!error) resolve();
      else if (['EPIPE', 'ECONNRESET', 'EOF'].includes(error.code ?? '')) reject(new ClosedPipe());
      else reject(new Error(`cannot write the output: ${systemReason(error)}`));
    };
    const isFile = !process.stdout.isTTY && !('connecting' in process.stdout); // a pipe is a socket
    if (isFile) writeWhole(typeof output === 'string' ? Buffer.from(output) : output, done);
    else process.stdout.write(output, done);
  });
}

const CLEAR_LINE = '\r\x1b[K';
const FIRST_PROGRESS_MS = 500;
const PROGRESS_EVERY_MS = 100;

let nextProgress = FIRST_PROGRESS_MS;
let progressShown = false;

/** When work whose total is known was first seen, and how far it had got. */
let start: { readonly ms: number; readonly count: number } | undefined;

function timeLeft(count: number, total: number, now: number): string {
  start ??= { ms: now, count };
  const seconds = Math.ceil(((total - count) * (now - start.ms)) / (count - start.count) / 1000);
  if (now - start.ms < FIRST_PROGRESS_MS || !Number.isFinite(seconds)) return '';
  return `, about ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}

/** Shows one line that rewrites itself, on a terminal only, and only once the work has taken a while. */
function showLine(textAt: (now: number) => string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const now = process.uptime() * 1000;
  if (now < nextProgress) return;
  nextProgress = now + PROGRESS_EVERY_MS;
  progressShown = true;
  process.stderr.write(CLEAR_LINE + textAt(now));
}

export function showProgress(count: number, unit: string, total?: number): void {
  showLine((now) => {
    const share = total && ` (${Math.floor((100 * count) / total)}%${timeLeft(count, total, now)})`;
    return `${counted(count)} ${unit}${share || ''}`;
  });
}

/** For work that has nothing to count. Returns the function that ends it. */
export function showWaiting(what: string): () => void {
  const timer = setInterval(() => {
    showLine((now) => `${what}, ${Math.floor(now / 1000)} s`);
  }, PROGRESS_EVERY_MS);
  return () => {
    clearInterval(timer);
  };
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`mathtable: ${message}\n`);
}
