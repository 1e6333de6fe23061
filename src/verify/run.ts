// One run from start to end: open both sides, compare the cases, sweep, and report.
import { setImmediate } from 'node:timers/promises';
import type { OverflowMode } from '../core/types';
import { withWorkspace } from '../toolchain/workspace';
import { inBatches, rowsWhere } from './cases/calls';
import type { Calls } from './cases/calls';
import { Plan } from './cases/plan';
import { AnswerKey } from './compare/answer-key';
import type { Questions } from './compare/answer-key';
import { Comparison } from './compare/comparison';
import { sweep } from './compare/sweep';
import { Groups } from './diagnose/groups';
import type { Implementation } from './implementations/implementation';
import { openSides } from './implementations/open';
import type { Standard, Subject } from './implementations/open';
import { reference } from './implementations/reference';
import { readOptions } from './options';
import type { Settings } from './options';
import { reportOf } from './report/report';
import type { Run } from './report/report';
import type { VerifyReport } from './report/types';
import type { VerifyCandidate, VerifyOptions } from './types';

const DEFAULT_SWEEP_MS = 10_000;

function prepare(settings: Settings, subject: Subject, standard: Standard): Run {
  const { original, selection } = standard;
  const keys = new Map<OverflowMode, AnswerKey>(); // the checks in one mode share their answers
  const checks = subject.checks.map(({ port, mode }) => {
    const isAddon = subject.checks.length > 1; // which must not give its own right answers
    const key = keys.get(mode) ?? new AnswerKey(original ?? reference(mode, !isAddon), selection);
    keys.set(mode, key);
    const rules = { mode, strict: settings.strict, isReference: !original };
    const groups = new Groups(selection.catalogue, rules);
    return { comparison: new Comparison(port, key, rules, groups.add), groups };
  });
  const { port, key } = checks[0]?.comparison as Comparison;
  const usual = settings.sweep ?? Math.min(port.defaultSweep, key.standard.defaultSweep);
  const size = settings.exhaustive ? Infinity : selection.only ? 0 : usual;
  if (port.ownCalls && size > 0) {
    throw new RangeError(
      'recorded results cannot be swept, since they answer only their own calls',
    );
  }
  return { settings, subject, standard, checks, plan: new Plan(settings, selection, size) };
}

async function* recordedBatches(
  ownCalls: AsyncIterable<Calls>,
  { selection }: Standard,
): AsyncGenerator<Calls> {
  const { only, catalogue } = selection;
  const isWanted = (calls: Calls, row: number): boolean =>
    !only || catalogue.callText(calls.at(row)) === catalogue.callText(only);
  for await (const calls of ownCalls)
    yield calls.pick(rowsWhere(calls.count, (row) => isWanted(calls, row)));
}

/** Adds to `notes` what the searches covered. */
async function* batches(
  { settings, standard, plan }: Run,
  comparison: Comparison,
  notes: string[],
): AsyncGenerator<Calls> {
  const { port, key } = comparison;
  const { only, funcs, catalogue } = standard.selection;
  const sources = plan.sources(port.takesMisuse && key.standard.takesMisuse);
  const goal = {
    funcs: funcs.filter((func) => !plan.isAllCases(func)),
    seed: settings.seed,
    triesIds: !catalogue.isPlain,
  };
  const sides: Implementation[] = only || goal.funcs.length === 0 ? [] : [port, key.standard];
  // The searches work in other processes while the usual cases run.
  const searching = Promise.all(sides.map(async (side) => side.leads?.(goal) ?? []));
  searching.catch(() => undefined); // it is awaited below
  yield* inBatches(sources, port.batchSize);
  if (only || comparison.isStopped) return;
  const leads = (await searching).flat();
  notes.push(...leads.map(({ note }) => note));
  const found = [standard.examples ?? [], ...leads.map(({ cases }) => cases)];
  yield* inBatches(
    found.map((cases) => plan.withoutRepeats(cases)),
    port.batchSize,
  );
}

/** Resolves to notes for the report. Each batch gets its answers while the port has the one before. */
async function compareCases(run: Run): Promise<string[]> {
  const comparisons = run.checks.map(({ comparison }) => comparison);
  const first = comparisons[0] as Comparison;
  const { ownCalls } = first.port;
  const keys = [...new Set(comparisons.map((each) => each.key))];
  const purpose = run.standard.selection.only ? 'replay' : 'bulk';
  const ask = async (questions: readonly Questions[]): Promise<void> => {
    for (const each of comparisons)
      await each.compare(questions[keys.indexOf(each.key)] as Questions, purpose);
    run.settings.onProgress?.(comparisons.reduce((sum, { cases }) => sum + cases, 0));
    await setImmediate(); // a port in this process would otherwise starve the event loop
  };
  const notes: string[] = [];
  let asking: Promise<void> | undefined;
  const all = ownCalls ? recordedBatches(ownCalls, run.standard) : batches(run, first, notes);
  for await (const calls of all) {
    const [questions] = await Promise.all([
      Promise.all(keys.map((each) => each.pose(calls))),
      asking,
    ]);
    asking = ask(questions);
    asking.catch(() => undefined); // it is awaited once the next batch is here
  }
  await asking;
  return notes;
}

async function sweepAll({ settings, standard, plan, checks }: Run): Promise<string[]> {
  const notes: string[] = [];
  const cases = checks.reduce((sum, { comparison }) => sum + comparison.cases, 0);
  for (const [i, { comparison }] of (plan.sweep > 0 && !standard.selection.isOnlyInvalid
    ? checks
    : []
  ).entries()) {
    const own = await sweep(comparison, plan, {
      seed: settings.seed,
      mostMs: settings.sweep === undefined && !settings.exhaustive ? DEFAULT_SWEEP_MS : Infinity,
      isGivenUp: (func) => standard.original?.givenUp.has(func) ?? false,
      onProgress: (done, total) =>
        settings.onProgress?.(cases + i * total + done, cases + checks.length * total),
    });
    notes.push(...own);
  }
  return notes;
}

export async function runVerifier(
  candidate: VerifyCandidate | undefined,
  options: VerifyOptions,
): Promise<VerifyReport> {
  const settings = readOptions(options);
  return withWorkspace(async (workspace) => {
    const run = prepare(
      settings,
      ...(await openSides(candidate, settings, { ...settings, workspace })),
    );
    const notes = [...(await compareCases(run)), ...(await sweepAll(run))];
    return reportOf(run, notes);
  });
}
