// An implementation that runs inside a host of ours. The host says when it is ready, so that a
// failure before the first call is never blamed on a case.
import { attempt } from '../../../core/attempt';
import type { Block } from '../../values/block';
import { faultText } from '../fault';
import type { Fault } from '../fault';
import type { Context, Purpose, Use } from '../implementation';
import { Outcomes } from '../outcomes';
import { NO_LIMITS } from '../budget';
import type { Limits } from '../budget';
import {
  Descriptor,
  Flag,
  moveCalls,
  moveOutcomes,
  readAt,
  requestFor,
  Stop,
  writeAt,
} from './protocol';
import { hurriedWait, Session } from './session';
import type { Command } from './session';

const LEAST_START_MS = 10_000;
const LEAST_RETRY_MS = 1500;

/** An older ASan fails on about one start in four on a newer kernel. */
const FIRST_TRIES = 3;
const LATER_TRIES = 12;

/** A hurried wait allows a call to take this many times as long as the earlier ones did. */
const SLOWEST_GUESS = 256;

const BAD_REPLY: Fault = { kind: 'bad reply', detail: "it wrote to its host's descriptor 4" };

export class StartFailure extends Error {}

export interface HostSettings {
  /** Whether it may fail to start by chance, and so gets several tries. */
  readonly isFlaky?: boolean;
  /** A sweep gets no details, and each answer is written over the last. With state, a new process first repeats all the earlier calls. */
  readonly work?: 'sweep' | 'state' | 'trace';
  /** Whether every row has a detail, and not only those without a result. */
  readonly isTraced?: boolean;
  /** Set for a slow host, which is sent every row rather than a `Progression` to make them from. */
  readonly needsRows?: boolean;
}

interface Running {
  readonly session: Session;
  readonly file: number;
}

interface AskOptions {
  readonly purpose: Purpose;
  /** Whether to give up on an answer sooner than the timeout. */
  readonly isHurried?: boolean;
  /** From this row on, the host replies after each call. It is then a new process. */
  readonly replyEachFrom?: number;
  readonly limits?: Limits;
}

/** Why a host has answered no more of a request. */
type Ending = Fault | Stop;

const parse = (line: string): unknown[] | undefined =>
  line.startsWith('[') ? attempt(() => JSON.parse(line) as unknown[]) : undefined;

export class Host {
  /** What it said once it had started. */
  greeting: readonly unknown[] = [];
  /** The process that is kept for each purpose. A replay always gets a new one. */
  private readonly kept = new Map<Purpose, Running>();
  /** A process that has made no calls. Any purpose, or a host from `another`, may take it. */
  private spare: Promise<Running> | undefined;
  private readonly history: Block[] = [];
  private startMs: number | undefined;
  private callMs = 0;
  /** The longest that it has taken from one reply to the next. */
  private slowestMs = 0;
  private reused: Outcomes | undefined;
  private reusedHeap = Buffer.alloc(0);

  constructor(
    private readonly context: Context,
    private readonly command: Command,
    private readonly settings: HostSettings = {},
  ) {}

  /** @throws {StartFailure} with the reason. */
  async start(): Promise<this> {
    await (this.spare = this.newProcess());
    return this;
  }

  /** Another host for the same code, which takes the spare process, or starts one when it is first asked. */
  another(use: Use): Host {
    const work = use === 'state' || use === 'trace' ? use : 'sweep';
    const host = new Host(this.context, this.command, { ...this.settings, work });
    host.startMs = this.startMs;
    host.spare = this.spare;
    this.spare = undefined;
    return host;
  }

  /** Ends its processes. It starts new ones if it is asked again. */
  readonly end = (): void => {
    for (const running of this.kept.values()) this.discard(running);
    this.spare?.then(this.discard.bind(this), () => undefined);
    this.spare = undefined;
    this.kept.clear();
  };

  /** `needsAll` lifts the time limit. It is for calls that another build has already made within that limit. */
  readonly run = async (
    calls: Block,
    purpose: Purpose = 'bulk',
    needsAll = false,
  ): Promise<Outcomes> => {
    const outcomes = this.reused?.reset(calls) ?? new Outcomes(calls);
    if (this.settings.work === 'sweep') this.reused = outcomes;
    if (calls.count === 0) return outcomes;
    const { budget } = this.context;
    const { work = purpose === 'bulk' ? 'cases' : 'guess' } = this.settings;
    const began = performance.now();
    const own = budget.limitsFor(calls, work);
    const limits =
      purpose === 'replay' || needsAll ? { ...NO_LIMITS, megabytes: own.megabytes } : own;
    const all = await this.answer(outcomes, {
      purpose,
      isHurried: purpose === 'guess' || (work === 'trace' && !this.settings.isTraced),
      limits,
    });
    if (!all.brokeDown) budget.record(calls, work, performance.now() - began, all.count);
    if (work === 'state') this.history.push(calls);
    return all;
  };

