// Puts calls to one port in one mode, keeps the score, and passes each difference on.
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import type { Scalar } from '../../core/value-types';
import { Seen } from '../cases/seen';
import { isWellFormed } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { hasState } from '../functions/func';
import type { Func } from '../functions/func';
import { answerAll } from '../implementations/answer-all';
import type { Implementation, Purpose } from '../implementations/implementation';
import type { Outcome, Outcomes } from '../implementations/outcomes';
import type { Pace } from '../implementations/pace';
import { referenceAnswer } from '../implementations/reference';
import { unequalRows } from '../implementations/unequal';
import { isOutOfTime, OUT_OF_TIME, questionAt, situationOf } from './answer-key';
import type { AnswerKey, Question } from './answer-key';
import { differenceOf, errorIn, isOfRightKind, judge, symptomOf } from './judge';
import type { Difference, Finding, Rules } from './judge';
import { Score } from './tally';

/** Each breakdown costs new processes, so a situation that keeps causing them is dropped. */
const MOST_BREAKDOWNS = 2;

/** After one of these, no later answer could be trusted or afforded. */
const FINAL = ['timeout', 'no reply', 'bad reply', 'surplus reply'];

/** How many passed cases are kept. Telling the models of our own functions apart takes the most. */
const SAMPLES = { known: 2048, other: 256 };

/** Calls from a block with more than this are not kept, so that memory stays in step with `--size`. */
const MOST_KEPT_BYTES = 1 << 22;

/** `repeats` have been counted as agreeing already. `unexplained` differences are too many to diagnose. */
export type Scoring = 'usual' | 'repeats' | 'unexplained';

export class Comparison {
  readonly catalogue: Catalogue;
  /** How many cases have been compared. */
  cases = 0;
  /** The other modes in which every overflow case so far would have agreed. */
  otherModes: readonly OverflowMode[];
  /** How many cases were dropped because the port had broken down. */
  notRun = 0;
  /** Whether the rest of the run was dropped. */
  isStopped = false;
  /** The first call that the port rightly refused, but only by accident. */
  accident: { readonly question: Question; readonly detail: string } | undefined;
  /** The functions whose port turned out to have another shape, and what it did on one call. */
  readonly misshapen = new Map<Func, Outcome | undefined>();
  private readonly scores = new Map<Func | undefined, Score>();
  private readonly failedCalls = new Seen();
  private hasBrokenDown = false;

  constructor(
    readonly port: Implementation,
    readonly key: AnswerKey,
    readonly rules: Rules,
    readonly pace: Pace,
    private readonly onDifference: (difference: Difference) => void,
  ) {
    this.catalogue = key.selection.catalogue;
    this.otherModes = rules.isReference ? MODES.filter((other) => other !== rules.mode) : [];
  }

  /** Undefined stands for all unknown ids. */
  scoreOf(func: Func | undefined): Score {
    let score = this.scores.get(func);
    if (!score)
      this.scores.set(func, (score = new Score(SAMPLES[func?.known ? 'known' : 'other'])));
    return score;
  }

  /** Takes back all that was counted of a function whose port has another shape. */
  forget(func: Func, outcome = this.scoreOf(func).oddOutcome): void {
    for (const { cases } of this.scoreOf(func).tallies.values()) this.cases -= cases;
    this.scores.delete(func);
    this.misshapen.set(func, outcome);
  }

  /** What the port does with the calls that have these answers. */
  ask(expected: Outcomes, purpose: Purpose): Promise<Outcomes> {
    const { catalogue } = this;
    const scoreAt = (row: number): Score => this.scoreOf(catalogue.funcAt(expected.calls, row));
    return answerAll((calls) => this.port.run(calls, purpose), expected.calls, {
      pace: this.pace,
      hasGivenUpAny: () => this.hasBrokenDown,
      isGivenUp: (row) => {
        const { isStopped, tallies } = scoreAt(row);
        return (
          this.isStopped ||
          isStopped ||
          (tallies.get(situationOf(catalogue, expected, row))?.breakdowns ?? 0) >= MOST_BREAKDOWNS
        );
      },
      onBreakdown: (row, { kind }) => {
        this.hasBrokenDown = true;
        scoreAt(row).tally(situationOf(catalogue, expected, row)).breakdowns++;
        if (!FINAL.includes(kind)) return;
        // Plain functions are separate code, but a math_call that hangs for one may hang for all.
        scoreAt(row).isStopped = true;
        this.isStopped = catalogue.takesIds;
      },
    });
  }

