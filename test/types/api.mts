// Compiled, never run. Each @ts-expect-error is a test that fails if the line compiles.
import { add, mathBatch, mathBatchAsync, mathCall, MathError, MathFunc } from 'mathtable';
import { MathStatus, MAX_FUNC_ID, nativeInfo, tryMathCall } from 'mathtable';
import type { MathArg, MathErrorCode } from 'mathtable';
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
