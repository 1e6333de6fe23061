// Asks several builds of the same code. Where they differ, the code has no one answer.
import { rowsWhere } from '../../values/block';
import type { Block } from '../../values/block';
import { showScalar } from '../../values/value';
import type { Host } from '../hosts/host';
import type { Purpose } from '../implementation';
import { Code } from '../outcomes';
import type { Outcomes } from '../outcomes';
import { elementText, unequalValues, unequalRows } from '../unequal';

export interface Hosts {
  /** Sanitizers watch it, and it tells of each signed overflow. */
  readonly watched: Host;
  /** As `build` makes it. */
  readonly optimised: Host;
  /** Unoptimised and told to wrap, for code that wraps. gcc folds some overflows away before UBSan sees them. */
  readonly wrapping: (() => Host | Promise<Host>) | undefined;
  /** Whether the code has state, so that each build must get every call. */
  readonly staysInStep?: boolean;
}

/** Undefined if two answers are the same. Otherwise, what each side does. */
function contrast(one: Outcomes, other: Outcomes, row: number): [string, string] | undefined {
  const said = (from: Outcomes): string =>
    from.isResult(row)
      ? `gives ${showScalar(from.values[row] ?? 0)}`
      : `fails with ${from.marks[row] ?? 0}`;
  if (!one.isResult(row) || !other.isResult(row)) {
    const isAlike =
      one.isResult(row) === other.isResult(row) && one.marks[row] === other.marks[row];
    return isAlike ? undefined : [said(one), said(other)];
  }
  const [part] = unequalValues(one, other, row);
  const verb = part?.element ? `sets ${elementText(part.element)} to` : 'gives';
  return part && [`${verb} ${showScalar(part.expected)}`, `${verb} ${showScalar(part.outcome)}`];
}

export async function crossCheck(
  { watched, optimised, wrapping, staysInStep }: Hosts,
  calls: Block,
  purpose?: Purpose,
): Promise<Outcomes> {
  const outcomes = await watched.run(calls, purpose);
  const hasAllAnswers = !outcomes.hasFaults && outcomes.count === calls.count;
  const rows = hasAllAnswers
    ? undefined
    : rowsWhere(outcomes.count, (row) => outcomes.isAnswer(row));
  const first = rows ? outcomes.pick(rows) : outcomes;
  const second = await optimised.run(first.calls, purpose, true);

  const doubtful: number[] = [];
  for (const i of unequalRows(first, second)) {
    const row = rows?.[i] ?? i;
    if (!second.isAnswer(i)) outcomes.copy(row, second, i);
    else if (contrast(first, second, i)) doubtful.push(i);
  }
  const asked = staysInStep ? rowsWhere(second.count, () => true) : Int32Array.from(doubtful);
  const third =
    wrapping && asked.length > 0
      ? await (await wrapping()).run(second.calls.pick(asked), purpose, true)
      : undefined;
  const same = third && second.pick(asked, third.calls);
  for (const [n, i] of doubtful.entries()) {
    const [row, at] = [rows?.[i] ?? i, staysInStep ? i : n];
    const [before, after] = contrast(first, second, i) ?? [];
    if (third && same && at < third.count && third.isResult(at) && !contrast(third, same, at)) {
      outcomes.copy(row, second, i);
      outcomes.codes[row] = Code.WRAPPED_RESULT;
    } else if (third?.brokeDown && at >= third.count - 1) {
      outcomes.set(row, third.at(third.count - 1));
    } else {
      const detail = `it ${before ?? ''} without optimisation, but ${after ?? ''} as \`build\` optimises it`;
      outcomes.set(row, { kind: 'differs when optimised', detail });
    }
  }
  // A build stops early if it breaks down, or if it has state and has grown too far.
  const isThirdCut = third && !third.brokeDown && third.count < asked.length;
  const done = isThirdCut ? (asked[third.count] as number) : second.count;
  if (done < first.count || second.brokeDown) {
    outcomes.count = done > 0 ? (rows?.[done - 1] ?? done - 1) + 1 : 0;
    outcomes.brokeDown = second.brokeDown && !isThirdCut;
  }
  return outcomes;
}
