// The host in which a JavaScript or TypeScript module is checked. protocol.ts says how it speaks.
import { readSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Outcome } from '../outcome';
import { callFunction } from '../function';
import { REQUEST_INTS } from './protocol';
import type { MathCallFunction } from '../../types';

const FLUSH_MS = 20;
const CALLS_PER_CLOCK = 16;
const REQUESTS_AT_ONCE = 2048;
const exit = process.exit.bind(process);
const now = performance.now.bind(performance); // taken before the module can fake timers

/** Node itself loads no TypeScript before 22, and no enums after. */
async function importTypeScript(path: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  return createJiti(path, { fsCache: false, interopDefault: false }).import(path);
}

async function load(path: string): Promise<MathCallFunction> {
  type Exports = { mathCall?: unknown; default?: Exports | null };
  const module = (await (/\.[cm]?ts$/i.test(path)
    ? importTypeScript(path)
    : import(pathToFileURL(path).href))) as Exports;
  const owner = module.mathCall ? module : module.default;
  if (typeof owner?.mathCall === 'function') return owner.mathCall.bind(owner) as MathCallFunction;
  throw new Error('it does not export a function named mathCall');
}

/** Yields whole requests, as they arrive. */
function* requests(): Generator<Int32Array> {
  const requestBytes = REQUEST_INTS * Int32Array.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(REQUESTS_AT_ONCE * requestBytes);
  let filled = 0;
  for (let read; (read = readSync(3, bytes, filled, bytes.length - filled, null)) > 0;) {
    filled += read;
    const whole = filled - (filled % requestBytes);
    yield new Int32Array(bytes.buffer, 0, whole / Int32Array.BYTES_PER_ELEMENT);
    bytes.copyWithin(0, whole, filled);
    filled -= whole;
  }
}

function serve(mathCall: MathCallFunction): void {
  let outcomes: Outcome[] = [];
  let flushedAt = -Infinity;
  const flush = (): void => {
    writeFileSync(4, `${JSON.stringify(outcomes)}\n`);
    outcomes = [];
    flushedAt = now();
  };
  const answer = (ints: Int32Array): void => {
    const int = (at: number): number => ints[at] as number;
    for (let at = 0; at < ints.length; at += REQUEST_INTS) {
      const [a, b] = [int(at + 2), int(at + 3)];
      const args = int(at + 1) === 2 ? [a, b] : [a, b, int(at + 4), int(at + 5)];
      outcomes.push(callFunction(mathCall, { func: int(at), args }));
      // A slow module must still be seen to answer, but reading the clock costs more than a call.
      if (outcomes.length % CALLS_PER_CLOCK === 1 && now() - flushedAt > FLUSH_MS) flush();
    }
    flush();
  };
  process.on('exit', flush);
  Error.stackTraceLimit = 0; // many cases throw, and nothing reads the stacks
  writeFileSync(4, 'ready\n');
  for (const ints of requests()) answer(ints);
  exit(0); // the module may have left timers running
}

load(process.argv[2] ?? '').then(serve, (error: unknown) => {
  writeFileSync(2, `${String(error)}\n`);
  exit(2);
});
