// Turns whatever `verify` was given into candidates.
import { mustBe } from '../../core/describe';
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import type { MathCallFunction, VerifyCandidate } from '../types';
import type { Candidate, Context } from './candidate';
import { execCandidate } from './exec';
import { openFiles } from './files';
import { functionCandidate } from './function';

export interface Subject {
  readonly name: string;
  /** The arguments that name it to `mathtable verify`; undefined if none can. */
  readonly args: readonly string[] | undefined;
  readonly runs: readonly { readonly candidate: Candidate; readonly mode: OverflowMode }[];
}

export async function openSubject(
  given: VerifyCandidate | undefined,
  overflow: OverflowMode | undefined,
  context: Context,
): Promise<Subject> {
  if (given === undefined) {
    // Loaded only now, so that other candidates can be checked where the addon does not load.
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest has no `import()`
    const { addonCandidates } = require('./addon') as typeof import('./addon');
    const runs = (overflow ? [overflow] : MODES).flatMap((mode) =>
      addonCandidates(mode).map((candidate) => ({ candidate, mode })),
    );
    return { name: 'the addon', args: [], runs };
  }

  const subject = (candidate: Candidate, args?: readonly string[]): Subject => ({
    name: candidate.name,
    args,
    runs: [{ candidate, mode: overflow ?? 'wrap' }],
  });
  if (typeof given === 'function') return subject(functionCandidate(given));

  const paths: unknown[] = [given].flat();
  if (paths.length > 0 && paths.every((path) => typeof path === 'string')) {
    const args = paths.map((path) => (/^-./.test(path) ? `./${path}` : path));
    return subject(await openFiles(paths, context, 'candidate'), args);
  }

  const { exec, mathCall } = Object(given) as { exec?: unknown; mathCall?: unknown };
  if (typeof mathCall === 'function') {
    return subject({ ...functionCandidate(mathCall as MathCallFunction, given), name: 'mathCall' });
  }
  if (typeof exec === 'string') {
    if (exec.trim() === '') throw new RangeError(mustBe('exec', 'a command', exec));
    return subject(execCandidate(exec, context), ['--exec', exec]);
  }
  throw new TypeError(mustBe('candidate', 'paths, { exec }, { mathCall } or a function', given));
}
