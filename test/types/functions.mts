// Compiled beside what `build --types` writes for test/native/wide.c, and never run.
import type { Functions } from './wide.js';

export function accepted(f: Functions, xs: Float32Array): unknown[] {
  const wide: bigint = f.same_uint64(1n);
  const flag: boolean = f.same_bool(true);
  const nothing: void = f.split(1, new Uint8Array(4));
  const wides: BigInt64Array = f.same_int64.batch([1n], { threads: 2 });
  const floats: Float32Array = f.same_float32.batch(xs, { out: xs });
  const sum: number = f.sum(new Uint8Array(3), 0) + f.sum_text('é') + f.count_calls();
  return [wide, flag, nothing, wides, floats, sum, f.then(1, 2), f.toString.batch([1], {})];
}

export function refused(f: Functions, xs: Float32Array): unknown[] {
  return [
    // @ts-expect-error a 64-bit operand is a bigint
    f.same_int64(1),
    // @ts-expect-error a bool is a boolean
    f.same_bool(1),
    // @ts-expect-error the length is left out
    f.sum(new Uint8Array(3), 3, 0),
    // @ts-expect-error an array of another type
    f.reverse_float64(xs),
    // @ts-expect-error a column too
    f.same_float64.batch(xs),
    // @ts-expect-error text is a string
    f.sum_text(new Uint8Array(3)),
    // @ts-expect-error only a function of numbers has a batch
    f.sum.batch,
  ];
}
