// Finds the addon's binary. The running process decides which, never a setting.
import { PACKAGE_ROOT } from './package-root';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const VERSION = (
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string }
).version;

/** Asks what is really loaded. Libraries for this fall back on the system's libc, which may differ. */
function libc(): 'glibc' | 'musl' {
  try {
    const maps = readFileSync('/proc/self/maps', 'latin1');
    return /\/libc(\.so\.6|-2\.\d+\.so)/.test(maps) && !maps.includes('/ld-musl-')
      ? 'glibc'
      : 'musl';
  } catch {
    // Slower, but needs no permission to read.
    const { header } = process.report.getReport() as { header?: object };
    return header && 'glibcVersionRuntime' in header ? 'glibc' : 'musl';
  }
}

const LIBC = process.platform === 'linux' ? libc() : undefined;

export const PLATFORM = [process.platform, process.arch, LIBC].filter(Boolean).join('-');

// Tools that gather an app's files, such as Turbopack and @vercel/nft, follow only literal paths.
const BUILT = join(__dirname, '../../build/Release/mathtable.node');
const PREBUILDS = join(__dirname, '../../prebuilds');

export const PREBUILT = join(
  PREBUILDS,
  `${process.platform}-${process.arch}/mathtable${LIBC ? `.${LIBC}` : ''}.node`,
);

/** A local build comes first, even a broken one: hiding it would hide the fault. */
export function findBinary(): string {
  if (existsSync(BUILT)) return BUILT;
  if (existsSync(PREBUILT)) return PREBUILT;
  throw new Error('there is no prebuilt binary for this platform, and none was built');
}
