// One call to check, and the kinds that such calls fall into.
import { failedResult } from '../../core/errors';
import { evaluate } from '../../reference/exact';
import { isFunc } from '../../core/functions';
import { FUNC_NAMES } from '../../core/functions';
import { funcText, parseCall } from '../../core/call-text';
import type { TableCall } from '../../core/call-text';
import { arityOf, MathFunc, MAX_FUNC_ID } from '../../core/functions';
import { MathStatus } from '../../core/statuses';
import type { MathResult, OverflowMode } from '../../core/types';

export const INT_MIN = -0x80000000;
export const INT_MAX = 0x7fffffff;

export const CLASSES = ['ordinary', 'overflow', 'invalid'] as const;

/**
 * `ordinary`: plain C `int` arithmetic is defined at every step. `overflow`: it is not.
 * `invalid`: an unknown id, a wrong argc or a vertical line.
 */
export type CaseClass = (typeof CLASSES)[number];

/** A mistake that only a C caller can make. */
export type Misuse = 'arg=NULL' | 'res=NULL' | `argc=${number}`;

export interface Case extends TableCall {
  /** Why the case exists. */
  readonly why: string;
  readonly misuse?: Misuse;
}

export type Topic =
  | 'ordinary'
  | 'overflow'
  | 'vertical'
  | 'argc'
  | 'odd argc'
  | 'null'
  | 'MAX_FUNC_ID'
  | 'negative id'
  | 'large id';

/** Cases of one kind tend to fail for one reason. Kinds are interned, so they can key a Map. */
export interface Kind {
  readonly func: string;
  readonly class: CaseClass;
  readonly topic: Topic;
}

export const UNKNOWN_ID = 'unknown id';

function kindsFor(func: string): Record<Topic, Kind> {
  const invalid = (topic: Topic): Kind => ({ func, class: 'invalid', topic });
  return {
    ordinary: { func, class: 'ordinary', topic: 'ordinary' },
    overflow: { func, class: 'overflow', topic: 'overflow' },
    vertical: invalid('vertical'),
    argc: invalid('argc'),
    'odd argc': invalid('odd argc'),
    null: invalid('null'),
    MAX_FUNC_ID: invalid('MAX_FUNC_ID'),
    'negative id': invalid('negative id'),
    'large id': invalid('large id'),
  };
}

const KNOWN_KINDS = FUNC_NAMES.map(kindsFor);
const UNKNOWN_KINDS = kindsFor(UNKNOWN_ID);

/** A double may round a large product, but never across a limit. */
export function fits(value: number): boolean {
  return value >= INT_MIN && value <= INT_MAX;
}

function topicOf({ func, args, misuse }: Case): Topic {
  if (misuse?.endsWith('NULL')) return 'null';
  if (!isFunc(func)) {
    return func === MAX_FUNC_ID ? 'MAX_FUNC_ID' : func < 0 ? 'negative id' : 'large id';
  }
  if (misuse) return 'odd argc';
  if (args.length !== arityOf(func)) return 'argc';
  const a = args[0] as number;
  const b = args[1] as number;
  if (func === MathFunc.SLOPE) {
    const run = (args[2] as number) - a;
    const rise = (args[3] as number) - b;
    if (run === 0) return 'vertical';
    return fits(rise) && fits(run) && fits(rise / run) ? 'ordinary' : 'overflow';
  }
  const result = func === MathFunc.ADD ? a + b : func === MathFunc.SUB ? a - b : a * b;
  return fits(result) ? 'ordinary' : 'overflow';
}

export function kindOf(each: Case): Kind {
  return (KNOWN_KINDS[each.func] ?? UNKNOWN_KINDS)[topicOf(each)];
}

export function ordinaryKind(func: number): Kind {
  return (KNOWN_KINDS[func] ?? UNKNOWN_KINDS).ordinary;
}

export function expectedOf({ func, args, misuse }: Case, mode: OverflowMode): MathResult {
  if (!misuse) return evaluate(func, args, mode);
  if (misuse.endsWith('NULL')) return failedResult(MathStatus.NULL_POINTER);
  return failedResult(isFunc(func) ? MathStatus.BAD_ARGC : MathStatus.BAD_FUNCTION);
}

/** The form that `--case` takes. */
export function caseText({ func, args, misuse }: Case): string {
  return [funcText(func), ...args, ...(misuse ? [misuse] : [])].join(' ');
}

export function parseCase(text: string): Case {
  const words = text.trim().split(/\s+/);
  const why = 'the call that was asked for';
  if (!/^(arg=NULL|res=NULL|argc=(?![24]$)(0|-?[1-9]\d{0,9}))$/.test(words.at(-1) ?? '')) {
    return { ...parseCall(words), why };
  }
  return { ...parseCall(words.slice(0, -1)), why, misuse: words.at(-1) as Misuse };
}
