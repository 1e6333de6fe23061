import '../addon/package-root'; // first, so that a bundled copy says what is wrong
import type { VerifyCandidate } from './candidates/candidate';
import type { VerifyOptions } from './options';
import type { VerifyReport } from './report/types';
import { runVerifier } from './run';

export type { VerifyCandidate } from './candidates/candidate';
export type { CaseClass } from './cases/kinds';
export type { VerifyOptions } from './options';
export type { VerifyCount, VerifyFailure, VerifyReport } from './report/types';

/**
 * Compares an implementation of `math_call` with the reference; with no candidate, the addon itself.
 * A difference does not reject: look at `ok` and `failures`.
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
  return runVerifier(candidate, options, ['mathtable']);
}