  /** If the process has grown too large, the rest of the calls go to a new one, unless that would lose state. */
  private async answer(
    outcomes: Outcomes,
    how: AskOptions & { limits: Limits },
  ): Promise<Outcomes> {
    const [{ calls }, { budget }, began] = [outcomes, this.context, performance.now()];
    const ending = await this.ask(outcomes, how);
    if (typeof ending === 'object') return this.findFailingCall(outcomes, ending, how);
    const { count } = outcomes;
    budget.hasGrown ||= ending === Stop.GROWN;
    const goesOn =
      ending === Stop.SLOW_CALL
        ? !budget.recordSlowCall(calls, count - 1)
        : ending === Stop.GROWN && this.settings.work !== 'state';
    const mostMs = how.limits.mostMs - (performance.now() - began);
    if (!goesOn || count === calls.count || mostMs <= 0) return outcomes;
    outcomes.heap &&= Buffer.from(new Uint8Array(outcomes.heap).buffer); // the next request uses its memory
    const left = new Outcomes(calls.filter((row) => row >= count));
    const rest = await this.answer(left, { ...how, limits: { ...how.limits, mostMs } });
    for (let row = 0; row < rest.count; row++) outcomes.copy(outcomes.count++, rest, row);
    return Object.assign(outcomes, { brokeDown: rest.brokeDown });
  }

  /** A process replies for many calls at once. To find the one that ended it, a new one replies after each. */
  private async findFailingCall(first: Outcomes, fault: Fault, how: AskOptions): Promise<Outcomes> {
    const { calls } = first;
    const purpose = how.purpose === 'replay' ? 'replay' : 'guess';
    let outcomes = first;
    if (calls.count - first.count > 1) {
      const [again, isTimeout] = [new Outcomes(calls), fault.kind === 'timeout'];
      // The sweep makes many calls between replies, so a timeout there may come of calls that are only slow.
      // One of them counts as hung only if it takes a whole timeout by itself.
      const mayBeSlow = isTimeout && this.settings.work === 'sweep';
      const mostMs = (how.limits?.mostMs ?? Infinity) + this.context.timeoutMs;
      const found = await this.ask(again, {
        purpose,
        isHurried: how.isHurried === true || (isTimeout && !mayBeSlow),
        replyEachFrom: first.count,
        ...(mayBeSlow && { limits: { ...NO_LIMITS, mostMs } }),
      });
      if (typeof found === 'object') {
        outcomes = again;
        if (found.kind !== 'timeout' || !isTimeout) fault = found;
      } else if (isTimeout) return again;
    }
    // What the earlier calls wrote to their arrays was lost with the process, so they are made again.
    if (outcomes.count > 0 && this.flagsFor(calls) & Flag.RETURNS_HEAP) {
      const earlier = new Outcomes(calls.filter((row) => row < outcomes.count));
      const replyEachFrom = earlier.calls.count;
      const ending = await this.ask(earlier, { purpose, replyEachFrom });
      [outcomes.heap, outcomes.count] = [earlier.heap, ending ? 0 : earlier.count];
    }
    return outcomes.endWith(fault);
  }

  /** Shrinking needs one new process after another, so the next starts while this one works. */
  private unusedProcess(purpose: Purpose): Promise<Running> {
    const running = this.spare ?? this.newProcess();
    const isShrinking = purpose === 'guess' && !this.settings.work;
    this.spare = isShrinking ? this.newProcess() : undefined;
    this.spare?.catch(() => undefined); // it is awaited if it is needed
    return running;
  }

  private async newProcess(): Promise<Running> {
    const { workspace, timeoutMs } = this.context;
    const flakyTries = this.startMs === undefined ? FIRST_TRIES : LATER_TRIES;
    for (let left = this.settings.isFlaky ? flakyTries - 1 : 0; ; left--) {
      const began = performance.now();
      const file = workspace.open('exchange');
      const session = new Session(workspace, this.command, {
        stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe', file],
        replies: Descriptor.REPLIES,
      });
      const longestMs = Math.max(timeoutMs, LEAST_START_MS);
      const usualMs = hurriedWait(this.startMs ?? 0, longestMs);
      const fault = await session.listen(
        (line) => {
          const greeting = parse(line);
          this.greeting = greeting ?? [];
          return greeting ? 'done' : BAD_REPLY;
        },
        left === 0 ? longestMs : Math.max(usualMs, LEAST_RETRY_MS),
      );
      if (!fault) {
        this.startMs ??= performance.now() - began;
        const running = { session, file };
        for (const calls of this.history)
          await this.exchange(running, new Outcomes(calls), timeoutMs, {});
        return running;
      }
      workspace.discard(file);
      if (fault.reason === 'stopped')
        throw new StartFailure(
          `an init or a constructor ${faultText(fault)}. Leave that step out, as with a wrapper or -D`,
        );
      const said = ['crash', 'panic'].includes(fault.kind) && session.diagnostics.lastWords(20);
      if (left === 0) throw new StartFailure(said || fault.detail);
    }
  }

