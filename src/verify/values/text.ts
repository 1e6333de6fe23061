// Text: valid UTF-8 without a NUL. Its elements are code points.
import { attempt } from '../../core/attempt';
import { mustBe } from '../../core/describe';
import type { Scalar } from '../../core/value-types';
import type { Block } from './block';
import { codePointsOf, textStyle } from './characters';
import type { Random } from './random';
import { MOST_HANDLED, Sequences } from './sequences';
import type { Style } from './sequences';
import { CHUNK } from './words';
import type { Chunk } from './words';

/** The texts of one chunk are made of this many characters, which are drawn once. */
const PALETTE = 64;

export class Text extends Sequences<string> {
  protected readonly isText = true;

  parse(what: string, text: string): string {
    const value = attempt((): unknown => JSON.parse(text));
    if (typeof value === 'string' && !/[\0\p{Cs}]/u.test(value)) return value;
    throw new RangeError(
      mustBe(what, "text in JSON's double quotes, without a NUL or half a surrogate pair", text),
    );
  }

  /** Whatever a terminal or a shell might change, or nobody could see, is escaped. */
  show(value: string): string {
    const escaped = (unit: string): string =>
      `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return JSON.stringify(value).replace(/[^ \p{L}\p{N}\p{P}\p{S}]|\ufffd/gu, (each) =>
      each.split('').map(escaped).join(''),
    );
  }

  protected decode(bytes: Buffer): string {
    return bytes.toString().replace(/\0.*/s, '');
  }

  protected elementsOf(value: string): number[] {
    return codePointsOf(value.slice(0, 2 * MOST_HANDLED)).slice(0, MOST_HANDLED);
  }

  sweep(block: Block, column: number, from: number, { random }: Chunk): void {
    const next = textStyle(random);
    const palette = Array.from({ length: PALETTE }, () =>
      Buffer.from(this.pack([this.element.fit(next())])),
    );
    const reach = this.someReach(random);
    for (let row = from; row < Math.min(from + CHUNK, block.count); row++) {
      const length = this.someLength(random, reach);
      const start = block.reserve(4 * length + 1);
      const { heap } = block;
      let at = start;
      for (let i = 0; i < length; i++) {
        const bytes = palette[random.int32() & (PALETTE - 1)] as Buffer;
        for (let k = 0; k < bytes.length; k++) heap[at++] = bytes[k] as number;
      }
      block.claim(column, row, at - start);
    }
  }

  protected pack(elements: readonly Scalar[], length = elements.length): string {
    const characters = elements.map((each) => String.fromCodePoint(Number(each)));
    const period = characters.length || 1;
    return (
      characters.join('').repeat(length / period) + characters.slice(0, length % period).join('')
    );
  }

  protected style(random: Random): Style {
    const next = textStyle(random);
    return (elements) => elements.push(next());
  }
}
