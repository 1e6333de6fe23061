// Results that were recorded in CSV files. The files say which cases there are.
import { FUNC_NAMES } from '../../core/functions';
import { MathStatus } from '../../core/statuses';
import { Calls } from '../../table/calls';
import { readTable } from '../../table/read';
import { fileSource } from '../../table/source';
import type { Source } from '../../table/source';
import { Column, intsOf, MATH_CALL, MathCallCatalogue } from './catalogue';
import type { Selection } from '../functions/selection';
import { Block } from '../values/block';
import { implementation } from '../implementations/implementation';
import type { Context } from '../implementations/implementation';
import { LONGEST_DETAIL, Outcomes } from '../implementations/outcomes';
import type { Outcome } from '../implementations/outcomes';
import type { MathCallSide } from './side';

/** The calls of a math_call, as the rows of a CSV file. */
export function tableRowsOf(calls: Block): Calls {
  const operands = [0, 1, 2, 3].map((k) => intsOf(calls, k));
  const [ids, argcs] = [intsOf(calls, Column.ID), intsOf(calls, Column.ARGC)];
  return Calls.of({ count: calls.count, ids, argcs, operands });
}

/** What a result cell stands for, if it holds no int32. */
function outcomeOf(cell: string): Outcome {
  if (cell === '') return { kind: 'no result', detail: 'the result cell is empty' };
  const name = cell.toUpperCase();
  if (name === 'ERROR') return { kind: 'refusal' };
  const status = (MathStatus as Record<string, unknown>)[name];
  if (typeof status === 'number' && status !== 0) return { kind: 'refusal', status };
  return { kind: 'misfit', detail: cell.slice(0, LONGEST_DETAIL) };
}

async function* recordsIn(source: Source): AsyncGenerator<Outcomes> {
  const catalogue = new MathCallCatalogue();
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

export function recorded(paths: readonly string[], { encoding }: Context): MathCallSide {
  const notes: string[] = [];
  const records = new WeakMap<Block, Outcomes>();
  async function* ownCalls({ only, catalogue }: Selection): AsyncGenerator<Block> {
    const wanted = only?.map((call) => catalogue.callText(call));
    for (const path of paths) {
      const source = fileSource(path, (note) => notes.push(note), encoding);
      for await (const outcomes of recordsIn(source)) {
        const { calls } = outcomes;
        const isWanted = (row: number): boolean =>
          wanted?.includes(catalogue.callText(catalogue.caseAt(calls, row))) ?? true;
        records.set(calls, outcomes);
        yield calls.filter(isWanted);
      }
    }
    for (const [id, name] of FUNC_NAMES.entries()) {
      const theirs = catalogue.idOf(name) ?? id;
      if (theirs !== id)
        notes.push(
          `in recorded results, ${name} always means id ${id}. The original's ${name} is id ${theirs}, so write that`,
        );
    }
  }
  const run = (calls: Block): Outcomes =>
    calls.origin
      ? run(calls.origin.block).pick(calls.origin.rows, calls)
      : (records.get(calls) as Outcomes);
  const name = paths.map((path) => (path === '-' ? 'standard input' : path)).join(' ');
  return { ...implementation(name, run, { notes }), ownCalls };
}
