// Makes one report of several runs that had the same cases.
import { groupedBy } from '../../core/grouped-by';
import { sum } from '../report/summarise';
import type { VerifyReport } from '../report/types';

/** One row for each key, with its counts summed. Every number in a row is a count, but for an id in `func`. */
function summed<Row extends object>(rows: readonly Row[], keyOf: (row: Row) => string): Row[] {
  return Array.from(groupedBy(rows, keyOf).values(), (alike) => {
    const sums: Record<string, number> = {};
    for (const [field, value] of alike.flatMap((row) => Object.entries(row)))
      if (typeof value === 'number' && field !== 'func') sums[field] = (sums[field] ?? 0) + value;
    return { ...(alike[0] as Row), ...sums };
  });
}

export function mergeReports(reports: readonly VerifyReport[]): VerifyReport {
  const failures = reports.flatMap((report) => report.failures);
  // A difference outranks a run without a verdict, which outranks a pass.
  const rank = (each: VerifyReport): number => (each.failures.length > 0 ? 2 : Number(!each.ok));
  const worst = reports.reduce((one, other) => (rank(other) > rank(one) ? other : one));
  const functions = reports.flatMap((report) => report.functions);
  const counts = reports.flatMap((report) => report.counts);
  const skipped = reports.flatMap((report) => report.skipped);
  const undefinedCases = reports.flatMap((report) => report.undefinedCases ?? []);
  const holdsInAll = (name: string, claim: 'exhaustive' | 'proof'): boolean =>
    functions.every((each) => each.name !== name || each[claim]);
  return {
    ...worst,
    cases: sum(reports, ({ cases }) => cases),
    functions: summed(functions, ({ name }) => name).map((each) => ({
      ...each,
      exhaustive: holdsInAll(each.name, 'exhaustive'),
      proof: holdsInAll(each.name, 'proof'),
    })),
    checks: reports.flatMap(({ checks }) => checks),
    counts: summed(counts, (each) => `${each.func} ${each.class}`),
    skipped: summed(skipped, ({ reason }) => reason),
    ...(worst.undefinedCases && {
      undefined: sum(undefinedCases, ({ count }) => count),
      undefinedCases: summed(undefinedCases, (each) => `${each.case} ${each.detail}`),
    }),
    failures,
    hints: worst.hints.filter((hint) => reports.every(({ hints }) => hints.includes(hint))),
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
  };
}
