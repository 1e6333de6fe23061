// Causes that show in how a port breaks down, whatever it computes.
import type { Difference } from '../compare/difference';
import { asFault } from '../implementations/outcomes';
import type { Reason } from '../implementations/fault';
import type { CauseRule } from './causes';

/** For the words of a port's own language or shell, such as Rust's panics. */
export function says({ outcome }: Difference, pattern: RegExp): boolean {
  return pattern.test(asFault(outcome)?.detail ?? '');
}

export function isBecause({ outcome }: Difference, ...reasons: Reason[]): boolean {
  return reasons.some((reason) => reason === asFault(outcome)?.reason);
}

/** For a fault of the arithmetic, which only a call that has a result can show. */
const onValidCalls = (text: string, explains: CauseRule['explains']): CauseRule => ({
  text,
  explains: (each) => typeof each.expected !== 'object' && explains(each),
});

export const FAULT_RULES: readonly CauseRule[] = [
  onValidCalls('signed overflow (undefined in C)', (each) =>
    isBecause(each, 'signed overflow', 'division overflow'),
  ),
  onValidCalls('converts a value that is out of range to int (undefined in C)', (each) =>
    isBecause(each, 'float out of range'),
  ),
  onValidCalls('overflow panics, as in a Rust debug build', (each) =>
    says(each, /attempt to [\w ]+ with overflow/),
  ),
  onValidCalls(
    'divides by zero, where the original does not',
    (each) => isBecause(each, 'division by zero') || says(each, /(divide|divisor of) (by )?zero/),
  ),
  {
    text: 'returns a promise, but it must be synchronous',
    explains: (each) => isBecause(each, 'promise'),
  },
  {
    text: 'its answer changes with optimisation, as that of undefined behaviour does',
    explains: ({ symptom }) => symptom === 'differs when optimised',
  },
  {
    text: 'returns -0, which is no int32',
    explains: ({ symptom, type }) => symptom === 'negative zero' && type.name === 'int32',
  },
  {
    text: 'returns -0, which no C integer is',
    explains: ({ symptom }) => symptom === 'negative zero',
  },
];
