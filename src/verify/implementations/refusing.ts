// Gives plain functions the refusals that a math_call has by its statuses. Both sides go through this, so
// nothing after it knows of `--ok` or `--written`.
import type { Scalar } from '../../core/value-types';
import type { Catalogue } from '../functions/catalogue';
import type { Implementation } from './implementation';
import { Code } from './outcomes';
import type { Outcomes } from './outcomes';

export function refusing(side: Implementation, catalogue: Catalogue): Implementation {
  function read(outcomes: Outcomes): Outcomes {
    const { calls, values, codes, marks, heap } = outcomes;
    const { ok, written = [] } = catalogue.find(calls.id) ?? {};
    for (let row = 0; (ok || written.length > 0) && row < outcomes.count; row++) {
      const result = values[row] as Scalar;
      if (ok && outcomes.isResult(row) && !(result >= ok.min && result <= ok.max)) {
        codes[row] = Code.REFUSAL_WRITTEN;
        marks[row] = 0;
      } else if (ok && outcomes.faultAt(row)?.reason === 'error value') {
        outcomes.set(row, {
          kind: 'refusal',
          detail: `returned ${outcomes.details.get(row) ?? ''}`,
        });
      }
      // What lies past the written elements is put back as it was, and so is alike on both sides.
      for (const k of heap && outcomes.isResult(row) ? written : []) {
        const [from, to] = calls.bytesAt(k, row);
        const end = from + (Math.max(0, Number(result)) * (to - from)) / calls.lengthAt(k, row);
        if (end < to) heap?.set(calls.heap.subarray(Math.round(end), to), Math.round(end));
      }
    }
    return outcomes;
  }
  return {
    ...side,
    run: async (calls, purpose) => read(await side.run(calls, purpose)),
    newRunner: async (use) => {
      const { run, end } = await side.newRunner(use);
      return { run: async (calls) => read(await run(calls)), end };
    },
  };
}
