// Results that were recorded in tables. The tables say which cases there are.
import { MathStatus } from '../../core/statuses';
import { readTable } from '../../table/read';
import { fileSource } from '../../table/source';
import type { Source } from '../../table/source';
import type { Case } from '../cases/case';
import type { Candidate } from './candidate';
import { LONGEST_DETAIL } from './outcome';
import type { Outcome } from './outcome';

/** Small batches die young, which makes them cheap to collect. */
const BATCH_SIZE = 2048;

/** Of a result cell that holds no int32. */
function outcomeOf(cell: string): Outcome {
  if (cell === '') return { kind: 'no result', detail: 'the result cell is empty' };
  const name = cell.toUpperCase();
  if (name === 'ERROR') return { kind: 'refusal' };
  const status = (MathStatus as Record<string, unknown>)[name];
  if (typeof status === 'number' && status !== 0) return { kind: 'refusal', status };
  return { kind: 'not an int32', detail: cell.slice(0, LONGEST_DETAIL) };
}

async function* recordedCases(source: Source): AsyncGenerator<Case[]> {
  let hasResults = false;
  for await (const rows of readTable(source, true)) {
    let cases: Case[] = [];
    for (let row = 0; row < rows.count; row++) {
      const text = rows.resultTexts.get(row);
      hasResults ||= text !== '';
      cases.push({
        func: rows.funcs[row] as number,
        args: rows.argsAt(row),
        why: source.name,
        line: rows.lines[row],
        recorded: text === undefined ? rows.results[row] : outcomeOf(text),
      });
      if (cases.length < BATCH_SIZE) continue;
      yield cases;
      cases = [];
    }
    yield cases;
  }
  if (!hasResults) throw new Error(`${source.name} has no results to check`);
}

export function recordedCandidate(paths: readonly string[]): Candidate {
  const notes: string[] = [];
  async function* ownCases(): AsyncGenerator<Case[]> {
    for (const path of paths) yield* recordedCases(fileSource(path, (note) => notes.push(note)));
  }
  return {
    name: paths.map((path) => (path === '-' ? 'standard input' : path)).join(' '),
    run: (cases) => cases.map((each) => each.recorded as Outcome),
    ownCases: ownCases(),
    notes,
  };
}
