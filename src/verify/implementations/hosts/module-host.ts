// The host in which a JavaScript or TypeScript port is checked. protocol.ts says how it speaks.
// It takes the port, a file with its task, and a folder for compiled code.
import { readFileSync, readSync, writeFileSync } from 'node:fs';
import type { Signature } from '../../../core/signature';
import { MATH_CALL } from '../../functions/math-call';
import { Block } from '../../values/block';
import { functionLoop, mathCallLoop } from '../javascript';
import type { Loop } from '../javascript';
import { Outcomes } from '../outcomes';
import { functionAt, importPort, loadFailure, offersOf } from './module';
import {
  Descriptor,
  Field,
  fieldOf,
  Flag,
  moveCalls,
  moveOutcomes,
  readSheet,
  writeSheet,
} from './protocol';
import type { Task } from './protocol';

/** Slow code must be seen to answer, but reading the clock costs more than most calls. */
const REPLY_EVERY_MS = 20;
const MOST_ROWS_PER_CLOCK = { usual: 256, brief: 2048 };

// Taken before the port can replace them, or fake the timers.
const exit = process.exit.bind(process);
const now = performance.now.bind(performance);

const [path = '', task = '', cache = ''] = process.argv.slice(2);
const request = new Int32Array(Field.COUNT);
const calls = new Block(MATH_CALL, 0);
const outcomes = new Outcomes(calls);

const hasFlag = (flag: Flag): boolean => (fieldOf(request, Field.FLAGS) & flag) !== 0;

function fail(message: string): never {
  writeFileSync(2, `${message}\n`);
  return exit(2);
}

function send(reply: readonly unknown[]): void {
  writeFileSync(Descriptor.REPLIES, `${JSON.stringify(reply)}\n`);
}

function reply(from: number, to: number): void {
  outcomes.count = to;
  const hasCodes = !outcomes.hasOnlyResults;
  moveOutcomes(writeSheet, Descriptor.SHEET, request, outcomes, [from, to], hasCodes);
  if (to === calls.count && hasFlag(Flag.RETURNS_HEAP))
    writeSheet(Descriptor.SHEET, calls.heap.subarray(0, calls.heapLength), 0);
  const details: string[] = [];
  for (let row = from; hasCodes && !hasFlag(Flag.BRIEF) && row < to; row++) {
    if (!outcomes.isResult(row)) details.push(outcomes.details.get(row) ?? '');
  }
  send([...details, Number(hasCodes), to]);
}

function answer(signature: Signature, loop: Loop): void {
  const [rows, careful] = [fieldOf(request, Field.ROWS), fieldOf(request, Field.FIRST_CAREFUL)];
  calls.reset(signature, rows).reserve(fieldOf(request, Field.HEAP_BYTES));
  calls.heapLength = fieldOf(request, Field.HEAP_BYTES);
  for (const k of calls.shapes.keys()) calls.setShape(k, fieldOf(request, Field.SHAPES + k));
  moveCalls(readSheet, Descriptor.SHEET, request, calls);
  outcomes.reset(calls);
  const manner = { isBrief: hasFlag(Flag.BRIEF), returnsHeap: hasFlag(Flag.RETURNS_HEAP) };
  const mostRows = MOST_ROWS_PER_CLOCK[manner.isBrief ? 'brief' : 'usual'];
  for (let done = 0, replied = 0, step = 1, repliedAt = now(); done < rows;) {
    const end = done >= careful ? done + 1 : Math.min(done + step, careful);
    loop(outcomes, done, end, manner);
    done = end;
    const isDue = now() - repliedAt >= REPLY_EVERY_MS;
    step = isDue ? 1 : Math.min(2 * step, mostRows);
    if (!isDue && done < careful) continue;
    reply(replied, done);
    [replied, repliedAt] = [done, now()];
  }
}

async function serve({ port: module }: { port: Record<string, unknown> }): Promise<void> {
  const { bindings, inits = [], asked = [] } = JSON.parse(readFileSync(task, 'utf8')) as Task;
  const find = (name: readonly string[]): ((...args: unknown[]) => unknown) =>
    functionAt(module, name) ??
    fail(
      `it does not export a function named ${name.join('.')}. It has: ${
        offersOf(module, [])
          .map((each) => each.name)
          .join(', ') || 'none'
      }`,
    );
  const tableLoop = bindings ? undefined : mathCallLoop(find(['mathCall']));
  const byId = new Map(
    bindings?.map((each) => [each.id, { ...each, target: find(each.path), loop: tableLoop }]),
  );
  for (const init of inits) await find(init)();
  Error.stackTraceLimit = 0; // many cases throw, and nothing reads the stacks
  send(bindings?.length === 0 ? offersOf(module, asked) : []);
  while (readSync(Descriptor.REQUESTS, request, 0, request.byteLength, null) > 0) {
    const own = byId.get(fieldOf(request, Field.ID));
    if (own) answer(own.signature, (own.loop ??= functionLoop(own.target, own)));
    else answer(MATH_CALL, tableLoop as Loop);
  }
  exit(0); // the port may have left timers running
}

process.on('beforeExit', () => fail('it never finished loading: a top-level await did not settle'));
importPort(path, cache)
  .then(serve)
  .catch((error: unknown) => fail(loadFailure(path, error)));
