// Makes one report of several runs that had the same cases.
import { groupedBy } from '../../core/grouped-by';
import { sum } from '../report/summarise';
import type { VerifyReport } from '../report/types';

/** One row for each key, with these fields summed. */
function summed<Field extends string, Row extends Readonly<Record<Field, number>>>(
  rows: readonly Row[],
  keyOf: (row: Row) => string,
  fields: readonly Field[],
): Row[] {
  return Array.from(groupedBy(rows, keyOf).values(), (alike) => ({
    ...(alike[0] as Row),
    ...Object.fromEntries(fields.map((field) => [field, sum(alike, (row) => row[field])])),
  }));
}

export function mergeReports(reports: readonly VerifyReport[]): VerifyReport {
  const failures = reports.flatMap((report) => report.failures);
  // A difference outranks a run without a verdict, which outranks a pass.
  const rank = (each: VerifyReport): number => (each.failures.length > 0 ? 2 : Number(!each.ok));
  const worst = reports.reduce((one, other) => (rank(other) > rank(one) ? other : one));
  const functions = reports.flatMap((report) => report.functions);
  const counts = reports.flatMap((report) => report.counts);
  const skipped = reports.flatMap((report) => report.skipped);
  const totals = summed(functions, ({ name }) => name, [
    'compared',
    'failed',
    'swept',
    'sweptFailed',
  ]);
  const holdsInAll = (name: string, claim: 'exhaustive' | 'proof'): boolean =>
    functions.every((each) => each.name !== name || each[claim]);
  return {
    ...worst,
    cases: sum(reports, ({ cases }) => cases),
    functions: totals.map((each) => ({
      ...each,
      exhaustive: holdsInAll(each.name, 'exhaustive'),
      proof: holdsInAll(each.name, 'proof'),
    })),
    checks: reports.flatMap(({ checks }) => checks),
    counts: summed(counts, (each) => `${each.func} ${each.class}`, ['cases', 'failed']),
    skipped: summed(skipped, ({ reason }) => reason, ['cases']),
    failures,
    hints: worst.hints.filter((hint) => reports.every(({ hints }) => hints.includes(hint))),
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
  };
}
