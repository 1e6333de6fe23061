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
    for await (const round of rounds)
      yield* comparison.plan.inBlocks([round.map(({ call }) => call)]);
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
  // What was new to a process is not new to it again, so the outputs are sized in another.
  const [main, other] = [await oracle.newRunner('trace'), await oracle.newRunner('trace')];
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
      yield trials.filter(({ call }) => elementsIn(call) > SHORT || plan.isNew(call));
    }
  }
  async function* sampleRounds(): Rounds {
    const outputs = outputsOf(func);
    for (const target of samples) {
      const all = sampleCases(target, settings.seed);
      if (outputs.length === 0 || outputs.includes(target.k)) yield* traced(all, true);
      else
        for (const each of all) yield* traced(await withCapacities(catalogue, each, sizer), true);
    }
  }

  await budget.withoutLimits(() => compareRounds(comparison, func, sampleRounds()));
  if (samples.length > 0 && corpus.pools.given.trials.length === 0)
    remarks.hints.push(`The original seems to accept no sample of ${func.name}. Check the files.`);

  // These have been compared already, and only join the corpus.
  const { passed, answers } = scoreboard.scoreOf(func);
  const earlier = [...(plan.seeds.get(func.id) ?? []), ...passed, ...answers.firsts.values()];
  const isOwn = (call?: Case): call is Case => call?.func === func.id && isInput(func, call);
  for (const round of inRounds(plan.calls.filter(isOwn))) await addToCorpus(round, true);
  for (const round of inRounds(earlier.filter(isOwn))) await addToCorpus(round, false);
  await compareRounds(comparison, func, traced(corpus.mutants(), false));
  for (const runner of [main, other]) runner.end();
}
