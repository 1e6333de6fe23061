// What kind of implementation some files are.
import { statSync } from 'node:fs';
import { BUILD_VARIABLES } from '../../toolchain/compiler';
import { checkReadable, isCompilerInput, RUST_SOURCE } from '../../toolchain/inputs';
import { notCompiled } from '../../toolchain/tools';
import type { VerifyCandidate } from '../types';
import { StartFailure } from './hosts/host';
import { PYTHON_SOURCE } from './hosts/scripts';

type FileKind = 'compiled' | 'script' | 'recorded';

function fileKind(path: string): FileKind {
  if (path === '-') return 'recorded';
  checkReadable(path);
  if (/\.(csv|tsv|txt|psv|md)$/i.test(path)) return 'recorded';
  if (!statSync(path).isFile()) throw new Error(`cannot read ${path}: it is not a file`);
  if (isCompilerInput(path) || RUST_SOURCE.test(path)) return 'compiled';
  if (/\.[cm]?[jt]s$/i.test(path) || PYTHON_SOURCE.test(path)) return 'script';
  throw new Error(
    `cannot tell what ${path} is: expected source (.c, .cpp, .rs, .py, .ts, .js), compiled code ` +
      '(.o, .a, .so, .dylib, .dll) or recorded results (.csv, .tsv, .txt). Run any other program with --exec.',
  );
}

export function kindOfFiles(paths: readonly string[]): FileKind {
  const [kind = 'recorded', ...others] = paths.map(fileKind);
  if (others.some((other) => other !== kind || other === 'script')) {
    throw new Error(`check one implementation at a time, but got ${paths.join(' ')}`);
  }
  return kind;
}

/** Undefined for a candidate that is not files. */
export function pathsIn(candidate: VerifyCandidate | undefined): string[] | undefined {
  const paths: unknown[] = [candidate].flat();
  return paths.length > 0 && paths.every((path) => typeof path === 'string') ? paths : undefined;
}

/** So that no name can pass for a flag. */
export const asArguments = (paths: readonly string[]): string[] =>
  paths.map((path) => (/^-./.test(path) ? `./${path}` : path));

/** The environment variables that decide how these files are built or run, with their values. */
export function variablesFor(paths: readonly string[]): Record<string, string> {
  const names = paths.flatMap((path) => {
    if (RUST_SOURCE.test(path)) return ['RUSTC', 'RUSTFLAGS', ...BUILD_VARIABLES];
    if (PYTHON_SOURCE.test(path)) return ['PYTHON', 'PYTHONPATH'];
    return isCompilerInput(path) ? BUILD_VARIABLES : [];
  });
  return Object.fromEntries(
    names.map((name) => [name, process.env[name] ?? ''] as const).filter(([, value]) => value),
  );
}

/** Puts the names of the files before whatever their compiler or their host had to say. */
export async function naming<T>(paths: readonly string[], work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    if (!(cause instanceof StartFailure)) throw notCompiled(paths, cause);
    throw new Error(`cannot run ${paths.join(' ')}: ${cause.message}`, { cause });
  }
}
