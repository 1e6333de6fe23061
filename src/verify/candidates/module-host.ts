// The process in which a JavaScript module is checked. Requests come on descriptor 3 and outcomes go
// to descriptor 4, which leaves the standard streams to the module.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { callFunction } from './function';
import type { MathCallFunction } from './candidate';

const FLUSH_MS = 20;
const exit = process.exit.bind(process);
const now = performance.now.bind(performance); // taken before the module can fake timers

async function load(path: string): Promise<MathCallFunction> {
  type Exports = { mathCall?: unknown; default?: Exports | null };
  const module = (await import(pathToFileURL(path).href)) as Exports;
  const owner = module.mathCall ? module : module.default;
  if (typeof owner?.mathCall === 'function') return owner.mathCall.bind(owner) as MathCallFunction;
  throw new Error('it does not export a function named mathCall');
}

/** Calls `take` with the numbers of each line. Reading bytes is several times faster than `split`. */
function readLines(bytes: Buffer, take: (numbers: readonly number[]) => void): void {
  const [MINUS, ZERO, NEWLINE] = [45, 48, 10];
  let numbers: number[] = [];
  let value = 0;
  let sign = 1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte >= ZERO) value = value * 10 + byte - ZERO;
    else if (byte === MINUS) sign = -1;
    else {
      numbers.push((sign * value) | 0);
      value = 0;
      sign = 1;
      if (byte !== NEWLINE) continue;
      take(numbers);
      numbers = [];
    }
  }
}

function serve(mathCall: MathCallFunction): void {
  let replies = '';
  let flushedAt = -Infinity;
  const flush = (): void => {
    writeFileSync(4, replies);
    replies = '';
    flushedAt = now();
  };
  process.on('exit', flush);
  Error.stackTraceLimit = 0; // many cases throw, and nothing reads the stacks
  readLines(readFileSync(3), (numbers) => {
    const outcome = callFunction(mathCall, { func: numbers[0] as number, args: numbers.slice(2) });
    replies += `${typeof outcome === 'number' ? outcome : JSON.stringify(outcome)}\n`;
    if (now() - flushedAt > FLUSH_MS) flush();
  });
  flush();
  exit(0); // the module may have left timers running
}

load(process.argv[2] ?? '').then(serve, (error: unknown) => {
  const { code } = Object(error) as NodeJS.ErrnoException;
  const advice = code === 'ERR_UNKNOWN_FILE_EXTENSION' ? '; this Node cannot load TypeScript' : '';
  writeFileSync(2, `${String(error)}${advice}\n`);
  exit(2);
});
