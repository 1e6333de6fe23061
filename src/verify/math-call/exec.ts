// Any program that speaks the line protocol: `<id> <argc> <operand>...` out, `<status> <result>` back.
// It may hold its replies back until its input ends, so each batch gets a process of its own.
import { closeSync, openSync, rmSync } from 'node:fs';
import { quoted } from '../../core/describe';
import { MathFunc } from '../../core/functions';
import { shellWords } from '../../core/shell';
import { blockOf } from '../cases/batches';
import { argsAt, Column, intsOf, MathCallCatalogue } from './catalogue';
import type { Block } from '../values/block';
import { hurriedWait, Session } from '../implementations/hosts/session';
import { DEFAULT_SWEEP, implementation } from '../implementations/implementation';
import type { Context, Purpose } from '../implementations/implementation';
import { LONGEST_DETAIL, Outcomes } from '../implementations/outcomes';
import type { Fault } from '../implementations/fault';
import type { Outcome } from '../implementations/outcomes';
import { sourceText, searchText } from '../implementations/sources';
import type { MathCallSide } from './side';

const FIRST_BATCH = 1 << 14;
const LARGEST_BATCH = 1 << 17;
/** A batch is sized to take this share of the timeout, since a program may hold every reply back until its end. */
const BATCHES_PER_TIMEOUT = 4;

/** About what fits in the buffer of a program's standard output. */
const REPLIES_PER_BUFFER = 2048;

const SURPLUS: Fault = {
  kind: 'surplus reply',
  detail: 'it printed more replies than it got requests',
};

/** A program that answers none of these, each on its own, does not speak the protocol. */
const PLAINEST = [
  { func: MathFunc.ADD, args: [2, 3], why: '' },
  { func: MathFunc.SLOPE, args: [1, 2, 3, 8], why: '' },
];

const PROTOCOL =
  'The protocol:\n' +
  '  it reads one request a line from standard input, "<id> <argc> <operand>...", such as "0 2 2 3";\n' +
  '  it prints one reply a line, "<status> <result>", such as "0 5", and ends when its input does.';

/** The requests for the first `count` calls. */
function requestLines(calls: Block, count: number): string {
  const lines: string[] = [];
  for (let row = 0; row < count; row++) {
    const args = argsAt(calls, row);
    lines.push(`${intsOf(calls, Column.ID)[row] ?? 0} ${args.length} ${args.join(' ')}\n`);
  }
  return lines.join('');
}

const INTEGER = /^[+-]?\d+$/;

export function parseReply(line: string): Outcome {
  // Nearly every reply is a success, written just as a number prints.
  const usual = line.startsWith('0 ') ? Number(line.slice(2)) | 0 : 0;
  if (usual !== 0 && line === `0 ${usual}`) return usual;

  const [first = '', ...rest] = line.trim().split(/\s+/);
  const status = INTEGER.test(first) ? Number(first) : undefined;
  if (status === undefined || (status === 0 && rest.length === 0)) {
    return { kind: 'bad reply', detail: `expected "<status> <result>", but got ${quoted(line)}` };
  }
  const result = rest.join(' ').slice(0, LONGEST_DETAIL);
  if (status !== 0) return { kind: 'refusal', status, detail: result || undefined };
  const value = Number(result);
  const isResult = INTEGER.test(result) && Object.is(value | 0, value);
  return isResult ? value : { kind: 'misfit', detail: result };
}

interface Replies {
  readonly outcomes: Outcome[];
  /** Why there is not exactly one reply for each request, or no clean end. */
  readonly fault: Fault | undefined;
  readonly said: string;
}

