// Turns the files that the user named into a candidate.
import { statSync } from 'node:fs';
import { systemReason } from '../../core/system-reason';
import type { Candidate, Context } from './candidate';
import { compiledCandidate } from './compiled/candidate';
import type { Role } from './compiled/candidate';
import { BUILD_VARIABLES } from './compiled/compiler';
import { isCompilerInput, RUST_SOURCE } from './compiled/inputs';
import { StartFailure } from './hosts/host';
import { moduleProgram, pythonProgram, scriptCandidate } from './hosts/scripts';
import { recordedCandidate } from './recorded';

export type FileKind = 'compiled' | 'module' | 'python' | 'table';

export function checkReadable(path: string): void {
  try {
    if (statSync(path).isDirectory()) throw new Error('it is a folder');
  } catch (cause) {
    throw new Error(`cannot read ${path}: ${systemReason(cause)}`, { cause });
  }
}

function fileKind(path: string): FileKind {
  if (path === '-') return 'table';
  checkReadable(path);
  if (/\.(csv|tsv|txt|psv|md)$/i.test(path)) return 'table';
  if (!statSync(path).isFile()) throw new Error(`cannot read ${path}: it is not a file`);
  if (isCompilerInput(path) || RUST_SOURCE.test(path)) return 'compiled';
  if (/\.[cm]?[jt]s$/i.test(path)) return 'module';
  if (/\.py$/i.test(path)) return 'python';
  throw new Error(
    `cannot tell what ${path} is: expected source (.c, .cpp, .rs, .py, .ts, .js), compiled code ` +
      '(.o, .a, .so, .dylib, .dll) or a table (.csv, .tsv, .txt). Run any other program with --exec.',
  );
}

export function kindOfFiles(paths: readonly string[]): FileKind {
  const [kind = 'table', ...others] = paths.map(fileKind);
  if (others.some((other) => other !== kind || other === 'module' || other === 'python')) {
    throw new Error(`check one implementation at a time, but got ${paths.join(' ')}`);
  }
  return kind;
}

/** The environment variables that decide how these files are built or run, with their values. */
export function variablesFor(paths: readonly string[]): Record<string, string> {
  const names = paths.flatMap((path) => {
    if (RUST_SOURCE.test(path)) return ['RUSTC', ...BUILD_VARIABLES];
    return isCompilerInput(path)
      ? BUILD_VARIABLES
      : /\.py$/i.test(path)
        ? ['PYTHON', 'PYTHONPATH']
        : [];
  });
  return Object.fromEntries(
    names.map((name) => [name, process.env[name] ?? ''] as const).filter(([, value]) => value),
  );
}

export async function openFiles(
  paths: readonly string[],
  context: Context,
  role: Role,
): Promise<Candidate> {
  const kind = kindOfFiles(paths);
  const name = paths.join(' ');
  try {
    if (kind === 'table') return recordedCandidate(paths);
    if (kind === 'compiled') return await compiledCandidate(paths, context, role);
    return await scriptCandidate(
      name,
      (kind === 'module' ? moduleProgram : pythonProgram)(name),
      context,
    );
  } catch (cause) {
    throw cause instanceof StartFailure
      ? new Error(`cannot run ${name}: ${cause.message}`, { cause })
      : cause;
  }
}
