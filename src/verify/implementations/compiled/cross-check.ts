// Asks several builds of the same code. Where they differ, the code has no one answer.
import { rowsWhere } from '../../values/block';
import type { Block } from '../../values/block';
import { showScalar } from '../../values/domain';
import type { Runner } from '../implementation';
import { Code } from '../outcomes';
import type { Outcomes } from '../outcomes';
import { elementText, unequalParts, unequalRows } from '../unequal';

export interface Runners {
  /** Sanitizers watch it, and it tells of each signed overflow. */
  readonly watched: Runner;
  /** As `build` makes it. */
  readonly optimised: Runner;
  /** Unoptimised and told to wrap, for code that wraps. gcc folds some overflows away before UBSan sees them. */
  readonly wrapping?: Runner | undefined;
  /** Whether the code has state, so that each build must get every call. */
  readonly staysInStep?: boolean;
}

/** Undefined if two answers are the same. Otherwise, what each side does. */
function contrast(one: Outcomes, other: Outcomes, row: number): [string, string] | undefined {
  const said = (from: Outcomes): string =>
    from.isResult(row)
      ? `gives ${showScalar(from.values[row] ?? 0)}`
      : `fails with ${from.marks[row] ?? 0}`;
  if (!one.isResult(row) || !other.isResult(row))
    return said(one) === said(other) ? undefined : [said(one), said(other)];
  const [part] = unequalParts(one, other, row);
  const verb = part?.element ? `sets ${elementText(part.element)} to` : 'gives';
  return part && [`${verb} ${showScalar(part.expected)}`, `${verb} ${showScalar(part.outcome)}`];
}

export async function crossCheck(
  { watched, optimised, wrapping, staysInStep }: Runners,
  calls: Block,
): Promise<Outcomes> {
  const outcomes = await watched(calls);
  const isWhole = !outcomes.hasFaults && outcomes.count === calls.count;
  const rows = isWhole ? undefined : rowsWhere(outcomes.count, (row) => outcomes.isAnswer(row));
  const first = rows ? outcomes.pick(rows) : outcomes;
  const second = await optimised(first.calls);

  const doubtful: number[] = [];
  for (const i of unequalRows(first, second)) {
    const row = rows?.[i] ?? i;
    if (!second.isAnswer(i)) outcomes.copy(row, second, i);
    else if (contrast(first, second, i)) doubtful.push(i);
  }
  const asked = staysInStep ? rowsWhere(second.count, () => true) : Int32Array.from(doubtful);
  const third = wrapping && asked.length > 0 ? await wrapping(second.calls.pick(asked)) : undefined;
  const same = third && second.pick(asked, third.calls);
  for (const [n, i] of doubtful.entries()) {
    const [row, at] = [rows?.[i] ?? i, staysInStep ? i : n];
    const [before, after] = contrast(first, second, i) ?? [];
    if (third && same && at < third.count && third.isResult(at) && !contrast(third, same, at)) {
      outcomes.copy(row, second, i);
      outcomes.codes[row] = Code.WRAPPED_RESULT;
    } else {
      const detail = `it ${before ?? ''} without optimisation, but ${after ?? ''} as \`build\` optimises it`;
      outcomes.set(row, { kind: 'differs when optimised', detail });
    }
  }
  // A call counts only if each build that it needs got as far as that.
  const isThirdCut = third && !third.brokeDown && third.count < asked.length;
  const done = isThirdCut ? (asked[third.count] as number) : second.count;
  if (done < first.count || second.brokeDown) {
    outcomes.count = done > 0 ? (rows?.[done - 1] ?? done - 1) + 1 : 0;
    outcomes.brokeDown = second.brokeDown && !isThirdCut;
  }
  return outcomes;
}
