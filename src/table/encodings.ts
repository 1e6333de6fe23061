// Text that is not UTF-8.
import { isUtf8 } from 'node:buffer';
// Node's own decoder reads Windows-1252 as Latin-1 in some versions, and may lack the others.
import iconv from 'iconv-lite';
import { mustBe } from '../core/describe';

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

export function checkEncoding(name: string): void {
  const isKnown: boolean = iconv.encodingExists(name);
  if (isKnown && !/^(hex|base64)$/i.test(name)) return;
  throw new RangeError(
    mustBe('encoding', 'a name such as windows-1251, gbk, shift_jis or euc-kr', name),
  );
}

/** Turns a stream in one encoding into UTF-8. */
export class Transcoder {
  private readonly decoder: ReturnType<typeof iconv.getDecoder>;
  private readonly isUtf16: boolean;
  private bytes = 0;
  /** The first half of a character whose second has not come yet. */
  private held = '';

  constructor(
    private readonly encoding: string,
    private readonly fail: (cause: string) => never,
  ) {
    this.decoder = iconv.getDecoder(encoding);
    this.isUtf16 = /^(utf-?16|ucs-?2)/i.test(encoding);
  }

  /** Takes the next piece, or nothing at the end. It yields all that comes before any damage. */
  *toUtf8(piece?: Buffer): Generator<Buffer> {
    this.bytes += piece?.length ?? 0;
    const all = this.held + ((piece ? this.decoder.write(piece) : this.decoder.end()) ?? '');
    this.held = piece && /[\ud800-\udbff]/.test(all.slice(-1)) ? all.slice(-1) : '';
    const text = all.slice(0, all.length - this.held.length);
    const damage = text.search(this.isUtf16 ? /\p{Cs}/u : /\ufffd/);
    yield Buffer.from(damage < 0 ? text : text.slice(0, damage));
    if (damage < 0 && !(this.isUtf16 && !piece && this.bytes % 2 === 1)) return;
    this.fail(
      this.isUtf16 ? 'the UTF-16 text is damaged or cut short' : `the text is not ${this.encoding}`,
    );
  }
}
