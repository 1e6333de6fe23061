// What a run may say of one function. It follows from the counts alone.
import { faultText, isLost } from '../implementations/fault';
import type { Fault } from '../implementations/fault';
import type { VerifyFunction } from './types';

export interface Counted {
  /** How many inputs it has within its ranges. */
  readonly inputs: number;
  /** Whether it was meant to get each of them, and none twice. */
  readonly getsEveryInput: boolean;
  readonly hasState: boolean;
  /** How many calls were put to both sides, and how many of those have a result. */
  readonly calls: number;
  readonly compared: number;
  readonly failed: number;
  readonly undefined: number;
  /** Why the original had no answer, for each kind of undefined call. */
  readonly faults: readonly Fault[];
  /** Whether the original's undefined behaviour could be seen. */
  readonly isWatched: boolean;
  /** The variables that the port is known to keep state in. */
  readonly portState: readonly string[];
}

function whyNoProof({ compared, faults, isWatched, portState }: Counted): string | undefined {
  const lost = faults.find(isLost);
  if (compared === 0) return 'no result was compared';
  if (lost) return `some calls were lost (${faultText(lost).replace(/\n.*/s, '') || lost.kind})`;
  if (!isWatched) return 'no sanitizer watched the original for undefined behaviour';
  return portState.length > 0 ? `the port has state in ${portState.join(', ')}` : undefined;
}

export function claimsOf(
  counted: Counted,
): Pick<VerifyFunction, 'exhaustive' | 'proof' | 'whyNoProof'> {
  const { inputs, calls, failed, getsEveryInput, hasState } = counted;
  const exhaustive = getsEveryInput && !hasState && calls + counted.undefined === inputs;
  if (!exhaustive || failed > 0) return { exhaustive, proof: false };
  const reason = whyNoProof(counted);
  return { exhaustive, proof: !reason, ...(reason && { whyNoProof: reason }) };
}
