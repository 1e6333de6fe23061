import { isUtf8 } from 'node:buffer';
// Node's own decoder for this label reads Latin-1 in some versions.
import iconv from 'iconv-lite';

const UTF8_SHAPED = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const NON_ASCII = new RegExp(`${UTF8_SHAPED.source}|[\\x80-\\xff]`, 'g');

/**
 * Decodes a line that is not valid UTF-8. If most of it is, only its stray bytes are Windows-1252.
 * Undefined if it has bytes that mean nothing in either.
 */
export function decodeLegacyLine(line: Buffer): string | undefined {
  const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
  const latin1 = line.toString('latin1');
  const sequences = latin1.match(NON_ASCII) ?? [];
  const mostlyUtf8 = sequences.filter((each) => each.length > 1).length > sequences.length / 2;
  const text = mostlyUtf8
    ? latin1.replace(NON_ASCII, (each) =>
        iconv.decode(bytesOf(each), isUtf8(bytesOf(each)) ? 'utf8' : 'windows-1252'),
      )
    : iconv.decode(line, 'windows-1252');
  return text.includes('\ufffd') ? undefined : text;
}
