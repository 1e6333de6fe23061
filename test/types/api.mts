// Compiled, never run. Each @ts-expect-error is a test that fails if the line compiles.
import { add, mathBatch, mathBatchAsync, mathCall, MathError, MathFunc } from 'mathtable';
import {
  loadFunctions,
  loadTable,
  MathStatus,
  MAX_FUNC_ID,
  nativeInfo,
  tryMathCall,
} from 'mathtable';
import type { MathArg, MathErrorCode, MathTableError } from 'mathtable';
import * as reference from 'mathtable/reference';
import { verify } from 'mathtable/verify';

export async function accepted(func: MathFunc, arg: MathArg, error: unknown): Promise<unknown[]> {
  const sum: number = mathCall(MathFunc.ADD, { argc: 2, arg2: [2, 3] }, { overflow: 'error' });
  const first: number = arg.argc === 2 ? arg.arg2[1] : arg.arg4[3];
  const result = tryMathCall(MAX_FUNC_ID, arg);
  const told: number | MathErrorCode = result.ok ? result.value : result.code;
  const row: number | undefined = error instanceof MathError ? error.index : undefined;
  const status: MathStatus = MathStatus.OK;
  const xs: Int32Array = mathBatch(MathFunc.MULT, { argc: 2, arg2: [[1, 2], 3] });
  const { signal } = new AbortController();
  const ys: Int32Array = await mathBatchAsync(
    MathFunc.SUB,
    { argc: 2, arg2: [xs, xs] },
    { signal },
  );
  const ok: boolean = (await verify(reference.mathCall, { skip: ['overflow'] })).ok;
  const kernel: 'portable' | 'avx2' | 'avx512' = nativeInfo().kernel;
  const own = reference.mathCall(reference.MathFunc.ADD, { argc: 2, arg2: [2, 3] });
  return [
    sum,
    first,
    told,
    row,
    status,
    ys,
    ok,
    kernel,
    own,
    mathCall(func, arg),
    verify(reference),
  ];
}

export function loaded(id: number, arg: MathArg, xs: Int32Array, error: unknown): unknown[] {
  const table = loadTable(new URL('file:///table.so'));
  const result = table.tryMathCall(9, arg);
  const told: number | 'FAILED' = result.ok ? result.value : result.code;
  const size: 4 = MAX_FUNC_ID;
  const ours: MathErrorCode | undefined = error instanceof MathError ? error.code : undefined;
  return [
    [told, size, ours, (error as MathTableError).code === 'FAILED'],
    table.mathCall(4, { argc: 2, arg2: [7, 3] }),
    table.mathCall(id, arg),
    [loadTable('table.so', { trusted: true }), ['table.so'].map(loadTable)],
    table.mathBatch(MathFunc.SLOPE, { argc: 4, arg4: [xs, xs, xs, 1] }, { threads: 2 }),
    verify('port.ts', { against: ['table.c'], include: 'include', define: ['ROUND=1'] }),
    // @ts-expect-error the known ids keep their arity
    table.mathCall(MathFunc.ADD, { argc: 4, arg4: [1, 2, 3, 4] }),
    // @ts-expect-error as literals too
    table.mathBatch(3, { argc: 2, arg2: [xs, xs] }),
    // @ts-expect-error their C decides what overflow does
    table.mathBatch(4, { argc: 2, arg2: [xs, xs] }, { overflow: 'wrap' }),
    // @ts-expect-error in a single call too
    table.add(1, 2, { overflow: 'wrap' }),
  ];
}

export function refused(arg: MathArg, xs: Int32Array): unknown[] {
  return [
    // @ts-expect-error ADD takes two operands
    mathCall(MathFunc.ADD, { argc: 4, arg4: [1, 2, 3, 4] }),
    // @ts-expect-error SLOPE takes four
    reference.mathCall(MathFunc.SLOPE, { argc: 2, arg2: [1, 2] }),
    // @ts-expect-error in a batch too
    mathBatch(MathFunc.SLOPE, { argc: 2, arg2: [xs, xs] }),
    // @ts-expect-error the member must be the one that argc names
    tryMathCall(0, { argc: 2, arg4: [1, 2, 3, 4] }),
    // @ts-expect-error a surplus operand
    mathCall(MathFunc.ADD, { argc: 2, arg2: [1, 2, 3] }),
    // @ts-expect-error the union must be narrowed first
    arg.arg2,
    // @ts-expect-error so must a result
    tryMathCall(0, arg).value,
    // @ts-expect-error no such mode
    add(1, 2, { overflow: 'clamp' }),
    // @ts-expect-error no such column
    mathBatch(MathFunc.ADD, { argc: 2, arg2: [new Float64Array(1), 1] }),
  ];
}

export function untyped(): unknown[] {
  const { f } = loadFunctions('./f.so');
  const result: number | boolean = f(1, true);
  const rows: ArrayLike<number> = f.batch([1], true, { threads: 2 });
  // @ts-expect-error wider types need the interface that `build --types` writes
  return [result, rows, f(1n)];
}
