// One run from start to end: open both sides, compare the cases, sweep, and report.
import { isNarrow } from '../core/signature';
import type { OverflowMode } from '../core/types';
import { withWorkspace } from '../toolchain/workspace';
import { inBatches } from './cases/batches';
import { nearCases } from './cases/near';
import { Plan } from './cases/plan';
import { LONGEST_SWEEP, sharingState, shortRuns, stateRuns } from './cases/state-runs';
import { AnswerKey } from './compare/answer-key';
import { compareCases } from './compare/cases';
import { Comparison } from './compare/comparison';
import type { Scoring } from './compare/comparison';
import { compareWithState } from './compare/state';
import type { StateRuns } from './compare/state';
import { sweep } from './compare/sweep';
import { CandidateCauses } from './diagnose/causes';
import { FAULT_RULES } from './diagnose/fault-rules';
import { Groups } from './diagnose/groups';
import { VALUE_RULES } from './diagnose/value-rules';
import type { Case } from './functions/call';
import { hasState, holdsAll } from './functions/func';
import type { Func } from './functions/func';
import type { Selection } from './functions/selection';
import type { Implementation } from './implementations/implementation';
import { openSides } from './implementations/open';
import { CASES_MS, Pace } from './implementations/pace';
import { reference } from './implementations/reference';
import type { Standard, Subject } from './implementations/sides';
import { MathCallCauses } from './math-call/causes';
import { readOptions } from './options';
import type { Settings } from './options';
import { reportOf } from './report/report';
import type { Run } from './report/report';
import type { VerifyReport } from './report/types';
import type { VerifyCandidate, VerifyOptions } from './types';
import { rowsWhere } from './values/block';
import type { Block } from './values/block';

const DEFAULT_SWEEP_MS = 10_000;

/** The second round starts from what the first found too. */
const NEAR_ROUNDS = 2;

function prepare(settings: Settings, pace: Pace, subject: Subject, standard: Standard): Run {
  const { original, selection, plain } = standard;
  const { strict, tolerance } = settings;
  const keys = new Map<OverflowMode, AnswerKey>(); // the checks in one mode share their answers
  const checks = subject.checks.map(({ port, mode }) => {
    const isAddon = subject.checks.length > 1; // which must not give its own right answers
    const key = keys.get(mode) ?? new AnswerKey(original ?? reference(mode, !isAddon), selection);
    keys.set(mode, key);
    const mindsOverflow =
      plain?.language === 'c' && port.isWatched === true && original?.isWatched === true;
    const rules = { mode, strict, tolerance, mindsOverflow, isReference: !original };
    const groups = new Groups(selection.catalogue, (first) =>
      plain
        ? new CandidateCauses([...FAULT_RULES, ...VALUE_RULES])
        : new MathCallCauses(first, selection.catalogue.find(first.func), mode, !!original),
    );
    return { comparison: new Comparison(port, key, rules, pace, groups.add), groups };
  });
  const { port, key } = checks[0]?.comparison as Comparison;
  const usual = settings.sweep ?? Math.min(port.defaultSweep, key.standard.defaultSweep);
  const size = settings.exhaustive ? Infinity : selection.only ? 0 : usual;
  if (port.ownCalls && size > 0) {
    throw new RangeError(
      'recorded results cannot be swept, since they answer only their own calls',
    );
  }
  const sharers = selection.catalogue.takesIds ? 1 : selection.funcs.length;
  if (!settings.isPatient && !selection.only)
    pace.budgetMs = Math.max(CASES_MS.all / sharers, CASES_MS.least);
  pace.hasSweepLimit = settings.sweep === undefined && !settings.exhaustive;
  const remarks = { notes: [], hints: [], doubts: [] };
  return {
    settings,
    subject,
    standard,
    checks,
    remarks,
    plan: new Plan(settings, selection, size),
  };
}

const comparisonsOf = ({ checks }: Run): [Comparison, ...Comparison[]] =>
  checks.map(({ comparison }) => comparison) as [Comparison];

const casesSoFar = (run: Run): number =>
  comparisonsOf(run).reduce((sum, { cases }) => sum + cases, 0);

async function* recordedBlocks(
  ownCalls: AsyncIterable<Block>,
  { only, catalogue }: Selection,
): AsyncGenerator<Block> {
  const texts = only?.map((call) => catalogue.callText(call));
  const isWanted = (calls: Block, row: number): boolean =>
    texts?.includes(catalogue.callText(catalogue.caseAt(calls, row))) ?? true;
  for await (const calls of ownCalls)
    yield calls.pick(rowsWhere(calls.count, (row) => isWanted(calls, row)));
}

/** What the searches find for a function with state goes into `kept`, for its longest run. */
async function* caseBlocks(run: Run, kept: Case[]): AsyncGenerator<Block> {
  const { settings, standard, plan, remarks } = run;
  const [comparison] = comparisonsOf(run);
  const { port, key } = comparison;
  const { only, funcs, catalogue } = standard.selection;
  const sources = plan.sources(port.takesMisuse && key.standard.takesMisuse);
  const searched = funcs.filter((func) => !plan.isAllCases(func) && func.operands.length > 0);
  const goal = { funcs: searched, seed: settings.seed, triesIds: catalogue.takesIds };
  const sides: Implementation[] = only || searched.length === 0 ? [] : [port, key.standard];
  // The searches work in other processes while the usual cases run.
  const searching = Promise.all(sides.map(async (side) => side.leads?.(goal) ?? []));
  searching.catch(() => undefined); // it is awaited below
  yield* inBatches(catalogue, sources, port.batchSize);
  if (only || comparison.isStopped) return;
  const leads = (await searching).flat();
  remarks.notes.push(...leads.map(({ note }) => note));
  function* withoutState(cases: Iterable<Case>): Generator<Case> {
    for (const each of plan.withoutRepeats(cases)) {
      const func = catalogue.find(each.func);
      if (!func || !hasState(func)) yield each;
      else if (holdsAll(func, each.args)) kept.push(each);
    }
  }
  yield* inBatches(
    catalogue,
    [standard.examples ?? [], ...leads.map(({ cases }) => cases)].map(withoutState),
    port.batchSize,
  );
}

