// Bytes in, whole lines of UTF-8 out.
import { isUtf8 } from 'node:buffer';
import { MAX_ROW_BYTES, ROW_TOO_LONG } from './scanner';
import type { Transcoder } from './encodings';
import { TableError } from './source';
import type { Source, Warning } from './source';

const PIECE_BYTES = 1 << 18;
const SIGNATURE_BYTES = 4;
const LF = 10;
const CR = 13;
const UTF8_MARK = 'efbbbf';
const ADVICE = 'name its encoding, as in --encoding windows-1251, or save it as UTF-8';

function encodings(): typeof import('./encodings') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- code pages are slow to load
  return require('./encodings') as typeof import('./encodings');
}

const NOT_TEXT: readonly [RegExp, string][] = [
  [/^(504b0304|d0cf11e0)/, 'this is a workbook or an archive: save the sheet as CSV'],
  [/^1f8b/, 'this is compressed: unpack it first'],
  [/^(fffe0000|0000feff)/, 'this is UTF-32: save it as UTF-8'],
];

type Fail = (cause: string) => never;

/** Holds the first chunk back until it is long enough to tell the encoding by. */
async function* withSignature(bytes: Source['bytes']): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of bytes) {
    const joined: Buffer = head ? Buffer.concat([head, chunk]) : chunk;
    head = head && joined.length < SIGNATURE_BYTES ? joined : undefined;
    if (!head) yield joined;
  }
  if (head) yield head;
}

/** UTF-16 shows in its byte-order mark, or in the zero half of each ASCII character. */
function utf16Order(head: Buffer): string | undefined {
  const signature = head.toString('hex', 0, SIGNATURE_BYTES);
  if (/^(fffe|..00..00)/.test(signature)) return 'utf-16le';
  return /^(feff|00..00..)/.test(signature) ? 'utf-16be' : undefined;
}

/** A byte-order mark outranks the encoding that was named. Undefined stands for UTF-8, if it can be. */
function encodingOf(head: Buffer, named: string | undefined): string | undefined {
  const signature = head.toString('hex', 0, SIGNATURE_BYTES);
  if (signature.startsWith(UTF8_MARK)) return undefined;
  return /^(fffe|feff)/.test(signature) ? utf16Order(head) : (named ?? utf16Order(head));
}

/** Yields small pieces. Text in a known encoding becomes UTF-8, and any other passes as it is. */
async function* narrowPieces(source: Source, fail: Fail): AsyncGenerator<Buffer> {
  if (source.encoding !== undefined) encodings().checkEncoding(source.encoding);
  let transcoder: Transcoder | undefined;
  let first = true;
  for await (const chunk of withSignature(source.bytes)) {
    if (first) {
      const signature = chunk.toString('hex', 0, SIGNATURE_BYTES);
      for (const [pattern, cause] of NOT_TEXT) if (pattern.test(signature)) fail(cause);
      const encoding = encodingOf(chunk, source.encoding);
      if (encoding) transcoder = new (encodings().Transcoder)(encoding, fail);
    }
    const start = first && chunk.toString('hex', 0, 3) === UTF8_MARK ? 3 : 0;
    first = false;
    for (let at = start; at < chunk.length; at += PIECE_BYTES) {
      const piece = chunk.subarray(at, at + PIECE_BYTES);
      yield* transcoder?.toUtf8(piece) ?? [piece];
    }
  }
  yield* transcoder?.toUtf8() ?? [];
}

/** Regroups pieces so that each ends with a line end. Each is written over by the next. */
async function* wholeLines(pieces: AsyncIterable<Buffer>, fail: Fail): AsyncGenerator<Buffer> {
  const room = Buffer.allocUnsafeSlow(MAX_ROW_BYTES + 4 * PIECE_BYTES); // one byte can become three
  let open = 0;
  for await (const piece of pieces) {
    const bytes = room.subarray(0, open + piece.copy(room, open));
    if (bytes.length > MAX_ROW_BYTES) {
      const longest = bytes.subarray(0, MAX_ROW_BYTES + 1);
      if (!longest.includes(LF) && !longest.includes(CR)) fail(ROW_TOO_LONG);
    }
    // A CR at the very end may be the first half of a CRLF.
    const afterLf = bytes.lastIndexOf(LF) + 1;
    const end = afterLf + bytes.subarray(afterLf, -1).lastIndexOf(CR) + 1;
    if (end > 0) yield bytes.subarray(0, end);
    open = bytes.copy(room, 0, end);
  }
  room[open] = LF;
  if (open > 0) yield room.subarray(0, open + 1);
}

/**
 * Each line is UTF-8 if it can be, and Windows-1252 if not, so that a file edited in both still
 * reads. `nextLine` says how far the caller has got, for messages.
 */
export async function* decodeLines(
  source: Source,
  nextLine: () => number,
  warn: (warning: Warning) => void,
): AsyncGenerator<Buffer> {
  const fail: Fail = (cause) => {
    throw new TableError(source, nextLine(), cause);
  };
  let warned = false;
  for await (const bytes of wholeLines(narrowPieces(source, fail), fail)) {
    if (isUtf8(bytes)) {
      yield bytes;
      continue;
    }
    const lines = bytes
      .toString('latin1')
      .split(/(?<=\n|\r(?!\n))/)
      .map((latin1) => Buffer.from(latin1, 'latin1'));
    const texts = lines.map((line) =>
      isUtf8(line) ? line.toString() : encodings().decodeLegacyLine(line),
    );
    const legacy = lines.findIndex((each) => !isUtf8(each));
    if (!warned && texts[legacy] !== undefined) {
      warn({
        line: nextLine() + legacy,
        text: `not UTF-8, so read as Windows-1252; if text looks wrong, ${ADVICE}`,
      });
      warned = true;
    }
    const unreadable = texts.indexOf(undefined);
    yield Buffer.from((unreadable < 0 ? texts : texts.slice(0, unreadable)).join(''));
    if (unreadable >= 0) fail(`the text is neither UTF-8 nor Windows-1252: ${ADVICE}`);
  }
}
