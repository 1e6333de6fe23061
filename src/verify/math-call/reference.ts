// mathtable's own semantics, as the source of right answers.
import { attempt } from '../../core/attempt';
import { MathStatus } from '../../core/statuses';
import type { OverflowMode } from '../../core/types';
import { evaluate } from '../../reference/exact';
import { argsAt, Column, intsOf, misuseAt } from './catalogue';
import type { Block } from '../values/block';
import { DEFAULT_SWEEP, implementation } from '../implementations/implementation';
import type { Runner } from '../implementations/implementation';
import { Outcomes } from '../implementations/outcomes';
import type { Expected } from '../implementations/outcomes';
import type { MathCallSide } from './side';

function refusal(status: MathStatus): Expected {
  return { kind: 'refusal', status, wroteResult: false };
}

export function referenceAnswer(calls: Block, row: number, mode: OverflowMode): Expected {
  if (intsOf(calls, Column.NULLS)[row] !== 0) return refusal(MathStatus.NULL_POINTER);
  const args = misuseAt(calls, row) ? [] : argsAt(calls, row); // an odd argc names no operands
  const result = evaluate(intsOf(calls, Column.ID)[row] as number, args, mode);
  return result.ok ? result.value : refusal(result.status);
}

/** Loaded only when it is needed, so that ports can be checked where the addon does not load. */
export function loadAddon(): typeof import('./addon') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest has no `import()`
  return require('./addon') as typeof import('./addon');
}

/** With `usesAddon`, the addon answers the sweep, which is far quicker. The reference confirms whatever differs there. */
export function reference(mode: OverflowMode, usesAddon: boolean): MathCallSide {
  const run: Runner = (calls) => Outcomes.each(calls, (row) => referenceAnswer(calls, row, mode));
  // Where the addon does not load, the reference is slower, but just as right.
  const newSweeper = (): Runner =>
    (usesAddon && attempt(() => loadAddon().batchSweeper(mode))) || run;
  const own = implementation('the reference', run, {
    newRunner: () => Promise.resolve({ run: newSweeper(), end: () => undefined }),
    defaultSweep: DEFAULT_SWEEP.fast,
  });
  return { ...own, takesMisuse: true };
}
