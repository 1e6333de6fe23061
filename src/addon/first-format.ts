// Batches of a library of format 1, whose entries have math_call's type.
import { argcFor } from '../core/signature';
import type { Signature } from '../core/signature';
import { bufferOf, byteOffsetOf, kindOf, lengthOf } from '../core/typed-arrays';
import type { Cells } from '../core/value-types';
import { runBatch } from './batch';
import type { Compute } from './function-batch';

/** The same memory as ints, if its elements have 32 bits. */
function intView(array: Cells): Int32Array | undefined {
  if (kindOf(array) !== 'Int32Array' && kindOf(array) !== 'Uint32Array') return undefined;
  return new Int32Array(bufferOf(array), byteOffsetOf(array), lengthOf(array));
}

/** A math_call takes only ints, so narrower arrays are copied. `mode` is the entry's number. */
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
