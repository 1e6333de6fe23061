// Names a cause only where the evidence fits it: it must explain every failure of the group, and must
// not predict a failure where the candidate passed.
import type { OverflowMode } from '../../core/types';
import { UNWRITTEN } from '../candidates/compiled/compiler';
import { expectedOf, INT_MIN } from '../cases/kinds';
import type { Case, Kind, Topic } from '../cases/kinds';
import { modelsFor, valueOf } from './models';
import type { Model, Prediction } from './models';
import type { Outcome, Symptom } from '../candidates/outcome';

export interface Finding {
  readonly case: Case;
  readonly outcome: Outcome;
  readonly symptom: Symptom;
}

/** A cause that shows in how the candidate fails, whatever it computes. */
interface Sign {
  readonly cause: string;
  readonly topics?: readonly Topic[];
  /** Holds only if every case of the topic fails. */
  readonly always?: boolean;
  readonly shows: (finding: Finding) => boolean;
}

function saying(pattern: RegExp): Sign['shows'] {
  return ({ outcome }) =>
    typeof outcome === 'object' && outcome.kind !== 'refusal' && pattern.test(outcome.detail);
}

/** Deaths that come of going ahead with a bad call, unlike a deliberate abort or exception. */
const stumbles = saying(
  /Sanitizer|runtime error: |SIG(SEGV|BUS|FPE|ILL)|out of (bounds|range)|by zero|^(-?Infinity|NaN)$/,
);

const goesAhead: Sign['shows'] = (finding) =>
  typeof finding.outcome === 'number' || stumbles(finding);

function dividesMinByMinusOne({ args: [x1 = 0, y1 = 0, x2 = 0, y2 = 0] }: Case): boolean {
  return ((y2 - y1) | 0) === INT_MIN && ((x2 - x1) | 0) === -1;
}

const SIGNS: readonly Sign[] = [
  {
    cause: 'signed overflow (undefined in C)',
    topics: ['ordinary', 'overflow'],
    shows: saying(/runtime error: (signed integer overflow|negation of|division of -\d+ by -1)/),
  },
  {
    cause: 'converts a value that is out of range to int (undefined in C)',
    topics: ['ordinary', 'overflow'],
    shows: saying(/runtime error: .* is outside the range of representable values/),
  },
  {
    cause: 'overflow panics, as in a Rust debug build',
    topics: ['ordinary', 'overflow'],
    shows: saying(/attempt to \w+ with overflow/),
  },
  {
    cause: 'divides INT_MIN by -1, which traps',
    topics: ['overflow'],
    shows: (finding) => dividesMinByMinusOne(finding.case) && saying(/FPE|Floating point/)(finding),
  },
  { cause: 'returns -0, which is no int32', shows: ({ symptom }) => symptom === 'negative zero' },
  {
    cause: 'returns nothing instead of throwing',
    shows: (finding) =>
      finding.symptom === 'wrongly accepted' && saying(/^(undefined|null)$/)(finding),
  },
  { cause: 'writes *res on failure', shows: ({ symptom }) => symptom === 'wrote on failure' },
  { cause: 'reports success without writing *res', shows: ({ outcome }) => outcome === UNWRITTEN },
  { cause: 'accepts MAX_FUNC_ID', topics: ['MAX_FUNC_ID'], shows: goesAhead },
  { cause: 'accepts negative ids', topics: ['negative id'], always: true, shows: goesAhead },
  { cause: 'accepts ids past the table', topics: ['large id'], always: true, shows: goesAhead },
  {
    cause: 'does not refuse a wrong argc',
    topics: ['argc', 'odd argc'],
    always: true,
    shows: goesAhead,
  },
  { cause: 'does not refuse null pointers', topics: ['null'], shows: goesAhead },
  {
    cause: 'does not refuse a vertical line',
    topics: ['vertical'],
    always: true,
    shows: goesAhead,
  },
];

function predicts({ predict }: Model, { case: each, outcome }: Finding): boolean {
  const predicted: Prediction = predict(each);
  if (typeof outcome === 'number') return predicted === outcome;
  if (outcome.kind === 'refusal') return predicted === undefined;
  return outcome.kind === 'not an int32' && predicted === Number(outcome.detail);
}

/** The causes that could still lie behind one group of failures. */
export class Suspects {
  private models: readonly Model[];
  private signs: readonly Sign[];

  constructor(
    kind: Kind,
    symptom: Symptom,
    private readonly mode: OverflowMode,
  ) {
    // A malformed call, or one that was rightly refused, says nothing of the arithmetic.
    const malformed = ['argc', 'odd argc', 'null'].includes(kind.topic);
    const refusedRightly = symptom === 'wrong status' || symptom === 'wrote on failure';
    this.models = malformed || refusedRightly ? [] : modelsFor(kind.func, mode);
    this.signs = SIGNS.filter(({ topics }) => topics?.includes(kind.topic) ?? true);
  }

  /** Drops whatever does not explain this failure. */
  weigh(finding: Finding): void {
    if (this.models.length > 0) this.models = this.models.filter((each) => predicts(each, finding));
    if (this.signs.length > 0) this.signs = this.signs.filter(({ shows }) => shows(finding));
  }

  /** Whether `cause` explains a failure that was not weighed. */
  explains(cause: string, finding: Finding): boolean {
    return (
      this.models.some((model) => model.cause === cause && predicts(model, finding)) ||
      this.signs.some((sign) => sign.cause === cause && sign.shows(finding))
    );
  }

  /** Takes samples of the cases that passed: of the group's own kind, and ordinary ones. */
  verdict(passed: readonly Case[], passedOrdinary: readonly Case[]): string | undefined {
    const agrees = ({ predict }: Model, each: Case): boolean =>
      predict(each) === valueOf(expectedOf(each, this.mode));
    const fitting = this.models.filter((model) =>
      [...passed, ...passedOrdinary].every((each) => agrees(model, each)),
    );
    const causes = new Set(fitting.map(({ cause }) => cause));
    if (causes.size === 1) return fitting[0]?.cause;
    return this.signs.find(({ always }) => !always || passed.length === 0)?.cause;
  }
}
