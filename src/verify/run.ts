// One run from start to end: open both sides, run the cases, diagnose, report.
import { setImmediate } from 'node:timers/promises';
import type { Context } from './candidates/candidate';
import { openSubject } from './candidates/open';
import type { Subject } from './candidates/open';
import { withWorkspace } from './candidates/process/workspace';
import type { Case, Question } from './cases/case';
import type { Leads } from './cases/literals';
import { inBatches, Selection } from './cases/select';
import { Comparison } from './comparison';
import { diagnose } from './diagnose/problems';
import { contextOf, readOptions } from './options';
import type { Settings } from './options';
import { countsOf, failureOf, hintsOf } from './report/summarise';
import type { VerifyFailure, VerifyReport } from './report/types';
import { explainer, undefinedCases } from './report/undefined';
import { openStandard } from './standard/original';
import type { Standard } from './standard/standard';
import { Undefined } from './standard/undefined';
import type { VerifyCandidate, VerifyOptions } from './types';

class Run {
  private readonly selection: Selection;
  private readonly comparisons: readonly Comparison[];
  private readonly first: Comparison;
  private readonly skipped = new Map<string, number>();
  private readonly unanswered = new Undefined();
  private readonly explaining: ReturnType<typeof explainer>;
  private leads: readonly Leads[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly standard: Standard,
    private readonly settings: Settings,
    context: Context,
  ) {
    this.selection = new Selection(settings, standard.catalogue);
    this.comparisons = subject.runs.map(
      ({ candidate, mode }) => new Comparison(candidate, standard, mode, settings.strict),
    );
    this.first = this.comparisons[0] as Comparison;
    this.explaining = explainer(settings.against, context);
  }

  /** Each batch is made and answered while the candidate is busy with the one before. */
  async compare(): Promise<void> {
    let running: Promise<void> | undefined;
    for await (const batch of this.batches()) {
      const [questions] = await Promise.all([this.pose(batch), running]);
      running = this.ask(questions);
      running.catch(() => undefined); // it is awaited once the next batch is here
    }
    await running;
    for (const comparison of this.comparisons) {
      comparison.settle();
      this.skip('not run, after the candidate broke down', comparison.notRun);
    }
  }

  async report(): Promise<VerifyReport> {
    const { subject, settings, comparisons, first } = this;
    const { catalogue, original } = this.standard;
    const groups = this.unanswered.groups();
    const open =
      groups.length > 0 ? await undefinedCases(groups, catalogue, await this.explaining()) : [];
    if (this.casesRun() === 0) {
      const why = open[0]
        ? `: the original's answer to ${open[0].case} is undefined (${open[0].detail})`
        : '';
      throw new Error(`no cases are left to run on ${subject.name}, so nothing was checked${why}`);
    }
    const asGiven = this.selection.only !== undefined || first.candidate.ownCases !== undefined;
    const failures: VerifyFailure[] = [];
    for (const comparison of comparisons) {
      const problems = await diagnose(comparison, asGiven);
      failures.push(
        ...problems.map((problem) => failureOf(comparison, settings, problem, subject.args)),
      );
    }
    const notes = [
      ...(first.candidate.notes ?? []),
      ...(original?.notes ?? []),
      ...this.leads.map(({ note }) => note),
    ];
    return {
      ok: failures.length === 0,
      candidate: subject.name,
      ...(original && {
        against: original.name,
        undefined: this.unanswered.count,
        undefinedCases: open,
      }),
      seed: settings.seed,
      cases: this.casesRun(),
      checks: comparisons.map(({ candidate, mode }) => ({ name: candidate.name, overflow: mode })),
      counts: countsOf(comparisons, catalogue, groups),
      skipped: [...this.skipped].map(([reason, cases]) => ({ reason, cases })),
      failures,
      hints: comparisons.length === 1 ? hintsOf(first) : [],
      notes: [...new Set(notes)],
    };
  }

  private async *batches(): AsyncGenerator<Case[]> {
    const { candidate } = this.first;
    const { catalogue, original } = this.standard;
    const { only, funcs } = this.selection;
    if (candidate.ownCases) {
      const wanted = only && catalogue.caseText(only);
      for await (const batch of candidate.ownCases) {
        yield only ? batch.filter((each) => catalogue.caseText(each) === wanted) : batch;
      }
      return;
    }
    const sources = this.selection.sources(
      candidate.takesMisuse && (!original || original.takesMisuse),
    );
    const goal = { funcs, seed: this.settings.seed };
    // The searches work in other processes while the usual cases run.
    const searching = Promise.all(
      (only ? [] : [candidate, original]).map(async (each) => each?.leads?.(goal) ?? []),
    );
    searching.catch(() => undefined); // it is awaited below
    yield* inBatches(sources, candidate.batchSize);
    if (this.first.stopped) return;
    this.leads = (await searching).flat();
    yield* inBatches(
      this.leads.map(({ cases }) => cases),
      candidate.batchSize,
    );
  }

  /** The questions for each comparison. Those in one mode share them. */
  private async pose(batch: readonly Case[]): Promise<Question[][]> {
    const wanted = batch.filter((each) => {
      const reason = this.selection.skipReason(each);
      if (reason) this.skip(reason, this.comparisons.length);
      return !reason;
    });
    const byMode = new Map<string, Question[]>();
    for (const { mode } of this.comparisons) {
      if (!byMode.has(mode))
        byMode.set(mode, await this.standard.pose(wanted, mode, this.unanswered));
    }
    if (this.unanswered.count > 0) void this.explaining(); // so that it is built by the end
    return this.comparisons.map(({ mode }) => byMode.get(mode) ?? []);
  }

  private async ask(questions: readonly Question[][]): Promise<void> {
    for (const [i, comparison] of this.comparisons.entries())
      await comparison.run(questions[i] ?? []);
    this.settings.onProgress?.(this.casesRun());
    await setImmediate(); // a candidate in this process would otherwise starve the event loop
  }

  private skip(reason: string, count: number): void {
    if (count > 0) this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + count);
  }

  private casesRun(): number {
    const tallies = this.comparisons.flatMap((each) => [...each.tallies.values()]);
    return tallies.reduce((sum, { cases }) => sum + cases, 0);
  }
}

export async function runVerifier(
  candidate: VerifyCandidate | undefined,
  options: VerifyOptions,
): Promise<VerifyReport> {
  const settings = readOptions(options);
  return withWorkspace(async (workspace) => {
    const context = contextOf(settings, workspace);
    const [subject, standard] = await Promise.all([
      openSubject(candidate, settings.against.length > 0 ? 'wrap' : settings.overflow, context),
      openStandard(settings.against, context),
    ]);
    const run = new Run(subject, standard, settings, context);
    await run.compare();
    return run.report();
  });
}
