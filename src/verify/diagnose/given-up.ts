// Says which functions the original kept breaking down on, and finds a range in which it does not.
import { inBatches } from '../cases/batches';
import { casesOf, fixedCasesOf, generatedCasesOf } from '../cases/typed';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import { lengthNames, withRanges } from '../functions/ranges';
import { faultText } from '../implementations/fault';
import type { Implementation } from '../implementations/implementation';
import type { Original } from '../implementations/original';

/** Each range that does not help costs a short wait. */
const MOST_TRIES = 8;
const CASES_PER_TRY = 5000;
const LONGEST_TRIED = 64;

/** Lists of values for `--range`: each operand alone, and then all together. */
function rangesToTry({ name, operands }: Func): string[][] {
  const eachWith = (least: number, most: number): string[] =>
    operands.flatMap((operand) => {
      const { domain } = operand;
      const { min, max, lengths } = domain.extent;
      if (lengths)
        return lengthNames(operand)
          .slice(0, 1)
          .map((length) => `${name}.${length}=${least}..${Math.min(most, LONGEST_TRIED)}`);
      const high = Math.min(most, Number(max));
      return least < high && min <= least ? `${name}.${operand.name}=${least}..${high}` : [];
    });
  const [wide, small] = [eachWith(1, 1000), eachWith(2, 16)];
  const alone = wide.length > 1 ? wide.slice(0, MOST_TRIES - 2).map((range) => [range]) : [];
  return [...alone, [...new Set(wide)], [...new Set(small)]].filter(({ length }) => length > 0);
}

async function adviceOn(
  func: Func | undefined,
  call: Case,
  original: Implementation,
  whole: Catalogue,
): Promise<string> {
  async function helps(ranges: readonly string[]): Promise<boolean> {
    const catalogue = withRanges(whole, ranges);
    const narrowed = catalogue.find(call.func) as Func;
    // The usual cases need not come near the call that broke it down, so that is cut to fit the ranges.
    const args = narrowed.operands.map(({ domain }, k) => domain.fit(call.args[k] ?? 0));
    const cases = [
      casesOf(narrowed, [args], ''),
      fixedCasesOf(narrowed),
      generatedCasesOf(narrowed, CASES_PER_TRY, 1),
    ];
    for (const calls of inBatches(catalogue, cases)) {
      const outcomes = await original.run(calls, 'guess');
      if (outcomes.brokeDown || outcomes.faultAt(calls.count - 1)?.kind === 'not asked')
        return false;
    }
    return true;
  }
  if (!func) return 'Leave such calls out with --skip invalid';
  for (const ranges of rangesToTry(func)) {
    if (await helps(ranges))
      return `Keep such calls out, as with ${ranges.map((each) => `--range ${each}`).join(' ')}`;
  }
  const form = `${func.name}.${func.operands[0]?.name ?? ''}=LOW..HIGH`;
  return `No simple range keeps such calls out. Find one for --range ${form}, or pick other functions with --func`;
}

/** A sentence for each function that the original was given up on. */
export async function givenUpNotes(original: Original, catalogue: Catalogue): Promise<string[]> {
  const notes: string[] = [];
  for (const [func, { call, fault }] of original.givenUp) {
    const advice = await adviceOn(func, call, original, catalogue);
    const what = fault.kind === 'timeout' ? 'hanging' : 'breaking down';
    const text = catalogue.callText(call).slice(0, 200);
    notes.push(
      `the original keeps ${what} in ${func?.name ?? 'unknown ids'}, as on "${text}" (${faultText(fault)}), so the rest was not compared. ${advice}`,
    );
  }
  return notes;
}
