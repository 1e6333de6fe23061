// Checks the arguments of a single call. Each is read exactly once, so a getter cannot pass the check
// with one value and then hand over another.
//
// V8 inlines a whole call only while its bytecode is small, so errors are built in functions of their own.
import { mustBe } from './describe';
import { MODES } from './types';

/** A checked call. It is flat, so that the optimiser can do without allocating it. */
export interface Call {
  readonly func: number;
  /** An index into `MODES`, or the negative handle of a loaded table, whose C has its own mode. */
  readonly mode: number;
  readonly argc: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
}

type Fields = Readonly<Record<string, unknown>>;

export function isInt32(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

export function notInt32(name: string, value: unknown): Error {
  const message = mustBe(name, 'an integer from -2147483648 to 2147483647', value);
  return typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

export function int32(name: string, value: unknown): number {
  if (typeof value === 'number' && (value | 0) === value) return value | 0;
  throw notInt32(name, value);
}

function notObject(name: string, value: unknown): TypeError {
  return new TypeError(mustBe(name, 'an object', value));
}

export function fieldsOf(name: string, value: unknown): Fields {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Fields;
  throw notObject(name, value);
}

/** `table` is the handle of a loaded table, here and below, or undefined for the built-in one. */
export function modeIndex(overflow: unknown, table?: number): number {
  if (overflow === undefined) return table ?? 0;
  if (table !== undefined) {
    throw new TypeError(
      'a loaded function table takes no overflow option: its own C decides what overflow does',
    );
  }
  if (overflow === 'wrap') return 0;
  if (overflow === 'error') return 1;
  if (overflow === 'saturate') return 2;
  throw new RangeError(mustBe('overflow', `one of ${MODES.join(', ')}`, overflow));
}

function readMode(options: unknown, table: number | undefined): number {
  return options === undefined
    ? (table ?? 0)
    : modeIndex(fieldsOf('options', options).overflow, table);
}

function notOperands(argc: unknown, operands: unknown): TypeError {
  if (argc !== 2 && argc !== 4) return new TypeError(mustBe('arg.argc', '2 or 4', argc));
  return new TypeError(
    Array.isArray(operands)
      ? `arg${argc} must hold ${argc} operands, but got ${operands.length}`
      : mustBe(`arg${argc}`, `an array of ${argc} operands`, operands),
  );
}

/** The member of a `MathArg` that `argc` names. Its elements are not yet checked. */
export function operandsOf(arg: Fields, argc: unknown): readonly unknown[] {
  const operands = argc === 2 ? arg.arg2 : argc === 4 ? arg.arg4 : undefined;
  // V8 answers the first test as it compiles, and then need not allocate the caller's array at all.
  const isArray = operands?.constructor === Array || Array.isArray(operands);
  if (isArray && (operands as unknown[]).length === argc) return operands as unknown[];
  throw notOperands(argc, operands);
}

export function readCall(id: unknown, arg: unknown, options: unknown, table?: number): Call {
  const func = int32('func', id);
  const fields = fieldsOf('arg', arg);
  const argc = fields.argc;
  const operands = operandsOf(fields, argc);
  const four = argc === 4;
  const a = int32(four ? 'arg4[0]' : 'arg2[0]', operands[0]);
  const b = int32(four ? 'arg4[1]' : 'arg2[1]', operands[1]);
  const c = four ? int32('arg4[2]', operands[2]) : 0;
  const d = four ? int32('arg4[3]', operands[3]) : 0;
  return { func, argc: four ? 4 : 2, a, b, c, d, mode: readMode(options, table) };
}

export function readPair(
  func: number,
  a: unknown,
  b: unknown,
  options: unknown,
  table?: number,
): Call {
  return {
    func,
    argc: 2,
    a: int32('a', a),
    b: int32('b', b),
    c: 0,
    d: 0,
    mode: readMode(options, table),
  };
}

export function readPoints(
  func: number,
  x1: unknown,
  y1: unknown,
  x2: unknown,
  y2: unknown,
  options: unknown,
  table?: number,
): Call {
  const a = int32('x1', x1);
  const b = int32('y1', y1);
  return {
    func,
    argc: 4,
    a,
    b,
    c: int32('x2', x2),
    d: int32('y2', y2),
    mode: readMode(options, table),
  };
}

export function operandList({ argc, a, b, c, d }: Call): number[] {
  return argc === 2 ? [a, b] : [a, b, c, d];
}
