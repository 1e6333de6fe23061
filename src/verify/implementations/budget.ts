// Keeps a run within its time and its memory, however slow or leaky the code is. Hosts stop a request at
// the limits that this sets, and the calls that are left are not run.
import type { Signature } from '../../core/signature';
import { rowsWhere } from '../values/block';
import type { Block } from '../values/block';

/** What a host may use for one request. `Stop` in hosts/protocol.ts says what each means. */
export interface Limits {
  readonly mostMs: number;
  readonly slowMs: number;
  readonly megabytes: number;
}

export const NO_LIMITS: Limits = { mostMs: Infinity, slowMs: Infinity, megabytes: Infinity };

/** The functions share `all` for their cases, and each gets at least `least`. */
export const CASES_MS = { all: 20_000, least: 5_000 };

/** For one request of the other kinds of work, each of which has a deadline of its own too. */
const REQUEST_MS = { sweep: 5_000, state: 2_000, guess: 1_000, trace: 5_000 };

/** A process with state cannot be replaced, so it may grow further. */
const MEGABYTES = { usual: 256, state: 1024 };

/** A call is slow from this share of the timeout on. The next case is twice as long, which takes cubic code 8 times the time. */
const SLOW_SHARE = 1 / 10;

/** Only an array longer than this is blamed for a slow call. */
const LONG = 256;

export type Work = 'cases' | keyof typeof REQUEST_MS;

/** The longest of a call's arrays whose lengths are ours to choose. */
function lengthAt(calls: Block, row: number): number {
  let longest = 0;
  for (const k of calls.arrayColumns)
    if (typeof calls.operands[k]?.array?.length !== 'number')
      longest = Math.max(longest, calls.lengthAt(k, row));
  return longest;
}

/** Functions that have one signature are one piece of code, and share their limits. */
export class Budget {
  /** The time for each function's cases. */
  casesMs = Infinity;
  /** The time for all the runs of the functions with state that are being compared now. */
  groupMs = Infinity;
  hasSweepLimit = false;
  /** The functions that lost cases for lack of time. */
  readonly cut = new Set<Signature>();
  /** How long an array may be, for those that are slow on long ones. */
  readonly longest = new Map<Signature, number>();
  hasGrown = false;
  private isLifted = false;
  private readonly spentMs = new Map<Signature, number>();
  private readonly hadShortArrays = new Set<Signature>();

  constructor(private readonly timeoutMs: number) {}

  limitsFor(calls: Block, work: Work): Limits {
    const isLimited =
      work === 'guess' ||
      work === 'trace' ||
      (work === 'sweep' ? this.hasSweepLimit : this.casesMs < Infinity);
    const mindsLength =
      (work === 'cases' || work === 'state') &&
      !this.isLifted &&
      this.hadShortArrays.has(calls.signature);
    const isLong = (row: number): boolean => lengthAt(calls, row) > LONG;
    const mostMs = work === 'cases' ? this.shareOf(calls) : REQUEST_MS[work];
    const hasLong = mindsLength && rowsWhere(calls.count, isLong).length > 0;
    return {
      mostMs: isLimited ? mostMs : Infinity,
      slowMs: hasLong ? SLOW_SHARE * this.timeoutMs : Infinity,
      megabytes: MEGABYTES[work === 'state' ? 'state' : 'usual'],
    };
  }

  /** For the user's own samples, each of which must be compared. Their function's time then starts anew. */
  async withoutLimits(work: () => Promise<void>): Promise<void> {
    const { casesMs } = this;
    [this.casesMs, this.isLifted] = [Infinity, true];
    await work();
    [this.casesMs, this.isLifted] = [casesMs, false];
  }

  /** Takes note of a request: how long it took, and how many of its calls were made. */
  record(calls: Block, work: Work, ms: number, done: number): void {
    if (work === 'cases' && !calls.isSwept)
      this.spentMs.set(calls.signature, this.isLifted ? 0 : this.spentOn(calls) + ms);
    if (calls.arrayColumns.length > 0 && lengthAt(calls, 0) <= LONG)
      this.hadShortArrays.add(calls.signature);
    if (this.isLifted) this.longest.delete(calls.signature);
    const isLate =
      done < calls.count && this.casesMs < Infinity && !this.isTooLong(calls, done - 1);
    if (isLate && (work === 'cases' || work === 'state')) this.cut.add(calls.signature);
  }

  /** Returns whether the call's arrays are long enough to be why. If so, its function gets only shorter ones from now on. */
  recordSlowCall(calls: Block, row: number): boolean {
    const length = lengthAt(calls, row);
    if (length > LONG && !this.isTooLong(calls, row))
      this.longest.set(calls.signature, Math.floor(0.75 * length));
    return length > LONG;
  }

  isTooLong(calls: Block, row: number): boolean {
    const longest = this.longest.get(calls.signature);
    return longest !== undefined && !this.isLifted && lengthAt(calls, row) > longest;
  }

  /** Whether to make no more calls at all. Each block gets at least one, so very slow calls can overrun the budget. */
  isSpent(calls: Block): boolean {
    return !calls.isSwept && this.spentOn(calls) > 1.5 * this.casesMs;
  }

  private spentOn({ signature }: Block): number {
    return this.spentMs.get(signature) ?? 0;
  }

  /** Once half of the budget is gone, a request gets a small share of the rest, so that each kind of case gets some. */
  private shareOf(calls: Block): number {
    const leftMs = this.casesMs - this.spentOn(calls);
    return calls.isSwept ? Infinity : Math.max((leftMs - this.casesMs / 2) / 2, leftMs / 32, 0);
  }
}
