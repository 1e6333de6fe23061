// What an implementation did with each call of a block, as columns.
import { checkedResult } from '../../core/signature';
import type { Signature } from '../../core/signature';
import { TYPES } from '../../core/value-types';
import type { Cells, Scalar, ValueType } from '../../core/value-types';
import { bytesOf, MOST_ROWS, rowsWhere } from '../values/block';
import type { Block, RowNumbers } from '../values/block';
import { FAULTS } from './fault';
import type { Fault } from './fault';

export interface Refusal {
  readonly kind: 'refusal';
  /** Unknown if it only threw, or recorded `ERROR`. */
  readonly status?: number | undefined;
  readonly detail?: string | undefined;
  /** Whether C changed `*res` all the same. */
  readonly wroteResult?: boolean | undefined;
  /** The result that `--ok` makes a refusal. */
  readonly result?: Scalar | undefined;
  /** Set if the throw was not meant. An unknown member may come of an operand's type, and an unknown name cannot. */
  readonly mistake?: 'unknown name' | 'unknown member' | undefined;
}

/** A plain number is a result. A `void` function's is 0. */
export type Outcome = Scalar | Refusal | Fault;

/** The right answer to a call. */
export type Expected = Scalar | Refusal;

export const asFault = (outcome: Outcome): Fault | undefined =>
  typeof outcome === 'object' && outcome.kind !== 'refusal' ? outcome : undefined;

/** native/verify/protocol.h has these too. */
export enum Code {
  RESULT,
  /** A result, on the way to which signed arithmetic overflowed. */
  WRAPPED_RESULT,
  REFUSAL,
  REFUSAL_UNWRITTEN,
  REFUSAL_WRITTEN,
  UNKNOWN_NAME,
  UNKNOWN_MEMBER,
  FAULT,
}

type Meaning = Pick<Fault, 'reason'> &
  Pick<Refusal, 'wroteResult' | 'mistake'> &
  Pick<Fault | Refusal, 'kind'>;

/** What each code stands for, from `Code.REFUSAL` on. */
const MEANINGS: readonly Meaning[] = [
  { kind: 'refusal' },
  { kind: 'refusal', wroteResult: false },
  { kind: 'refusal', wroteResult: true },
  { kind: 'refusal', mistake: 'unknown name' },
  { kind: 'refusal', mistake: 'unknown member' },
  ...FAULTS,
];

export function codeOf({ kind, reason, wroteResult, mistake }: Meaning): number {
  const isSame = (each: Meaning): boolean =>
    each.kind === kind &&
    each.reason === reason &&
    each.wroteResult === wroteResult &&
    each.mistake === mistake;
  return Code.REFUSAL + MEANINGS.findIndex(isSame);
}

const { RESULT, WRAPPED_RESULT, FAULT } = Code;

/** How much of an implementation's own words an outcome keeps. */
export const LONGEST_DETAIL = 200;

const ZEROS = Buffer.alloc(2 * MOST_ROWS);

/** A `void` function gives 0 for each call, so the smallest type will do for it. */
export const resultType = (result: Signature['result']): ValueType =>
  TYPES[result === 'void' ? 'uint8' : result];

export class Outcomes {
  /** Fewer than there were calls after a breakdown, or if time ran out. */
  count = 0;
  /** Whether the last call ended the process that it ran in. */
  brokeDown = false;
  private type = resultType('void');
  values: Cells = new this.type.Cells(0);
  codes = new Uint8Array();
  /** The status of a refusal (0 if unknown), or the place of a fault. */
  marks = new Int32Array();
  readonly details = new Map<number, string>();
  /** The block's heap as the calls left it, if that was asked for. */
  heap: Buffer | undefined;

  constructor(public calls: Block) {
    this.reset(calls);
  }

  /** The outcomes of the first `count` calls. */
  static each(calls: Block, outcomeAt: (row: number) => Outcome, count = calls.count): Outcomes {
    const all = new Outcomes(calls);
    for (; all.count < count; all.count++) all.set(all.count, outcomeAt(all.count));
    return all;
  }

  static from(calls: Block, outcomes: readonly Outcome[]): Outcomes {
    return Outcomes.each(calls, (row) => outcomes[row] as Outcome, outcomes.length);
  }

