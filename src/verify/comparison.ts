// Runs cases through one candidate in one mode, and keeps a tally whose size does not grow with them.
import { MODES } from '../core/types';
import type { OverflowMode } from '../core/types';
import type { Candidate } from './candidates/candidate';
import { isBreakdown, isFinal, judge } from './candidates/outcome';
import type { Outcome, Symptom } from './candidates/outcome';
import type { Kind, Question } from './cases/case';
import { sizeOf } from './diagnose/shrink';
import type { Finding } from './diagnose/signs';
import { Suspects } from './diagnose/suspects';
import { referenceAnswer } from './standard/standard';
import type { Standard } from './standard/standard';

/** Each breakdown costs new processes, so a kind of case that keeps causing them is dropped. */
const MOST_BREAKDOWNS = 2;
const SAMPLE_SIZE = 2048;

/** Failures of one kind of case with one symptom. */
export interface Group {
  count: number;
  smallest: Finding;
  readonly suspects: Suspects;
}

export class Tally {
  cases = 0;
  failed = 0;
  breakdowns = 0;
  readonly groups = new Map<Symptom, Group>();
  /** An even sample of the cases that passed. */
  passed: Question[] = [];
  private stride = 1;

  pass(each: Question): void {
    if ((this.cases - this.failed) % this.stride !== 0) return;
    if (this.passed.push(each) < SAMPLE_SIZE) return;
    this.passed = this.passed.filter((_, i) => i % 2 === 1);
    this.stride *= 2;
  }
}

export class Comparison {
  readonly tallies = new Map<Kind, Tally>();
  /** The other modes in which every overflow case so far would have agreed. */
  otherModes: readonly OverflowMode[];
  /** How many cases were dropped because the candidate had broken down. */
  notRun = 0;
  /** Whether the rest of the run was dropped. */
  stopped = false;
  private unsettled: { cases: readonly Question[]; outcomes: readonly Outcome[] } = {
    cases: [],
    outcomes: [],
  };

  constructor(
    readonly candidate: Candidate,
    readonly standard: Standard,
    readonly mode: OverflowMode,
    readonly strict: boolean,
  ) {
    this.otherModes = standard.original ? [] : MODES.filter((other) => other !== mode);
  }

  async run(batch: readonly Question[]): Promise<void> {
    let rest = batch;
    for (;;) {
      const wanted = this.withoutDropped(rest);
      this.notRun += rest.length - wanted.length;
      if (wanted.length === 0) return;
      const answering = this.candidate.run(wanted, 'bulk');
      this.settle(); // tallies the batch before, while another process is busy with this one
      const outcomes = await answering;
      this.unsettled = { cases: wanted, outcomes };
      const last = outcomes.at(-1);
      if (typeof last === 'object' && isBreakdown(last.kind)) this.settle(); // it may drop cases
      rest = wanted.slice(outcomes.length);
    }
  }

  /** Brings the tallies up to date. */
  settle(): void {
    const { cases, outcomes } = this.unsettled;
    this.unsettled = { cases: [], outcomes: [] };
    for (let i = 0; i < outcomes.length; i++)
      this.record(cases[i] as Question, outcomes[i] as Outcome);
  }

  private withoutDropped(cases: readonly Question[]): readonly Question[] {
    if (this.stopped) return [];
    const dropped = [...this.tallies].filter(([, tally]) => tally.breakdowns >= MOST_BREAKDOWNS);
    if (dropped.length === 0) return cases;
    const kinds = new Set(dropped.map(([kind]) => kind));
    return cases.filter((each) => !kinds.has(each.kind));
  }

  private record(each: Question, outcome: Outcome): void {
    const { kind, expected } = each;
    let tally = this.tallies.get(kind);
    if (!tally) this.tallies.set(kind, (tally = new Tally()));
    tally.cases++;
    if (kind.class === 'overflow' && this.otherModes.length > 0) {
      const agrees = (mode: OverflowMode): boolean =>
        !judge(referenceAnswer(each, mode), outcome, this.strict);
      this.otherModes = this.otherModes.filter(agrees);
    }

    const symptom = judge(expected, outcome, this.strict);
    if (!symptom) {
      tally.pass(each);
      return;
    }
    tally.failed++;
    if (isBreakdown(symptom)) tally.breakdowns++;
    if (isFinal(symptom)) this.stopped = true;

    const finding = { case: each, outcome, symptom };
    let group = tally.groups.get(symptom);
    if (!group) {
      group = {
        count: 0,
        smallest: finding,
        suspects: new Suspects(each, symptom, this.mode, this.standard),
      };
      tally.groups.set(symptom, group);
    }
    group.count++;
    group.suspects.weigh(finding);
    if (sizeOf(each, kind) < sizeOf(group.smallest.case, kind)) group.smallest = finding;
  }
}
