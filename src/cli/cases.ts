import { Calls } from '../table/calls';
import { ANY_FAILURE, headerLine, RowWriter } from '../table/write';
import { withWorkspace } from '../verify/candidates/process/workspace';
import { inBatches, Selection } from '../verify/cases/select';
import { contextOf, readOptions } from '../verify/options';
import { openStandard } from '../verify/standard/original';
import { Undefined } from '../verify/standard/undefined';
import type { VerifyOptions } from '../verify/types';
import { print, warn } from './output';

export async function cases(options: VerifyOptions): Promise<void> {
  const settings = readOptions(options);
  const unanswered = new Undefined();
  await withWorkspace(async (workspace) => {
    const { catalogue, original, pose } = await openStandard(
      settings.against,
      contextOf(settings, workspace),
    );
    const selection = new Selection(settings, catalogue);
    const batches = inBatches(selection.sources());
    const writer = new RowWriter();
    await print(headerLine());
    for (const batch of batches) {
      const wanted = batch.filter((each) => !selection.skipReason(each));
      const questions = await pose(wanted, settings.overflow ?? 'wrap', unanswered);
      const calls = Calls.from(questions);
      for (const [row, { expected }] of questions.entries()) {
        if (typeof expected === 'number') calls.results[row] = expected;
        else calls.statuses[row] = (!original && expected.status) || ANY_FAILURE;
      }
      await print(writer.write(calls));
    }
  });
  if (unanswered.count > 0) {
    warn(
      `left out ${unanswered.count.toLocaleString('en-US')} cases that are undefined in the original; verify shows where`,
    );
  }
}
