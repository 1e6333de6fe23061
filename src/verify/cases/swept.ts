// The operands of the sweep. Each call follows from its number alone, so blocks of them can run
// anywhere and in any order.
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import { MOST_ROWS } from '../values/block';
import type { Block } from '../values/block';
import { Random } from '../values/random';
import { CHUNK } from '../values/words';

/** A block's arrays have about this many bytes, so memory does not grow with the sweep. */
const HEAP_BYTES = 1 << 20;
const USUAL_LENGTH = 16;

/** The most calls of this function in a block. */
export function mostRowsOf({ operands }: Func): number {
  let bytes = 1;
  for (const { lengths, type } of operands.map(({ domain }) => domain.extent))
    if (lengths) bytes += (lengths.least + USUAL_LENGTH) * Math.ceil(type.bits / 8);
  return Math.min(MOST_ROWS, 2 ** Math.max(0, Math.round(Math.log2(HEAP_BYTES / bytes))));
}

/** A block of `count` calls, whose operands the caller fills in. It takes over the memory of `earlier`. */
export function sweptBlock(
  catalogue: Catalogue,
  func: Func,
  count: number,
  earlier?: Block,
): Block {
  const { id, signature } = catalogue.entryOf(func.id);
  const block = (earlier ?? catalogue.blockFor(func.id, 0)).reset(signature, count);
  for (const [i, value] of func.fixedColumns.entries())
    block.setSame(func.operands.length + i, value);
  return Object.assign(block, { id, isSwept: true, whyOf: () => 'the sweep' });
}

/**
 * Half of the chunks are uniform, and a quarter have operands of random sizes. In the rest,
 * one operand counts, which visits every entry of a lookup table that it indexes.
 */
export function fillSeeded(block: Block, { operands }: Func, first: number, seed: number): void {
  const key = new Random(seed).int32();
  const leadersFirst = operands
    .map((each, k) => ({ ...each, k }))
    .sort((a, b) => Number(a.lengthFrom !== undefined) - Number(b.lengthFrom !== undefined));
  for (let from = 0; from < block.count; from += CHUNK) {
    const number = (first + from) % CHUNK === 0 ? (first + from) / CHUNK : first + from;
    const [style, round] = [number % 4, Math.floor(number / 4)];
    const random = new Random((key >>> 0) * 2 ** 20 + number);
    for (const { k, domain, lengthFrom } of leadersFirst) {
      const counts = style === 3 && round % operands.length === k;
      const position = counts ? Math.floor(round / operands.length) * CHUNK : undefined;
      domain.sweep(block, k, from, { random, isUniform: style < 2, position }, lengthFrom);
    }
  }
}
