// A candidate that runs inside a host of ours. The host says when it is ready, so that a failure
// before the first call is never blamed on a case.
import type { Case } from '../../cases/case';
import type { Purpose } from '../candidate';
import type { Outcome } from '../outcome';
import { blame, hurriedWait } from '../process/blame';
import { Session } from '../process/session';
import type { Answers, Program } from '../process/session';
import type { Workspace } from '../process/workspace';
import { decode, encode } from './protocol';

const LEAST_START_MS = 10_000;
const LEAST_RETRY_MS = 1500;
const FIRST_TRIES = 3;
const LATER_TRIES = 12;
const GUESSED_CALLS = 16;

export class StartFailure extends Error {}

export class Host {
  private running: Session | undefined;
  private startMs: number | undefined;
  private callMs = 0;

  /** `isFlaky`: it may fail to start by chance, as an older ASan does on a newer kernel. */
  constructor(
    private readonly workspace: Workspace,
    private readonly program: Program,
    private readonly timeoutMs: number,
    private readonly isFlaky = false,
  ) {}

  /** @throws {StartFailure} with the reason. */
  async start(): Promise<this> {
    this.running = await this.newSession();
    return this;
  }

  readonly run = async (cases: readonly Case[], purpose: Purpose): Promise<Outcome[]> => {
    const { outcomes, fault } = await this.ask(cases, purpose);
    if (!fault) return outcomes;
    const again = purpose === 'guess' || fault.kind === 'timeout' ? 'guess' : 'replay';
    return blame(cases, { outcomes, fault }, (some) => this.ask(some, again));
  };

  private async newSession(): Promise<Session> {
    const tries = !this.isFlaky ? 1 : this.startMs === undefined ? FIRST_TRIES : LATER_TRIES;
    for (let left = tries - 1; ; left--) {
      const session = new Session(this.workspace, this.program, {
        stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
        replies: 4,
        decode,
      });
      const longestMs = Math.max(this.timeoutMs, LEAST_START_MS);
      const usualMs = hurriedWait(this.startMs ?? 0, longestMs);
      const waitMs = left === 0 ? longestMs : Math.max(usualMs, LEAST_RETRY_MS);
      const { fault } = await session.ask(new Uint8Array(), 1, waitMs);
      if (!fault) {
        this.startMs ??= session.firstReplyMs;
        return session;
      }
      const said = fault.kind === 'crash' && session.diagnostics.lastWords(20);
      if (left === 0) throw new StartFailure(said || fault.detail);
    }
  }

  private async ask(cases: readonly Case[], purpose: Purpose): Promise<Answers> {
    const isBulk = purpose === 'bulk';
    const session = (isBulk && this.running) || (await this.newSession());
    const usualMs = (this.startMs ?? 0) + this.callMs * GUESSED_CALLS;
    const waitMs = purpose === 'guess' ? hurriedWait(usualMs, this.timeoutMs) : this.timeoutMs;
    const began = performance.now();
    const answers = await session.ask(encode(cases), cases.length, waitMs);
    if (!answers.fault) this.callMs = (performance.now() - began) / cases.length;
    if (isBulk) this.running = answers.fault ? undefined : session;
    else session.kill();
    return answers;
  }
}
