// How the calls of one function fared, in counts whose size does not grow with them.
import { Results } from '../cases/near';
import type { Situation } from '../functions/call';
import type { Outcome } from '../implementations/outcomes';
import type { Question } from './answer-key';
import type { FloatError } from './judge';

/** The cases in one situation. */
export class Tally {
  cases = 0;
  failed = 0;
  breakdowns = 0;
  /** An even sample of those that passed. */
  passed: Question[] = [];
  private stride = 1;

  constructor(private readonly sampleSize: number) {}

  /** Whether the case that has just passed belongs in the sample. */
  get wantsSample(): boolean {
    return (this.cases - this.failed) % this.stride === 0;
  }

  addSample(question: Question): void {
    if (this.passed.push(question) < this.sampleSize) return;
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
  /** How many of those that differed did so by the error of a float, and the largest error of all. */
  inexact = 0;
  readonly largest: FloatError = { ulps: 0, absolute: 0 };
  /** What the original gave in its cases. */
  readonly answers = new Results();
  /** Whether the port has ever given something of the kind that the C returns. */
  hasRightKind = false;
  /** Until it has: the first thing that it gave. */
  oddOutcome: Outcome | undefined;
  /** Whether the port broke down so badly that it gets no more calls of this function. */
  isStopped = false;
  /** Whether a sanitizer has caught the port. The sweep does not watch it, so its counts would mislead. */
  isUnsafe = false;

  constructor(private readonly sampleSize: number) {}

  tally(situation: Situation): Tally {
    let tally = this.tallies.get(situation);
    if (!tally) this.tallies.set(situation, (tally = new Tally(this.sampleSize)));
    return tally;
  }

  addSwept(calls: number, results: number): void {
    this.swept += calls;
    this.calls += calls;
    this.results += results;
  }

  get hasBrokenDown(): boolean {
    return [...this.tallies.values()].some(({ breakdowns }) => breakdowns > 0);
  }
}
