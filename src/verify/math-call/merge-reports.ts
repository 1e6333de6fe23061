// Makes one report of several runs that had the same cases.
import { groupedBy } from '../../core/grouped-by';
import { sum } from '../report/summarise';
import type { VerifyReport } from '../report/types';

const COUNTS = [
  'cases',
  'count',
  'compared',
  'accepted',
  'failed',
  'undefined',
  'swept',
  'sweptFailed',
] as const;

type Counts = Partial<Record<(typeof COUNTS)[number], number>>;

/** One row for each key, with its counts summed. */
function summed<Row extends Counts>(rows: readonly Row[], keyOf: (row: Row) => string): Row[] {
  return Array.from(groupedBy(rows, keyOf).values(), (alike) => {
    const first = alike[0] as Row;
    const fields = COUNTS.filter((field) => alike.some((row) => field in row));
    const sums = fields.map((field) => [field, sum(alike, (row) => row[field] ?? 0)] as const);
    return { ...first, ...Object.fromEntries(sums) };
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
