import { systemReason } from '../core/system-reason';

/** The reader has gone, as with `| head`. That is no fault, so the command ends quietly. */
export class ClosedPipe extends Error {}

// Each write reports its own failure. Without listeners, Node would also throw it.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

/** Resolves once the text has been taken, so a slow reader holds the command back. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve();
      else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') reject(new ClosedPipe());
      else reject(new Error(`cannot write the output: ${systemReason(error)}`));
    });
  });
}

const CLEAR_LINE = '\r\x1b[K';
const FIRST_PROGRESS_MS = 500;
const PROGRESS_EVERY_MS = 100;

let nextProgress = FIRST_PROGRESS_MS;
let progressShown = false;

/** Shows one line that rewrites itself, on a terminal only, and only once the work has taken a while. */
export function showProgress(count: number, unit: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const now = process.uptime() * 1000;
  if (now < nextProgress) return;
  nextProgress = now + PROGRESS_EVERY_MS;
  progressShown = true;
  process.stderr.write(`${CLEAR_LINE}${count.toLocaleString('en-US')} ${unit}`);
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`mathtable: ${message}\n`);
}
