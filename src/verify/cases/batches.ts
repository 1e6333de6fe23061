// Puts cases into blocks.
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Block } from '../values/block';

/** Few enough cases for the CPU's cache, and enough to make a round trip to a host cheap. */
const BATCH_SIZE = 4096;

/** A block ends once its arrays have this many bytes, so that its memory stays small. */
const MOST_HEAP = 1 << 18;

export function* inBatches(
  catalogue: Catalogue,
  sources: Iterable<Iterable<Case>>,
  nextSize = (): number => BATCH_SIZE,
): Generator<Block> {
  let block: Block | undefined;
  let whys: string[] = [];
  for (const source of sources) {
    for (const each of source) {
      const isFull = block && (block.count === block.capacity || block.heapLength > MOST_HEAP);
      if (!block || isFull || block.id !== catalogue.entryOf(each.func).id) {
        if (block) yield block;
        const own = (whys = [] as string[]);
        block = catalogue.blockFor(each.func, nextSize());
        block.whyOf = (row) => own[row] ?? '';
      }
      whys.push(each.why);
      block.push(catalogue.rowOf(each));
    }
  }
  if (block) yield block;
}

/** One block of a few cases, which have one signature. */
export function blockOf(catalogue: Catalogue, cases: readonly Case[]): Block {
  const block = catalogue.blockFor(cases[0]?.func ?? 0, cases.length);
  for (const each of cases) block.push(catalogue.rowOf(each));
  block.whyOf = (row) => cases[row]?.why ?? '';
  return block;
}
