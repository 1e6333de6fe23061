// Arrays of any type of number. Those of bytes also get the UTF-8 of text.
import { mustBe } from '../../core/describe';
import type { Cells, Scalar } from '../../core/value-types';
import { LARGEST_SIZE } from '../../toolchain/lengths';
import type { Block } from './block';
import { isSurrogate, textStyle } from './characters';
import { Random } from './random';
import { MOST_HANDLED, Sequences } from './sequences';
import type { Style } from './sequences';
import { cellsIn } from './value';
import { fillWords, CHUNK, wordsOf } from './words';
import type { Chunk } from './words';

/** From this many equal elements on, they are written as `value*count`. */
const LEAST_RUN = 8;

/** Only this many elements are shown, unless most are repeats. The longest arrays would not fit in a string. */
const MOST_SHOWN = 2 ** 20;

/** Swept bytes are drawn from a palette: 64 bytes of one style, such as digits. Those are slow to make, so this many are kept. */
const PALETTES = 512;

/** How a character starts in UTF-8, by the number of bytes that follow. */
const LEAD_BYTES = [0, 0xc0, 0xe0, 0xf0];

/** A Buffer for each character would slow the cases down. */
function addUtf8(bytes: Scalar[], point: number): void {
  const more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  const whole = isSurrogate(point) ? 0xfffd : point;
  bytes.push((LEAD_BYTES[more] as number) | (whole >> (6 * more)));
  for (let i = more - 1; i >= 0; i--) bytes.push(0x80 | ((whole >> (6 * i)) & 63));
}

/** Makes each random byte one of the palette's. */
function paint(words: Int32Array, from: number, to: number, palette: Uint8Array): void {
  for (let at = from | 0; at < to; at++) {
    const word = words[at] as number;
    words[at] =
      (palette[word & 63] as number) |
      ((palette[(word >> 8) & 63] as number) << 8) |
      ((palette[(word >> 16) & 63] as number) << 16) |
      ((palette[(word >> 24) & 63] as number) << 24);
  }
}

export class Arrays extends Sequences<Cells> {
  private readonly palettes: Uint8Array[] = [];
  private readonly extremes = this.element.corners('limits');
  protected readonly isText = false;

  parse(what: string, text: string): Cells {
    const inner = /^\[(.*)\]$/s.exec(text)?.[1]?.replace(/\s/g, '');
    if (inner === undefined)
      throw new RangeError(mustBe(what, 'an array, such as [1,2,200]', text));
    const runs = (inner ? inner.split(',') : []).map((run) => {
      const [, value = '', count = '1'] = /^(.*?)(?:\*(\d+))?$/.exec(run) ?? [];
      return { value: this.element.parse(`an element of ${what}`, value), count: Number(count) };
    });
    const length = runs.reduce((sum, { count }) => sum + count, 0);
    const { least, limit } = this.lengths;
    const most = Math.min(limit ?? least, LARGEST_SIZE);
    if (limit === undefined ? length !== least : length > most)
      throw new RangeError(
        `${what} must have ${limit === undefined ? '' : 'at most '}${most} elements, but has ${length}`,
      );
    return this.pack(runs.flatMap(({ value, count }) => Array<Scalar>(count).fill(value)));
  }

  show(value: Cells): string {
    const parts: string[] = [];
    for (let at = 0, end = 1; at < value.length; at = end++) {
      if (at > MOST_SHOWN && parts.length > MOST_SHOWN / LEAST_RUN)
        return `[${parts.join()},…*${value.length - at}]`;
      while (end < value.length && Object.is(value[end], value[at])) end++;
      const [text, count] = [this.element.show(value[at] as Scalar), end - at];
      parts.push(count >= LEAST_RUN ? `${text}*${count}` : Array(count).fill(text).join());
    }
    return `[${parts.join()}]`;
  }

  protected decode(bytes: Buffer): Cells {
    return cellsIn(this.type, bytes);
  }

  protected elementsOf(value: Cells): Scalar[] {
    const elements: Scalar[] = []; // `Array.from` takes ten times as long
    for (let i = 0; i < Math.min(value.length, MOST_HANDLED); i++)
      elements.push(value[i] as Scalar);
    return elements;
  }

  /** Makes the elements of the whole chunk at once, and then marks each row's part of them. */
  sweep(block: Block, column: number, from: number, chunk: Chunk, like?: number): void {
    const { random, isUniform } = chunk;
    const { Cells } = this.type;
    const [reach, start] = [this.someReach(random), block.heapLength];
    const to = Math.min(from + CHUNK, block.count);
    const lengthAt = (row: number): number =>
      like === undefined ? this.someLength(random, reach) : block.lengthAt(like, row);
    if (this.lengths.limit === undefined) block.claimAlike(column, from, to, this.lengths.least);
    else for (let row = from; row < to; row++) block.claim(column, row, lengthAt(row));
    const bytes = block.heapLength - start;
    const count = Math.ceil(bytes / Cells.BYTES_PER_ELEMENT / CHUNK) * CHUNK;
    block.reserve(CHUNK * Cells.BYTES_PER_ELEMENT);
    const isFull =
      this.type.kind !== 'float' && this.type.bits > 1 && this.element.size === 2 ** this.type.bits;
    const words = wordsOf(block.heap);
    if (isUniform && isFull) {
      fillWords(words, start / 4, bytes / 4, random);
    } else if (this.type.bits === 8) {
      fillWords(words, start / 4, bytes / 4, random);
      paint(words, start / 4, (start + bytes) / 4, this.palette(random.between(0, PALETTES - 1)));
    } else {
      const cells = new Cells(block.heap.buffer, start, count);
      for (let at = 0; at < count; at += CHUNK) this.element.fill(cells, at, { random, isUniform });
    }
  }

  protected pack(elements: readonly Scalar[], length = elements.length): Cells {
    const cells = new this.type.Cells(length);
    for (let i = 0; i < elements.length; i++) cells[i] = elements[i] as Scalar;
    for (let done = elements.length; done < length; done *= 2)
      (cells as unknown as Uint8Array).copyWithin(done, 0, done);
    return cells;
  }

  protected style(random: Random): Style {
    const { element, extremes } = this;
    if (this.type.bits === 8 && random.oneIn(2)) {
      const next = textStyle(random);
      return (elements) => {
        addUtf8(elements, next());
      };
    }
    const few = [random.pick(extremes), random.pick(extremes), element.draw(random)];
    const next = random.pick([
      () => element.draw(random),
      () => (this.type.bits === 8 ? random.int32() : element.draw(random)),
      () => random.pick(few),
      () => random.between(-4, 12),
    ]);
    return (elements) => elements.push(next());
  }

  private palette(number: number): Uint8Array {
    return (this.palettes[number] ??= Uint8Array.from(this.styled(new Random(number), 64), (each) =>
      Number(this.element.fit(each)),
    ));
  }
}