  /** `history` is for a difference that came after other calls, in a run with state. */
  score(
    expected: Outcomes,
    outcomes: Outcomes,
    scoring: Scoring = 'usual',
    history?: string,
  ): void {
    const unequal = unequalRows(expected, outcomes, this.rules.mindsOverflow);
    for (let row = 0, next = 0; row < outcomes.count; row++) {
      const score = this.scoreOf(this.catalogue.funcAt(expected.calls, row));
      const isEqual = unequal[next] !== row;
      if (!isEqual) next++;
      if (!isEqual && outcomes.faultAt(row) === 'not asked') {
        if (scoring === 'repeats') continue;
        if (isOutOfTime(outcomes, row)) this.key.skip(OUT_OF_TIME);
        else this.notRun++;
        continue;
      }
      score.hasRightKind ||= isOfRightKind(outcomes, row);
      if (!score.hasRightKind) score.oddOutcome ??= outcomes.at(row);
      const finding = isEqual
        ? undefined
        : judge(expected, outcomes, row, this.rules, score.largest);
      const isCounted = finding
        ? scoring === 'unexplained' || this.passOn(expected, row, { ...finding, history })
        : scoring !== 'repeats';
      if (isCounted) this.count(score, expected, outcomes, row, finding);
    }
  }

  /** Returns false for a call that has failed before, and is not to count twice. */
  private passOn(expected: Outcomes, row: number, finding: Finding): boolean {
    const question = questionAt(this.catalogue, expected, row);
    const func = this.catalogue.find(question.func);
    const mayRepeat = this.port.ownCalls !== undefined || (func !== undefined && hasState(func));
    const isNew = mayRepeat || this.failedCalls.isNew(question);
    if (isNew) this.onDifference(differenceOf(question, finding, expected.calls.isSwept));
    return isNew;
  }

  private count(
    score: Score,
    expected: Outcomes,
    outcomes: Outcomes,
    row: number,
    finding: Finding | undefined,
  ): void {
    const situation = situationOf(this.catalogue, expected, row);
    if (isWellFormed(situation)) {
      score.calls++;
      if (expected.isResult(row)) score.results++;
      if (finding) score.failed++;
      if (finding?.symptom === 'sanitizer report') score.isUnsafe = true;
      if (finding?.symptom === 'wrong result' && errorIn(finding)) score.inexact++;
    }
    if (situation === 'overflow' && this.otherModes.length > 0) {
      this.otherModes = this.otherModes.filter(
        (mode) =>
          !symptomOf(
            referenceAnswer(expected.calls, row, mode),
            outcomes.at(row),
            this.rules.strict,
          ),
      );
    }
    if (expected.calls.isSwept) {
      score.swept++;
      if (finding) score.sweptFailed++;
      return;
    }
    const { calls, values } = expected;
    if (!this.catalogue.takesIds && expected.isResult(row))
      score.answers.add(values[row] as Scalar, calls, row, this.catalogue);
    const tally = score.tally(situation);
    this.cases++;
    tally.cases++;
    if (finding) tally.failed++;
    else if (calls.heapLength < MOST_KEPT_BYTES && tally.wantsSample)
      tally.addSample(questionAt(this.catalogue, expected, row));
    const refusal = finding || this.accident ? undefined : outcomes.refusalAt(row);
    if (refusal?.mistake)
      this.accident = {
        question: questionAt(this.catalogue, expected, row),
        detail: refusal.detail ?? '',
      };
  }
}
