import { FUNC_NAMES } from '../core/functions';
import { Calls } from '../table/calls';
import { ANY_FAILURE, headerLine, RowWriter } from '../table/write';
import { withWorkspace } from '../toolchain/workspace';
import { inBatches } from '../verify/cases/calls';
import { Plan } from '../verify/cases/plan';
import { AnswerKey } from '../verify/compare/answer-key';
import type { Questions } from '../verify/compare/answer-key';
import { countOf } from '../verify/compare/undefined';
import { onlyForMathCall, openStandard, plainOriginal } from '../verify/implementations/open';
import { reference } from '../verify/implementations/reference';
import { readOptions } from '../verify/options';
import { givenUpNotes } from '../verify/report/verdict';
import type { VerifyOptions } from '../verify/types';
import { print, warn } from './output';

/** An original's statuses need not mean what ours do, so each becomes `ERROR`. */
function rowsOf({ calls, expected }: Questions, statusesAreOurs: boolean): Calls {
  const rows = Calls.of(calls);
  for (let row = 0; row < calls.count; row++) {
    const value = expected.values[row] as number;
    if (expected.isResult(row)) rows.results[row] = value;
    else rows.statuses[row] = statusesAreOurs ? value : ANY_FAILURE;
  }
  return rows;
}

export async function cases(options: VerifyOptions): Promise<void> {
  const settings = readOptions(options);
  await withWorkspace(async (workspace) => {
    const context = { ...settings, workspace };
    if (await plainOriginal(settings, context)) throw onlyForMathCall('cases', settings);
    const standard = await openStandard(settings, context);
    const { selection, original } = standard;
    const key = new AnswerKey(original ?? reference(settings.overflow ?? 'wrap', false), selection);
    const batches = inBatches(new Plan(settings, selection).sources());
    const writer = new RowWriter(
      FUNC_NAMES.map((_, id) => selection.catalogue.ourName(id) ?? String(id)),
    );
    await print(headerLine());
    for (const calls of batches)
      await print(writer.write(rowsOf(await key.pose(calls), !original)));

    const [givenUp] = givenUpNotes(standard);
    if (givenUp) throw new Error(givenUp);
    const open = countOf(key.undefined.all()).toLocaleString('en-US');
    if (open !== '0')
      warn(`left out ${open} cases that are undefined in the original; verify shows where`);
  });
}
