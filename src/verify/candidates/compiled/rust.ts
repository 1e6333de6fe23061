// Turns a Rust file into a static library with the C ABI.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../../addon/package-root';
import { findTool, runTool, ToolFailure } from '../process/tools';
import type { Workspace } from '../process/workspace';

const ADAPTER = join(PACKAGE_ROOT, 'native', 'verify', 'adapter.rs');
const SETTINGS = ['-C', 'overflow-checks=on', '--cap-lints', 'allow'];

export function hasCAbi(path: string): boolean {
  const code = readFileSync(path, 'utf8').replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  return /\bextern\s+(?:"[\w-]+"\s+)?fn\s+math_call\b|export_name\s*=\s*"math_call"/.test(code);
}

export async function rustArchive(workspace: Workspace, path: string): Promise<string> {
  const rustc = findTool('the Rust compiler', 'RUSTC', ['rustc'], 'Rust with rustup');
  const [crate, archive] = [join(workspace.path('rust'), 'libport.rlib'), workspace.path('rust.a')];
  const build = (edition: string, ...args: string[]): ReturnType<typeof runTool> =>
    runTool(workspace, rustc, ['--edition', edition, ...SETTINGS, ...args]);
  const port = [
    '--crate-type=rlib',
    '--crate-name=port',
    '--out-dir',
    join(crate, '..'),
    resolve(path),
  ];
  await build('2021', ...port).catch((error: unknown) => {
    if (!(error instanceof ToolFailure) || !error.message.includes('2024')) throw error;
    return build('2024', ...port);
  });
  const form = hasCAbi(path) ? ['-C', 'panic=abort'] : ['--cfg', 'plain'];
  await build(
    '2021',
    '--crate-type=staticlib',
    '--extern',
    `port=${crate}`,
    ...form,
    ADAPTER,
    '-o',
    archive,
  );
  return archive;
}
