// A user's math_call as the source of right answers.
import { blockOf } from '../cases/batches';
import type { Catalogue } from '../functions/catalogue';
import type { Fault } from '../implementations/fault';
import { asOriginal } from '../implementations/original';
import type { Original } from '../implementations/original';
import type { Budget } from '../implementations/budget';
import { rowsWhere } from '../values/block';
import { argsAt } from './catalogue';
import type { MathCallSide } from './side';
import { WRONG_ARGC } from './situations';

/** It may hang on a bad id or argc, and still answer every good call. */
export const MOST_HANGS = 3;

const READS_PAST_ARGC: Fault = { kind: 'undefined', detail: 'uses operands that it was not given' };

/** Other values for the rest of the union, which in C is unset. */
const LEFTOVERS = [
  [7, 1_000_003],
  [-3, 99_999_999],
];

/** A result of C that changes with operands that were not given is an accident, and counts as undefined. */
export function mathCallOriginal(
  opened: MathCallSide,
  catalogue: Catalogue,
  budget: Budget,
): Original {
  const original = asOriginal(opened, catalogue, budget, MOST_HANGS);
  const run: Original['run'] = async (calls, purpose) => {
    const outcomes = await original.run(calls, purpose);
    const lacksOperands = (row: number): boolean =>
      catalogue.situationAt(calls, row) === WRONG_ARGC && argsAt(calls, row).length === 2;
    const rows = rowsWhere(calls.count, (row) => outcomes.isResult(row) && lacksOperands(row));
    for (const rest of rows.length > 0 ? LEFTOVERS : []) {
      const padded = Array.from(rows, (row) => ({
        ...catalogue.caseAt(calls, row),
        args: [...argsAt(calls, row), ...rest],
        misuse: 'argc=2',
      }));
      const again = await original.run(blockOf(catalogue, padded), purpose);
      for (const [i, row] of rows.entries()) {
        if (again.faultAt(i)?.kind === 'not asked') outcomes.copy(row, again, i);
        else if (again.at(i) !== outcomes.at(row)) outcomes.set(row, READS_PAST_ARGC);
      }
    }
    return outcomes;
  };
  return opened.takesMisuse ? { ...original, run } : original;
}
