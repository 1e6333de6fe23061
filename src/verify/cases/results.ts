// Which results an original gave in one function's cases, and to which calls.
import type { Scalar } from '../../core/value-types';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Block } from '../values/block';

const MOST_RESULTS = 256;
export const MOST_KEPT = 32;
export const LONGEST_KEPT = 128;

/** The calls that gave one result: a few of them, and the least and the greatest value of each operand. */
export interface Callers {
  count: number;
  readonly some: Case[];
  readonly least: number[];
  readonly most: number[];
}

/** How often each result came, and from which calls. */
export class Results {
  private total = 0;
  private readonly byValue = new Map<Scalar, Callers>();

  /** The one result that every call had, if there is one. */
  get only(): Scalar | undefined {
    return this.byValue.size === 1 && this.total > 1 ? [...this.byValue.keys()][0] : undefined;
  }

  add(value: Scalar, calls: Block, row: number, catalogue: Catalogue): void {
    this.total++;
    let own = this.byValue.get(value);
    if (!own && this.byValue.size < MOST_RESULTS)
      this.byValue.set(value, (own = { count: 0, some: [], least: [], most: [] }));
    if (!own) return;
    own.count++;
    if (calls.arrayColumns.length > 0) {
      const isKept = own.some.length < MOST_KEPT && Math.cbrt(own.count) % 1 === 0; // ever less often
      const isShort = calls.arrayColumns.every((k) => calls.lengthAt(k, row) <= 4 * LONGEST_KEPT);
      if (isKept && isShort) own.some.push(catalogue.caseAt(calls, row));
      return;
    }
    for (let k = 0; k < calls.operands.length; k++) {
      const operand = Number(calls.column(k)[row]);
      own.least[k] = Math.min(own.least[k] ?? operand, operand);
      own.most[k] = Math.max(own.most[k] ?? operand, operand);
    }
  }

  /** Those of another result than most, the rarest first. None if no result is that common. */
  unusual(): Callers[] {
    const all = [...this.byValue.values()].sort((a, b) => a.count - b.count);
    return 2 * (all.pop()?.count ?? 0) < this.total ? [] : all;
  }
}
