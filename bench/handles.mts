// Calls with a handle, and async calls, beside koffi's.
import assert from 'node:assert/strict';
import koffi from 'koffi';
import { ns, race, ratio, row, table, timed } from './measure.mts';
import { library, tallies } from './tally.mts';

type Callback = (error: unknown, result: number) => void;
type Foreign<Operands extends unknown[]> = ((...operands: Operands) => number) & {
  readonly async: (...operands: [...Operands, Callback]) => void;
};

const [CALLS, ASYNC_CALLS, ROUNDS] = [1 << 18, 200, 61];

const { tally_add: add, tally_bytes: addBytes, tally_open: open, tally_close: close } = tallies;
const foreign = koffi.load(library);
koffi.opaque('tally_t');
const koffiOpen = foreign.func('tally_t *tally_open()') as () => unknown;
const koffiClose = foreign.func('void tally_close(tally_t *)') as (tally: unknown) => void;
const koffiAdd = foreign.func('uint32_t tally_add(tally_t *, uint32_t)') as Foreign<
  [unknown, number]
>;
const koffiBytes = foreign.func(
  'uint32_t tally_bytes(tally_t *, const uint8_t *, size_t)',
) as Foreign<[unknown, Uint8Array, number]>;

const [ours, theirs] = [open(), koffiOpen()];
const bytes = new Uint8Array(16).fill(3);

const promised = (start: (callback: Callback) => void): Promise<number> =>
  new Promise((resolve) => {
    start((_error, result) => {
      resolve(result);
    });
  });

async function oneByOne(call: () => Promise<number>): Promise<number> {
  let last = 0;
  for (let i = 0; i < ASYNC_CALLS; i++) last = await call();
  return last;
}

const allAtOnce = (call: () => Promise<number>): Promise<number[]> =>
  Promise.all(Array.from({ length: ASYNC_CALLS }, call));

async function compare(
  what: string,
  calls: number,
  loops: Record<'ours' | 'koffi', () => unknown>,
): Promise<void> {
  assert.deepEqual(await loops.ours(), await loops.koffi());
  const time = await race(
    { ours: timed(calls, loops.ours), koffi: timed(calls, loops.koffi) },
    ROUNDS,
  );
  row(what, ns(time.ours), ns(time.koffi), ratio(time.ours / time.koffi));
}

table('Handles and async calls', 'Call', '`loadFunctions`', 'koffi', "Time against koffi's");
// Each loop is written out: one shared loop would make its call site polymorphic.
await compare('a handle and an integer', CALLS, {
  ours() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + add(ours, i)) | 0;
    return sum;
  },
  koffi() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + koffiAdd(theirs, i)) | 0;
    return sum;
  },
});
await compare('a handle and 16 bytes', CALLS, {
  ours() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + addBytes(ours, bytes)) | 0;
    return sum;
  },
  koffi() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum = (sum + koffiBytes(theirs, bytes, bytes.length)) | 0;
    return sum;
  },
});
await compare('opening and freeing a handle', CALLS, {
  ours() {
    for (let i = 0; i < CALLS; i++) close(open());
  },
  koffi() {
    for (let i = 0; i < CALLS; i++) koffiClose(koffiOpen());
  },
});
const koffiAsync = (n: number): Promise<number> =>
  promised((done) => {
    koffiAdd.async(theirs, n, done);
  });
await compare('async, a handle and an integer', ASYNC_CALLS, {
  ours: () => oneByOne(() => add.async(ours, 1)),
  koffi: () => oneByOne(() => koffiAsync(1)),
});
await compare('async, a handle and 16 bytes', ASYNC_CALLS, {
  ours: () => oneByOne(() => addBytes.async(ours, bytes)),
  koffi: () =>
    oneByOne(() =>
      promised((done) => {
        koffiBytes.async(theirs, bytes, bytes.length, done);
      }),
    ),
});
// koffi runs these side by side and in any order, so they add nothing.
await compare('async, 200 at once', ASYNC_CALLS, {
  ours: () => allAtOnce(() => add.async(ours, 0)),
  koffi: () => allAtOnce(() => koffiAsync(0)),
});
