// Builds C sources and libraries into native/verify/harness.c.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../../addon/package-root';
import { systemReason } from '../../../core/system-reason';
import type { Outcome } from '../outcome';
import { parseReply, requestLines } from '../exec';
import { Session } from '../process/session';
import type { Program } from '../process/session';
import { killTree } from '../process/workspace';
import type { Workspace } from '../process/workspace';

/** What `*res` holds before each call. */
export const UNWRITTEN = 1589100517;

export const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/i;

const NATIVE = join(PACKAGE_ROOT, 'native');
const COMPILE_MS = 120_000;
const START_MS = 10_000;
const LONGEST_MESSAGES = 1 << 14;

/** The first that builds and starts is used. */
const SANITIZERS = [
  { flag: 'address,undefined,float-cast-overflow', note: 'built with ASan and UBSan' },
  { flag: 'undefined', note: 'built with UBSan only: ASan does not work here' },
  { flag: '', note: 'built without sanitizers, which do not work here' },
];

/** `$CC` may carry arguments, as in `ccache gcc`. */
function compiler(): string[] {
  const command = process.env.CC?.trim() || 'cc';
  return existsSync(command) ? [command] : command.split(/\s+/);
}

function compilerArguments(files: readonly string[], sanitize: string, output: string): string[] {
  const paths = files.map((file) => resolve(file)); // so that no name can pass for an option
  const libraryFolders = paths.filter((path) => SHARED_LIBRARY.test(path)).map(dirname);
  return [
    ...['-g', '-O0', `-I${NATIVE}`, '-Dmain=candidate_main', `-DMATHTABLE_UNWRITTEN=${UNWRITTEN}`],
    ...(sanitize ? [`-fsanitize=${sanitize}`, '-fno-sanitize-recover=all'] : []),
    join(NATIVE, 'verify', 'harness.c'),
    ...paths.flatMap((path) => (/\.c$/i.test(path) ? ['-x', 'c', path, '-x', 'none'] : [path])),
    ...libraryFolders.flatMap((folder) => ['-Xlinker', '-rpath', '-Xlinker', folder]),
    ...(process.platform === 'linux' ? ['-lm', '-ldl', '-pthread'] : []), // Rust's archives need them
    ...['-o', output],
  ];
}

/** Resolves to the compiler's messages if it fails. */
async function compile(workspace: Workspace, args: readonly string[]): Promise<string | undefined> {
  const [cc = 'cc', ...own] = compiler();
  const env = { ...process.env, TMPDIR: workspace.path('.') }; // its leftovers go with ours
  const child = workspace.spawn(cc, [...own, ...args], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let messages = '';
  child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
    messages = (messages + chunk).slice(0, LONGEST_MESSAGES);
  });
  const timer = setTimeout(killTree, COMPILE_MS, child);
  try {
    await once(child, 'close');
  } catch (cause) {
    const advice = 'Install gcc or clang, or name a compiler in CC.';
    throw new Error(`cannot run the C compiler ${cc}: ${systemReason(cause)}. ${advice}`, {
      cause,
    });
  } finally {
    clearTimeout(timer);
  }
  if (child.signalCode) throw new Error(`the C compiler ${cc} crashed, or did not finish in time`);
  return child.exitCode === 0 ? undefined : messages.trimEnd();
}

/** The harness prints `*res` after a failure too. */
function decode(line: string): Outcome[] {
  const outcome = parseReply(line);
  if (typeof outcome === 'number' || outcome.kind !== 'refusal') return [outcome];
  return [{ ...outcome, detail: undefined, wroteResult: outcome.detail !== String(UNWRITTEN) }];
}

export async function buildC(
  files: readonly string[],
  workspace: Workspace,
): Promise<{ program: Program; note: string }> {
  const file = workspace.path(process.platform === 'win32' ? 'harness.exe' : 'harness');
  // A leak is no disagreement, and the leak checker fails in many containers.
  const ASAN_OPTIONS = 'detect_leaks=0:allow_addr2line=1:color=never';
  const env = { ...process.env, ASAN_OPTIONS, UBSAN_OPTIONS: 'color=never' };
  const program = { file, args: [], env, hosted: true, encode: requestLines, decode };
  let problem = '';
  for (const { flag, note } of SANITIZERS) {
    const messages = await compile(workspace, compilerArguments(files, flag, file));
    if (messages !== undefined) {
      problem = `did not compile:\n${messages}`;
      continue;
    }
    const { fault } = await Session.once(workspace, program, [], START_MS);
    if (!fault) return { program, note };
    problem = `compiled, but did not start: ${fault.detail}`;
  }
  throw new Error(`${files.join(' ')} ${problem}`);
}
