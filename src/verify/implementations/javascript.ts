// Calls an implementation written in JavaScript, here or in hosts/module-host.ts.
import { isInt32 } from '../../core/call-arguments';
import { describe } from '../../core/describe';
import type { IntType } from '../../core/int-types';
import { MathStatus } from '../../core/statuses';
import type { Calls } from '../cases/calls';
import { literalLeads } from '../cases/literals';
import type { MathCallFunction } from '../types';
import { DEFAULT_SWEEP } from './implementation';
import type { Implementation, Runner } from './implementation';
import { LONGEST_DETAIL, Outcomes } from './outcomes';
import type { Outcome } from './outcomes';

/** Fills in the outcomes of some rows, whose codes still say `RESULT`. */
export type Loop = (calls: Calls, outcomes: Outcomes, from: number, to: number) => void;

function statusOf(thrown: unknown): number | undefined {
  const { status, code } = Object(thrown) as { status?: unknown; code?: unknown };
  const named =
    typeof code === 'string' ? (MathStatus as Record<string, unknown>)[code] : undefined;
  return [status, named].find((each): each is number => isInt32(each) && each !== 0);
}

function refusalFor(thrown: unknown): Outcome {
  try {
    const detail = `threw ${String(thrown)}`.slice(0, LONGEST_DETAIL);
    return { kind: 'refusal', status: statusOf(thrown), detail };
  } catch {
    return { kind: 'refusal' }; // even looking at what it threw throws
  }
}

function misfit(result: unknown): Outcome {
  if (!(result instanceof Promise)) return { kind: 'misfit', detail: describe(result) };
  result.catch(() => undefined); // an unhandled rejection would end the process
  return { kind: 'misfit', detail: 'a promise' };
}

/** Dividing tells -0 from 0 faster than `Object.is` does. */
function isInt32Result(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value && (value !== 0 || 1 / value > 0);
}

export function mathCallLoop(mathCall: MathCallFunction): Loop {
  return ({ ids, argcs, operands: { 0: a, 1: b, 2: c, 3: d } }, outcomes, from, to) => {
    const { values } = outcomes;
    for (let row = from; row < to; row++) {
      const id = ids[row] as number;
      const first = a[row] as number;
      const second = b[row] as number;
      try {
        const result =
          argcs[row] === 2
            ? mathCall(id, { argc: 2, arg2: [first, second] })
            : mathCall(id, { argc: 4, arg4: [first, second, c[row] as number, d[row] as number] });
        if (isInt32Result(result)) values[row] = result;
        else outcomes.set(row, misfit(result));
      } catch (thrown) {
        outcomes.set(row, refusalFor(thrown));
      }
    }
  };
}

/**
 * The loop is made from text, so that each function has one of its own. V8 inlines a call only
 * where it always goes to the same function, and that makes a sweep several times as fast.
 */
export function functionLoop(
  target: unknown,
  operands: readonly IntType[],
  { name, bits, min }: IntType,
): Loop {
  const conversions: Partial<Record<string, string>> = { bool: ' !== 0', uint32: ' >>> 0' };
  const args = operands.map((type, k) => `column${k}[row]${conversions[type.name] ?? ''}`);
  const wrapped = `(result << ${32 - bits}) ${min < 0 ? '>>' : '>>>'} ${32 - bits}`;
  const source = `return ({ operands }, outcomes, from, to) => {
    const { values } = outcomes, [column0, column1, column2, column3] = operands;
    for (let row = from; row < to; row++) {
      try {
        const result = target(${args.join(', ')});
        if (typeof result === 'number' ? ${wrapped} === result && (result !== 0 || 1 / result > 0) : ${name === 'bool'} && typeof result === 'boolean') values[row] = result;
        else outcomes.set(row, misfit(result));
      } catch (thrown) {
        outcomes.set(row, refusalFor(thrown));
      }
    }
  }; // ${Math.random()}`; // V8 would share one loop among equal texts
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- none of the text is the user's
  const make = new Function('target', 'misfit', 'refusalFor', source) as (
    ...given: unknown[]
  ) => Loop;
  return make(target, misfit, refusalFor);
}

/** A function that runs in this process. */
export function inProcess(
  name: string,
  mathCall: MathCallFunction,
  owner?: unknown,
): Implementation {
  const loop = mathCallLoop(mathCall.bind(owner));
  const text = Function.prototype.toString.call(mathCall);
  const run: Runner = (calls) => {
    const outcomes = new Outcomes(calls.count);
    loop(calls, outcomes, 0, (outcomes.count = calls.count));
    return outcomes;
  };
  return {
    name,
    run,
    defaultSweep: DEFAULT_SWEEP.fast,
    leads: (goal) => [literalLeads('that one function', text, goal)],
  };
}
