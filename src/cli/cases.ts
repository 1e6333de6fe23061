import { headerLine, rowLine } from '../table/write';
import { expectedOf } from '../verify/case';
import { allCases, inBatches, skipReason } from '../verify/select';
import { readOptions } from '../verify/options';
import type { VerifyOptions } from '../verify/options';
import { print } from './output';

const BATCH_SIZE = 1024;

export async function cases(options: VerifyOptions): Promise<void> {
  const settings = readOptions(options);
  await print(headerLine());
  for (const batch of inBatches(allCases(settings, false), BATCH_SIZE)) {
    let text = '';
    for (const each of batch) {
      if (skipReason(settings, each)) continue;
      const expected = expectedOf(each, settings.overflow ?? 'wrap');
      text += rowLine(each, expected.ok ? expected.value : expected.code);
    }
    await print(text);
  }
}
