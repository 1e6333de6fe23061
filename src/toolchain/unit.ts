// One source file of the user's: reading it, and compiling it with lines of ours at its end.
import { join, resolve, sep } from 'node:path';
import { NATIVE, OPTIMISED, realPath } from './compiler';
import type { Compiler } from './compiler';
import { HEADER, isSource } from './inputs';
import { ownCode } from './tokens';
import type { OwnCode } from './tokens';

/** A file that is compiled on its own. */
export interface Unit extends OwnCode {
  readonly file: string;
  readonly isCpp: boolean;
  /** Whether some of its functions are compiled for more instructions than the rest. */
  readonly hasTargets: boolean;
  readonly preprocessed: string;
}

/**
 * The folders of the user's files are searched last, as system folders are, so the compiler calls
 * their headers the system's too. Its own list of folders tells the two apart.
 */
function ownershipTest(compiler: Compiler, messages: string): (file: string) => boolean {
  const listed = /^#include <\.\.\.>.*\n([^]*)^End of search list/m.exec(messages)?.[1] ?? '';
  const folders = listed
    .split('\n')
    .flatMap((line) => (line.trim() ? realPath(line.trim()) : []))
    .sort((a, b) => b.length - a.length);
  const own = compiler.folders.map(realPath).filter((folder) => folder !== '/usr/include');
  return (file) => {
    const real = realPath(file);
    return own.includes(folders.find((folder) => real.startsWith(folder + sep)) ?? '');
  };
}

export function readUnit(compiler: Compiler, file: string): Promise<Unit> {
  return compiler.once(['unit', file, compiler.folders], async () => {
    const { output, messages } = await compiler.onSource(file, OPTIMISED, ['-w', '-E', '-v']);
    return {
      file,
      isCpp: await compiler.isCpp(file),
      hasTargets: /\b_*target_* ?\("/.test(output),
      preprocessed: output,
      ...ownCode(output, ownershipTest(compiler, messages)),
    };
  });
}

/** Each source, and each header that none before it includes. */
export async function readUnits(compiler: Compiler, files: readonly string[]): Promise<Unit[]> {
  const units: Unit[] = [];
  for (const file of [...files.filter(isSource), ...files.filter((each) => HEADER.test(each))]) {
    const includes = (unit: Unit): boolean =>
      [...unit.files.keys()].map(realPath).includes(realPath(file));
    if (isSource(file) || !units.some(includes)) units.push(await readUnit(compiler, file));
  }
  return units;
}

export function includeLine(path: string): string {
  if (!/["\r\n]/.test(path)) return `#include "${path}"`;
  if (!/[>\r\n]/.test(path)) return `#include <${path}>`;
  throw new Error(`C cannot include ${JSON.stringify(path)}: give it a plainer path`);
}

/**
 * Writes a source that has the unit's code and then these lines, which can see its statics. `words`
 * are those of the user's that the lines repeat, and that a later macro must not change.
 */
export function extended(
  { workspace }: Compiler,
  { file, isCpp }: Unit,
  words: Iterable<string>,
  lines: readonly string[],
): string {
  const ours = ['types.h', 'cells.h', 'vector_loop.h'].map((name) =>
    join(NATIVE, 'toolchain', name),
  );
  const undefs = [...new Set(words)]
    .filter((word) => word !== 'defined')
    .map((word) => `#undef ${word}`);
  const all = [...[...ours, resolve(file)].map(includeLine), ...undefs, ...lines, ''];
  return workspace.write(isCpp ? 'unit.cpp' : 'unit.c', all.join('\n'));
}

/** Makes C emit a function that is only `inline`. Another file may emit it too. clang needs the pragma for that. */
export const outOfLine = (name: string): string =>
  `_Pragma("weak ${name}") extern __typeof__(${name}) ${name} __attribute__((weak));`;
