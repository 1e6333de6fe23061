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
  /** For each check: how many calls were compared. */
  readonly calls: readonly number[];
  readonly compared: number;
  readonly failed: number;
  readonly undefined: number;
  /** Why the original had no answer, for each kind of undefined call. */
  readonly faults: readonly Fault[];
  /** Whether the original's undefined behaviour could be seen. */
  readonly isWatched: boolean;
  /** The variables that the port is known to keep state in. */
  readonly portState?: readonly string[] | undefined;
}

export function claimsOf(
  counted: Counted,
): Pick<VerifyFunction, 'exhaustive' | 'proof' | 'whyNoProof'> {
  const { inputs, calls, compared, failed, portState = [] } = counted;
  const exhaustive =
    counted.getsEveryInput &&
    !counted.hasState &&
    calls.every((each) => each + counted.undefined === inputs);
  if (!exhaustive || failed > 0) return { exhaustive, proof: false };
  const lost = counted.faults.find(isLost);
  const [whyNoProof] = [
    ...(compared === 0 ? ['no result was compared'] : []),
    ...(lost === undefined
      ? []
      : [`some calls were lost (${faultText(lost).replace(/\n.*/s, '') || lost.kind})`]),
    ...(counted.isWatched ? [] : ['no sanitizer watched the original for undefined behaviour']),
    ...(portState.length > 0 ? [`the port has state in ${portState.join(', ')}`] : []),
  ];
  return whyNoProof === undefined
    ? { exhaustive, proof: true }
    : { exhaustive, proof: false, whyNoProof };
}