  private discard({ session, file }: Running): void {
    session.kill();
    this.context.workspace.discard(file);
  }

  /** The sweep leaves out the check that `const` arrays are as they were. */
  private flagsFor({ operands }: Block): number {
    const isSweep = this.settings.work === 'sweep';
    const returnsHeap = operands.some(
      ({ array }) => array?.length !== undefined && !(isSweep && array.isConst),
    );
    return (isSweep ? Flag.SWEEP : 0) | (returnsHeap ? Flag.RETURNS_HEAP : 0);
  }

  /** Fills in `outcomes` as far as the host gets, and says why if that is not to the end. */
  private async ask(outcomes: Outcomes, how: AskOptions): Promise<Ending> {
    const { purpose, isHurried, replyEachFrom } = how;
    const { timeoutMs } = this.context;
    const { count } = outcomes.calls;
    // A guess of one call asks whether that call fails by itself, so it gets a new process.
    const isKept =
      replyEachFrom === undefined && (purpose === 'bulk' || (purpose === 'guess' && count > 1));
    const running = (isKept && this.kept.get(purpose)) || (await this.unusedProcess(purpose));
    const usualMs = (this.startMs ?? 0) + this.callMs * SLOWEST_GUESS + this.slowestMs;
    const began = performance.now();
    const waitMs = isHurried ? hurriedWait(usualMs, timeoutMs) : timeoutMs;
    const ending = await this.exchange(running, outcomes, waitMs, how);
    const isWell =
      typeof ending !== 'object' && (ending !== Stop.GROWN || this.settings.work === 'state');
    if (typeof ending !== 'object') this.callMs = (performance.now() - began) / outcomes.count;
    if (isKept) this.kept.delete(purpose);
    if (isKept && isWell) this.kept.set(purpose, running);
    else this.discard(running);
    return ending;
  }

  private async exchange(
    { session, file }: Running,
    outcomes: Outcomes,
    waitMs: number,
    { replyEachFrom = outcomes.calls.count, limits = NO_LIMITS }: Partial<AskOptions>,
  ): Promise<Ending> {
    const { calls } = outcomes;
    if (this.settings.needsRows) for (const k of calls.encodings.keys()) calls.column(k);
    const flags = this.flagsFor(calls);
    const request = requestFor(outcomes, flags, replyEachFrom, limits);
    moveCalls(writeAt, file, request, calls);
    session.send(request);

    const replies: { rows: [number, number]; details: unknown[]; hasCodes: boolean }[] = [];
    let [stop, repliedAt] = [Stop.NOT_STOPPED, performance.now()];
    const take = (line: string): 'done' | 'more' | Fault => {
      const details = parse(line) ?? [];
      const [done, hasCodes] = [details.pop(), details.pop() === 1];
      stop = Number(details.pop());
      if (typeof done !== 'number' || done <= outcomes.count || done > calls.count)
        return BAD_REPLY;
      replies.push({ rows: [outcomes.count, done], details, hasCodes });
      this.slowestMs = Math.max(this.slowestMs, performance.now() - repliedAt);
      [outcomes.count, repliedAt] = [done, performance.now()];
      return done === calls.count || stop ? 'done' : 'more';
    };
    const fault = await session.listen(take, waitMs);

    for (const { rows, details, hasCodes } of replies) {
      moveOutcomes(readAt, file, request, outcomes, rows, hasCodes);
      for (let [row, next] = [rows[0], 0]; next < details.length && row < rows[1]; row++) {
        const detail =
          (this.settings.isTraced === true || !outcomes.isResult(row)) && details[next++];
        if (typeof detail === 'string' && detail !== '') outcomes.details.set(row, detail);
      }
    }
    if (!fault && flags & Flag.RETURNS_HEAP) {
      if (!this.reused || this.reusedHeap.length < calls.heapLength)
        this.reusedHeap = Buffer.alloc(calls.heapLength);
      readAt(file, (outcomes.heap = this.reusedHeap.subarray(0, calls.heapLength)), 0);
    }
    return fault ?? stop;
  }
}
