// Builds the harness: the program that a library runs in.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { planFor } from '../../../addon/plan';
import { OPTIMISED, targetFlags } from '../../../toolchain/compiler';
import type { Compiler } from '../../../toolchain/compiler';
import { mentions, SHARED_LIBRARY } from '../../../toolchain/inputs';
import type { Command } from '../hosts/session';
import type { Builds } from './builds';

function cannotStart(cause: NodeJS.ErrnoException): Error | undefined {
  if (cause.code !== 'EACCES') return undefined;
  const advice = 'Set TMPDIR to a folder where they can.';
  return new Error(`programs cannot run in ${tmpdir()}, which may be mounted noexec. ${advice}`, {
    cause,
  });
}

export const PLAIN_HARNESS = 'verify/harness.c';

export function harnessObject(compiler: Compiler, source: string): Promise<string> {
  return compiler.compileOwn(source, OPTIMISED);
}

/** ASan works only if it is linked into the program, and on C++ only if the C++ library is too. */
async function linkHarness(
  compiler: Compiler,
  source: string,
  hasAsan = false,
  isCpp = false,
): Promise<string> {
  const system = await compiler.system();
  const name = system === 'windows' ? 'harness.exe' : 'harness';
  const first = [...targetFlags(), ...(hasAsan ? ['-fsanitize=address'] : [])];
  const last =
    system === 'elf' ? ['-Wl,--no-as-needed', '-rdynamic', '-ldl', '-lm', '-pthread'] : [];
  // The cache knows only the C compiler, so a harness that is linked as C++ is not cached.
  return compiler.makeOwn(name, ['harness', source, first, isCpp], !isCpp, async (file) => {
    const object = await harnessObject(compiler, source);
    await compiler.run(isCpp, [...first, object, ...last, '-o', file]);
  });
}

/** Whether this system can stop a call that would change a file. */
export async function canGuardFiles(compiler: Compiler): Promise<boolean> {
  const file = await linkHarness(compiler, PLAIN_HARNESS);
  const child = compiler.workspace.spawn(file, [], { stdio: 'ignore' });
  await once(child, 'exit').catch((cause: unknown) => {
    throw cannotStart(cause as Error) ?? cause;
  });
  return child.exitCode === 0;
}

/** Returns the program for any of the settings that harness.h lists, beside those of the project. */
export async function harnessFor(
  { compiler, project }: Builds,
  path: string,
): Promise<(letters: string, ...more: string[]) => Command> {
  const files = [path, ...project.inputs.filter((input) => SHARED_LIBRARY.test(input))];
  const anyMentions = (...names: string[]): boolean =>
    files.some((file) => mentions(file, ...names));
  const hasAsan = anyMentions('__asan_init');
  const isCpp = hasAsan && anyMentions('libstdc++', 'libc++');
  const file = await linkHarness(compiler, project.harness, hasAsan, isCpp);
  const plan = compiler.workspace.write('plan', planFor(path, readFileSync(path), project.entry));
  const inits = (project.inits ?? []).map((id) => `${id},`).join('') || '-';
  const own = `-${project.isOriginal ? 'o' : ''}${project.wraps ? 'w' : ''}${project.guardsFiles ? 'f' : ''}`;
  return (letters, ...more) => {
    // Finding the lines of a report starts a process, which the syscall filter allows only with the setting `l`.
    const lines =
      project.guardsFiles && !letters.includes('l') ? 'symbolize=0' : 'allow_addr2line=1';
    // A leak is no disagreement, and the leak checker fails in many containers.
    const ASAN_OPTIONS = `detect_leaks=0:quarantine_size_mb=16:${lines}`;
    const env = { ...process.env, ASAN_OPTIONS, UBSAN_OPTIONS: '', RUST_BACKTRACE: '0' };
    return { file, args: [plan, own + letters, inits, ...more], env, cannotStart };
  };
}
