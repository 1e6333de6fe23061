// `math_call` as one ordinary signature. The id, the argc and a C caller's mistakes are more operands.
import { parseCall, parseFunc } from '../../core/call-text';
import { arityOf, FUNC_NAMES } from '../../core/functions';
import { argcFor } from '../../core/signature';
import type { Signature } from '../../core/signature';
import { ORDINARY } from '../functions/call';
import type { Call, Case, Situation } from '../functions/call';
import { Catalogue } from '../functions/catalogue';
import { operandsOf } from '../functions/func';
import type { Func } from '../functions/func';
import type { Block } from '../values/block';
import { knownAbout } from './known';
import type { Known } from './known';
import * as invalid from './situations';

/** What `*res` and the unused operands hold, so that reading them goes wrong the same way each time. */
export const UNWRITTEN = 1589100517;

const NULL_POINTERS = [undefined, 'arg=NULL', 'res=NULL'];

/** The last word of a `--case`, if it is a mistake that only a C caller can make. */
const MISUSE = /^((arg|res)=NULL|argc=(?![24]$)(0|-?[1-9]\d{0,9}))$/;

/** `argc` is what C is told. It follows from `arity`, except in a misuse. `nulls` indexes `NULL_POINTERS`. */
const COLUMNS = ['a', 'b', 'c', 'd', 'id', 'argc', 'arity', 'nulls'] as const;

export const enum Column {
  ID = 4,
  ARGC,
  ARITY,
  NULLS,
}

export const MATH_CALL: Signature = {
  name: 'math_call',
  operands: COLUMNS.map((name) => ({ name, type: 'int32' })),
  result: 'int32',
  prototype: '',
};

const ENTRY = { id: 0, signature: MATH_CALL };

export const intsOf = (block: Block, column: number): Int32Array =>
  block.column(column) as unknown as Int32Array;

const intAt = (block: Block, column: number, row: number): number =>
  intsOf(block, column)[row] as number;

export function argsAt(block: Block, row: number): number[] {
  const args = [intAt(block, 0, row), intAt(block, 1, row)];
  if (intAt(block, Column.ARITY, row) > 2) args.push(intAt(block, 2, row), intAt(block, 3, row));
  return args;
}

export function misuseAt(block: Block, row: number): string | undefined {
  const argc = intAt(block, Column.ARGC, row);
  const isOdd = argc !== argcFor(intAt(block, Column.ARITY, row));
  return NULL_POINTERS[intAt(block, Column.NULLS, row)] ?? (isOdd ? `argc=${argc}` : undefined);
}

function rowOf({ func, args, misuse }: Call): number[] {
  const [a = 0, b = 0, c = UNWRITTEN + 2, d = UNWRITTEN + 3] = args as number[];
  const argc = misuse?.startsWith('argc=')
    ? Number(misuse.slice('argc='.length))
    : argcFor(args.length);
  return [a, b, c, d, func, argc, args.length, Math.max(0, NULL_POINTERS.indexOf(misuse))];
}

const OPERANDS = operandsOf(MATH_CALL);

/** A function behind someone's math_call. */
export function mathCallFunc(id: number, name: string, arity: number): Func {
  const operands = OPERANDS.slice(0, arity);
  const fixedColumns = rowOf({ func: id, args: operands.map(() => 0) }).slice(arity);
  return { id, name, signature: MATH_CALL, operands, fixedColumns, variables: [], portState: [] };
}

/** Our name for the id, if it fits here: the function has that name, or one like `OP_ADD`. */
export function ourName(catalogue: Catalogue, id: number): string | undefined {
  const [ours, theirs] = [FUNC_NAMES[id], catalogue.find(id)?.name.toUpperCase()];
  const isTaken = catalogue.funcs.some(
    (func) => func.id !== id && func.name.toUpperCase() === ours,
  );
  return ours && !isTaken && theirs?.includes(ours) ? ours : undefined;
}

export class MathCallCatalogue extends Catalogue {
  /** For each function that is meant to be one of mathtable's own. */
  readonly known: ReadonlyMap<number, Known | undefined>;
  /** It takes many calls to tell the models of our own functions apart. */
  override readonly sampleSize = 2048;
  override readonly refusalSymptom = 'wrongly refused';
  /** Their `MAX_FUNC_ID`. */
  readonly end: number;

  constructor(
    funcs: readonly Func[] = FUNC_NAMES.map((name, id) => mathCallFunc(id, name, arityOf(id))),
  ) {
    super(funcs);
    this.known = new Map(funcs.map((func) => [func.id, knownAbout(func)]));
    this.end = Math.max(...funcs.map(({ id }) => id)) + 1;
  }

  /** The id that a name or number stands for, which need not be a valid one. */
  override idOf(text: string): number | undefined {
    const [named, id] = [super.idOf(text), parseFunc(text)];
    const isOurName = FUNC_NAMES.includes(text.trim().toUpperCase());
    return named ?? (id !== undefined && isOurName && !ourName(this, id) ? undefined : id);
  }

  override entryOf(): typeof ENTRY {
    return ENTRY;
  }

  override rowOf(call: Call): number[] {
    return rowOf(call);
  }

  override idAt(block: Block, row: number): number {
    return intAt(block, Column.ID, row);
  }

  override caseAt(block: Block, row: number): Case {
    return {
      func: this.idAt(block, row),
      args: argsAt(block, row),
      misuse: misuseAt(block, row),
      why: block.whyOf(row),
    };
  }

  override situationAt(block: Block, row: number): Situation {
    const [id, arity] = [this.idAt(block, row), intAt(block, Column.ARITY, row)];
    const func = this.find(id);
    if (intAt(block, Column.NULLS, row) !== 0) return invalid.NULL_POINTER;
    if (id < 0) return invalid.NEGATIVE_ID;
    if (!func) return id === this.end ? invalid.ID_AT_END : invalid.LARGE_ID;
    if (intAt(block, Column.ARGC, row) !== argcFor(arity)) return invalid.ODD_ARGC;
    if (arity !== func.operands.length) return invalid.WRONG_ARGC;
    const at = (k: number): number => intAt(block, k, row);
    return this.known.get(id)?.situationOf(at(0), at(1), at(2), at(3)) ?? ORDINARY;
  }

  protected override callOf(id: number, words: readonly string[]): Call {
    const misuse = MISUSE.exec(words.at(-1) ?? '')?.[0];
    return { ...parseCall([String(id), ...(misuse ? words.slice(0, -1) : words)]), misuse };
  }
}
