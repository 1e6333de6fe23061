// Turns a Rust file into a static library with a math_call of the C ABI.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { INT_TYPES } from '../core/int-types';
import type { IntType } from '../core/int-types';
import { flagsIn, NATIVE } from './compiler';
import { findTool, runTool, ToolFailure } from './tools';
import type { Workspace } from './workspace';

/** Optimised, but with the checks of a debug build. The user's RUSTFLAGS come after these. */
const SETTINGS = ['-Copt-level=2', '-Cdebug-assertions=on', '-Coverflow-checks=on'];

const PUBLIC_FUNCTION =
  /\bpub\s+(?:(?:const|unsafe|extern(?:\s*"")?)\s+)*fn\s+(\w+)\s*\(([^)]*)\)\s*(?:->\s*([^{]*))?/g;

/** A plain function of the port, and the types that the original gives it. */
export interface RustCall {
  readonly id: number;
  readonly path: readonly string[];
  readonly operands: readonly IntType[];
  readonly result: IntType;
}

function codeOf(path: string): string {
  return readFileSync(path, 'utf8').replace(
    /"(?:\\.|[^"\\])*"|'\\?.'|\/\/.*|\/\*[^]*?\*\//g,
    (text) => (text === '"math_call"' ? text : text.startsWith('"') ? '""' : ' '),
  );
}

export function hasCAbi(path: string): boolean {
  return /\bextern\s*(""\s*)?fn\s+math_call\b|export_name\s*=\s*"math_call"/.test(codeOf(path));
}

/** The file's own `pub fn`s, without those of its modules and types, or any that cannot be called. */
export function rustFunctions(path: string): string[] {
  let code = codeOf(path);
  for (let before; before !== code;) [before, code] = [code, code.replace(/\{[^{}]*\}/g, '@')];
  return [...code.replaceAll('@', '{}').matchAll(PUBLIC_FUNCTION)]
    .filter(
      ([, , operands = '', result]) => result && !/[&*[<(]|\bf(32|64)\b/.test(operands + result),
    )
    .map(([, name = '']) => name);
}

/** The function `call` that native/toolchain/adapter.rs needs. */
function dispatcher(calls: readonly RustCall[]): string {
  const arms = calls.map(({ id, path, operands, result }) => {
    const values = operands.map(
      (type, k) =>
        `operand(arg[${k + 1}]${type.name === INT_TYPES.uint32.name ? ' as u32' : ''} as i64)`,
    );
    return `${id} => Ok(result(port::${path.join('::')}(${values.join(', ')}), ${result.min}, ${result.max})),`;
  });
  return `unsafe fn call(func: i32, arg: [i32; 5]) -> Result<i32, i32> {
    match func {\n${arms.join('\n')}\n_ => Err(-1) }\n}\n`;
}

/** Without `calls`, the file must have a math_call. */
export async function rustArchive(
  workspace: Workspace,
  path: string,
  calls?: readonly RustCall[],
): Promise<string> {
  const rustc = findTool('the Rust compiler', 'RUSTC', ['rustc'], 'Rust with rustup');
  const code = codeOf(path);
  const isBare = /#!\[[^\]]*no_std/.test(code) && /#\[[^\]]*panic_handler/.test(code);
  const form = calls ? 'functions' : hasCAbi(path) ? 'c_abi' : 'math_call';
  const theirs = flagsIn('RUSTFLAGS')
    .join('\0')
    .replace(/--edition\0/g, '--edition=')
    .split('\0')
    .filter(Boolean);
  const edition = theirs.findLast((flag) => flag.startsWith('--edition='));
  const flags = [
    ...SETTINGS,
    ...(isBare || form === 'c_abi' ? ['-Cpanic=abort'] : []),
    ...(theirs.some((flag) => flag.startsWith('--cap-lints')) ? [] : ['--cap-lints=allow']),
    ...theirs.filter((flag) => !flag.startsWith('--edition=')),
  ];
  const build = (...args: string[]): Promise<unknown> =>
    runTool(workspace, rustc, [...flags, ...args]);

  const folder = workspace.path('rust');
  const crate = join(folder, 'libport.rlib');
  const name = /#!\[\s*crate_name/.test(code) ? [] : ['--crate-name=port'];
  const port = [
    '--crate-type=rlib',
    ...name,
    '--out-dir',
    folder,
    `--emit=link=${crate}`,
    resolve(path),
  ];
  await build(edition ?? '--edition=2021', ...port).catch((error: unknown) => {
    if (edition || !(error instanceof ToolFailure) || !error.message.includes('2024')) throw error;
    return build('--edition=2024', ...port);
  });

  const adapter = readFileSync(join(NATIVE, 'toolchain', 'adapter.rs'), 'utf8');
  const archive = workspace.path('rust.a');
  await build(
    ...[
      '--edition=2021',
      '--crate-type=staticlib',
      '--crate-name=adapter',
      `--extern=port=${crate}`,
    ],
    ...[`--cfg=form="${form}"`, ...(isBare ? ['--cfg=bare'] : [])],
    ...[workspace.write('adapter.rs', adapter + (calls ? dispatcher(calls) : '')), '-o', archive],
  );
  return archive;
}
