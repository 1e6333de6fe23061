// Calls an implementation written in JavaScript, here or in module-host.ts.
import { literalLeads } from '../cases/literals';
import { isInt32 } from '../../core/call-arguments';
import { describe } from '../../core/describe';
import { toMathArg } from '../../core/call-text';
import type { TableCall } from '../../core/call-text';
import { MathStatus } from '../../core/statuses';
import { LONGEST_DETAIL } from './outcome';
import type { Outcome, Refusal } from './outcome';
import type { Candidate } from './candidate';
import type { MathCallFunction } from '../types';

function statusOf(thrown: unknown): number | undefined {
  const { status, code } = Object(thrown) as { status?: unknown; code?: unknown };
  const named =
    typeof code === 'string' ? (MathStatus as Record<string, unknown>)[code] : undefined;
  return [status, named].find((each): each is number => isInt32(each) && each !== 0);
}

function refusalFor(thrown: unknown): Refusal {
  try {
    const detail = `threw ${String(thrown)}`.slice(0, LONGEST_DETAIL);
    return { kind: 'refusal', status: statusOf(thrown), detail };
  } catch {
    return { kind: 'refusal' }; // even looking at what it threw throws
  }
}

export function callFunction(mathCall: MathCallFunction, { func, args }: TableCall): Outcome {
  let result: unknown;
  try {
    result = mathCall(func, toMathArg(args));
  } catch (thrown) {
    return refusalFor(thrown);
  }
  if (isInt32(result) && !Object.is(result, -0)) return result;
  if (!(result instanceof Promise)) return { kind: 'not an int32', detail: describe(result) };
  result.catch(() => undefined); // an unhandled rejection would end the process
  return { kind: 'not an int32', detail: 'a promise' };
}

export function functionCandidate(mathCall: MathCallFunction, owner?: unknown): Candidate {
  const bound = mathCall.bind(owner);
  const text = Function.prototype.toString.call(mathCall);
  return {
    name: mathCall.name || 'a function',
    run: (cases) => cases.map((each) => callFunction(bound, each)),
    leads: (goal) => [literalLeads('that one function', text, goal)],
  };
}
