// The addon itself: as something to check, and as a fast stand-in for the reference.
import { runBatch } from '../../addon/batch';
import { tryMathCall } from '../../addon/calls';
import { nativeInfo } from '../../addon/instance';
import { modeIndex } from '../../core/call-arguments';
import { toMathArg } from '../../core/call-text';
import type { OverflowMode } from '../../core/types';
import { compute } from '../../table/compute';
import { argsAt, Column, intsOf } from './catalogue';
import type { Block } from '../values/block';
import { tableRowsOf } from './recorded';
import { implementation } from '../implementations/implementation';
import type { Implementation, Runner } from '../implementations/implementation';
import { Code, Outcomes } from '../implementations/outcomes';

function withStatuses(outcomes: Outcomes, statuses: Int8Array, from: number, to: number): Outcomes {
  for (let row = from; row < to; row++) {
    if (statuses[row] === 0) continue;
    outcomes.codes[row] = Code.REFUSAL_UNWRITTEN;
    outcomes.marks[row] = statuses[row] as number;
  }
  outcomes.count = to;
  return outcomes;
}

/** Answers blocks in which every row calls the same function, as the sweep's do. */
export function batchSweeper(overflow: OverflowMode): Runner {
  let [outcomes, statuses]: [Outcomes | undefined, Int8Array] = [undefined, new Int8Array()];
  return (calls) => {
    const { count } = calls;
    outcomes = outcomes?.reset(calls) ?? new Outcomes(calls);
    if (statuses.length < count) statuses = new Int8Array(count);
    const columns = argsAt(calls, 0).map((_, k) => intsOf(calls, k).subarray(0, count));
    const out = new Int32Array(outcomes.values.buffer, 0, count);
    const status = statuses.subarray(0, count);
    const func = calls.packed[Column.ID]?.[0] as number;
    const batch = { func, mode: modeIndex(overflow), columns, out, status };
    const failure = runBatch({ ...batch, plainColumns: [], threads: 1 }, out, count);
    return withStatuses(outcomes, statuses, failure?.row ?? count, count);
  };
}

function singleCalls(calls: Block, overflow: OverflowMode): Outcomes {
  return Outcomes.each(calls, (row) => {
    const id = intsOf(calls, Column.ID)[row] as number;
    const result = tryMathCall(id, toMathArg(argsAt(calls, row)), { overflow });
    return result.ok ? result.value : { kind: 'refusal', status: result.status };
  });
}

function throughKernel(calls: Block, overflow: OverflowMode, kernel: number): Outcomes {
  const [rows, { count }] = [tableRowsOf(calls), calls];
  compute(rows, overflow, kernel);
  const outcomes = new Outcomes(calls);
  new Int32Array(outcomes.values.buffer).set(rows.results);
  return withStatuses(outcomes, rows.statuses, 0, count);
}

export function addonParts(overflow: OverflowMode): Implementation[] {
  return [
    implementation('single calls', (calls) => singleCalls(calls, overflow)),
    ...nativeInfo().kernels.map((name, kernel) =>
      implementation(`${name} kernel`, (calls) => throughKernel(calls, overflow, kernel)),
    ),
  ];
}
