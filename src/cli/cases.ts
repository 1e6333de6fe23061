import { headerLine, rowLine } from '../table/write';
import { expectedOf } from '../verify/cases/kinds';
import { caseBatches, skipReason } from '../verify/cases/select';
import { readOptions } from '../verify/options';
import type { VerifyOptions } from '../verify/options';
import { print } from './output';

export async function cases(options: VerifyOptions): Promise<void> {
  const settings = readOptions(options);
  await print(headerLine());
  for (const batch of caseBatches(settings)) {
    let text = '';
    for (const each of batch) {
      if (skipReason(settings, each)) continue;
      const expected = expectedOf(each, settings.overflow ?? 'wrap');
      text += rowLine(each, expected.ok ? expected.value : expected.code);
    }
    await print(text);
  }
}
