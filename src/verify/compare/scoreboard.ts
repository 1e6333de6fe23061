// Counts what became of every call of a run, and passes each difference on.
import { givesFloats } from '../../core/signature';
import type { Signature } from '../../core/signature';
import { Seen } from '../cases/seen';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import type { Selection } from '../functions/selection';
import { asFault } from '../implementations/outcomes';
import type { Outcomes, Refusal } from '../implementations/outcomes';
import { isCompared } from './compare-block';
import type { Answered, Compared } from './compare-block';
import { answeredCaseAt, differenceAt, situationOf } from './difference';
import type { Difference } from './difference';
import { errorIn, isOfRightKind, keepLargest, measure } from './judge';
import { MOST_KEPT_BYTES } from './results';
import { Score } from './tally';
import { UndefinedCalls } from './undefined';

export interface Recording {
  /** Set for calls that have been counted as agreeing already, so that only a difference is counted. */
  readonly isRepeat?: boolean;
  /** Set once there are too many differences to diagnose. They are then only counted. */
  readonly isUndiagnosed?: boolean;
  /** For a run with state: the calls that came before its difference. */
  readonly history?: string | undefined;
}

export class Scoreboard {
  cases = 0;
  /** How often a case has ended the port's process. */
  breakdowns = 0;
  /** How many cases were not compared, by the reason. */
  readonly skipped = new Map<string, number>();
  readonly undefined: UndefinedCalls;
  /** The functions in which the port hung or broke the protocol. They get no more calls. */
  readonly stopped = new Set<Signature>();
  /** The functions whose port turned out to have another shape, each with the reason to report. */
  readonly misshapen = new Map<Func, string>();
  /** For the first call that the port rightly refused, but with an error such as a misspelt name. */
  accidentNote: string | undefined;
  private readonly scores = new Map<Func | undefined, Score>();
  private readonly failedCalls = new Seen();

  /** With `countsRepeats`, a call that fails twice counts twice, as two wrong rows of a file do. */
  constructor(
    private readonly selection: Selection,
    private readonly countsRepeats: boolean,
    private readonly onDifference: (difference: Difference) => void,
  ) {
    this.undefined = new UndefinedCalls(selection.catalogue);
  }

  /** Whether the port gets no more calls at all. */
  get isStopped(): boolean {
    const { stopped, selection } = this;
    return stopped.size > 0 && selection.funcs.every(({ signature }) => stopped.has(signature));
  }

  /** Undefined stands for all unknown ids. */
  scoreOf(func: Func | undefined): Score {
    let score = this.scores.get(func);
    if (!score) this.scores.set(func, (score = new Score(this.selection.catalogue.sampleSize)));
    return score;
  }

  /** Takes back all that was counted of a function whose port has another shape, and says if it did. */
  dropIfMisshapen(func: Func, outcome = this.scoreOf(func).oddOutcome): boolean {
    const { hasRightKind, tallies } = this.scoreOf(func);
    if (hasRightKind || outcome === undefined || !func.misshapenReason) return false;
    if (this.selection.only) return false; // a few calls cannot show that
    const threw = typeof outcome === 'object' && outcome.kind === 'refusal';
    if (threw && func.ok) return false; // it may be meant as a refusal
    for (const { cases } of tallies.values()) this.cases -= cases;
    this.scores.delete(func);
    this.misshapen.set(func, func.misshapenReason(threw ? (outcome.detail ?? 'threw') : undefined));
    return true;
  }

  skip(reason: string, cases = 1): void {
    if (cases > 0) this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + cases);
  }

  /** Counts the calls of a block that did not get to the port, but for those that `wasCounted`. */
  recordLeftOut(
    { skipReasons, answers, expected }: Answered,
    wasCounted?: (row: number) => boolean,
  ): void {
    for (const reason of answers.calls.isSwept ? [] : skipReasons) this.skip(reason);
    for (let row = 0; answers !== expected && row < answers.count; row++)
      if (!isCompared(this.selection, answers, row) && !wasCounted?.(row))
        this.leaveOut(answers, row);
  }

  /** Counts one call that the oracle's outcome keeps from being compared. */
  leaveOut(answers: Outcomes, row: number): void {
    const fault = answers.faultAt(row);
    const cases = answers.calls.isSwept ? 0 : 1;
    const { catalogue } = this.selection;
    if (!fault && !answers.isResult(row))
      this.scoreOf(catalogue.funcAt(answers.calls, row)).skippedRefusals++;
    if (!fault)
      this.skip(`left out by --skip ${situationOf(catalogue, answers, row).class}`, cases);
    else if (fault.reason === 'out of time') this.skip('not run, for lack of time', cases);
    else if (fault.kind === 'not asked') this.skip('not run, after the original broke down');
    else this.undefined.add(answers, row);
  }

  /** Counts the calls of a block that the port was given. */
  record(block: Compared, { isRepeat, isUndiagnosed, history }: Recording = {}): void {
    const { catalogue } = this.selection;
    const { expected, outcomes, mismatches, tolerated } = block;
    const hasFloats = givesFloats(expected.calls.signature);
    for (let row = 0; row < outcomes.count; row++) {
      const func = catalogue.funcAt(expected.calls, row);
      const score = this.scoreOf(func);
      const mismatch = mismatches.get(row);
      if (mismatch?.symptom === 'not asked') {
        const isLate = asFault(mismatch.outcome)?.reason === 'out of time';
        const why = isLate ? 'for lack of time' : 'after the candidate broke down';
        if (!isRepeat) this.skip(`not run, ${why}`);
        continue;
      }
      score.hasRightKind ||= isOfRightKind(outcomes, row);
      if (!score.hasRightKind && mismatch) score.oddOutcome ??= outcomes.at(row);
      keepLargest(score.largest, tolerated);
      if (mismatch && hasFloats) measure(expected, outcomes, row, score.largest);
      if (mismatch && !isUndiagnosed) {
        const difference = differenceAt(catalogue, expected, row, mismatch, history);
        const mayRepeat = this.countsRepeats || (func !== undefined && hasState(func));
        if (!mayRepeat && !this.failedCalls.isNew(difference)) continue;
        this.onDifference(difference);
      }
      if (mismatch || !isRepeat) this.count(score, block, row);
    }
  }

  private count(score: Score, { expected, outcomes, mismatches }: Compared, row: number): void {
    const { catalogue } = this.selection;
    const { calls } = expected;
    const mismatch = mismatches.get(row);
    const situation = situationOf(catalogue, expected, row);
    if (situation.isWellFormed) {
      score.calls++;
      score.answers.add(expected, row, catalogue);
      if (expected.isResult(row)) score.results++;
      if (mismatch) score.failed++;
      if (mismatch?.symptom === 'sanitizer report') score.isUnsafe = true;
      if (mismatch?.symptom === 'wrong result' && errorIn(mismatch)) score.inexact++;
    }
    if (calls.isSwept) {
      score.swept++;
      if (mismatch) score.sweptFailed++;
      return;
    }
    const tally = score.tally(situation);
    this.cases++;
    tally.cases++;
    if (mismatch) tally.failed++;
    else if (calls.heapLength < MOST_KEPT_BYTES && tally.wantsSample)
      tally.addSample(answeredCaseAt(catalogue, expected, row));
    if (mismatch || this.accidentNote || outcomes.isResult(row)) return;
    const refusal = outcomes.at(row) as Refusal;
    if (!refusal.mistake) return;
    const call = catalogue.callText(catalogue.caseAt(calls, row));
    this.accidentNote = `it refuses ${call} rightly, but by what looks like a mistake: it ${refusal.detail ?? ''}`;
  }
}
