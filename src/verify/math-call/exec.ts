// Any program that speaks the line protocol. It may hold its replies back until its input ends, so
// each batch gets a process of its own.
import { closeSync, openSync, rmSync } from 'node:fs';
import { MathFunc } from '../../core/functions';
import { shellWords } from '../../core/shell';
import { blockOf } from '../cases/batches';
import { MathCallCatalogue } from './catalogue';
import type { Block } from '../values/block';
import { blame } from './blame';
import type { Replies } from './blame';
import { hurriedWait, Session } from '../implementations/hosts/session';
import { DEFAULT_SWEEP, implementation } from '../implementations/implementation';
import type { Context, Purpose } from '../implementations/implementation';
import { parseReply, PROTOCOL, requestLines } from './line-protocol';
import { Outcomes } from '../implementations/outcomes';
import type { Fault } from '../implementations/fault';
import type { Outcome } from '../implementations/outcomes';
import { sourceText, searchText } from '../implementations/sources';
import type { MathCallSide } from './side';

const FIRST_BATCH = 1 << 14;
const LARGEST_BATCH = 1 << 17;
/** A batch is sized to take this share of the timeout, since a program may hold every reply back until its end. */
const BATCHES_PER_TIMEOUT = 4;

const SURPLUS: Fault = {
  kind: 'surplus reply',
  detail: 'it printed more replies than it got requests',
};

/** A program that answers none of these, each on its own, does not speak the protocol. */
const PLAINEST = [
  { func: MathFunc.ADD, args: [2, 3], why: '' },
  { func: MathFunc.SLOPE, args: [1, 2, 3, 8], why: '' },
];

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
  ): Promise<Replies & { said: string }> {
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

  async function run(calls: Block, purpose: Purpose): Promise<Outcomes> {
    const hurried = purpose === 'guess';
    const work = hurried ? 'guess' : calls.isSwept ? 'sweep' : 'cases';
    const { mostMs } = budget.limitsFor(calls, work);
    const began = performance.now();
    const { outcomes, fault } = await ask(calls, calls.count, hurried, mostMs);
    if (fault) {
      if (startMs === undefined) await throwIfMute();
      const [answered, found] = await blame(calls.count, outcomes.length, fault, (count) =>
        ask(calls, count, hurried || fault.kind === 'timeout'),
      );
      return Outcomes.from(calls, answered).endWith(found);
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
