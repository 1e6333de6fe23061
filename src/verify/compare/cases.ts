// Puts the sources of cases in order: the usual ones, the user's calls, the searches, and the mutator.
import { inBatches } from '../cases/batches';
import { checkSamples } from '../cases/samples';
import { hasState, holdsAll } from '../functions/func';
import { compareBlocks } from './blocks';
import type { Comparison } from './comparison';
import { explore } from './explore';
import { compareGroup } from './state';
import { guessRefusals } from './tracer';

/** The calls of functions with state are one run, in their order. */
async function compareGivenCalls(comparison: Comparison): Promise<void> {
  const { plan, selection, catalogue } = comparison;
  await compareBlocks(comparison, plan.inBlocks([plan.withoutState(plan.calls)]));
  const funcs = selection.funcs.filter(hasState);
  const run = plan.calls.filter((call) =>
    funcs.some((func) => func.id === call.func && holdsAll(func, call.args)),
  );
  if (run.length > 0)
    await compareGroup(comparison, funcs, () => [inBatches(catalogue, [run])], false);
}

export async function compareCases(comparison: Comparison): Promise<void> {
  const { port, oracle, plan, selection, scoreboard, budget, settings, remarks } = comparison;
  if (plan.hasGivenCalls) {
    if (settings.samples.length + settings.calls.length > 0)
      remarks.notes.push('only the calls of --case were made, and none of --samples or --calls');
    return compareBlocks(comparison, plan.blocks());
  }
  for (const targets of plan.samples) remarks.notes.push(...(await checkSamples(targets)));
  // The searches work in other processes while the usual cases run.
  const goal = plan.searchGoal;
  const searching = Promise.all(goal ? [port, oracle].map(async (side) => side.search(goal)) : []);
  searching.catch(() => undefined); // it is awaited below
  await guessRefusals(comparison);
  await compareBlocks(comparison, plan.blocks());
  await budget.withoutLimits(() => compareGivenCalls(comparison));

  if (!scoreboard.isStopped) {
    const findings = (await searching).flat();
    remarks.notes.push(...findings.map(({ note }) => note));
    await compareBlocks(comparison, plan.blocksOfFound(findings));
    for (const func of selection.funcs) await explore(comparison, func, findings);
  }
  const stateless = selection.funcs.filter((func) => !hasState(func));
  for (const func of stateless) scoreboard.dropIfMisshapen(func);
  await compareBlocks(
    comparison,
    plan.repeats(stateless.map((func) => scoreboard.scoreOf(func).passed)),
    true,
  );
}
