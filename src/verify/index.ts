import '../addon/package-root'; // first, so that a bundled copy says what is wrong
import type { VerifyCandidate } from './types';
import type { VerifyOptions } from './types';
import type { VerifyReport } from './report/types';
import { runVerifier } from './run';

export type { VerifyCandidate } from './types';
export type { CaseClass } from './types';
export type { VerifyOptions } from './types';
export type { VerifyCount, VerifyFailure, VerifyReport, VerifyUndefined } from './report/types';

/**
 * Compares an implementation of `math_call` with the reference, or with `options.against`. With no
 * candidate, it checks the addon itself. A difference does not reject: look at `ok` and `failures`.
 *
 * The candidate runs with this process's rights. A file or a command runs in a process of its own. A
 * function runs in this one, where nothing can guard against its hanging or exiting.
 *
 * @example const { failures } = await verify('port.c', { skip: ['overflow'] });
 * @throws rejects if the check cannot run: a bad option, a missing file, a compile error, or no cases.
 */
export function verify(
  candidate?: VerifyCandidate,
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  return runVerifier(candidate, options);
}
