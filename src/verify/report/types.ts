import type { OverflowMode } from '../../core/types';
import type { CaseClass, VerifyNotCompared } from '../types';

/** The failures of one function that share a cause or a symptom, shown by the smallest found. */
export interface VerifyFailure {
  /** The function's name, or its id if it has none. */
  readonly func: string | number;
  /** Empty unless each operand is a number that JSON can hold. */
  readonly args: readonly number[];
  /** Each operand as text, as `case` has it. */
  readonly operands: readonly string[];
  /** If the difference is in an array: where, as in `out[3]`. `expected` and `actual` are then of that. */
  readonly element?: string;
  /** For C under `strict`: `arg=NULL`, `res=NULL` or an odd `argc=N` that the call was made with. */
  readonly misuse?: string;
  readonly class: CaseClass;
  /** The result, or the name of the status. A 64-bit result, NaN, an infinity and -0 are text. */
  readonly expected: number | string;
  /** A result within its type as a number; anything else as text, such as a status, `'1.5'` or `'crash'`. */
  readonly actual: number | string;
  /** How it differs, such as `'wrong result'` or `'timeout'`. */
  readonly symptom: string;
  /** The likely cause. It is left out unless one explains the whole group. */
  readonly cause?: string;
  /** What the candidate or a sanitizer said. */
  readonly detail?: string;
  /** Why the case that was shrunk to this one exists, or where it was recorded. */
  readonly why: string;
  /** How many calls failed in this way, and how many of those were the sweep's. */
  readonly count: number;
  readonly swept: number;
  /** The entry of `checks` that failed. */
  readonly check: string;
  /** The value of `case` that replays it. */
  readonly case: string;
  /** The shell command that replays it. Absent if the candidate was a function in this process. */
  readonly replay?: string;
}

/** How the cases of one function and class fared. */
export interface VerifyCount {
  /** A function's name, or `'unknown id'`. */
  readonly func: string;
  readonly class: CaseClass;
  readonly cases: number;
  readonly failed: number;
  /** How many more had no right answer, if any had none. */
  readonly undefined?: number;
}

/** The lines of a function, and of what it can call in the user's files. */
export interface VerifyCoverage {
  readonly lines: number;
  /** How many of them the compared cases ran. */
  readonly ran: number;
  /** The others, as in `unpack.c:12-19`, the largest stretch first. */
  readonly missed: readonly string[];
}

/** What the run showed about one function, in its cases and its sweep together. */
export interface VerifyFunction {
  readonly name: string;
  /** How many results were compared. Calls that the original refuses, or cannot answer, do not count. */
  readonly compared: number;
  /** How many of the compared calls the original accepted. Without `ok`, that is all of them. */
  readonly accepted: number;
  /** With `ok`: how many calls the original refused, whether or not they were skipped. */
  readonly refused?: number;
  /** Absent if it was not measured. */
  readonly coverage?: VerifyCoverage;
  /** Whether it got every possible input within its ranges. Each then counts once. */
  readonly exhaustive: boolean;
  /** Whether that, with no difference, proves the two builds alike. If not, `whyNoProof` says why. */
  readonly proof: boolean;
  readonly whyNoProof?: string;
  /** The operands that had fewer values than their types, as in `count: 1..31`. */
  readonly ranges?: readonly string[];
  /** Which length went with which pointer. */
  readonly lengths?: readonly string[];
  /** The variables that it reads, and that some function changes. */
  readonly state?: readonly string[];
  /** For a function that gives floats: in steps of the C's type, and as an absolute error. */
  readonly largestError?: { readonly ulps: number; readonly absolute: number };
  /** On how many calls with the right number of operands the two sides differed. */
  readonly failed: number;
  /** How many such calls had no right answer. */
  readonly undefined: number;
  /** How many calls of the sweep were compared, and on how many of those the two sides differed. */
  readonly swept: number;
  readonly sweptFailed: number;
}

/** The calls on which an original crashes or has undefined behaviour in one way, shown by the smallest. */
export interface VerifyUndefined extends Pick<
  VerifyFailure,
  'func' | 'args' | 'operands' | 'class' | 'case' | 'count' | 'swept'
> {
  /** What went wrong, and where. */
  readonly detail: string;
}

/** What `verify` resolves to, and what `mathtable verify --json` prints. */
export interface VerifyReport {
  /** Whether every call that was made agreed, and enough results were among them to say so. */
  readonly ok: boolean;
  /** If nothing differs and yet it is no pass: why. `verify` then rejects, so only `--json` shows this. */
  readonly noVerdict?: string;
  readonly candidate: string;
  /** The original that it was compared with, if not the reference. */
  readonly against?: string;
  /** With `against`: how many cases and swept calls had no right answer. They are not among `cases`. */
  readonly undefined?: number;
  readonly undefinedCases?: readonly VerifyUndefined[];
  /** With `against`: false if no sanitizer covered it, so that its undefined behaviour could go unseen. */
  readonly watched?: boolean;
  readonly seed: number;
  readonly tolerance?: string;
  /** How many cases ran, summed over `checks`. The sweep's calls are counted in `functions`. */
  readonly cases: number;
  readonly functions: readonly VerifyFunction[];
  /** How often each line of the original ran, by file and line number, where that was measured. */
  readonly lineCounts?: Readonly<Record<string, Readonly<Record<number, number>>>>;
  /** How many functions a whole port would have. `main`, `static` helpers and inits do not count. */
  readonly functionCount: number;
  readonly notCompared: readonly VerifyNotCompared[];
  /** One pass over the cases each. Only the addon has several. */
  readonly checks: readonly { readonly name: string; readonly overflow: OverflowMode }[];
  readonly counts: readonly VerifyCount[];
  readonly skipped: readonly { readonly reason: string; readonly cases: number }[];
  readonly failures: readonly VerifyFailure[];
  /** Flags with which the candidate would agree, or more could be compared. */
  readonly hints: readonly string[];
  /** How each side was built or read, and which searches and sanitizers covered it. */
  readonly notes: readonly string[];
}
