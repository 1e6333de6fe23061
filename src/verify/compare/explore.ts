// Compares one function on the user's samples, and then on what the mutator makes of its corpus.
import { inBatches } from '../cases/batches';
import { inputLength, outputsOf, withCapacity } from '../cases/capacity';
import { Corpus, elementsIn, inRounds } from '../cases/corpus';
import type { Trial } from '../cases/corpus';
import { sampleCases } from '../cases/samples';
import type { Findings } from '../cases/search';
import { sharingState } from '../cases/state-runs';
import type { Case } from '../functions/call';
import { hasArrays, hasState, holdsAll } from '../functions/func';
import type { Func } from '../functions/func';
import type { Outcomes } from '../implementations/outcomes';
import { DEFAULTS } from '../options';
import type { Block } from '../values/block';
import { compareBlocks } from './blocks';
import { isGivenUp } from './comparison';
import type { Comparison } from './comparison';
import { compareGroup } from './state';
import { Tracer } from './tracer';

/** A sample's output is this many times as long as its input, in turn, until that is enough. The last is past deflate's limit. */
const EXPANSIONS = [4, 64, 1100];
const LEAST_INPUT = 64;

/** A longer call is not looked for among the earlier ones, which would take longer than making it. */
const LONG = 4096;

/** A run with state is kept in memory, so it ends at this many elements. Each call counts as a short one more. */
const RUN_ELEMENTS = 2 ** 25;
const SHORT = 256;

/** Real input is worth this many times as many changes. */
const WITH_SAMPLES = 4;

type Rounds = AsyncIterable<readonly Trial[]>;

/** How many elements of an array the one call has used, going by the last that it changed. */
function usedLength({ calls, heap = calls.heap }: Outcomes, k: number): number {
  const [before, after] = [calls.arrayAt(k, 0), calls.arrayAt(k, 0, heap)];
  let length = before.length;
  while (length > 0 && Object.is(before[length - 1], after[length - 1])) length--;
  return length;
}

/** Gives a sample ever more room for its output, until that is enough. Resolves to calls with enough, and with too little. */
async function withCapacities(func: Func, sample: Case, tracer: Tracer): Promise<Case[]> {
  const sized = (capacity: number): Case => ({
    ...sample,
    args: withCapacity(func, sample.args, capacity),
  });
  const unit = LEAST_INPUT + inputLength(func, sample.args);
  let [capacities, before] = [[(EXPANSIONS[0] ?? 0) * unit, 0], NaN];
  for (const expansion of EXPANSIONS) {
    const { trials, answers } = await tracer.run([sized(expansion * unit)]);
    if (!trials[0]?.isAccepted) continue;
    const [result, used] = [
      Number(answers.values[0]),
      Math.max(...outputsOf(func).map((k) => usedLength(answers, k))),
    ];
    const counts = result > 0 && result < used ? [result, result - 1] : []; // it may leave scraps after what it counts
    capacities = [1.25 * used + LEAST_INPUT, used, used - 1, used / 2, 0, ...counts];
    // Without `--ok`, a result may yet be an error that more room would cure.
    if (used < expansion * unit && (func.ok || result === before)) break;
    before = result;
  }
  return [...new Set(capacities)].map(sized);
}

/**
 * A run with state ends at its first difference, so the accepted calls get runs apart from the refused
 * ones. The short calls also take their turns among those of the other functions, later.
 */
async function compareRuns(comparison: Comparison, func: Func, rounds: Rounds): Promise<void> {
  const { catalogue, selection, plan } = comparison;
  const group = sharingState(selection.funcs).find((each) => each.includes(func)) ?? [];
  let [kept, elements] = [[] as Trial[], 0];
  async function compareKept(): Promise<void> {
    const runs = [true, false].map((isAccepted) =>
      kept.flatMap((each) => (each.isAccepted === isAccepted ? each.call : [])),
    );
    const blocks = runs.flatMap((run) => (run.length > 0 ? [inBatches(catalogue, [run])] : []));
    await compareGroup(comparison, group, () => blocks, false);
    [kept, elements] = [[], 0];
  }
  for await (const round of rounds) {
    for (const trial of round) {
      if (elementsIn(trial.call) <= SHORT) plan.keepForState(trial.call);
      if (hasArrays(func)) kept.push(trial);
      elements += elementsIn(trial.call) + SHORT;
    }
    if (elements > RUN_ELEMENTS) await compareKept();
  }
  await compareKept();
}

function compareRounds(comparison: Comparison, func: Func, rounds: Rounds): Promise<void> {
  async function* blocks(): AsyncGenerator<Block> {
    for await (const round of rounds)
      yield* comparison.plan.inBlocks([round.map(({ call }) => call)]);
  }
  return hasState(func)
    ? compareRuns(comparison, func, rounds)
    : compareBlocks(comparison, blocks());
}

export async function explore(
  comparison: Comparison,
  func: Func,
  findings: readonly Findings[],
): Promise<void> {
  const { oracle, catalogue, plan, scoreboard, budget, settings } = comparison;
  const effort =
    Math.max(1, settings.cases / DEFAULTS.cases) *
    (plan.samples.length + plan.calls.length > 0 ? WITH_SAMPLES : 1);
  const corpus = new Corpus(func, findings, settings.seed, effort);
  // What is new to one process is not new to it again, so the outputs are sized in another.
  const runners = [await oracle.newRunner('trace'), await oracle.newRunner('trace')];
  const [tracer, sizer] = runners.map((runner) => new Tracer(runner, catalogue)) as [
    Tracer,
    Tracer,
  ];

  /** Adds the cases to the corpus, a round at a time. */
  async function* traced(cases: Iterable<Case>, isGiven = false): Rounds {
    for (const round of inRounds(cases)) {
      if (isGivenUp(comparison, func) || scoreboard.stopped.has(func.signature)) return;
      const { trials } = await tracer.run(round);
      for (const trial of trials) corpus.add(trial, isGiven);
      yield trials;
    }
  }
  function* unseen(cases: Iterable<Case>): Generator<Case> {
    for (const each of cases) if (elementsIn(each) > LONG || plan.isNew(each)) yield each;
  }
  async function* samples(): Rounds {
    const all = sampleCases(plan.samples, func, settings.seed);
    if (outputsOf(func).length === 0) yield* traced(unseen(all), true);
    else
      for (const each of all) yield* traced(unseen(await withCapacities(func, each, sizer)), true);
  }
  /** These have been compared already. */
  async function addAll(cases: readonly (Case | undefined)[], isGiven: boolean): Promise<void> {
    const isOwn = (call?: Case): call is Case =>
      call?.func === func.id &&
      call.args.length === func.operands.length &&
      !call.misuse &&
      holdsAll(func, call.args);
    for (const round of inRounds(cases.filter(isOwn)))
      for (const trial of (await tracer.run(round)).trials) corpus.add(trial, isGiven);
  }

  if (plan.samples.length > 0)
    await budget.withoutLimits(() => compareRounds(comparison, func, samples()));
  const { passed, answers } = scoreboard.scoreOf(func);
  await addAll(plan.calls, true);
  await addAll([...(plan.seeds.get(func.id) ?? []), ...passed, ...answers.firsts.values()], false);
  await compareRounds(comparison, func, traced(unseen(corpus.mutants())));
  for (const runner of runners) runner.end();
}
