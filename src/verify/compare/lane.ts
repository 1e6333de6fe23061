// One lane of the sweep: takes a block of calls through both sides, and finds the rows that differ.
// Lanes work side by side, each with processes of its own.
import { Calls, rowsWhere } from '../cases/calls';
import type { Rows } from '../cases/calls';
import { situationAt } from '../cases/classify';
import type { Func } from '../functions/func';
import { MOST_ROWS } from '../implementations/hosts/protocol';
import { sweeperOf } from '../implementations/implementation';
import type { Runner } from '../implementations/implementation';
import { Code } from '../implementations/outcomes';
import type { Expected, Outcomes } from '../implementations/outcomes';
import type { Comparison } from './comparison';
import { judge } from './judge';

/** It holds until its lane takes the next block. */
export interface Block {
  readonly calls: Calls;
  readonly expected: Outcomes;
  /** Those of the calls that the port was asked, and what it said. */
  readonly asked: Calls;
  readonly actual: Outcomes;
  /** The rows of `asked` that do not plainly agree. */
  readonly differing: Rows;
  /** How many of the others have a result. */
  readonly results: number;
}

const ZEROS = Buffer.alloc(MOST_ROWS);

function bytesOf(cells: Int32Array | Uint8Array, count: number): Buffer {
  return Buffer.from(cells.buffer, cells.byteOffset, count * cells.BYTES_PER_ELEMENT);
}

function hasOnlyResults({ codes, count }: Outcomes): boolean {
  return bytesOf(codes, count).equals(ZEROS.subarray(0, count));
}

function hasFaults(outcomes: Outcomes): boolean {
  if (hasOnlyResults(outcomes)) return false;
  for (let row = 0; row < outcomes.count; row++) if (!outcomes.isAnswer(row)) return true;
  return false;
}

function findDifferences(
  expected: Outcomes,
  actual: Outcomes,
  strict: boolean,
): Pick<Block, 'differing' | 'results'> {
  const { count, codes, values } = actual;
  if (
    hasOnlyResults(expected) &&
    hasOnlyResults(actual) &&
    bytesOf(values, count).equals(bytesOf(expected.values, count))
  ) {
    return { differing: new Int32Array(), results: count };
  }
  const differing: number[] = [];
  let results = 0;
  for (let row = 0; row < count; row++) {
    const areResults =
      ((codes[row] as Code) | (expected.codes[row] as Code)) <= Code.WRAPPED_RESULT;
    if (areResults && values[row] === expected.values[row]) results++;
    else if (areResults || judge(expected.at(row) as Expected, actual.at(row), strict))
      differing.push(row);
  }
  return { differing: Int32Array.from(differing), results };
}

export class Lane {
  private readonly calls = new Calls(MOST_ROWS);
  private readonly port: Runner;
  private readonly standards = new Map<boolean, Runner>();

  constructor(private readonly comparison: Comparison) {
    this.port = sweeperOf(comparison.port, false);
  }

  /** `fill` writes the operands, and may lower the count. */
  async run(
    func: Func,
    count: number,
    isWatchful: boolean,
    fill: (calls: Calls) => void,
  ): Promise<Block> {
    const { key, catalogue, rules } = this.comparison;
    const { selection } = key;
    const all = this.calls.reset(func, count);
    fill(all);
    const isWanted = (row: number): boolean =>
      !selection.skipReason(func.id, situationAt(catalogue, all, row));
    const calls = selection.skipsClasses ? all.pick(rowsWhere(all.count, isWanted)) : all;

    const standard = this.standards.get(isWatchful) ?? sweeperOf(key.standard, isWatchful);
    this.standards.set(isWatchful, standard);
    const expected = await standard(calls);
    // The port may be slow, or crash, on just the calls that have no answer.
    const skipsWrapped = selection.skipReason(func.id, 'overflow') !== undefined;
    const isCompared = (row: number): boolean =>
      expected.isAnswer(row) && !(skipsWrapped && expected.codes[row] === Code.WRAPPED_RESULT);
    const rows =
      hasFaults(expected) || (isWatchful && skipsWrapped)
        ? rowsWhere(calls.count, isCompared)
        : undefined;
    const asked = rows ? calls.pick(rows) : calls;
    const actual = await this.port(asked);
    return {
      calls,
      expected,
      asked,
      actual,
      ...findDifferences(rows ? expected.pick(rows) : expected, actual, rules.strict),
    };
  }
}
