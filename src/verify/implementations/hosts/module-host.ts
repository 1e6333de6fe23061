// The host in which a JavaScript or TypeScript port is checked. protocol.ts says how it speaks.
// It takes the port, a file with its task, and a folder for compiled code.
import { readFileSync, readSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { INIT_SIGNATURE } from '../../../core/signature';
import type { Signature } from '../../../core/signature';
import { Block } from '../../values/block';
import { functionLoop } from '../javascript';
import type { Loop } from '../javascript';
import { Outcomes } from '../outcomes';
import { functionAt, importPort, loadFailure, exportsOf } from './module';
import type { AnyFunction } from './module';
import {
  Descriptor,
  Field,
  fieldOf,
  Flag,
  moveCalls,
  moveOutcomes,
  readAt,
  Stop,
  writeAt,
} from './protocol';
import type { Task } from './protocol';

interface Adapter {
  readonly adapt: (target: AnyFunction) => AnyFunction;
}

/** As in native/verify/harness.h. */
const REPLY_EVERY_MS = 20;
const MOST_SWEPT_ROWS_PER_CLOCK = 2048;

// Taken before the port can replace them, or fake the timers.
const exit = process.exit.bind(process);
const now = performance.now.bind(performance);
const megabytes = (): number => process.memoryUsage.rss() / 2 ** 20;

const [path = '', task = '', cache = ''] = process.argv.slice(2);
const request = new Int32Array(Field.COUNT);
const calls = new Block(INIT_SIGNATURE, 0);
const outcomes = new Outcomes(calls);

const hasFlag = (flag: Flag): boolean => (fieldOf(request, Field.FLAGS) & flag) !== 0;

function fail(message: string): never {
  writeFileSync(2, `${message}\n`);
  return exit(2);
}

function send(reply: readonly unknown[]): void {
  writeFileSync(Descriptor.REPLIES, `${JSON.stringify(reply)}\n`);
}

let firstMegabytes = 0;

function stopAfter(spentMs: number, callMs: number): Stop {
  if (callMs >= fieldOf(request, Field.SLOW_MS)) return Stop.SLOW_CALL;
  if (megabytes() - firstMegabytes > fieldOf(request, Field.MOST_MEGABYTES)) return Stop.GROWN;
  return spentMs >= fieldOf(request, Field.MOST_MS) ? Stop.TIME_IS_UP : Stop.NOT_STOPPED;
}

function reply(from: number, to: number, stop: Stop): void {
  outcomes.count = to;
  const hasCodes = !outcomes.hasOnlyResults;
  moveOutcomes(writeAt, Descriptor.EXCHANGE_FILE, request, outcomes, [from, to], hasCodes);
  if ((to === calls.count || stop) && hasFlag(Flag.RETURNS_HEAP))
    writeAt(Descriptor.EXCHANGE_FILE, calls.heap.subarray(0, calls.heapLength), 0);
  const details: string[] = [];
  for (let row = from; hasCodes && !hasFlag(Flag.SWEEP) && row < to; row++) {
    if (!outcomes.isResult(row)) details.push(outcomes.details.get(row) ?? '');
  }
  send([...details, stop, Number(hasCodes), to]);
}

function answer(signature: Signature, loop: Loop): void {
  const [rows, eachFrom] = [fieldOf(request, Field.ROWS), fieldOf(request, Field.REPLY_EACH_FROM)];
  calls.reset(signature, rows).reserve(fieldOf(request, Field.HEAP_BYTES));
  calls.heapLength = fieldOf(request, Field.HEAP_BYTES);
  for (const k of calls.encodings.keys())
    calls.setEncoding(k, fieldOf(request, Field.ENCODINGS + k));
  moveCalls(readAt, Descriptor.EXCHANGE_FILE, request, calls);
  outcomes.reset(calls);
  const how = { isSweep: hasFlag(Flag.SWEEP), returnsHeap: hasFlag(Flag.RETURNS_HEAP) };
  const mostRows = how.isSweep ? MOST_SWEPT_ROWS_PER_CLOCK : 1;
  let spentMs = 0;
  for (let done = 0, replied = 0, step = 1, time = now(), repliedAt = time; done < rows;) {
    const before = time;
    const end = done >= eachFrom ? done + 1 : Math.min(done + step, eachFrom);
    loop(outcomes, done, end, how);
    done = end;
    const isDue = (time = now()) - repliedAt >= REPLY_EVERY_MS;
    spentMs += time - before;
    step = isDue ? 1 : Math.min(2 * step, mostRows);
    if (!isDue && done < eachFrom) continue;
    const stop = stopAfter(spentMs, time - before);
    reply(replied, done, stop);
    if (stop) return;
    [replied, repliedAt] = [done, (time = now())];
  }
}

async function serve({ port }: { port: Record<string, unknown> }): Promise<void> {
  const { bindings, inits = [], asked = [] } = JSON.parse(readFileSync(task, 'utf8')) as Task;
  function find(name: readonly string[]): AnyFunction {
    const found = functionAt(port, name);
    if (found) return found.value.bind(found.owner);
    const names = exportsOf(port, []).map((each) => each.name);
    return fail(
      `it does not export a function named ${name.join('.')}. It has: ${names.join(', ') || 'none'}`,
    );
  }
  const answerers = new Map<number, () => void>();
  for (const binding of bindings) {
    const adapter =
      binding.adapter && ((await import(pathToFileURL(binding.adapter).href)) as Adapter);
    const target = adapter ? adapter.adapt(find(binding.path)) : find(binding.path);
    let loop: Loop | undefined; // made at the first call, since a port may have a thousand functions
    answerers.set(binding.id, () => {
      answer(binding.signature, (loop ??= functionLoop(target, binding)));
    });
  }
  for (const init of inits) await find(init)();
  Error.stackTraceLimit = 0; // many cases throw, and nothing reads the stacks
  firstMegabytes = megabytes();
  send(bindings.length === 0 ? exportsOf(port, asked) : []);
  while (readSync(Descriptor.REQUESTS, request, 0, request.byteLength, null) > 0)
    (answerers.get(fieldOf(request, Field.ID)) as () => void)();
  exit(0); // the port may have left timers running
}

process.on('beforeExit', () => fail('it never finished loading: a top-level await did not settle'));
importPort(path, cache)
  .then(serve)
  .catch((error: unknown) => fail(loadFailure(path, error)));
