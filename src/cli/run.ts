import { computeCalls } from '../table/compute';
import { readTable } from '../table/read';
import { fileSource } from '../table/source';
import { headerLine, rowLine } from '../table/write';
import { MathStatus } from '../core/statuses';
import type { OverflowMode } from '../core/types';
import { print, showProgress, warn } from './output';

export async function run(path: string, overflow: OverflowMode): Promise<void> {
  if (path === '-' && process.stdin.isTTY) warn('type rows such as ADD,2,3, and end with Ctrl-D');
  let done: number | undefined;
  for await (const { layout, rows } of readTable(fileSource(path, warn))) {
    const others = (cells: readonly string[]): string[] => layout.others.map((i) => cells[i] ?? '');
    const { values, statuses } = computeCalls(rows, overflow);
    let text = done === undefined ? headerLine(others(layout.names)) : '';
    rows.forEach((row, i) => {
      const status = statuses[i] as number;
      const result = status === 0 ? values[i] : MathStatus[status];
      text += rowLine(row, result as number | string, others(row.cells));
    });
    await print(text);
    done = (done ?? 0) + rows.length;
    if (!process.stdout.isTTY) showProgress(done, 'rows'); // on a terminal, the rows show it
  }
}
