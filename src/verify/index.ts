import '../addon/package-root'; // first, so that a bundled copy says what is wrong
import type { VerifyReport } from './report/types';
import { runVerifier } from './run';
import type { VerifyCandidate, VerifyOptions } from './types';

export type { CaseClass, VerifyCandidate, VerifyNotCompared, VerifyOptions } from './types';
export type {
  VerifyCount,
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
export function verify(
  candidate?: VerifyCandidate,
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  return runVerifier(candidate, options);
}
