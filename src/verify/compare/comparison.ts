// Puts questions to one port in one mode, keeps the score, and passes each difference on.
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import { rowsWhere } from '../cases/calls';
import { isWellFormed } from '../functions/call';
import type { Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Implementation, Purpose } from '../implementations/implementation';
import type { Expected, Outcome, Outcomes } from '../implementations/outcomes';
import { referenceAnswer } from '../implementations/reference';
import { pickQuestions, questionAt } from './answer-key';
import type { AnswerKey, Question, Questions } from './answer-key';
import { differenceOf, judge } from './judge';
import type { Difference } from './judge';
import { Score } from './tally';

/** Each breakdown costs new processes, so a situation that keeps causing them is dropped. */
const MOST_BREAKDOWNS = 2;

/** After one of these, no later answer could be trusted or afforded. */
const FINAL = ['timeout', 'no reply', 'bad reply', 'surplus reply'];

/** What a slip of the pen throws, unlike a refusal that was meant. */
const MISTAKE =
  /^(threw (ReferenceError|TypeError: .*(is not a (function|constructor)|Cannot read prop))|raised (NameError|UnboundLocalError|AttributeError|ImportError|ModuleNotFoundError))/;

export interface Rules {
  readonly mode: OverflowMode;
  readonly strict: boolean;
  /** Whether the answers are the reference's, which has other modes too. */
  readonly isReference: boolean;
}

export class Comparison {
  readonly catalogue: Catalogue;
  /** The other modes in which every overflow case so far would have agreed. */
  otherModes: readonly OverflowMode[];
  /** How many cases were dropped because the port had broken down. */
  notRun = 0;
  /** Whether the rest of the run was dropped. */
  isStopped = false;
  /** The first call that the port rightly refused, but only by accident. */
  accident: { readonly question: Question; readonly detail: string } | undefined;
  private readonly scores = new Map<Func | undefined, Score>();

  constructor(
    readonly port: Implementation,
    readonly key: AnswerKey,
    readonly rules: Rules,
    private readonly onDifference: (difference: Difference) => void,
  ) {
    this.catalogue = key.selection.catalogue;
    this.otherModes = rules.isReference ? MODES.filter((other) => other !== rules.mode) : [];
  }

  /** Undefined stands for all unknown ids. */
  scoreOf(func: Func | undefined): Score {
    let score = this.scores.get(func);
    if (!score) this.scores.set(func, (score = new Score()));
    return score;
  }

  get cases(): number {
    const tallies = [...this.scores.values()].flatMap((score) => [...score.tallies.values()]);
    return tallies.reduce((sum, { cases }) => sum + cases, 0);
  }

  async compare(all: Questions, purpose: Purpose): Promise<void> {
    for (let rest = all; ;) {
      const questions = this.withoutDropped(rest);
      this.notRun += rest.calls.count - questions.calls.count;
      if (questions.calls.count === 0) return;
      const outcomes = await this.port.run(questions.calls, purpose);
      for (let row = 0; row < outcomes.count; row++) this.scoreCase(questions, outcomes, row);
      if (!outcomes.brokeDown) return;
      this.noteBreakdown(questions, outcomes);
      rest = pickQuestions(
        questions,
        rowsWhere(questions.calls.count, (row) => row >= outcomes.count),
      );
    }
  }

  /** Scores a call that the sweep has sent back. Its difference is passed on only if `isExplained`. */
  scoreSwept(questions: Questions, row: number, outcome: Outcome, isExplained: boolean): void {
    const func = this.catalogue.find(questions.calls.ids[row] as number);
    const score = this.scoreOf(func);
    const expected = questions.expected.at(row, func?.result) as Expected;
    const symptom = judge(expected, outcome, this.rules.strict);
    this.addSwept(score, 1, typeof expected === 'number' ? 1 : 0);
    this.weighModes(questions, row, outcome);
    if (!symptom) return;
    score.failed++;
    score.sweptFailed++;
    if (isExplained)
      this.onDifference(differenceOf(questionAt(this.catalogue, questions, row), outcome, symptom));
  }

  addSwept(score: Score, calls: number, results: number): void {
    score.swept += calls;
    score.calls += calls;
    score.results += results;
  }

  private withoutDropped(questions: Questions): Questions {
    if (![...this.scores.values()].some((score) => score.hasBrokenDown)) return questions;
    const { calls, situations } = questions;
    const isWanted = (row: number): boolean => {
      const { isStopped, tallies } = this.scoreOf(this.catalogue.find(calls.ids[row] as number));
      const breakdowns = tallies.get(situations[row] as Situation)?.breakdowns ?? 0;
      return !this.isStopped && !isStopped && breakdowns < MOST_BREAKDOWNS;
    };
    return pickQuestions(questions, rowsWhere(calls.count, isWanted));
  }

  private noteBreakdown({ calls, situations }: Questions, outcomes: Outcomes): void {
    const row = outcomes.count - 1;
    const score = this.scoreOf(this.catalogue.find(calls.ids[row] as number));
    score.tally(situations[row] as Situation).breakdowns++;
    if (!FINAL.includes(outcomes.faultAt(row) ?? '')) return;
    // Plain functions are separate code, but a math_call that hangs for one may hang for all.
    score.isStopped = true;
    this.isStopped = !this.catalogue.isPlain;
  }

  private weighModes({ calls, situations }: Questions, row: number, outcome: Outcome): void {
    if (situations[row] !== 'overflow' || this.otherModes.length === 0) return;
    const agrees = (mode: OverflowMode): boolean =>
      !judge(referenceAnswer(calls, row, mode), outcome, this.rules.strict);
    this.otherModes = this.otherModes.filter(agrees);
  }

  private scoreCase(questions: Questions, outcomes: Outcomes, row: number): void {
    const { catalogue } = this;
    const func = catalogue.find(questions.calls.ids[row] as number);
    const [score, situation] = [this.scoreOf(func), questions.situations[row] as Situation];
    const tally = score.tally(situation);
    const expected = questions.expected.at(row, func?.result) as Expected;
    const outcome = outcomes.at(row, func?.result);
    const symptom = judge(expected, outcome, this.rules.strict);
    tally.cases++;
    if (isWellFormed(situation)) {
      score.calls++;
      if (typeof expected === 'number') score.results++;
      if (symptom) score.failed++;
    }
    this.weighModes(questions, row, outcome);
    if (symptom) {
      tally.failed++;
      this.onDifference(differenceOf(questionAt(catalogue, questions, row), outcome, symptom));
      return;
    }
    if (tally.wantsSample) tally.addSample(questionAt(catalogue, questions, row));
    if (
      typeof outcome === 'object' &&
      outcome.detail &&
      !this.accident &&
      MISTAKE.test(outcome.detail)
    ) {
      this.accident = { question: questionAt(catalogue, questions, row), detail: outcome.detail };
    }
  }
}
