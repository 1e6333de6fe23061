// Turns what the user named into candidates.
import { statSync } from 'node:fs';
import { mustBe } from '../../core/describe';
import { systemReason } from '../../core/system-reason';
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import type { Settings } from '../options';
import type { Outcome } from './outcome';
import { buildC, SHARED_LIBRARY } from './compiled/compiler';
import type { Candidate, MathCallFunction, VerifyCandidate } from './candidate';
import { functionCandidate } from './function';
import { moduleProgram } from './hosts/protocol';
import { processCandidate } from './process/blame';
import { parseReply, requestLines } from './exec';
import { recordedCandidate } from './recorded';
import type { Workspace } from './process/workspace';

export interface Subject {
  readonly name: string;
  /** The arguments that name it to `mathtable verify`; undefined if none can. */
  readonly args: readonly string[] | undefined;
  readonly runs: readonly { readonly candidate: Candidate; readonly mode: OverflowMode }[];
}

function fileKind(path: string): 'c' | 'module' | 'table' {
  if (path === '-') return 'table';
  try {
    if (statSync(path).isDirectory()) throw new Error('it is a folder');
  } catch (cause) {
    throw new Error(`cannot read ${path}: ${systemReason(cause)}`, { cause });
  }
  if (/\.[coa]$/i.test(path) || SHARED_LIBRARY.test(path)) return 'c';
  if (/\.[cm]?[jt]s$/i.test(path)) return 'module';
  if (/\.(csv|tsv|txt)$/i.test(path)) return 'table';
  throw new Error(
    `cannot tell what ${path} is: expected C (.c, .a, .so), a module (.mjs, .js, .cjs, .ts) or a ` +
      'table (.csv, .tsv, .txt). Run any other program with --exec.',
  );
}

async function openFiles(
  paths: readonly string[],
  { only, timeout }: Settings,
  workspace: Workspace,
): Promise<Candidate> {
  const name = paths.join(' ');
  const [kind, ...others] = paths.map(fileKind);
  if (others.some((other) => other !== kind || other === 'module')) {
    throw new Error(`check one implementation at a time, but got ${name}`);
  }
  if (kind === 'table') return recordedCandidate(paths, only);
  if (kind === 'module') return processCandidate(name, moduleProgram(name), workspace, timeout);
  const { program, note } = await buildC(paths, workspace);
  return {
    ...processCandidate(name, program, workspace, timeout),
    takesMisuse: true,
    notes: [note],
  };
}

export async function openSubject(
  given: VerifyCandidate | undefined,
  settings: Settings,
  workspace: Workspace,
): Promise<Subject> {
  if (given === undefined) {
    // Loaded only now, so that other candidates can be checked where the addon does not load.
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest has no `import()`
    const { addonCandidates } = require('./addon') as typeof import('./addon');
    const runs = (settings.overflow ? [settings.overflow] : MODES).flatMap((mode) =>
      addonCandidates(mode).map((candidate) => ({ candidate, mode })),
    );
    return { name: 'the addon', args: [], runs };
  }

  const subject = (candidate: Candidate, args?: readonly string[]): Subject => ({
    name: candidate.name,
    args,
    runs: [{ candidate, mode: settings.overflow ?? 'wrap' }],
  });
  if (typeof given === 'function') return subject(functionCandidate(given));

  const paths: unknown[] = [given].flat();
  if (paths.length > 0 && paths.every((path) => typeof path === 'string')) {
    const args = paths.map((path) => (/^-./.test(path) ? `./${path}` : path));
    return subject(await openFiles(paths, settings, workspace), args);
  }

  const { exec, mathCall } = Object(given) as { exec?: unknown; mathCall?: unknown };
  if (typeof mathCall === 'function') {
    const candidate = functionCandidate(mathCall.bind(given) as MathCallFunction);
    return subject({ ...candidate, name: 'mathCall' });
  }
  if (typeof exec === 'string') {
    if (exec.trim() === '') throw new RangeError(mustBe('exec', 'a command', exec));
    const decode = (line: string): Outcome[] => [parseReply(line)];
    const program = { file: exec, args: [], shell: true, encode: requestLines, decode };
    return subject(processCandidate(exec, program, workspace, settings.timeout), ['--exec', exec]);
  }
  throw new TypeError(mustBe('candidate', 'paths, { exec }, { mathCall } or a function', given));
}
