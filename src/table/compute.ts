// Fills in the results of calls, through the batch kernels.
import { runBatch } from '../addon/batch';
import { modeIndex } from '../core/call-arguments';
import { FUNCTIONS, MAX_FUNC_ID } from '../core/functions';
import type { OverflowMode } from '../core/types';
import type { Calls } from './calls';

const ARITIES = Uint8Array.from(FUNCTIONS, ({ operands }) => operands.length);

/** Room for every function's answer to every row. */
let outs = new Int32Array();
let statuses = new Int8Array();

export function compute(calls: Calls, overflow: OverflowMode, kernel?: number): void {
  const { count, funcs, argcs } = calls;
  const mode = modeIndex(overflow);
  if (outs.length < count * MAX_FUNC_ID) {
    outs = new Int32Array(count * MAX_FUNC_ID);
    statuses = new Int8Array(count * MAX_FUNC_ID);
  }
  const run = (
    func: number,
    columns: (Int32Array | number)[],
    out: Int32Array,
    status: Int8Array,
  ): void => {
    runBatch(
      { func, mode, columns, plainColumns: [], out, status, threads: 1 },
      out,
      out.length,
      kernel,
    );
  };

  // A kernel takes less time over all the rows than sorting out its own would.
  const columns = [0, 1, 2, 3].map((position) => calls.column(position));
  for (const [func, arity] of ARITIES.entries()) {
    const [from, to] = [func * count, (func + 1) * count];
    run(func, columns.slice(0, arity), outs.subarray(from, to), statuses.subarray(from, to));
  }
  for (let row = 0; row < count; row++) {
    const func = funcs[row] as number;
    if (func >= 0 && func < MAX_FUNC_ID && argcs[row] === ARITIES[func]) {
      calls.results[row] = outs[func * count + row] as number;
      calls.statuses[row] = statuses[func * count + row] as number;
    } else {
      // C gets to say what is wrong with it.
      run(
        func,
        calls.argsAt(row),
        calls.results.subarray(row, row + 1),
        calls.statuses.subarray(row, row + 1),
      );
    }
  }
}
