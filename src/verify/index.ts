import '../addon/package-root'; // first, so that a bundled copy says what is wrong
import { withWorkspace } from '../toolchain/workspace';
import { Budget } from './implementations/budget';
import { openPlain } from './implementations/plain';
import { hasPlainOriginal } from './implementations/plain-original';
import { readOptions } from './options';
import type { VerifyReport } from './report/types';
import { Inconclusive } from './report/verdict';
import { compareSides } from './run';
import type { VerifyCandidate, VerifyOptions } from './types';

export type { CaseClass, VerifyCandidate, VerifyNotCompared, VerifyOptions } from './types';
export type {
  VerifyCount,
  VerifyCoverage,
  VerifyFailure,
  VerifyFunction,
  VerifyReport,
  VerifyUndefined,
} from './report/types';

/**
 * Compares a port with the reference, or with `options.against`: a `math_call`, or plain C functions.
 * With no candidate, it checks the addon itself.
 * A difference does not reject: look at `ok` and `failures`.
 *
 * The candidate runs with this process's rights. A file or a command runs in a process of its own. A
 * function runs in this one, where nothing can guard against its hanging or exiting.
 *
 * @example const { failures } = await verify('port.c', { skip: ['overflow'] });
 * @throws rejects if the check cannot run: a bad option, a missing file, or a compile error.
 * It also rejects if nothing differs, but too little could be compared for a pass.
 */
export async function verify(
  candidate?: VerifyCandidate,
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  const settings = readOptions(options);
  const report = await withWorkspace(async (workspace) => {
    const context = { ...settings, workspace, budget: new Budget(settings.timeoutMs) };
    // This is the one place in the verifier that asks what kind of function is to be compared.
    if (await hasPlainOriginal(context))
      return compareSides(await openPlain(candidate, context), context);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only when needed
    const mathCall = require('./math-call/verify') as typeof import('./math-call/verify');
    return mathCall.verifyMathCall(candidate, context);
  });
  if (report.noVerdict) throw new Inconclusive(report.noVerdict, report);
  return report;
}
