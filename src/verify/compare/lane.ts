// One lane of the sweep: takes a block through the fastest form of both sides, and finds the rows
// that differ. Each lane has processes of its own.
import type { Func } from '../functions/func';
import { sweeperOf } from '../implementations/implementation';
import type { Runner, Watch } from '../implementations/implementation';
import type { Outcomes } from '../implementations/outcomes';
import { unequalRows } from '../implementations/unequal';
import { Block } from '../values/block';
import type { Posed } from './answer-key';
import type { Comparison } from './comparison';
import type { Lane } from './drive';
import { judge, keepLargest } from './judge';
import type { FloatError } from './judge';

export interface Order {
  readonly func: Func;
  readonly count: number;
  /** What the original must notice. */
  readonly watch: Watch;
  /** Writes the operands. */
  readonly fill: (calls: Block) => void;
}

/** Its lane writes the next block over all of this. */
export interface Swept {
  readonly all: Block;
  readonly posed: Posed;
  readonly outcomes: Outcomes;
  /** The rows of `outcomes` that do not agree. */
  readonly differing: readonly number[];
  /** The largest error that the tolerance allowed. */
  readonly largest: FloatError;
}

export function newLane({ port, key, catalogue, rules }: Comparison): Lane<Order, Swept> {
  const askPort = sweeperOf(port, rules.mindsOverflow ? 'overflow' : 'results');
  const standards = new Map<Watch, Runner>();
  let block: Block | undefined;
  return async ({ func, count, watch, fill }) => {
    const all = catalogue.reset((block ??= new Block(func.signature, 0)), func, count);
    all.isSwept = true;
    fill(all);
    if (!standards.has(watch)) standards.set(watch, sweeperOf(key.standard, watch));
    const posed = await key.pose(all, standards.get(watch));
    const outcomes = await askPort(posed.expected.calls);
    const largest = { ulps: 0, absolute: 0 };
    const differing = unequalRows(posed.expected, outcomes, rules.mindsOverflow).filter((row) => {
      const error = { ulps: 0, absolute: 0 };
      const finding = judge(posed.expected, outcomes, row, rules, error);
      if (!finding) keepLargest(largest, error);
      return finding !== undefined;
    });
    return { all, posed, outcomes, differing, largest };
  };
}
