// What the bytes of a shared library tell, before the system's loader sees them. That loader kills
// the process on a truncated file, and reports one for another CPU as not found.
import { readFileSync, statSync } from 'node:fs';

const HEADER_BYTES = 64;
const FORMATS: readonly (readonly [signature: RegExp, format: string, system: string])[] = [
  [/^7f454c46/, 'elf', 'Linux'],
  [/^4d5a/, 'win32', 'Windows'],
  [/^(cffaedfe|cafebabe)/, 'darwin', 'macOS'],
];
const RELOCATIONS = 4; // SHT_RELA
const ELF_CPUS: Partial<Record<number, string>> = { 3: 'ia32', 40: 'arm', 62: 'x64', 183: 'arm64' };

function elfFault(bytes: Buffer): string | undefined {
  const cpu = ELF_CPUS[bytes.readUInt16LE(18)];
  if (cpu !== process.arch && (cpu || Object.values(ELF_CPUS).includes(process.arch))) {
    return `was built for ${cpu ?? 'another CPU'}`;
  }
  if (bytes[4] !== 2 || bytes[5] !== 1) return undefined; // the offsets are for 64-bit little-endian
  const long = (at: number): number => Number(bytes.readBigUInt64LE(at));
  const tableEnd = (start: number, entry: number): number =>
    long(start) + bytes.readUInt16LE(entry) * bytes.readUInt16LE(entry + 2);
  const segmentsEnd = tableEnd(32, 54);
  if (Math.max(segmentsEnd, tableEnd(40, 58)) > bytes.length) return 'is truncated';
  let imageEnd = 0;
  for (let at = long(32); at + 56 <= segmentsEnd; at += 56) {
    if (long(at + 8) + long(at + 32) > bytes.length) return 'is truncated';
    imageEnd = Math.max(imageEnd, long(at + 16) + long(at + 40));
  }
  // A relocation outside the image writes over whatever lies there, and may do no harm in a trial.
  for (let section = long(40); section + 64 <= tableEnd(40, 58); section += 64) {
    if (bytes.readUInt32LE(section + 4) !== RELOCATIONS) continue;
    const end = Math.min(long(section + 24) + long(section + 32), bytes.length);
    const isLoaded = (long(section + 8) & 2) !== 0;
    for (let at = long(section + 24); isLoaded && at + 24 <= end; at += 24) {
      if (long(at) >= imageEnd) return 'is damaged';
    }
  }
  return undefined;
}

function faultOf(bytes: Buffer): string | undefined {
  const signature = bytes.toString('hex', 0, 4);
  const [, format, system] = FORMATS.find(([pattern]) => pattern.test(signature)) ?? [];
  if (!system && bytes.length > 4) return 'is damaged, or is no shared library';
  if (bytes.length < HEADER_BYTES) return 'is truncated';
  const own = ['win32', 'darwin'].includes(process.platform) ? process.platform : 'elf';
  if (format !== own) return `was built for another operating system, ${system ?? ''}`;
  return format === 'elf' ? elfFault(bytes) : undefined;
}

/** @throws with a message that starts with the path, if this machine could not load the file. */
export function readLibrary(path: string): Buffer {
  if (!statSync(path).isFile()) throw new Error(`${path} is not a file`);
  const bytes = readFileSync(path);
  const fault = faultOf(bytes);
  if (fault) throw new Error(`${path} ${fault}`);
  return bytes;
}
