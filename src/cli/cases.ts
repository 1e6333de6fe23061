import { FUNC_NAMES } from '../core/functions';
import { counted } from '../core/listed';
import type { Calls } from '../table/calls';
import { ANY_FAILURE, headerLine, RowWriter } from '../table/write';
import { withWorkspace } from '../toolchain/workspace';
import { askOracle } from '../verify/compare/compare-block';
import { givenUpNotes } from '../verify/diagnose/given-up';
import { ourName } from '../verify/math-call/catalogue';
import type { Outcomes } from '../verify/implementations/outcomes';
import { Budget } from '../verify/implementations/budget';
import { onlyForMathCall } from '../verify/implementations/plain';
import { hasPlainOriginal } from '../verify/implementations/plain-original';
import { tableRowsOf } from '../verify/math-call/recorded';
import { openOracle } from '../verify/math-call/open';
import { MathCallPlan } from '../verify/math-call/plan';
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
    const context = { ...settings, workspace, budget: new Budget(settings.timeoutMs) };
    if (await hasPlainOriginal(context)) throw onlyForMathCall('cases', context);
    const opened = await openOracle(context, false);
    const { oracle, original, selection } = opened;
    const blocks = new MathCallPlan(settings, opened).blocks();
    const writer = new RowWriter(
      FUNC_NAMES.map((_, id) => ourName(selection.catalogue, id) ?? String(id)),
    );
    await print(headerLine());
    let leftOut = 0;
    for await (const block of blocks) {
      const { answers, expected } = await askOracle(selection, block, (calls) =>
        oracle.run(calls, 'bulk'),
      );
      for (let row = 0; row < answers.count; row++) if (!answers.isAnswer(row)) leftOut++;
      await print(writer.write(rowsOf(expected, !original)));
    }

    const [givenUp] = original ? await givenUpNotes(original, selection.catalogue) : [];
    if (givenUp) throw new Error(givenUp);
    if (leftOut > 0)
      warn(
        `left out ${counted(leftOut)} cases that are undefined in the original; verify shows where`,
      );
  });
}
