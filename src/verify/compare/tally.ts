// How the calls of one function fared, in counts whose size does not grow with them.
import type { Situation } from '../functions/call';
import type { Outcome } from '../implementations/outcomes';
import type { AnsweredCase } from './difference';
import type { FloatError } from './judge';
import { Results } from './results';

/** The cases in one situation. */
export class Tally {
  cases = 0;
  failed = 0;
  breakdowns = 0;
  /** An even sample of those that passed. */
  passed: AnsweredCase[] = [];
  private stride = 1;

  constructor(private readonly sampleSize: number) {}

  /** Whether the case that has just passed belongs in the sample. */
  get wantsSample(): boolean {
    return (this.cases - this.failed) % this.stride === 0;
  }

  addSample(sample: AnsweredCase): void {
    if (this.passed.push(sample) < this.sampleSize) return;
    this.passed = this.passed.filter((_, i) => i % 2 === 1);
    this.stride *= 2;
  }
}

export class Score {
  readonly tallies = new Map<Situation, Tally>();
  /** Of its well-formed calls, cases and swept alike: all, those with a result, and those that differed. */
  calls = 0;
  results = 0;
  failed = 0;
  swept = 0;
  sweptFailed = 0;
  /** How many more the original refused, and `--skip invalid` left out. */
  skippedRefusals = 0;
  /** How many of those that differed did so by the error of a float, and the largest error of all. */
  inexact = 0;
  readonly largest: FloatError = { ulps: 0, absolute: 0 };
  /** What the original gave in the calls that were compared. */
  readonly answers = new Results();
  /** Whether the port has ever given something of the kind that the C returns. */
  hasRightKind = false;
  /** Until it has: the first thing that it gave. */
  oddOutcome: Outcome | undefined;
  /** Whether a sanitizer has caught the port. The sweep does not watch it, so its counts would mislead. */
  isUnsafe = false;

  constructor(private readonly sampleSize: number) {}

  tally(situation: Situation): Tally {
    let tally = this.tallies.get(situation);
    if (!tally) this.tallies.set(situation, (tally = new Tally(this.sampleSize)));
    return tally;
  }

  /** The samples of all its situations. */
  get passed(): AnsweredCase[] {
    return [...this.tallies.values()].flatMap(({ passed }) => passed);
  }

  /** Whether the port has differed on a call that the original refuses. */
  get failsOnRefusals(): boolean {
    return [...this.tallies].some(([{ isRefused }, { failed }]) => isRefused && failed > 0);
  }

  /** On a call that the original does not refuse. */
  get hasBrokenDown(): boolean {
    return [...this.tallies].some(
      ([{ isRefused }, { breakdowns }]) => !isRefused && breakdowns > 0,
    );
  }
}
