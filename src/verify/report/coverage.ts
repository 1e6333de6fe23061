// Which lines of the original the compared cases ran, and what follows from those that never did.
import { relative } from 'node:path';
import { groupedBy } from '../../core/grouped-by';
import type { LineCounts } from '../implementations/implementation';
import type { VerifyCoverage, VerifyReport } from './types';

interface Line {
  readonly file: string;
  readonly number: number;
  readonly count: number;
}

/** By file, in order. */
function linesIn(counts: LineCounts): Map<string, Line[]> {
  const lines = Array.from(counts, ([place, count]) => {
    const at = place.lastIndexOf(':');
    return { file: place.slice(0, at), number: Number(place.slice(at + 1)), count };
  });
  return groupedBy(
    lines.sort((a, b) => a.number - b.number),
    ({ file }) => relative('.', file),
  );
}

/** Undefined if no line ran, since the counts must then have been lost. */
export function coverageOf(counts: LineCounts = new Map()): VerifyCoverage | undefined {
  const stretches: { text: string; size: number }[] = [];
  for (const [file, lines] of linesIn(counts)) {
    let first = 0;
    for (const [i, { number, count }] of lines.entries()) {
      if (count > 0) first = i + 1;
      else if (lines[i + 1]?.count !== 0) {
        const start = first < i ? `${lines[first]?.number ?? ''}-` : '';
        stretches.push({ text: `${file}:${start}${number}`, size: i + 1 - first });
      }
    }
  }
  const ran = [...counts.values()].filter(Boolean).length;
  const missed = stretches.sort((a, b) => b.size - a.size).map(({ text }) => text);
  return ran > 0 ? { lines: counts.size, ran, missed } : undefined;
}

/** For all the functions together. */
export function lineCountsOf(all: Iterable<LineCounts>): Required<VerifyReport>['lineCounts'] {
  const sums = new Map<string, number>();
  for (const counts of all)
    for (const [place, count] of counts) sums.set(place, count + (sums.get(place) ?? 0));
  const byNumber = (lines: Line[]): Record<number, number> =>
    Object.fromEntries(lines.map(({ number, count }) => [number, count]));
  return Object.fromEntries(Array.from(linesIn(sums), ([file, lines]) => [file, byNumber(lines)]));
}

export function formatLcov({ lineCounts = {} }: VerifyReport): string {
  const records = Object.entries(lineCounts).flatMap(([file, counts]) => {
    const lines = Object.entries(counts);
    const ran = lines.filter(([, count]) => count > 0);
    return [
      `SF:${file}`,
      ...lines.map((each) => `DA:${each.join()}`),
      `LF:${lines.length}`,
      `LH:${ran.length}`,
      'end_of_record',
    ];
  });
  return records.map((line) => `${line}\n`).join('');
}
