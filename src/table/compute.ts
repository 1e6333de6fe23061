// Runs calls of mixed functions through the batch kernels: one batch for each function.
import { runBatch } from '../addon/batch';
import { modeIndex } from '../core/call-arguments';
import type { OverflowMode } from '../core/types';
import type { TableCall } from '../core/call-text';

export interface Results {
  readonly values: Int32Array;
  readonly statuses: Int8Array;
}

/** The positions of the calls that share both id and argc. */
function groupCalls(calls: readonly TableCall[]): Iterable<number[]> {
  const groups = new Map<number, number[]>();
  calls.forEach(({ func, args }, position) => {
    const key = func * 2 + (args.length === 2 ? 0 : 1);
    const group = groups.get(key);
    if (group) group.push(position);
    else groups.set(key, [position]);
  });
  return groups.values();
}

export function computeCalls(
  calls: readonly TableCall[],
  overflow: OverflowMode,
  kernel?: number,
): Results {
  const values = new Int32Array(calls.length);
  const statuses = new Int8Array(calls.length);
  for (const positions of groupCalls(calls)) {
    const group = positions.map((position) => calls[position] as TableCall);
    const { func, args } = group[0] as TableCall;
    const columns = args.map((_, k) => new Int32Array(group.map((call) => call.args[k] as number)));
    const out = new Int32Array(group.length);
    const status = new Int8Array(group.length);
    const mode = modeIndex(overflow);
    const batch = { func, mode, columns, plainColumns: [], out, status, threads: 1 };
    runBatch(batch, out, group.length, kernel);
    positions.forEach((position, row) => {
      values[position] = out[row] as number;
      statuses[position] = status[row] as number;
    });
  }
  return { values, statuses };
}
