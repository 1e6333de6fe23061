// Finds how much room a sample's output needs, by asking the original.
import { inputLength, outputsOf, withCapacity } from '../cases/capacity';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Outcomes } from '../implementations/outcomes';
import { trialAt } from './tracer';
import type { Tracer } from './tracer';

/** The output is made this many times as long as the input, in turn. The last is past deflate's limit. */
const EXPANSIONS = [4, 64, 1100] as const;
const SPARE = 64;

/** How many elements of an array the one call has used, going by the last that it changed. */
function usedLength({ calls, heap = calls.heap }: Outcomes, k: number): number {
  const [before, after] = [calls.arrayAt(k, 0), calls.arrayAt(k, 0, heap)];
  let length = before.length;
  while (length > 0 && Object.is(before[length - 1], after[length - 1])) length--;
  return length;
}

/** Resolves to calls of the sample with ample room, just enough, and too little. */
export async function withCapacities(
  catalogue: Catalogue,
  sample: Case,
  tracer: Tracer,
): Promise<Case[]> {
  const func = catalogue.find(sample.func) as Func;
  const sized = (size: number): Case => ({
    ...sample,
    args: withCapacity(func, sample.args, size),
  });
  const unit = SPARE + inputLength(func, sample.args);
  let [capacities, before] = [[EXPANSIONS[0] * unit, 0], NaN];
  for (const expansion of EXPANSIONS) {
    const answers = await tracer([sized(expansion * unit)]);
    if (!trialAt(catalogue, answers, 0, sample).isAccepted) continue;
    const result = Number(answers.values[0]);
    const used = Math.max(...outputsOf(func).map((k) => usedLength(answers, k)));
    const counts = result > 0 && result < 2 * (used + SPARE) ? [result, result - 1] : [];
    capacities = [1.25 * used + SPARE, used, used - 1, used / 2, 0, ...counts];
    // Without `--ok`, a result may yet be an error that more room would cure.
    if (used < expansion * unit && (func.ok || result === before)) break;
    before = result;
  }
  return [...new Set(capacities)].map(sized);
}
