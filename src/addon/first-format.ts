// Calls the functions of a library of format 1, whose entries have math_call's type.
import { argcFor } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import { bufferOf, byteOffsetOf, kindOf, lengthOf } from '../core/typed-arrays';
import type { Cells } from '../core/value-types';
import { runBatch } from './batch';
import * as calls from './calls';
import type { Compute } from './function-batch';
import type { Call } from './function-call';
import { IS_OF_TYPE, notOfType, tooManyOperands } from './operand-checks';

const { resultOf } = calls;

const nothing = (): void => undefined;

function checkOf({ name, type }: Parameter): (value: unknown) => void {
  const isOfType = IS_OF_TYPE[type];
  return (value) => {
    if (!isOfType(value)) throw notOfType(name, type, value);
  };
}

/** `mode` is the entry's handle, which takes the place of a mode in the frame. */
export function firstFormatCall(signature: Signature, mode: number): Call {
  const { operands, result } = signature;
  const [arity, argc] = [operands.length, argcFor(operands.length)];
  const [checkA = nothing, checkB = nothing, checkC = nothing, checkD = nothing] =
    operands.map(checkOf);
  return function (a, b, c, d) {
    checkA(a);
    checkB(b);
    checkC(c);
    checkD(d);
    if (arguments.length > arity) throw tooManyOperands(signature, arguments.length);
    // The frame makes 0 of an operand that is not there, and 0 or 1 of a boolean.
    const bits = resultOf({ func: 0, mode, argc, a, b, c, d } as Parameters<typeof resultOf>[0]);
    return result === 'bool' ? bits !== 0 : result === 'uint32' ? bits >>> 0 : bits;
  };
}

/** The same memory as ints, if its elements have 32 bits. */
function intView(array: Cells): Int32Array | undefined {
  if (kindOf(array) !== 'Int32Array' && kindOf(array) !== 'Uint32Array') return undefined;
  return new Int32Array(bufferOf(array), byteOffsetOf(array), lengthOf(array));
}

/** A math_call takes only ints, so narrower arrays are copied. */
export function firstFormatCompute({ operands }: Signature, mode: number): Compute {
  return (given, out, threads) => {
    const columns = [...given, 0]
      .slice(0, argcFor(operands.length))
      .map((column) =>
        typeof column === 'object'
          ? (intView(column) ?? new Int32Array(column as ArrayLike<number>))
          : Number(column),
      );
    const view = intView(out);
    const results = view ?? new Int32Array(lengthOf(out));
    const batch = {
      func: 0,
      mode,
      columns,
      plainColumns: [],
      out: results,
      status: undefined,
      threads,
    };
    runBatch(batch, results, results.length);
    if (!view) Int32Array.prototype.set.call(out, results);
  };
}
