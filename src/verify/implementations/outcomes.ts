// What an implementation did with each call of a block, as columns.
import { TYPES } from '../../core/value-types';
import type { Cells, Scalar, ValueType } from '../../core/value-types';
import { checkedResult } from '../../toolchain/entries';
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
  /** Set if what it threw shows a mistake in the port, unlike a refusal that was meant. */
  readonly mistake?: keyof typeof MISTAKES | undefined;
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

/** A member may be unknown because an operand has another type than the port expects. A name cannot. */
const MISTAKES = { 'unknown name': Code.UNKNOWN_NAME, 'unknown member': Code.UNKNOWN_MEMBER };

export const codeOf = ({ kind, reason }: Pick<Fault, 'kind' | 'reason'>): number =>
  Code.FAULT + FAULTS.findIndex((each) => each.kind === kind && each.reason === reason);

const { RESULT, WRAPPED_RESULT, FAULT } = Code;

/** How much of an implementation's own words an outcome keeps. */
export const LONGEST_DETAIL = 200;

const ZEROS = Buffer.alloc(2 * MOST_ROWS);

export class Outcomes {
  /** Fewer than there were calls after a breakdown, or if time ran out. */
  count = 0;
  /** Whether the last call ended the process that it ran in. */
  brokeDown = false;
  type: ValueType = TYPES.bool;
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

  static from(calls: Block, outcomes: readonly Outcome[]): Outcomes {
    const all = new Outcomes(calls);
    for (const outcome of outcomes) all.set(all.count++, outcome);
    return all;
  }

  /** Makes it ready to be filled for these calls. It keeps its memory if it can. */
  reset(calls: Block): this {
    const result = checkedResult(calls.signature);
    const type = result === 'void' ? TYPES.bool : TYPES[result];
    if (calls.count > this.codes.length)
      [this.codes, this.marks] = [new Uint8Array(calls.count), new Int32Array(calls.count)];
    if (type !== this.type || calls.count > this.values.length || result === 'void')
      this.values = new type.Cells(calls.count);
    [this.calls, this.type, this.count, this.brokeDown, this.heap] = [
      calls,
      type,
      0,
      false,
      undefined,
    ];
    this.codes.fill(RESULT, 0, calls.count);
    this.details.clear();
    return this;
  }

  /** Adds the call that the process did not live through. */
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
    if (outcome.kind === 'refusal') {
      const { status = 0, wroteResult, mistake } = outcome;
      const written = wroteResult ? Code.REFUSAL_WRITTEN : Code.REFUSAL_UNWRITTEN;
      const meant = wroteResult === undefined ? Code.REFUSAL : written;
      this.codes[row] = mistake ? MISTAKES[mistake] : meant;
      this.marks[row] = (status | 0) === status ? status : 0;
    } else {
      this.codes[row] = codeOf(outcome);
      this.marks[row] = outcome.place ?? 0;
    }
    if (outcome.detail) this.details.set(row, outcome.detail);
    else this.details.delete(row);
  }

  /** Takes over one row of another, whose calls have the same heap. */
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

  refusalAt(row: number): Refusal | undefined {
    return this.isAnswer(row) && !this.isResult(row) ? (this.at(row) as Refusal) : undefined;
  }

  at(row: number): Outcome {
    if (this.isResult(row)) return this.values[row] as Scalar;
    const [code, mark] = [this.codes[row] as Code, this.marks[row] as number];
    const [detail, fault] = [this.details.get(row), FAULTS[code - FAULT]];
    if (fault) return { ...fault, detail: detail ?? '', place: mark };
    const refusal = { kind: 'refusal', status: mark || undefined, detail } as const;
    if (code === Code.UNKNOWN_NAME) return { ...refusal, mistake: 'unknown name' };
    if (code === Code.UNKNOWN_MEMBER) return { ...refusal, mistake: 'unknown member' };
    return code === Code.REFUSAL
      ? refusal
      : { ...refusal, wroteResult: code === Code.REFUSAL_WRITTEN };
  }

  /** Only these rows. `calls` is the same pick of its calls, if the caller has made that already. */
  pick(rows: RowNumbers, calls = this.calls.pick(rows)): Outcomes {
    return rows.length === this.calls.count ? this : this.copyOf(rows, calls);
  }

  private copyOf(rows: RowNumbers, calls: Block): Outcomes {
    const picked = Object.assign(new Outcomes(calls), { heap: this.heap, count: rows.length });
    for (let i = 0; i < rows.length; i++) picked.copy(i, this, rows[i] as number);
    return picked;
  }

  first(count: number): Outcomes {
    return this.pick(rowsWhere(count, () => true));
  }
}
