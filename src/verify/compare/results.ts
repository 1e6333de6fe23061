// Which outcomes an original gave to one function's calls.
import type { Scalar } from '../../core/value-types';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Outcomes } from '../implementations/outcomes';

const MOST_RESULTS = 256;

/** No call is kept from a block with more bytes than this, so that a large `--size` fits in memory. */
export const MOST_KEPT_BYTES = 1 << 22;

/** Only so much of an array is looked at, to see whether calls write different things. */
const WATCHED_BYTES = 4096;

export class Results {
  /** The first call with each result, of which the rare ones are worth changing. Undefined stands for a refusal. */
  readonly firsts = new Map<Scalar | undefined, Case | undefined>();
  private writesVary = false;
  private readonly written = new Map<number, number | undefined>();

  /** Whether every call had the same result, and wrote nothing else than the others. */
  get areAlike(): boolean {
    return this.firsts.size === 1 && !this.writesVary;
  }

  /** The one result that every call had, if there is one. */
  get only(): Scalar | undefined {
    return this.firsts.size === 1 ? [...this.firsts.keys()][0] : undefined;
  }

  add(answers: Outcomes, row: number, catalogue: Catalogue): void {
    const { calls, values, heap } = answers;
    const result = answers.isResult(row) ? values[row] : undefined;
    if (this.firsts.size < MOST_RESULTS && !this.firsts.has(result))
      this.firsts.set(
        result,
        calls.heapLength < MOST_KEPT_BYTES ? catalogue.caseAt(calls, row) : undefined,
      );
    if (!heap || result === undefined || this.writesVary) return;
    for (const k of calls.arrayColumns.filter((each) => !calls.operands[each]?.array?.isConst)) {
      const [from, to] = calls.bytesAt(k, row);
      for (let at = from; at < Math.min(to, from + WATCHED_BYTES); at++) {
        if (heap[at] === calls.heap[at]) continue;
        const place = k * WATCHED_BYTES + at - from;
        this.writesVary ||= (this.written.get(place) ?? heap[at]) !== heap[at];
        this.written.set(place, heap[at]);
      }
    }
  }
}
