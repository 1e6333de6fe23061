// Plain functions through loadFunctions, beside the built-in call, koffi and C loops.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import koffi from 'koffi';
import { add, loadFunctions, mathBatch, MathFunc, nativeInfo } from 'mathtable';
import { column } from './data.mts';
import {
  built,
  ns,
  race,
  ratio,
  repeated,
  root,
  row,
  sharedLibrary,
  table,
  timed,
} from './measure.mts';

type Column = Int32Array | Uint32Array | Uint8Array | Float64Array | BigUint64Array;
type WithBatch<Call> = Call & { readonly batch: (...columnsAndOptions: unknown[]) => unknown };
type Binary = (a: number, b: number) => number;

interface Functions {
  sum32: WithBatch<Binary>;
  blend8: WithBatch<Binary>;
  mean: WithBatch<Binary>;
  hash64: WithBatch<(x: bigint) => bigint>;
  hash32: WithBatch<(x: number) => number>;
  checksum: (bytes: Uint8Array) => number;
  is_between: (low: number, x: number, high: number) => boolean;
  scaled: (x: number, factor: bigint) => number;
  sample_at: (samples: Int16Array, name: string) => number;
}

const CALLS = 1 << 18;
const ROWS = 65_536;
const ROUNDS = 61;
const SOURCE = 'bench/ports/functions.c';

const library = built('libfunctions.so', SOURCE);
const functions = loadFunctions<Functions>(library);
const { sum32, mean, hash64, checksum } = functions;

const foreign = koffi.load(library);
const koffiSum32 = foreign.func('int sum32(int, int)') as Binary;
const koffiMean = foreign.func('double mean(double, double)') as Binary;
const koffiHash64 = foreign.func('uint64_t hash64(uint64_t)') as (x: bigint) => bigint;
const koffiChecksum = foreign.func('uint32_t checksum(const uint8_t *, size_t)') as (
  bytes: Uint8Array,
  length: number,
) => number;

const [xs, ys] = [column(0, ROWS), column(1, ROWS)];
const [fractions, others] = [Float64Array.from(xs, (x) => x / 7), Float64Array.from(ys)];
const wides = BigUint64Array.from(xs, (x) => BigInt(x) * 0x1234_5678_9abc_def1n);
const bytes = Uint8Array.from(xs.subarray(0, 16));

// An app calls functions of many types. They share code, which must stay fast once it has seen them all.
for (let i = 0, samples = Int16Array.of(1, 2); i < ROWS; i++) {
  functions.blend8(i & 255, 7);
  functions.hash32(i);
  functions.is_between(-1, i & 255, 9);
  functions.scaled(i, 3n);
  functions.sample_at(samples, 'left');
}

// Each loop is written out: one shared loop would make its call site polymorphic.
const calls: Record<string, Record<'ours' | 'koffi', () => unknown>> = {
  'two 32-bit integers': {
    ours() {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum = (sum + sum32(i, ys[i & 1023] as number)) | 0;
      return sum;
    },
    koffi() {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum = (sum + koffiSum32(i, ys[i & 1023] as number)) | 0;
      return sum;
    },
  },
  'two doubles': {
    ours() {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum += mean(fractions[i & 1023] as number, 0.5);
      return sum;
    },
    koffi() {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum += koffiMean(fractions[i & 1023] as number, 0.5);
      return sum;
    },
  },
  // koffi returns a number where that is exact, so these results are counted and not added.
  'a 64-bit integer': {
    ours() {
      let high = 0;
      for (let i = 0; i < CALLS; i++) if (hash64(wides[i & 1023] as bigint) >= 1n << 63n) high++;
      return high;
    },
    koffi() {
      let high = 0;
      for (let i = 0; i < CALLS; i++)
        if (koffiHash64(wides[i & 1023] as bigint) >= 1n << 63n) high++;
      return high;
    },
  },
  '16 bytes': {
    ours() {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum = (sum + checksum(bytes)) | 0;
      return sum;
    },
    koffi() {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum = (sum + koffiChecksum(bytes, bytes.length)) | 0;
      return sum;
    },
  },
};

