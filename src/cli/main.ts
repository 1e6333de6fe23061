#!/usr/bin/env node
import { load } from './load';
import { clearProgress, ClosedPipe, warn } from './output';

async function main([command, ...words]: readonly string[]): Promise<void> {
  // Scripts run a plain `call` in loops, and the flag parser would be half of its start-up.
  const isPlainCall = command === 'call' && words.length > 1 && !words.some((w) => /^-\D/.test(w));
  if (isPlainCall) return load.call().call(words, 'wrap');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- for the reason in load.ts
  await (require('./program') as typeof import('./program')).runProgram();
}

// Setting the exit code, instead of exiting, lets piped output drain.
main(process.argv.slice(2)).then(clearProgress, (error: unknown) => {
  clearProgress();
  if (error instanceof ClosedPipe) return;
  process.exitCode = 2;
  warn(error instanceof Error ? error.message : String(error));
});
