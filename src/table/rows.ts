// Rows of cells in, calls out.
import { notAFunc } from '../core/call-text';
import { quoted } from '../core/describe';
import { explain } from '../core/integer-text';
import { Calls } from './calls';
import { Cells } from './cells';
import { columnLabel, isHeader, layoutOf } from './columns';
import type { Layout } from './columns';
import { isBlank } from './dialects';
import type { Head } from './head';
import { Field, Kind, Scanner } from './scanner';
import { TableError } from './source';
import type { Source, Warning } from './source';
import { commentedNames, isComment } from './start';
import type { Start } from './start';

/** Few enough to stay in the cache. */
const ROWS_AT_ONCE = 16_384;
const MISSING = 'an operand is missing: a call has a and b, or a, b, c and d';

/** Some rows of a table. The same object is filled again for the next ones. */
export class Rows extends Calls {
  readonly lines = new Float64Array(this.capacity);
  /** The names of the other columns, and their cells, row after row. */
  otherNames: readonly string[] = [];
  readonly others: string[] = [];
  /** When results are read: each one that is not in `results`, because it is no int32, by row. */
  readonly resultTexts = new Map<number, string>();
}

interface Scientific {
  readonly text: string;
  readonly size: number;
  readonly line: number;
}

export class RowReader {
  readonly rows = new Rows(ROWS_AT_ONCE);
  readonly scanner: Scanner;
  private layout: Layout;
  private readonly cells: Cells;
  /** The cells such as `1e+05`. */
  private scientific:
    { readonly first: Scientific; largest: Scientific; count: number } | undefined;

  constructor(
    private readonly source: Source,
    private readonly start: Start,
    private readonly head: Head,
    private readonly readsResults: boolean,
  ) {
    const { layout } = head;
    if (readsResults && layout.result < 0) throw new Error(`${source.name} has no result column`);
    this.layout = layout;
    this.rows.otherNames = layout.others.map((cell) => layout.names[cell] as string);
    this.scanner = new Scanner(
      start.dialect,
      head.line,
      (line) =>
        // Where a comment served as the header, another such is the header of a file joined on.
        isComment(line, start.dialect, this.layout.roles) &&
        !(start.names && commentedNames(line, start.dialect)),
    );
    this.cells = new Cells(this.scanner, (text, value) => {
      const cell = { text, size: Math.abs(value), line: this.scanner.rowLine };
      const all = (this.scientific ??= { first: cell, largest: cell, count: 0 });
      all.count++;
      if (cell.size > all.largest.size) all.largest = cell;
    });
  }

  /** Of all that has been read so far. */
  warnings(): Warning[] {
    if (!this.scientific) return [...this.head.warnings];
    const { first, largest, count } = this.scientific;
    const others = `. ${count.toLocaleString('en-US')} cells have that form, and the largest is ${quoted(largest.text)}, in line ${largest.line}`;
    const text = `${quoted(first.text)} is read as exact, as R writes it, but other programs round to that form`;
    return [...this.head.warnings, { line: first.line, text: count > 1 ? text + others : text }];
  }

  /** Reads until `rows` is full, which gives true, or until the scanner needs more bytes. */
  fill(): boolean {
    const { rows, scanner, cells } = this;
    rows.count = rows.others.length = 0;
    rows.resultTexts.clear();
    while (rows.count < ROWS_AT_ONCE) {
      if (!scanner.next()) return false;
      const func = cells.func(this.layout.func);
      if (func === undefined) this.readOtherRow();
      else this.readCall(func, this.layout);
    }
    return true;
  }

  private readCall(func: number, layout: Layout): void {
    const { rows, scanner, cells } = this;
    const { operands, others } = layout;
    const { cells: scanned, count } = scanner;
    if (count > layout.names.length) this.refuseSurplus(layout);
    const row = rows.count;
    const { capacity, operands: columns } = rows;
    let filled = 0; // a bit for each operand
    for (let k = 0; k < 4; k++) {
      const cell = operands[k] as number;
      if (cell < 0 || cell >= count) continue;
      // Plain integers are taken straight from the scanner, which is much faster.
      const kind = scanned[cell * Field.SIZE + Field.KIND];
      if (kind === Kind.EMPTY) continue;
      const value =
        kind === Kind.INTEGER ? scanned[cell * Field.SIZE + Field.VALUE] : cells.number(cell);
      if (value === null) continue;
      if (value === undefined) this.refuseOperands(layout);
      columns[row + k * capacity] = value;
      filled |= 1 << k;
    }
    if (filled !== 0b0011 && filled !== 0b1111) this.refuseOperands(layout);
    if (this.readsResults) this.readResult(layout.result);
    else
      for (let i = 0; i < others.length; i++) rows.others.push(scanner.text(others[i] as number));
    rows.lines[row] = scanner.rowLine;
    rows.funcs[row] = func;
    rows.argcs[row] = 2 + 2 * (filled >> 3);
    rows.count = row + 1;
  }

  private refuseOperands({ operands }: Layout): never {
    const { cells, scanner } = this;
    const cell = operands.find((each) => typeof cells.number(each) !== 'number') ?? -1;
    this.fail(
      cells.number(cell) === null ? MISSING : explain(scanner.text(cell), cells.problem),
      cell,
    );
  }

  private readResult(cell: number): void {
    const { rows, cells, scanner } = this;
    const value = cells.number(cell);
    // These may well be right, but the file no longer says so.
    if (value === undefined && (cells.problem === 'ambiguous' || cells.problem === 'rounded')) {
      this.fail(explain(scanner.text(cell), cells.problem), cell);
    }
    if (value === undefined) rows.resultTexts.set(rows.count, scanner.text(cell).trim());
    else if (value === null || Object.is(value, -0))
      rows.resultTexts.set(rows.count, value === null ? '' : '-0');
    else rows.results[rows.count] = value;
  }

  private refuseSurplus({ names }: Layout): void {
    for (let cell = names.length; cell < this.scanner.count; cell++) {
      const text = this.scanner.text(cell);
      if (text.trim() !== '')
        this.fail(`${quoted(text)} is in a column that no header names`, cell);
    }
  }

  /** A row with no function must be blank, or the header of a file that was joined on. */
  private readOtherRow(): void {
    const { layout, start } = this;
    const texts = this.scanner.texts();
    if (isBlank(texts)) return;
    const header =
      (start.names && commentedNames(texts.join(start.dialect.delimiter), start.dialect)) ?? texts;
    if (!isHeader(header)) {
      const func = texts[layout.func] ?? '';
      const hint = layout.hasHeader ? '' : '; a header would have to name func, a and b';
      this.fail(start.dialect.hint?.(func) ?? notAFunc(func) + hint, layout.func);
    }
    const next = layoutOf(
      this.head.hasRowNames ? ['', ...header] : header,
      layout.names.length,
      (cause, column) => {
        throw new TableError(this.source, this.scanner.rowLine, cause, column);
      },
    );
    if (next.roles.join('\n') === layout.roles.join('\n')) return;
    // Its other columns must line up with those that the output's header has named already.
    const first = this.head.layout;
    const others = first.others.map((cell) => next.roles.indexOf(first.roles[cell] as string));
    const added = next.others.find((cell) => !others.includes(cell));
    this.layout = { ...next, others };
    if (added !== undefined && !this.readsResults) {
      this.fail(
        `this header adds ${quoted(next.names[added] ?? '')} to the first one's columns`,
        added,
      );
    }
  }

  private fail(cause: string, cell: number): never {
    const column = cell < 0 ? undefined : columnLabel(this.layout.roles, cell);
    throw new TableError(this.source, this.scanner.rowLine, cause, column);
  }
}
