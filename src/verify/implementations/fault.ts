// The ways in which a call can end without an answer. Decisions go by a fault's kind and reason. Its
// detail is read only where it holds the port's own words: the value of a misfit, or a message.

/** A report shows these as symptoms. A `misfit` is a result outside its type. */
const KINDS = [
  ...(['misfit', 'crash', 'sanitizer report', 'undefined', 'panic', 'bad array'] as const),
  ...(['differs when optimised', 'timeout', 'no reply', 'bad reply', 'surplus reply'] as const),
  ...(['no result', 'not asked'] as const),
] as const;

type Kind = (typeof KINDS)[number];

/** What more may be known of a fault, and the kind that it then has. */
const REASONS = {
  'signed overflow': 'sanitizer report',
  'shift overflow': 'sanitizer report',
  'division overflow': 'sanitizer report',
  'division by zero': 'sanitizer report',
  'float out of range': 'sanitizer report',
  'misaligned access': 'sanitizer report',
  'bad access': 'sanitizer report',
  /** A bad access beside one of the call's own arrays. */
  overrun: 'sanitizer report',
  /** Its detail is the symbol. */
  'missing symbol': 'undefined',
  /** By the filter that keeps calls from the user's files. */
  stopped: 'crash',
  /** It called `exit` or `abort`. */
  quit: 'crash',
  'bad address': 'crash',
  'arithmetic trap': 'crash',
  promise: 'misfit',
  /** A `number` past 2^53, where there should be a bigint. */
  'unsafe number': 'misfit',
  'out of time': 'not asked',
  /** Nothing at all, or a negative number below the type. With `--ok`, it is a refusal. */
  'error value': 'misfit',
} as const satisfies Record<string, Kind>;

export type Reason = keyof typeof REASONS;

export interface Fault {
  readonly kind: Kind;
  readonly reason?: Reason | undefined;
  /** For a misfit, this is the result. */
  readonly detail: string;
  /** Tells one place of undefined behaviour from another. */
  readonly place?: number;
}

export const faultFor = (reason: Reason, detail = ''): Fault => ({
  kind: REASONS[reason],
  reason,
  detail,
});

/** In the order of their codes, from `Code.FAULT` on. */
export const FAULTS: readonly Pick<Fault, 'kind' | 'reason'>[] = [
  ...KINDS.map((kind) => ({ kind })),
  ...(Object.keys(REASONS) as Reason[]).map((reason) => ({ kind: REASONS[reason], reason })),
];

export const isBadAccess = ({ reason }: Fault): boolean =>
  reason === 'bad access' || reason === 'overrun';

/** Whether a sanitizer could say where it happened, if it were left to end the process. */
export const lacksPlace = (fault: Fault): boolean =>
  isBadAccess(fault) || (fault.kind === 'crash' && fault.reason !== 'stopped');

/** Whether the call may have an answer after all: in the whole program, with more time, or without the filter. */
export function isLost({ kind, reason }: Fault): boolean {
  if (reason) return reason === 'missing symbol' || reason === 'stopped';
  return kind === 'timeout' || kind === 'bad reply' || kind === 'crash';
}

/** What happened, for a person. */
export function faultText({ kind, reason, detail }: Fault): string {
  if (reason === 'missing symbol') return `reached ${detail}, which none of the files defines`;
  if (reason === 'stopped')
    return 'was stopped before it could write to a file or a descriptor, start a process or use the network';
  return kind === 'misfit' ? `returned ${detail}` : detail;
}
