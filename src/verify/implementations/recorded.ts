// Results that were recorded in CSV files. The files say which cases there are.
import { MathStatus } from '../../core/statuses';
import { Calls } from '../../table/calls';
import { readTable } from '../../table/read';
import { fileSource } from '../../table/source';
import type { Source } from '../../table/source';
import { Column, intsOf, MATH_CALL, TableCatalogue } from '../functions/math-call';
import { Block } from '../values/block';
import { DEFAULT_SWEEP } from './implementation';
import type { Context, Implementation } from './implementation';
import { LONGEST_DETAIL, Outcomes } from './outcomes';
import type { Outcome } from './outcomes';

/** The calls of a math_call, as the rows of a CSV file. */
export function tableRowsOf(calls: Block): Calls {
  const operands = [0, 1, 2, 3].map((k) => intsOf(calls, k));
  return Calls.of({
    count: calls.count,
    ids: intsOf(calls, Column.ID),
    argcs: intsOf(calls, Column.ARGC),
    operands,
  });
}

/** Of a result cell that holds no int32. */
function outcomeOf(cell: string): Outcome {
  if (cell === '') return { kind: 'no result', detail: 'the result cell is empty' };
  const name = cell.toUpperCase();
  if (name === 'ERROR') return { kind: 'refusal' };
  const status = (MathStatus as Record<string, unknown>)[name];
  if (typeof status === 'number' && status !== 0) return { kind: 'refusal', status };
  return { kind: 'misfit', detail: cell.slice(0, LONGEST_DETAIL) };
}

async function* recordsIn(source: Source): AsyncGenerator<Outcomes> {
  const catalogue = new TableCatalogue();
  let hasResults = false;
  for await (const rows of readTable(source, true)) {
    const [calls, outcomes] = [new Block(MATH_CALL, rows.count), [] as Outcome[]];
    const lines = rows.lines.slice(0, rows.count);
    calls.whyOf = (row) => `${source.name}, line ${lines[row] ?? 0}`;
    for (let row = 0; row < rows.count; row++) {
      const text = rows.resultTexts.get(row);
      hasResults ||= text !== '';
      calls.push(catalogue.rowOf({ func: rows.funcs[row] as number, args: rows.argsAt(row) }));
      outcomes.push(text === undefined ? (rows.results[row] as number) : outcomeOf(text));
    }
    yield Outcomes.from(calls, outcomes);
  }
  if (!hasResults) throw new Error(`${source.name} has no results to check`);
}

export function recorded(paths: readonly string[], { encoding }: Context): Implementation {
  const notes: string[] = [];
  const records = new WeakMap<Block, Outcomes>();
  async function* ownCalls(): AsyncGenerator<Block> {
    for (const path of paths) {
      for await (const outcomes of recordsIn(
        fileSource(path, (note) => notes.push(note), encoding),
      )) {
        records.set(outcomes.calls, outcomes);
        yield outcomes.calls;
      }
    }
  }
  const run = (calls: Block): Outcomes =>
    calls.origin
      ? run(calls.origin.block).pick(calls.origin.rows, calls)
      : (records.get(calls) as Outcomes);
  return {
    name: paths.map((path) => (path === '-' ? 'standard input' : path)).join(' '),
    run,
    defaultSweep: DEFAULT_SWEEP.none,
    ownCalls: ownCalls(),
    notes,
  };
}
