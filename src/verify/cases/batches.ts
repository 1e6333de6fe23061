// Puts cases into blocks.
import { elementsIn } from '../functions/call';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Block } from '../values/block';

/** Few enough cases for the CPU's cache, and enough to make a round trip to a host cheap. */
const BATCH_SIZE = 4096;

/** A block ends once its arrays have this many elements, so that its memory stays small. */
const MOST_ELEMENTS = 1 << 18;

/** Each group will make one block. */
export function* inGroups(
  catalogue: Catalogue,
  sources: Iterable<Iterable<Case>>,
  nextSize = (): number => BATCH_SIZE,
): Generator<Case[]> {
  let [group, size, id, elements] = [[] as Case[], 0, 0, 0];
  for (const source of sources) {
    for (const each of source) {
      const entry = catalogue.entryOf(each.func);
      if (group.length === size || elements > MOST_ELEMENTS || entry.id !== id) {
        if (group.length > 0) yield group;
        [group, size, id, elements] = [[], nextSize(), entry.id, 0];
      }
      group.push(each);
      elements += elementsIn(each);
    }
  }
  if (group.length > 0) yield group;
}

export function* inBatches(...given: Parameters<typeof inGroups>): Generator<Block> {
  for (const group of inGroups(...given)) yield blockOf(given[0], group);
}

/** One block of a few cases, which have one signature. */
export function blockOf(catalogue: Catalogue, cases: readonly Case[]): Block {
  const block = catalogue.blockFor(cases[0]?.func ?? 0, cases.length);
  for (const each of cases) block.push(catalogue.rowOf(each));
  block.whyOf = (row) => cases[row]?.why ?? '';
  return block;
}
