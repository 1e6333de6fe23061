// A port of unpack.c with one fault: it keeps only the last 4,096 bytes to copy from.
const WINDOW = 4096;

export function unpack(src: Uint8Array, out: Uint8Array): number {
  const bytes = Buffer.from(src);
  const end = bytes.length - 2;
  if (end < 3 || bytes.toString('latin1', 0, 3) !== 'PK1') throw new Error('not a packed file');
  const checksum = bytes.subarray(0, end).reduce((sum, byte) => (sum * 31 + byte) % 65521, 0);
  if (checksum !== bytes.readUInt16LE(end)) throw new Error('wrong checksum');

  const window = new Uint8Array(WINDOW);
  let used = 0;
  const put = (byte = 0): void => {
    out[used] = window[used++ % WINDOW] = byte;
  };
  for (let at = 3; at < end;) {
    const tag = bytes.readUInt8(at++);
    const count = tag & 127;
    if (count === 0 || end - at < (tag < 128 ? count : 2)) throw new Error('bad item');
    if (out.length - used < count) throw new Error('no room');
    const back = tag < 128 ? 0 : bytes.readUInt16LE(at);
    if (tag >= 128 && (back === 0 || back > used)) throw new Error('bad distance');
    for (let i = 0; i < count; i++) put(tag < 128 ? bytes[at + i] : window[(used - back) % WINDOW]);
    at += tag < 128 ? count : 2;
  }
  return used;
}
