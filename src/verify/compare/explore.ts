// Compares one function on the user's samples, and then on what the mutator makes of its corpus.
import { inBatches, inGroups } from '../cases/batches';
import { outputsOf } from '../cases/capacity';
import { Corpus } from '../cases/corpus';
import type { Trial } from '../cases/corpus';
import { sampleCases } from '../cases/samples';
import type { Findings } from '../cases/search';
import { sharingState } from '../cases/state-runs';
import { elementsIn } from '../functions/call';
import type { Case } from '../functions/call';
import { hasArrays, hasState, isInput } from '../functions/func';
import type { Func } from '../functions/func';
import type { Block } from '../values/block';
import { compareBlocks } from './blocks';
import { withCapacities } from './capacities';
import { isGivenUp } from './comparison';
import type { Comparison } from './comparison';
import { compareGroup } from './state';
import { tracerOf, trialAt } from './tracer';

/** Calls are traced in rounds of this many, and each round learns from those before it. */
const ROUND_CALLS = 512;

/** Only a call with up to this many elements is looked for among the earlier ones, or kept for later. */
const SHORT = 256;

/** Calls of samples wait until they fill a round, unless one has more elements than this. */
const LONG_SAMPLE = 2 ** 14;

/** A change that makes the original run more blocks than this, as a huge size in a header does, is dropped. */
const MOST_STEPS = 2 ** 25;

/** A run with state is in memory, so it ends at this many elements. Each call counts as a short one more. */
const RUN_ELEMENTS = 2 ** 25;

type Rounds = AsyncIterable<readonly Trial[]>;

/**
 * A run with state ends at its first difference, so the accepted calls get runs apart from the refused
 * ones. The short calls also take their turns among those of the other functions, later.
 */
async function compareRuns(comparison: Comparison, func: Func, rounds: Rounds): Promise<void> {
  const { catalogue, selection, plan } = comparison;
  const group = sharingState(selection.funcs).find((each) => each.includes(func)) ?? [];
  const runs: [accepted: Case[], refused: Case[]] = [[], []];
  let elements = 0;
  async function compareKept(): Promise<void> {
    const kept = runs.filter(({ length }) => length > 0).map((run) => run.splice(0));
    await compareGroup(
      comparison,
      group,
      () => kept.map((run) => inBatches(catalogue, [run])),
      false,
    );
    elements = 0;
  }
  for await (const round of rounds) {
    for (const { call, isAccepted } of round) {
      if (elementsIn(call) <= SHORT) plan.keepForState(call);
      if (hasArrays(func)) runs[isAccepted ? 0 : 1].push(call);
      elements += elementsIn(call) + SHORT;
    }
    if (elements > RUN_ELEMENTS) await compareKept();
  }
  await compareKept();
}

function compareRounds(comparison: Comparison, func: Func, rounds: Rounds): Promise<void> {
  if (hasState(func)) return compareRuns(comparison, func, rounds);
  async function* blocks(): AsyncGenerator<Block> {
    const { plan } = comparison;
    const waiting: Case[] = [];
    for await (const round of rounds)
      if (waiting.push(...round.map(({ call }) => call)) >= plan.leastBatch)
        yield* plan.inBlocks([waiting.splice(0)]);
    yield* plan.inBlocks([waiting]);
  }
  return compareBlocks(comparison, blocks());
}

export async function explore(
  comparison: Comparison,
  func: Func,
  findings: readonly Findings[],
): Promise<void> {
  const { oracle, catalogue, plan, scoreboard, budget, settings, remarks } = comparison;
  const [samples, effort] = [plan.samplesFor(func), plan.effortFor(func, findings)];
  if (effort === 0) return;
  const corpus = new Corpus(func, findings, settings.seed, effort);
  // Outputs are sized in the fastest build, which also leaves what is new for the corpus to see.
  const [main, other] = [await oracle.newRunner('trace'), await oracle.newRunner('results')];
  const [tracer, sizer] = [tracerOf(main, catalogue), tracerOf(other, catalogue)];

  const inRounds = (cases: Iterable<Case>): Iterable<Case[]> =>
    inGroups(catalogue, [cases], () => ROUND_CALLS);

  async function addToCorpus(round: readonly Case[], isGiven: boolean): Promise<Trial[]> {
    const answers = await tracer(round);
    const trials = round.map((call, row) => trialAt(catalogue, answers, row, call));
    for (const trial of trials) corpus.add(trial, isGiven);
    return trials;
  }
  async function* traced(cases: Iterable<Case>, isGiven: boolean): Rounds {
    for (const round of inRounds(cases)) {
      if (isGivenUp(comparison, func) || scoreboard.stopped.has(func.signature)) return;
      const trials = await addToCorpus(round, isGiven);
      const quick = trials.filter(({ steps }) => isGiven || steps < MOST_STEPS);
      yield quick.filter(({ call, elements }) => elements > SHORT || plan.isNew(call));
    }
  }
  async function* sampleRounds(): Rounds {
    const outputs = outputsOf(func);
    for (const target of samples) {
      const all = sampleCases(target, settings.seed, () => corpus.someAccepted());
      const needsRoom = outputs.length > 0 && !outputs.includes(target.k);
      const waiting: Case[] = [];
      for (const each of all) {
        const calls = needsRoom ? await withCapacities(catalogue, each, sizer) : [each];
        const isLong = calls.some((call) => elementsIn(call) > LONG_SAMPLE);
        if (waiting.push(...calls) >= ROUND_CALLS || isLong) yield* traced(waiting.splice(0), true);
      }
      yield* traced(waiting, true);
    }
  }

  // These have been compared already, and only join the corpus.
  const score = scoreboard.scoreOf(func);
  const earlier = [
    ...(plan.seeds.get(func.id) ?? []),
    ...score.passed,
    ...score.answers.firsts.values(),
  ];
  const isOwn = (call?: Case): call is Case => call?.func === func.id && isInput(func, call);
  for (const round of inRounds(earlier.filter(isOwn))) await addToCorpus(round, false);
  for (const round of inRounds(plan.calls.filter(isOwn))) await addToCorpus(round, true);

  const resultsBefore = score.results;
  await budget.withoutLimits(() => compareRounds(comparison, func, sampleRounds()));
  const hasAccepted =
    corpus.pools.given.trials.length > 0 || (func.ok && score.results > resultsBefore);
  if (samples.length > 0 && !hasAccepted)
    remarks.hints.push(
      `The original seems to accept no sample of ${func.name}. If its other operands matter, give them with --range or --calls.`,
    );
  await compareRounds(comparison, func, traced(corpus.mutants(), false));
  for (const runner of [main, other]) runner.end();
}
