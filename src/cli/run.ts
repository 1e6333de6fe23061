import type { OverflowMode } from '../core/types';
import { Formatter, IN_FLIGHT } from '../table/formatter';
import { readTable } from '../table/read';
import { fileSource } from '../table/source';
import { headerLine } from '../table/write';
import { print, showProgress, warn } from './output';

export async function run(path: string, overflow: OverflowMode, encoding?: string): Promise<void> {
  if (path === '-' && process.stdin.isTTY) warn('type rows such as ADD,2,3, and end with Ctrl-D');
  const formatter = new Formatter(overflow);
  // Each batch is printed after the one before it, while later ones are being read.
  const printing: Promise<void>[] = [];
  let done = 0;
  try {
    for await (const rows of readTable(fileSource(path, warn, encoding))) {
      const before = printing.at(-1) ?? print(headerLine(rows.otherNames));
      const printed = Promise.all([formatter.format(rows), before]).then(([bytes]) => print(bytes));
      // Input may be a long time coming, and a failure must not wait for it.
      printed.catch(() => path === '-' && process.stdin.destroy());
      if (printing.push(printed) === IN_FLIGHT) await printing.shift();
      done += rows.count;
      if (!process.stdout.isTTY) showProgress(done, 'rows'); // on a terminal, the rows show it
    }
  } finally {
    await printing.at(-1)?.finally(() => {
      formatter.close();
    });
  }
}