export function execImplementation(
  command: string,
  { workspace, timeoutMs, budget }: Context,
): MathCallSide {
  let startMs: number | undefined;
  let batchSize = FIRST_BATCH;

  /** Runs the first `count` calls. */
  async function ask(
    calls: Block,
    count: number,
    hurried: boolean,
    mostMs = Infinity,
  ): Promise<Replies> {
    // From a file, since a pipe would stall on a program that does not read, or reads late.
    const path = workspace.write('requests', requestLines(calls, count));
    const requests = openSync(path, 'r');
    const began = performance.now();
    const session = new Session(
      workspace,
      { file: command, args: [] },
      { shell: true, stdio: [requests, 'pipe', 'pipe'], replies: 1 },
    );
    closeSync(requests);
    const usualMs = (startMs ?? Infinity) * Math.max(1, count / FIRST_BATCH);
    const waitMs = hurried ? hurriedWait(usualMs, timeoutMs) : timeoutMs;
    const outcomes: Outcome[] = [];
    let fault = await session.listen((line) => {
      const outcome = parseReply(line);
      if (typeof outcome === 'object' && outcome.kind === 'bad reply') return outcome;
      if (outcomes.length === count) return SURPLUS;
      startMs ??= performance.now() - began;
      outcomes.push(outcome);
      const isLate = outcomes.length < count && performance.now() - began > startMs + mostMs;
      return isLate ? 'done' : 'more';
    }, waitMs);
    session.kill();
    if (outcomes.length === count && fault?.kind === 'no reply') fault = undefined;
    if (outcomes.length === count && fault?.kind === 'timeout') {
      const detail = `it did not end, after the end of its input, within ${waitMs / 1000} s`;
      fault = { ...fault, detail };
    }
    if (!fault) rmSync(path, { force: true, maxRetries: 3, recursive: true });
    return { outcomes, fault, said: session.diagnostics.lastWords(20) };
  }

  async function throwIfMute(): Promise<void> {
    const tries = await Promise.all(
      PLAINEST.map((each) => ask(blockOf(new MathCallCatalogue(), [each]), 1, false)),
    );
    const [first] = tries;
    if (!first || tries.some(({ outcomes }) => outcomes.length > 0)) return;
    const reason =
      (['crash', 'panic'].includes(first.fault?.kind ?? '') && first.said) || first.fault?.detail;
    throw new Error(`cannot run ${command}: ${reason ?? ''}\nIt never answered. ${PROTOCOL}`);
  }

  /**
   * Finds the call that broke the program down. The number of replies does not tell which it was:
   * buffered replies die with the process, and a missing or surplus one shifts the rest. So search
   * for the fewest calls that still break it.
   */
  async function blame(
    calls: Block,
    replies: number,
    first: Fault,
    hurried: boolean,
  ): Promise<Outcomes> {
    let answered: Outcome[] = [];
    let [fewestBroken, fault] = [calls.count, first];
    const likely = [replies, replies + 1, 1, replies + REPLIES_PER_BUFFER]; // it may flush often
    while (fewestBroken - answered.length > 1) {
      const length =
        likely.find((each) => each > answered.length && each < fewestBroken) ??
        Math.floor((answered.length + fewestBroken) / 2);
      const { outcomes, fault: again } = await ask(calls, length, hurried);
      if (!again) answered = outcomes;
      else fewestBroken = length;
      if (again && (again.kind !== 'timeout' || fault.kind !== 'timeout')) fault = again;
    }
    return Outcomes.from(calls, answered).endWith(fault);
  }

  async function run(calls: Block, purpose: Purpose): Promise<Outcomes> {
    const hurried = purpose === 'guess';
    const work = hurried ? 'guess' : calls.isSwept ? 'sweep' : 'cases';
    const { mostMs } = budget.limitsFor(calls, work);
    const began = performance.now();
    const { outcomes, fault } = await ask(calls, calls.count, hurried, mostMs);
    if (fault) {
      if (startMs === undefined) await throwIfMute();
      return blame(calls, outcomes.length, fault, hurried || fault.kind === 'timeout');
    }
    const affordable =
      (calls.count * timeoutMs) / BATCHES_PER_TIMEOUT / (performance.now() - began);
    if (purpose === 'bulk') {
      budget.record(calls, work, performance.now() - began, outcomes.length);
      batchSize = Math.max(FIRST_BATCH, Math.min(Math.floor(affordable), LARGEST_BATCH));
    }
    return Outcomes.from(calls, outcomes);
  }

  const sources = shellWords(command).filter((word) => sourceText(word) !== undefined);
  const noSearch = {
    note: 'no search for rare faults, since the command names no source file',
  };
  const own = implementation(command, run, {
    defaultSweep: DEFAULT_SWEEP.slow,
    search: () => (sources.length > 0 ? searchText(sources) : [noSearch]),
  });
  return { ...own, batchSize: () => batchSize };
}
