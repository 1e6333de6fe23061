// Finds the addon's binary, and rules out the faults that would crash or mislead the OS's loader.
import { PACKAGE_ROOT } from './package-root';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import nodeGypBuild from 'node-gyp-build';

export const VERSION = (
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string }
).version;

/** node-gyp-build knows musl only by Alpine's release file; this asks what is really loaded. */
export function libc(): 'glibc' | 'musl' | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    return readFileSync('/proc/self/maps', 'latin1').includes('/ld-musl-') ? 'musl' : 'glibc';
  } catch {
    return existsSync('/etc/alpine-release') ? 'musl' : 'glibc';
  }
}

export function platform(): string {
  return [process.platform, process.arch, libc()].filter(Boolean).join('-');
}

/** A local build comes first, then the prebuilt binary for this platform. */
export function findBinary(): string {
  let found: string;
  try {
    found = nodeGypBuild.path(PACKAGE_ROOT);
  } catch (cause) {
    throw new Error('there is no prebuilt binary for this platform, and none was built', { cause });
  }
  const tag = /\.(glibc|musl)\.node$/;
  if (!tag.test(found)) return found;
  const ownLibc = libc() ?? 'glibc';
  const binary = found.replace(tag, `.${ownLibc}.node`);
  if (!existsSync(binary)) throw new Error(`there is no prebuilt binary for ${ownLibc}`);
  return binary;
}

const ELF_HEADER_BYTES = 64;
const ELF_MACHINES: Partial<Record<number, string>> = { 62: 'x64', 183: 'arm64' };

/**
 * Loading a truncated ELF file kills the process with SIGBUS, and one for another CPU is reported as
 * not found. macOS and Windows check their formats themselves.
 */
export function checkBinary(path: string): void {
  if (process.platform !== 'linux') return;
  const bytes = readFileSync(path);
  if (bytes.length < ELF_HEADER_BYTES) throw new Error(`${path} is truncated`);
  if (bytes.toString('latin1', 0, 4) !== '\x7fELF') {
    throw new Error(`${path} is damaged, or was built for another operating system`);
  }
  const machine = ELF_MACHINES[bytes.readUInt16LE(18)];
  if (machine === undefined) return; // the offsets below hold for 64-bit little-endian files
  if (machine !== process.arch) throw new Error(`${path} was built for ${machine}`);
  // The table of sections comes last in the file.
  const end = Number(bytes.readBigUInt64LE(40)) + bytes.readUInt16LE(58) * bytes.readUInt16LE(60);
  if (bytes.length < end) throw new Error(`${path} is truncated`);
}
