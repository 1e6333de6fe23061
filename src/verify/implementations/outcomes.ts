// What an implementation did with each of some calls, as columns.
import { wrapTo } from '../../core/int-types';
import type { IntType } from '../../core/int-types';
import type { Rows } from '../cases/calls';

export interface Refusal {
  readonly kind: 'refusal';
  /** Unknown if it only threw, or recorded `ERROR`. */
  readonly status?: number | undefined;
  readonly detail?: string | undefined;
  /** Whether C changed `*res` all the same. */
  readonly wroteResult?: boolean | undefined;
}

/** In the order of their codes, from `Code.FAULT` on. */
const FAULTS = [
  ...(['misfit', 'crash', 'sanitizer report', 'undefined', 'differs when optimised'] as const),
  ...(['timeout', 'no reply', 'bad reply', 'surplus reply', 'no result', 'not asked'] as const),
] as const;

export interface Fault {
  /** A `misfit` is a result outside its type, and its detail is that result. */
  readonly kind: (typeof FAULTS)[number];
  readonly detail: string;
  /** Tells one place of undefined behaviour from another. */
  readonly place?: number;
}

/** A plain number is a result. */
export type Outcome = number | Refusal | Fault;

/** The right answer to a call. */
export type Expected = number | Refusal;

/** native/verify/watch.h has these too. */
export const enum Code {
  RESULT,
  /** A result, on the way to which signed arithmetic overflowed. */
  WRAPPED_RESULT,
  REFUSAL,
  REFUSAL_UNWRITTEN,
  REFUSAL_WRITTEN,
  FAULT,
}

/** How much of an implementation's own words an outcome keeps. */
export const LONGEST_DETAIL = 200;

export class Outcomes {
  /** Fewer than there were calls only after a breakdown. */
  count = 0;
  /** Whether the last call ended the process that it ran in. */
  brokeDown = false;
  /** The bits of a result, the status of a refusal (0 if unknown), or the place of a fault. */
  readonly values: Int32Array;
  readonly codes: Uint8Array;
  readonly details = new Map<number, string>();

  constructor(capacity: number) {
    this.values = new Int32Array(capacity);
    this.codes = new Uint8Array(capacity);
  }

  static from(outcomes: readonly Outcome[]): Outcomes {
    const all = new Outcomes(outcomes.length);
    for (const outcome of outcomes) all.set(all.count++, outcome);
    return all;
  }

  /** Makes it ready to be filled again. */
  clear(): this {
    [this.count, this.brokeDown] = [0, false];
    this.codes.fill(Code.RESULT);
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
    if (typeof outcome === 'number') {
      this.codes[row] = Code.RESULT;
      this.values[row] = outcome;
      return;
    }
    if (outcome.kind === 'refusal') {
      const { status = 0, wroteResult } = outcome;
      const written = wroteResult ? Code.REFUSAL_WRITTEN : Code.REFUSAL_UNWRITTEN;
      this.codes[row] = wroteResult === undefined ? Code.REFUSAL : written;
      this.values[row] = (status | 0) === status ? status : 0;
    } else {
      this.codes[row] = Code.FAULT + FAULTS.indexOf(outcome.kind);
      this.values[row] = outcome.place ?? 0;
    }
    if (outcome.detail) this.details.set(row, outcome.detail);
    else this.details.delete(row);
  }

  /** Takes over one row of another. */
  copy(row: number, from: Outcomes, fromRow: number): void {
    this.values[row] = from.values[fromRow] as number;
    this.codes[row] = from.codes[fromRow] as number;
    const detail = from.isResult(fromRow) ? undefined : from.details.get(fromRow);
    if (detail !== undefined) this.details.set(row, detail);
  }

  isResult(row: number): boolean {
    return (this.codes[row] as Code) <= Code.WRAPPED_RESULT;
  }

  /** Whether it is a result or a refusal. */
  isAnswer(row: number): boolean {
    return (this.codes[row] as Code) < Code.FAULT;
  }

  faultAt(row: number): Fault['kind'] | undefined {
    return FAULTS[(this.codes[row] as Code) - Code.FAULT];
  }

  /** A result is an int32 unless `type` says otherwise. */
  at(row: number, type?: IntType): Outcome {
    const [code, value] = [this.codes[row] as Code, this.values[row] as number];
    if (code <= Code.WRAPPED_RESULT) return type?.bits === 32 ? wrapTo(type, value) : value;
    const detail = this.details.get(row);
    const kind = this.isAnswer(row) ? undefined : this.faultAt(row);
    if (kind) return { kind, detail: detail ?? '', place: value };
    const wroteResult = code === Code.REFUSAL ? undefined : code === Code.REFUSAL_WRITTEN;
    return { kind: 'refusal', status: value || undefined, detail, wroteResult };
  }

  pick(rows: Rows): Outcomes {
    if (rows.length === this.count) return this;
    const picked = new Outcomes(rows.length);
    for (let i = 0; i < rows.length; i++) picked.copy(i, this, rows[i] as number);
    picked.count = rows.length;
    return picked;
  }
}
