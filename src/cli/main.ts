#!/usr/bin/env node
import { CommanderError } from 'commander';
import { clearProgress, ClosedPipe, warn } from './output';
import { program } from './program';

// Setting the exit code, instead of exiting, lets piped output drain.
program.parseAsync().then(clearProgress, (error: unknown) => {
  clearProgress();
  if (error instanceof ClosedPipe) return;
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2; // it has printed its own message
    return;
  }
  process.exitCode = 2;
  warn(error instanceof Error ? error.message : String(error));
});