function builtIn(): number {
  let sum = 0;
  for (let i = 0; i < CALLS; i++) sum = (sum + add(i, ys[i & 1023] as number)) | 0;
  return sum;
}

table(
  'A plain function, one call',
  'Operands',
  '`loadFunctions`',
  'koffi',
  'Times as fast as koffi',
  'Time against `add`',
);
for (const [operands, loops] of Object.entries(calls)) {
  assert.equal(loops.ours(), loops.koffi());
  const time = await race(
    {
      ours: timed(CALLS, loops.ours),
      koffi: timed(CALLS, loops.koffi),
      add: timed(CALLS, builtIn),
    },
    ROUNDS,
  );
  row(
    operands,
    ns(time.ours),
    ns(time.koffi),
    ratio(time.koffi / time.ours),
    ratio(time.ours / time.add),
  );
}

const LOOPS = 'bench/function-loops.c';
const linked = koffi.load(sharedLibrary('linked.so', LOOPS, library));
// With the functions' source at hand, the compiler inlines them and may use vectors.
const widest = nativeInfo().kernels.includes('avx2') ? ['-mavx2'] : [];
const inlined = koffi.load(
  sharedLibrary('inlined.so', LOOPS, ...widest, '-include', join(root, SOURCE)),
);

/** `loop` names the C loop. All write to one array, since its place in memory changes the times. */
async function batches(
  work: string,
  loop: string,
  columns: [Column, ...(Column | number)[]],
  ours: (out: Column) => unknown,
): Promise<void> {
  const types = columns.map((each) => (typeof each === 'number' ? 'int' : 'void *'));
  const prototype = `void loop_${loop}(${types.join()}, void *, int)`;
  const [linkedLoop, inlinedLoop] = [linked.func(prototype), inlined.func(prototype)];
  const out = columns[0].slice();
  const ways = {
    ours: () => ours(out),
    linked: (): unknown => linkedLoop(...columns, out, ROWS),
    inlined: (): unknown => inlinedLoop(...columns, out, ROWS),
  };
  const [first, ...rest] = Object.values(ways).map((way) => {
    out.set(columns[0] as never);
    way();
    return out.slice();
  });
  assert.deepEqual(rest, [first, first]);
  const time = await race(
    {
      ours: repeated(100, ROWS, ways.ours),
      linked: repeated(20, ROWS, ways.linked),
      inlined: repeated(100, ROWS, ways.inlined),
    },
    ROUNDS,
  );
  row(
    work,
    ns(time.ours),
    ns(time.linked),
    ratio(time.ours / time.linked),
    ns(time.inlined),
    ratio(time.ours / time.inlined),
  );
}

table(
  'A batch of 65,536 rows, time for each',
  'Work',
  'The batch',
  'A C loop',
  'Time against it',
  `The loop with the function inlined, at ${['-O3', ...widest].join(' ')}`,
  'Time against that',
);
for (const [work, name, loop, ...columns] of [
  ['a 32-bit sum', 'sum32', 'sum32', xs, ys],
  ['the same, with one constant', 'sum32', 'sum32_with', xs, 7],
  ['a 32-bit hash', 'hash32', 'hash32', Uint32Array.from(xs)],
  ['8 bits', 'blend8', 'blend8', Uint8Array.from(xs), Uint8Array.from(ys)],
  ['doubles', 'mean', 'mean', fractions, others],
  ['a 64-bit hash', 'hash64', 'hash64', wides],
] as const)
  await batches(work, loop, columns, (out) => functions[name].batch(...columns, { out }));
for (const [work, loop, b] of [
  ['`mathBatch` ADD', 'sum32', ys],
  ['the same, with one constant', 'sum32_with', 7],
] as const)
  await batches(work, loop, [xs, b], (out) =>
    mathBatch(MathFunc.ADD, { argc: 2, arg2: [xs, b] }, { out: out as Int32Array }),
  );
