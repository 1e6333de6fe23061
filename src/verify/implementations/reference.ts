// mathtable's own semantics, as the source of right answers.
import { MathStatus } from '../../core/statuses';
import type { OverflowMode } from '../../core/types';
import { evaluate } from '../../reference/exact';
import { argsAt, Column, intsOf, misuseAt } from '../functions/math-call';
import type { Block } from '../values/block';
import { DEFAULT_SWEEP } from './implementation';
import type { Implementation, Runner } from './implementation';
import { Outcomes } from './outcomes';
import type { Expected } from './outcomes';

function refusal(status: MathStatus): Expected {
  return { kind: 'refusal', status, wroteResult: false };
}

export function referenceAnswer(calls: Block, row: number, mode: OverflowMode): Expected {
  const misuse = misuseAt(calls, row);
  if (misuse && 'nullPointer' in misuse) return refusal(MathStatus.NULL_POINTER);
  const args = misuse ? [] : argsAt(calls, row); // an odd argc names no operands
  const result = evaluate(intsOf(calls, Column.ID)[row] as number, args, mode);
  return result.ok ? result.value : refusal(result.status);
}

/** Loaded only when it is needed, so that ports can be checked where the addon does not load. */
export function loadAddon(): typeof import('./addon') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest has no `import()`
  return require('./addon') as typeof import('./addon');
}

/** With `usesAddon`, the addon answers the sweep, and this confirms whatever differs there. */
export function reference(mode: OverflowMode, usesAddon: boolean): Implementation {
  const run: Runner = (calls) => {
    const outcomes = new Outcomes(calls);
    for (; outcomes.count < calls.count; outcomes.count++) {
      outcomes.set(outcomes.count, referenceAnswer(calls, outcomes.count, mode));
    }
    return outcomes;
  };
  const newSweeper = (): Runner => {
    try {
      return usesAddon ? loadAddon().batchSweeper(mode) : run;
    } catch {
      return run; // slower, but just as right
    }
  };
  return {
    name: 'the reference',
    run,
    newSweeper,
    defaultSweep: DEFAULT_SWEEP.fast,
    takesMisuse: true,
    isWatched: true,
  };
}
