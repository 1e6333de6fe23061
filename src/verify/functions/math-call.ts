// `math_call` as one ordinary signature. The id, the argc and a C caller's mistakes are more operands.
import { parseCall, parseFunc } from '../../core/call-text';
import { arityOf, FUNC_NAMES } from '../../core/functions';
import { argcFor } from '../../core/signature';
import type { Signature } from '../../core/signature';
import { Block } from '../values/block';
import type { Value } from '../values/value';
import { misuseText, parseMisuse } from './call';
import type { Call, Case, Misuse, Situation } from './call';
import { Catalogue } from './catalogue';
import { operandsOf } from './func';
import type { Func } from './func';
import { knownAbout } from './ours';

/** What `*res` and the unused operands hold, so that reading them goes wrong the same way each time. */
export const UNWRITTEN = 1589100517;

const NULL_POINTERS = [undefined, 'arg', 'res'] as const;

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

export const intsOf = (block: Block, column: number): Int32Array =>
  block.column(column) as unknown as Int32Array;

const intAt = (block: Block, column: number, row: number): number =>
  intsOf(block, column)[row] as number;

export function argsAt(block: Block, row: number): number[] {
  const args = [intAt(block, 0, row), intAt(block, 1, row)];
  if (intAt(block, Column.ARITY, row) > 2) args.push(intAt(block, 2, row), intAt(block, 3, row));
  return args;
}

export function misuseAt(block: Block, row: number): Misuse | undefined {
  const nullPointer = NULL_POINTERS[intAt(block, Column.NULLS, row)];
  if (nullPointer) return { nullPointer };
  const argc = intAt(block, Column.ARGC, row);
  return argc === argcFor(intAt(block, Column.ARITY, row)) ? undefined : { argc };
}

const OPERANDS = operandsOf(MATH_CALL);

/** A function behind someone's math_call. */
export function tableFunc(id: number, name: string, arity: number): Func {
  const operands = OPERANDS.slice(0, arity);
  return {
    id,
    name,
    signature: MATH_CALL,
    operands,
    variables: [],
    known: knownAbout(id, name, arity),
  };
}

/** Our name for the id, if it fits here: the function has that name, or one like `OP_ADD`. */
export function ourName(catalogue: Catalogue, id: number): string | undefined {
  const [ours, theirs] = [FUNC_NAMES[id], catalogue.find(id)?.name.toUpperCase()];
  const isTaken = catalogue.funcs.some(
    (func) => func.id !== id && func.name.toUpperCase() === ours,
  );
  return ours && !isTaken && theirs?.includes(ours) ? ours : undefined;
}

export class TableCatalogue extends Catalogue {
  override readonly takesIds = true;
  /** It takes many calls to tell the models of our own functions apart. */
  override readonly sampleSize = 2048;
  override readonly refusalSymptom = 'wrongly refused';
  /** Their `MAX_FUNC_ID`. */
  readonly end: number;

  constructor(
    funcs: readonly Func[] = FUNC_NAMES.map((name, id) => tableFunc(id, name, arityOf(id))),
  ) {
    super(funcs);
    this.end = Math.max(...funcs.map(({ id }) => id)) + 1;
  }

  override with(funcs: readonly Func[]): TableCatalogue {
    return new TableCatalogue(funcs);
  }

  /** The id that a name or number stands for, which need not be a valid one. */
  override idOf(text: string): number | undefined {
    const [named, id] = [super.idOf(text), parseFunc(text)];
    const isOurName = FUNC_NAMES.includes(text.trim().toUpperCase());
    return named ?? (id !== undefined && isOurName && !ourName(this, id) ? undefined : id);
  }

  override signatureOf(): Signature {
    return MATH_CALL;
  }

  override blockFor(_call: Call, capacity: number): Block {
    return new Block(MATH_CALL, capacity);
  }

  override reset(block: Block, func: Func, count: number): Block {
    super.reset(block, func, count);
    const row = this.rowOf({ func: func.id, args: func.operands.map(() => 0) });
    for (let k = func.operands.length; k < row.length; k++) block.setSame(k, row[k] as number);
    return block;
  }

  override rowOf({ func, args, misuse }: Call): readonly Value[] {
    const argc = misuse && 'argc' in misuse ? misuse.argc : argcFor(args.length);
    const nulls = misuse && 'nullPointer' in misuse ? NULL_POINTERS.indexOf(misuse.nullPointer) : 0;
    return [
      args[0] ?? 0,
      args[1] ?? 0,
      args[2] ?? UNWRITTEN + 2,
      args[3] ?? UNWRITTEN + 3,
      func,
      argc,
      args.length,
      nulls,
    ];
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
    if (intAt(block, Column.NULLS, row) !== 0) return 'null';
    if (!func) return id === this.end ? 'MAX_FUNC_ID' : id < 0 ? 'negative id' : 'large id';
    if (intAt(block, Column.ARGC, row) !== argcFor(arity)) return 'odd argc';
    if (arity !== func.operands.length) return 'argc';
    const at = (k: number): number => intAt(block, k, row);
    return func.known?.situationOf(at(0), at(1), at(2), at(3)) ?? 'ordinary';
  }

  override callText(call: Call): string {
    return super.callText(call) + (call.misuse ? ` ${misuseText(call.misuse)}` : '');
  }

  protected override callOf(id: number, words: readonly string[]): Call {
    const misuse = parseMisuse(words.at(-1));
    return { ...parseCall([String(id), ...(misuse ? words.slice(0, -1) : words)]), misuse };
  }
}