/** A run that passed before such functions were taken must not fail for the shape of their ports. */
const mayBeMisshapen = ({ standard }: Run, func: Func): boolean =>
  standard.plain !== undefined && !standard.selection.only && !isNarrow(func.signature);

const isGivenUp = ({ standard }: Run, func: Func): boolean =>
  standard.original?.givenUp.has(func) ?? false;

async function compareAllCases(run: Run, kept: Case[]): Promise<void> {
  const { selection, plain } = run.standard;
  const [first] = comparisonsOf(run);
  const compare = (
    blocks: Iterable<Block> | AsyncIterable<Block>,
    scoring: Scoring,
  ): Promise<void> =>
    compareCases(comparisonsOf(run), blocks, {
      purpose: selection.only?.length === 1 ? 'replay' : 'bulk',
      scoring,
      onProgress: () => run.settings.onProgress?.(casesSoFar(run)),
    });
  await compare(
    first.port.ownCalls ? recordedBlocks(first.port.ownCalls, selection) : caseBlocks(run, kept),
    'usual',
  );
  if (!plain || selection.only) return;
  for (const func of selection.funcs) {
    const { calls, hasRightKind } = first.scoreOf(func);
    if (calls > 0 && !hasRightKind && mayBeMisshapen(run, func)) first.forget(func);
  }
  for (let round = 0; round < NEAR_ROUNDS; round++) {
    const near = selection.funcs.map((func) =>
      nearCases(
        func,
        first.scoreOf(func).answers,
        run.settings.seed + round,
        selection.funcs.length,
      ),
    );
    await compare(
      inBatches(
        selection.catalogue,
        near.map((cases) => run.plan.withoutRepeats(cases)),
      ),
      'usual',
    );
  }
  // No call has been made twice yet, and a port with a cache may be wrong only the second time.
  const passed = selection.funcs.flatMap((func) =>
    Array.from(first.scoreOf(func).tallies.values(), (tally) => [...tally.passed]),
  );
  await compare(inBatches(selection.catalogue, passed), 'repeats');
}

async function compareStateRuns(run: Run, found: readonly Case[]): Promise<void> {
  const { settings, standard, plan, remarks } = run;
  const { only, funcs, catalogue } = standard.selection;
  const compare = (
    some: readonly Func[],
    isLong: boolean,
    runsOf: StateRuns['runsOf'],
  ): Promise<readonly Func[]> =>
    compareWithState(
      comparisonsOf(run)[0],
      {
        funcs: some,
        runsOf,
        isLong,
        isGivenUp: (func) => isGivenUp(run, func),
        mayBeMisshapen: (func) => mayBeMisshapen(run, func),
      },
      remarks,
    );
  if (settings.skip.includes('ordinary')) return;
  if (plan.isSequence) await compare(funcs, false, () => [inBatches(catalogue, [plan.askedFor])]);
  if (only || !funcs.some(hasState)) return;

  if (settings.sweep !== undefined && plan.sweep > LONGEST_SWEEP)
    remarks.notes.push(
      `a function with state gets at most ${LONGEST_SWEEP.toLocaleString('en-US')} swept calls in a run`,
    );
  const longRuns = {
    casesOf: (func: Func) => [...plan.casesOf(func), found.filter((each) => each.func === func.id)],
    cases: settings.cases / funcs.length,
    sweep: Math.min(plan.sweep, LONGEST_SWEEP),
    seed: settings.seed,
  };
  const left: Func[] = [];
  for (const group of sharingState(funcs))
    left.push(...(await compare(group, true, (some) => stateRuns(catalogue, some, longRuns))));
  await compare(left, false, (some) => shortRuns(catalogue, some, settings.seed));
}

async function sweepAll(run: Run): Promise<void> {
  const { settings, standard, plan, checks, remarks } = run;
  if (plan.sweep === 0 || standard.selection.isOnlyInvalid) return;
  const cases = casesSoFar(run);
  for (const [i, comparison] of comparisonsOf(run).entries()) {
    const notes = await sweep(comparison, plan, {
      seed: settings.seed,
      mostMs: comparison.pace.hasSweepLimit ? DEFAULT_SWEEP_MS : Infinity,
      isGivenUp: (func) => isGivenUp(run, func),
      onProgress: (done, total) =>
        settings.onProgress?.(cases + i * total + done, cases + checks.length * total),
    });
    remarks.notes.push(...notes);
  }
}

export async function runVerifier(
  candidate: VerifyCandidate | undefined,
  options: VerifyOptions,
): Promise<VerifyReport> {
  const settings = readOptions(options);
  return withWorkspace(async (workspace) => {
    const pace = new Pace(settings.timeoutMs);
    const sides = await openSides(candidate, settings, { ...settings, workspace, pace });
    const run = prepare(settings, pace, ...sides);
    const withState: Case[] = [];
    await compareAllCases(run, withState);
    await compareStateRuns(run, withState);
    await sweepAll(run);
    return reportOf(run);
  });
}
