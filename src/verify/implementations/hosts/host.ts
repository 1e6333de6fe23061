// An implementation that runs inside a host of ours. The host says when it is ready, so that a
// failure before the first call is never blamed on a case.
import type { Calls } from '../../cases/calls';
import type { Context, Purpose } from '../implementation';
import { Outcomes } from '../outcomes';
import type { Fault } from '../outcomes';
import { Column, Descriptor, Flag, readColumn, requestColumns, writeColumn } from './protocol';
import { hurriedWait, Session } from './session';
import type { Program } from './session';

const LEAST_START_MS = 10_000;
const LEAST_RETRY_MS = 1500;

/** An older ASan fails on about one start in four on a newer kernel. */
const FIRST_TRIES = 3;
const LATER_TRIES = 12;

/** The most calls that a host makes between two looks at the clock. */
const CALLS_PER_REPLY = 256;

const BAD_REPLY: Fault = { kind: 'bad reply', detail: "it wrote to its host's descriptor 4" };

export class StartFailure extends Error {}

export interface HostSettings {
  /** Whether it may fail to start by chance. */
  readonly isFlaky?: boolean;
  /** Whether the timeout bounds a whole request, and not only each answer. */
  readonly isBounded?: boolean;
  /** Whether it is for the sweep: it gives no details, and writes each answer over the last. */
  readonly isBrief?: boolean;
}

interface Running {
  readonly session: Session;
  readonly sheet: number;
}

function parse(line: string): unknown[] | undefined {
  try {
    return line.startsWith('[') ? (JSON.parse(line) as unknown[]) : undefined;
  } catch {
    return undefined;
  }
}

export class Host {
  /** The functions that the port has, once it has started. */
  names: readonly string[] = [];
  /** The process that is kept for each purpose. A replay always gets a new one. */
  private readonly kept = new Map<Purpose, Running>();
  private startMs: number | undefined;
  private callMs = 0;
  private reused = new Outcomes(0);

  constructor(
    private readonly context: Context,
    private readonly programFor: (purpose: Purpose) => Program,
    private readonly settings: HostSettings = {},
  ) {}

  /** @throws {StartFailure} with the reason. */
  async start(): Promise<this> {
    this.kept.set('bulk', await this.newProcess('bulk'));
    return this;
  }

  /** Another host for the same code, which starts when it is first asked. */
  forSweep(): Host {
    const host = new Host(this.context, this.programFor, { ...this.settings, isBrief: true });
    host.startMs = this.startMs;
    return host;
  }

  readonly run = async (calls: Calls, purpose: Purpose = 'bulk'): Promise<Outcomes> => {
    if (this.settings.isBrief && this.reused.codes.length < calls.count)
      this.reused = new Outcomes(calls.count);
    const outcomes = this.settings.isBrief ? this.reused.clear() : new Outcomes(calls.count);
    const fault =
      calls.count > 0 && (await this.ask(calls, outcomes, purpose, purpose === 'guess'));
    if (!fault) return outcomes;
    if (calls.count - outcomes.count === 1) return outcomes.endWith(fault);

    // Answers that were held back died with the process, so a new one looks for the very call.
    const again = new Outcomes(calls.count);
    const isHurried = purpose === 'guess' || fault.kind === 'timeout';
    const pinned = await this.ask(
      calls,
      again,
      purpose === 'replay' ? purpose : 'guess',
      isHurried,
      outcomes.count,
    );
    if (!pinned) return outcomes.endWith(fault);
    return again.endWith(pinned.kind === 'timeout' && fault.kind === 'timeout' ? fault : pinned);
  };

  private async newProcess(purpose: Purpose): Promise<Running> {
    const { workspace, timeoutMs } = this.context;
    const tries = !this.settings.isFlaky
      ? 1
      : this.startMs === undefined
        ? FIRST_TRIES
        : LATER_TRIES;
    for (let left = tries - 1; ; left--) {
      const began = performance.now();
      const sheet = workspace.open('sheet');
      const session = new Session(workspace, this.programFor(purpose), {
        stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe', sheet],
        replies: Descriptor.REPLIES,
      });
      const longestMs = Math.max(timeoutMs, LEAST_START_MS);
      const usualMs = hurriedWait(this.startMs ?? 0, longestMs);
      const fault = await session.listen(
        (line) => {
          const names = parse(line);
          this.names = names?.map(String) ?? [];
          return names ? 'done' : BAD_REPLY;
        },
        left === 0 ? longestMs : Math.max(usualMs, LEAST_RETRY_MS),
      );
      if (!fault) {
        this.startMs ??= performance.now() - began;
        return { session, sheet };
      }
      workspace.discard(sheet);
      const said = fault.kind === 'crash' && session.diagnostics.lastWords(20);
      if (left === 0) throw new StartFailure(said || fault.detail);
    }
  }

  /** Fills in `outcomes` as far as the host gets, and says why if that is not to the end. */
  private async ask(
    calls: Calls,
    outcomes: Outcomes,
    purpose: Purpose,
    isHurried: boolean,
    firstCareful?: number,
  ): Promise<Fault | undefined> {
    const { workspace, timeoutMs } = this.context;
    const { isBrief, isBounded } = this.settings;
    // One guess alone asks whether a call fails by itself, so it must follow no others.
    const isKept =
      firstCareful === undefined &&
      (purpose === 'bulk' || (purpose === 'guess' && calls.count > 1));
    const running = (isKept && this.kept.get(purpose)) || (await this.newProcess(purpose));
    const { session, sheet } = running;
    const { count, func, ids, argcs } = calls;
    const flags =
      (func ? 0 : Flag.MIXED) |
      (isBrief ? Flag.BRIEF : 0) |
      (firstCareful === undefined ? 0 : Flag.CAREFUL);
    const width = func?.operands.length ?? 4;
    for (const [k, column] of requestColumns(calls, flags, width).entries())
      writeColumn(sheet, k, column, 0, count);
    session.send(Int32Array.of(count, flags, ids[0] ?? 0, argcs[0] ?? 0, width, firstCareful ?? 0));

    const details: unknown[] = [];
    const take = (line: string): 'done' | 'more' | Fault => {
      const reply = parse(line) ?? [];
      const done = reply.pop();
      if (typeof done !== 'number' || done <= outcomes.count || done > count) return BAD_REPLY;
      for (const detail of reply) details.push(detail);
      outcomes.count = done;
      return done === count ? 'done' : 'more';
    };
    const usualMs = (this.startMs ?? 0) + this.callMs * CALLS_PER_REPLY;
    const began = performance.now();
    const fault = await session.listen(
      take,
      isHurried ? hurriedWait(usualMs, timeoutMs) : timeoutMs,
      isBounded ? timeoutMs : undefined,
    );
    if (!fault) this.callMs = (performance.now() - began) / count;

    readColumn(sheet, Column.VALUES, outcomes.values, 0, outcomes.count);
    readColumn(sheet, Column.CODES, outcomes.codes, 0, outcomes.count);
    for (let row = 0, next = 0; next < details.length && row < outcomes.count; row++) {
      const detail = !outcomes.isResult(row) && details[next++];
      if (typeof detail === 'string' && detail !== '') outcomes.details.set(row, detail);
    }
    if (isKept && !fault) {
      this.kept.set(purpose, running);
    } else {
      if (isKept) this.kept.delete(purpose);
      session.kill();
      workspace.discard(sheet);
    }
    return fault;
  }
}
