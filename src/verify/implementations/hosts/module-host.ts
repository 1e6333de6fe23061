// The host in which a JavaScript or TypeScript port is checked. protocol.ts says how it speaks.
// It takes the port, a file that says which functions to call, and a folder for compiled code.
import { readFileSync, readSync, writeFileSync } from 'node:fs';
import { Calls } from '../../cases/calls';
import { functionLoop, mathCallLoop } from '../javascript';
import type { Loop } from '../javascript';
import { Outcomes } from '../outcomes';
import { functionAt, functionNames, importPort, loadFailure } from './module';
import {
  Column,
  Descriptor,
  Flag,
  MOST_ROWS,
  readColumn,
  REQUEST_INTS,
  requestColumns,
  writeColumn,
} from './protocol';
import type { Binding } from './protocol';

/** Slow code must be seen to answer, but reading the clock costs more than most calls. */
const REPLY_EVERY_MS = 20;
const MOST_ROWS_PER_CLOCK = 256;

// Taken before the port can replace them, or fake the timers.
const exit = process.exit.bind(process);
const now = performance.now.bind(performance);

const [path = '', task = '', cache = ''] = process.argv.slice(2);
const [calls, outcomes] = [new Calls(MOST_ROWS), new Outcomes(MOST_ROWS)];

/** What the columns of ids and argcs hold. Most requests of a sweep find them filled already. */
let lastKind = '';

function fail(message: string): never {
  writeFileSync(2, `${message}\n`);
  return exit(2);
}

function send(reply: readonly unknown[]): void {
  writeFileSync(Descriptor.REPLIES, `${JSON.stringify(reply)}\n`);
}

function reply(from: number, to: number, isBrief: boolean): void {
  writeColumn(Descriptor.SHEET, Column.VALUES, outcomes.values, from, to);
  writeColumn(Descriptor.SHEET, Column.CODES, outcomes.codes, from, to);
  const details: string[] = [];
  for (let row = from; !isBrief && row < to; row++) {
    if (!outcomes.isResult(row)) details.push(outcomes.details.get(row) ?? '');
  }
  send([...details, to]);
}

function answer(loop: Loop, request: Int32Array): void {
  const [rows = 0, flags = 0, id = 0, argc = 0, width = 0, firstCareful = 0] = request;
  const kind = flags & Flag.MIXED ? 'mixed' : `${id} ${argc} ${rows}`;
  if (kind !== lastKind) {
    calls.ids.fill(id, 0, rows);
    calls.argcs.fill(argc, 0, rows);
  }
  lastKind = kind;
  for (const [k, column] of requestColumns(calls, flags, width).entries())
    readColumn(Descriptor.SHEET, k, column, 0, rows);
  outcomes.clear();
  const careful = flags & Flag.CAREFUL ? firstCareful : rows;
  for (let done = 0, replied = 0, step = 1, repliedAt = now(); done < rows;) {
    const end = done >= careful ? done + 1 : Math.min(done + step, careful);
    loop(calls, outcomes, done, end);
    done = end;
    const isDue = now() - repliedAt >= REPLY_EVERY_MS;
    step = isDue ? 1 : Math.min(2 * step, MOST_ROWS_PER_CLOCK);
    if (!isDue && done < careful) continue;
    reply(replied, done, (flags & Flag.BRIEF) !== 0);
    [replied, repliedAt] = [done, now()];
  }
}

/** Hands each run of rows that call one function to that function's own loop. */
function loopOver(loops: ReadonlyMap<number, Loop>, request: Int32Array): Loop {
  return (given, into, from, to) => {
    const isMixed = ((request[1] as number) & Flag.MIXED) !== 0;
    for (let end; from < to; from = end) {
      const id = given.ids[from] as number;
      for (end = isMixed ? from + 1 : to; end < to && given.ids[end] === id;) end++;
      (loops.get(id) as Loop)(given, into, from, end);
    }
  };
}

function serve(module: Record<string, unknown>): void {
  const bindings = JSON.parse(readFileSync(task, 'utf8')) as Binding[] | null;
  const names = functionNames(module);
  const find = (name: readonly string[]): ((...args: unknown[]) => unknown) =>
    functionAt(module, name) ??
    fail(
      `it does not export a function named ${name.join('.')}. It has: ${names.join(', ') || 'none'}`,
    );
  const request = new Int32Array(REQUEST_INTS);
  const loops = bindings?.map(
    (each) => [each.id, functionLoop(find(each.path), each.operands, each.result)] as const,
  );
  const loop = loops ? loopOver(new Map(loops), request) : mathCallLoop(find(['mathCall']));
  Error.stackTraceLimit = 0; // many cases throw, and nothing reads the stacks
  send(names);
  while (readSync(Descriptor.REQUESTS, request, 0, request.byteLength, null) > 0)
    answer(loop, request);
  exit(0); // the port may have left timers running
}

process.on('beforeExit', () => fail('it never finished loading: a top-level await did not settle'));
importPort(path, cache).then(serve, (error: unknown) => fail(loadFailure(path, error)));
