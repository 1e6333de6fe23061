import { FUNC_NAMES } from '../core/functions';
import type { Calls } from '../table/calls';
import { ANY_FAILURE, headerLine, RowWriter } from '../table/write';
import { withWorkspace } from '../toolchain/workspace';
import { inBatches } from '../verify/cases/batches';
import { Plan } from '../verify/cases/plan';
import { AnswerKey } from '../verify/compare/answer-key';
import { countOf } from '../verify/compare/undefined';
import { givenUpNotes } from '../verify/diagnose/given-up';
import { ourName } from '../verify/functions/math-call';
import { hasPlainOriginal, onlyForMathCall, openStandard } from '../verify/implementations/open';
import type { Outcomes } from '../verify/implementations/outcomes';
import { Pace } from '../verify/implementations/pace';
import { tableRowsOf } from '../verify/implementations/recorded';
import { reference } from '../verify/implementations/reference';
import { readOptions } from '../verify/options';
import type { VerifyOptions } from '../verify/types';
import { print, warn } from './output';

/** An original's statuses need not mean what ours do, so each becomes `ERROR`. */
function rowsOf(expected: Outcomes, statusesAreOurs: boolean): Calls {
  const rows = tableRowsOf(expected.calls);
  for (let row = 0; row < expected.count; row++) {
    if (expected.isResult(row)) rows.results[row] = expected.values[row] as number;
    else rows.statuses[row] = statusesAreOurs ? (expected.marks[row] as number) : ANY_FAILURE;
  }
  return rows;
}

export async function cases(options: VerifyOptions): Promise<void> {
  const settings = readOptions(options);
  await withWorkspace(async (workspace) => {
    const context = { ...settings, workspace, pace: new Pace(settings.timeoutMs) };
    if (await hasPlainOriginal(settings, context)) throw onlyForMathCall('cases', settings);
    const standard = await openStandard(settings, context);
    const { selection, original } = standard;
    const key = new AnswerKey(original ?? reference(settings.overflow ?? 'wrap', false), selection);
    const batches = inBatches(selection.catalogue, new Plan(settings, selection).sources());
    const writer = new RowWriter(
      FUNC_NAMES.map((_, id) => ourName(selection.catalogue, id) ?? String(id)),
    );
    await print(headerLine());
    for (const calls of batches)
      await print(writer.write(rowsOf(key.count(await key.pose(calls)), !original)));

    const [givenUp] = await givenUpNotes(standard);
    if (givenUp) throw new Error(givenUp);
    const open = countOf(key.undefined.all()).toLocaleString('en-US');
    if (open !== '0')
      warn(`left out ${open} cases that are undefined in the original; verify shows where`);
  });
}
