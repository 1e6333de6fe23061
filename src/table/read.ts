// Rows of cells in, calls out.
import { notAFunc, parseFunc } from '../core/call-text';
import type { TableCall } from '../core/call-text';
import { explain, parseInteger } from '../core/integer-text';
import { quoted } from '../core/describe';
import { readRecords } from './records';
import type { CsvRecord } from './records';
import { TableError } from './source';
import type { Source } from './source';
import { isHeader } from './start';
import { COLUMNS } from './write';

/** Where each column is; -1 if the table lacks it. */
export interface Layout {
  readonly hasHeader: boolean;
  readonly names: readonly string[];
  readonly func: number;
  readonly operands: readonly [number, number, number, number];
  readonly result: number;
  readonly others: readonly number[];
}

export interface Row extends TableCall, CsvRecord {}

export interface Rows {
  readonly layout: Layout;
  readonly rows: readonly Row[];
}

function isFilled(cell: string | undefined): boolean {
  return cell !== undefined && cell.trim() !== '';
}

function usedWidth({ cells }: CsvRecord): number {
  return cells.findLastIndex(isFilled) + 1;
}

export function cellError(
  source: Source,
  { names }: Pick<Layout, 'names'>,
  line: number,
  position: number,
  cause: string,
): TableError {
  const name = COLUMNS.find((known) => known === names[position]?.toLowerCase());
  return new TableError(source, line, cause, `column ${position + 1}${name ? ` (${name})` : ''}`);
}

/** Columns without a name count only if one of the first rows uses them. */
function findLayout(source: Source, first: CsvRecord, records: readonly CsvRecord[]): Layout {
  const hasHeader = isHeader(first.cells);
  const widest = records.reduce((width, record) => Math.max(width, usedWidth(record)), 0);
  const width = hasHeader ? Math.min(widest, first.cells.length) : Math.max(widest, COLUMNS.length);
  const given = hasHeader ? first.cells : COLUMNS;
  const names = Array.from({ length: width }, (_, i) => given[i]?.trim() || `column ${i + 1}`);
  const keys = names.map((name) => name.toLowerCase());

  const find = (name: string, required = false): number => {
    const position = keys.indexOf(name);
    const last = keys.lastIndexOf(name);
    if (last !== position) throw cellError(source, { names }, first.line, last, 'appears twice');
    if (position >= 0 || !required) return position;
    throw new TableError(source, first.line, `the header has no column named ${name}`);
  };
  return {
    hasHeader,
    names,
    func: find('func'),
    operands: [find('a', true), find('b', true), find('c'), find('d')],
    result: find('result'),
    others: keys.flatMap((key, position) => (COLUMNS.includes(key) ? [] : [position])),
  };
}

function cellAt({ cells }: CsvRecord, position: number): string {
  return position >= 0 && position < cells.length ? (cells[position] as string) : '';
}

function readOperand(source: Source, layout: Layout, record: CsvRecord, position: number): number {
  const cell = cellAt(record, position);
  const value = parseInteger(cell);
  if (typeof value === 'number') return value | 0;
  const missing = 'an operand is missing: a call has a and b, or a, b, c and d';
  if (position < 0) throw new TableError(source, record.line, missing);
  const cause = isFilled(cell) ? explain(cell, value) : missing;
  throw cellError(source, layout, record.line, position, cause);
}

function readRow(source: Source, layout: Layout, record: CsvRecord): Row {
  const { line, cells } = record;
  const func = parseFunc(cellAt(record, layout.func));
  if (func === undefined) {
    const hint = layout.hasHeader ? '' : '; a header would have to name func, a and b';
    throw cellError(
      source,
      layout,
      line,
      layout.func,
      notAFunc(cellAt(record, layout.func)) + hint,
    );
  }
  for (let position = layout.names.length; position < cells.length; position++) {
    if (!isFilled(cells[position])) continue;
    const cause = `${quoted(cellAt(record, position))} is in a column that no header names`;
    throw cellError(source, layout, line, position, cause);
  }
  const { operands } = layout;
  const a = readOperand(source, layout, record, operands[0]);
  const b = readOperand(source, layout, record, operands[1]);
  if (!isFilled(cellAt(record, operands[2])) && !isFilled(cellAt(record, operands[3]))) {
    return { func, args: [a, b], line, cells };
  }
  const c = readOperand(source, layout, record, operands[2]);
  return { func, args: [a, b, c, readOperand(source, layout, record, operands[3])], line, cells };
}

/**
 * Streams a table's calls, a few hundred at a time. The rows before a bad one are yielded first.
 *
 * @throws {TableError} for anything that cannot be read without guessing.
 */
export async function* readTable(source: Source): AsyncGenerator<Rows> {
  let layout: Layout | undefined;
  for await (const batch of readRecords(source)) {
    const records = batch.filter(({ cells }) => cells.some(isFilled));
    if (!layout) {
      if (!records[0]) continue;
      layout = findLayout(source, records[0], records);
      if (layout.hasHeader) records.shift();
    }
    const rows: Row[] = [];
    try {
      for (const record of records) rows.push(readRow(source, layout, record));
    } catch (error) {
      if (rows.length > 0) yield { layout, rows };
      throw error;
    }
    yield { layout, rows };
  }
  if (!layout) throw new TableError(source, 1, 'there is no table: the input is empty');
}
