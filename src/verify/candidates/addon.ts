import { nativeInfo } from '../../addon/instance';
import { tryMathCall } from '../../addon/calls';
import { toMathArg } from '../../core/call-text';
import { Calls } from '../../table/calls';
import { compute } from '../../table/compute';
import type { OverflowMode } from '../../core/types';
import type { Outcome } from './outcome';
import type { Candidate } from './candidate';

/** Single calls and each kernel are separate code, so each is a candidate of its own. */
export function addonCandidates(overflow: OverflowMode): Candidate[] {
  const singleCalls: Candidate = {
    name: 'single calls',
    run: (cases) =>
      cases.map(({ func, args }): Outcome => {
        const result = tryMathCall(func, toMathArg(args), { overflow });
        return result.ok ? result.value : { kind: 'refusal', status: result.status };
      }),
  };
  const kernels = nativeInfo().kernels.map((name, kernel): Candidate => ({
    name: `${name} kernel`,
    run: (cases) => {
      const calls = Calls.from(cases);
      compute(calls, overflow, kernel);
      const { results, statuses } = calls;
      return cases.map((_, i): Outcome => {
        const status = statuses[i];
        return status === 0 ? (results[i] as number) : { kind: 'refusal', status };
      });
    },
  }));
  return [singleCalls, ...kernels];
}