  /** Makes it ready to be filled for these calls. It keeps its memory if it can. */
  reset(calls: Block): this {
    const isVoid = calls.signature.result === 'void';
    const type = resultType(checkedResult(calls.signature));
    if (calls.count > this.codes.length)
      [this.codes, this.marks] = [new Uint8Array(calls.count), new Int32Array(calls.count)];
    if (type !== this.type || calls.count > this.values.length || isVoid)
      this.values = new type.Cells(calls.count);
    Object.assign(this, { calls, type, count: 0, brokeDown: false, heap: undefined });
    this.codes.fill(RESULT, 0, calls.count);
    this.details.clear();
    return this;
  }

  /** Adds the outcome of the call that ended the process. */
  endWith(fault: Fault): this {
    this.set(this.count++, fault);
    this.brokeDown = true;
    return this;
  }

  set(row: number, outcome: Outcome): void {
    if (typeof outcome !== 'object') {
      this.codes[row] = RESULT;
      this.values[row] = outcome;
      return;
    }
    const mark = (outcome.kind === 'refusal' ? outcome.status : outcome.place) ?? 0;
    this.codes[row] = codeOf(outcome);
    this.marks[row] = (mark | 0) === mark ? mark : 0;
    if (outcome.detail) this.details.set(row, outcome.detail);
    else this.details.delete(row);
  }

  /** Copies one row of other outcomes, whose calls share a heap with these. */
  copy(row: number, from: Outcomes, fromRow: number): void {
    this.values[row] = from.values[fromRow] as Scalar;
    this.codes[row] = from.codes[fromRow] as number;
    this.marks[row] = from.marks[fromRow] as number;
    const detail = from.isResult(fromRow) ? undefined : from.details.get(fromRow);
    if (detail !== undefined) this.details.set(row, detail);
    if (!from.heap || from.heap === this.heap) return;
    this.heap ??= Buffer.from(new Uint8Array(from.heap).buffer);
    for (const k of this.calls.arrayColumns) {
      const [start, end] = from.calls.bytesAt(k, fromRow);
      from.heap.copy(this.heap, start, start, end);
    }
  }

  isResult(row: number): boolean {
    return (this.codes[row] as Code) <= WRAPPED_RESULT;
  }

  /** Whether it is a result or a refusal. */
  isAnswer(row: number): boolean {
    return (this.codes[row] as Code) < FAULT;
  }

  /** Whether every call gave a result, with no overflow on the way. It is far quicker than a loop. */
  get hasOnlyResults(): boolean {
    return bytesOf(this.codes, this.count).equals(ZEROS.subarray(0, this.count));
  }

  get hasFaults(): boolean {
    if (this.hasOnlyResults) return false;
    for (let row = 0; row < this.count; row++) if (!this.isAnswer(row)) return true;
    return false;
  }

  /** How many of the first rows have a result. */
  resultsBefore(end: number): number {
    if (this.hasOnlyResults) return end;
    let results = 0;
    for (let row = 0; row < end; row++) if (this.isResult(row)) results++;
    return results;
  }

  /** Without its detail, which `at` gives. */
  faultAt(row: number): Pick<Fault, 'kind' | 'reason'> | undefined {
    return this.isAnswer(row) ? undefined : FAULTS[(this.codes[row] as Code) - FAULT];
  }

  at(row: number): Outcome {
    if (this.isResult(row)) return this.values[row] as Scalar;
    const [mark, detail] = [this.marks[row] as number, this.details.get(row)];
    const { kind, reason, wroteResult, mistake } = MEANINGS[
      (this.codes[row] as Code) - Code.REFUSAL
    ] as Meaning;
    const result = wroteResult && !mark ? this.values[row] : undefined;
    if (kind === 'refusal')
      return { kind, status: mark || undefined, detail, wroteResult, result, mistake };
    return { kind, reason, detail: detail ?? '', place: mark };
  }

  /** Only these rows. `calls` is the same pick of its calls, if the caller has made that already. */
  pick(rows: RowNumbers, calls = this.calls.pick(rows)): Outcomes {
    if (rows.length === this.calls.count) return this;
    const picked: Outcomes = Object.assign(new Outcomes(calls), {
      heap: this.heap,
      count: rows.length,
    });
    for (let i = 0; i < rows.length; i++) picked.copy(i, this, rows[i] as number);
    return picked;
  }

  first(count: number): Outcomes {
    return this.pick(rowsWhere(count, () => true));
  }
}
