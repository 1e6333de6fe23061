// Results that were recorded in CSV files. The files say which cases there are.
import { MathStatus } from '../../core/statuses';
import { readTable } from '../../table/read';
import { fileSource } from '../../table/source';
import type { Source } from '../../table/source';
import { Calls } from '../cases/calls';
import { DEFAULT_SWEEP } from './implementation';
import type { Context, Implementation } from './implementation';
import { LONGEST_DETAIL, Outcomes } from './outcomes';
import type { Outcome } from './outcomes';

/** Of a result cell that holds no int32. */
function outcomeOf(cell: string): Outcome {
  if (cell === '') return { kind: 'no result', detail: 'the result cell is empty' };
  const name = cell.toUpperCase();
  if (name === 'ERROR') return { kind: 'refusal' };
  const status = (MathStatus as Record<string, unknown>)[name];
  if (typeof status === 'number' && status !== 0) return { kind: 'refusal', status };
  return { kind: 'misfit', detail: cell.slice(0, LONGEST_DETAIL) };
}

async function* recordsIn(source: Source): AsyncGenerator<[Calls, Outcomes]> {
  let hasResults = false;
  for await (const rows of readTable(source, true)) {
    const [calls, outcomes] = [new Calls(rows.count), new Outcomes(rows.count)];
    const lines = rows.lines.slice(0, rows.count);
    calls.whyOf = (row) => `${source.name}, line ${lines[row] ?? 0}`;
    for (let row = 0; row < rows.count; row++) {
      const text = rows.resultTexts.get(row);
      hasResults ||= text !== '';
      calls.push({ func: rows.funcs[row] as number, args: rows.argsAt(row) });
      outcomes.set(
        outcomes.count++,
        text === undefined ? (rows.results[row] as number) : outcomeOf(text),
      );
    }
    yield [calls, outcomes];
  }
  if (!hasResults) throw new Error(`${source.name} has no results to check`);
}

export function recorded(paths: readonly string[], { encoding }: Context): Implementation {
  const notes: string[] = [];
  const records = new WeakMap<Calls, Outcomes>();
  async function* ownCalls(): AsyncGenerator<Calls> {
    for (const path of paths) {
      for await (const [calls, outcomes] of recordsIn(
        fileSource(path, (note) => notes.push(note), encoding),
      )) {
        records.set(calls, outcomes);
        yield calls;
      }
    }
  }
  const run = (calls: Calls): Outcomes =>
    calls.origin
      ? run(calls.origin.calls).pick(calls.origin.rows)
      : (records.get(calls) as Outcomes);
  return {
    name: paths.map((path) => (path === '-' ? 'standard input' : path)).join(' '),
    run,
    defaultSweep: DEFAULT_SWEEP.none,
    ownCalls: ownCalls(),
    notes,
  };
}
