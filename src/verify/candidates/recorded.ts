// Results that were recorded in tables. The tables say which cases there are.
import { explain, parseInteger } from '../../core/integer-text';
import { cellError, readTable } from '../../table/read';
import type { Layout, Row } from '../../table/read';
import { fileSource } from '../../table/source';
import type { Source } from '../../table/source';
import { MathStatus } from '../../core/statuses';
import type { Case } from '../cases/case';
import { LONGEST_DETAIL } from './outcome';
import type { Outcome } from './outcome';
import type { Candidate } from './candidate';

function recordedOutcome(source: Source, layout: Layout, row: Row): Outcome {
  const cell = row.cells[layout.result]?.trim() ?? '';
  if (cell === '') return { kind: 'no result', detail: 'the result cell is empty' };
  const value = parseInteger(cell);
  if (typeof value === 'number' && !Object.is(value, -0)) return value;
  // These may well be right, but the file no longer says so.
  if (value === 'ambiguous' || value === 'rounded') {
    throw cellError(source, layout, row.line, layout.result, explain(cell, value));
  }
  const name = cell.toUpperCase();
  if (name === 'ERROR') return { kind: 'refusal' };
  const status = (MathStatus as Record<string, unknown>)[name];
  if (typeof status === 'number' && status !== 0) return { kind: 'refusal', status };
  return { kind: 'not an int32', detail: value === 0 ? '-0' : cell.slice(0, LONGEST_DETAIL) };
}

async function* recordedCases(source: Source): AsyncGenerator<Case[]> {
  let hasResults = false;
  for await (const { layout, rows } of readTable(source)) {
    if (layout.result < 0) throw new Error(`${source.name} has no result column`);
    hasResults ||= rows.some(({ cells }) => cells[layout.result]?.trim());
    const cases = rows.map((row): Case => ({
      func: row.func,
      args: row.args,
      why: `${source.name}, line ${row.line}`,
      recorded: recordedOutcome(source, layout, row),
    }));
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
