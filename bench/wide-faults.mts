// A default `verify` of ports with one fault in each function, on 64-bit integers, floats, bytes and
// text. For bytes and text, beside libFuzzer and beside koffi with fast-check.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import koffi from 'koffi';
import { CLI, figure, isInstalled, root, row, scratch, sharedLibrary, table } from './measure.mts';

type Folder = 'numbers' | 'bytes';
type Operand = number | bigint | string | Uint8Array | Int32Array | BigUint64Array;
type Callable = (...operands: Operand[]) => unknown;

/** Whether a peer finds the fault of one function within so many seconds. */
type Search = (name: string, seconds: number) => boolean;

interface Outcome {
  found: string[];
  seconds: number;
}

const inFolder = (folder: Folder, file: string): string =>
  join(root, 'test/verify/ports', folder, file);
const secondsSince = (began: number): number => (performance.now() - began) / 1000;

/** The functions of a port, by their names in the C. */
async function portOf(folder: Folder, file: string): Promise<Map<string, Callable>> {
  const port = (await import(pathToFileURL(inFolder(folder, file)).href)) as Record<
    string,
    Callable
  >;
  const inC = (name: string): string => name.replace(/[A-Z]/g, '_$&').toLowerCase();
  return new Map(Object.entries(port).map(([name, func]) => [inC(name), func]));
}

function verify(folder: Folder, port: string, names: string[]): Outcome {
  const flags = JSON.parse(readFileSync(inFolder(folder, 'flags.json'), 'utf8')) as string[];
  const files = [inFolder(folder, port), '--against', inFolder(folder, `${folder}.c`)];
  const began = performance.now();
  const { status, stdout } = spawnSync(
    process.execPath,
    [CLI, 'verify', ...files, ...flags, '--json'],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
      maxBuffer: Infinity,
    },
  );
  const seconds = secondsSince(began);
  assert(status === 0 || status === 1, `verify gave no verdict on ${folder}/${port}`);
  const { functions, failures } = JSON.parse(stdout) as {
    functions: { name: string; compared: number; failed: number }[];
    failures: { func: string }[];
  };
  const found = names.filter((name) => {
    const counts = functions.find((each) => each.name === name);
    assert(counts && counts.compared + counts.failed > 0, `verify did not compare ${name}`);
    return counts.failed > 0 || failures.some(({ func }) => func === name);
  });
  assert.equal(status, found.length > 0 ? 1 : 0);
  return { found, seconds };
}

function hasLibFuzzer(): boolean {
  const probe = join(scratch, 'probe.c');
  writeFileSync(probe, 'int LLVMFuzzerTestOneInput(void) { return 0; }');
  return isInstalled('clang', '-fsanitize=fuzzer', probe, '-o', join(scratch, 'probe'));
}

function libFuzzer(names: string[]): Search {
  const fuzzer = join(scratch, 'fuzz');
  const clang = (...args: string[]): void => {
    execFileSync('clang', ['-O2', '-fsanitize=fuzzer', ...args], { cwd: scratch });
  };
  const renamed = names.map((name) => `-D${name}=port_${name}`);
  clang(...renamed, '-c', inFolder('bytes', 'faulty.c'), '-o', 'port.o');
  clang(join(root, 'bench/fuzz-bytes.c'), inFolder('bytes', 'bytes.c'), 'port.o', '-o', fuzzer);

  // Inputs that grow slowly suit parsers, and long ones suit sums, so each kind gets half the time.
  const lengths = [[], ['-max_len=65536', '-len_control=0']];
  return (name, seconds) =>
    lengths.some((flags) => {
      const limit = `-max_total_time=${Math.ceil(seconds / lengths.length)}`;
      const { status, stderr } = spawnSync(
        fuzzer,
        ['-use_value_profile=1', '-seed=1', '-verbosity=0', limit, ...flags],
        {
          cwd: scratch,
          env: { ...process.env, FUZZ_FUNCTION: name },
          encoding: 'utf8',
        },
      );
      assert(status === 0 || stderr.includes('The port differs'), stderr);
      return status !== 0;
    });
}

/** Mostly short, as fast-check makes them by default, and now and then as long as `verify`'s. */
const bytes = fc.oneof(
  { weight: 200, arbitrary: fc.uint8Array() },
  { weight: 50, arbitrary: fc.uint8Array({ maxLength: 512, size: 'max' }) },
  { weight: 1, arbitrary: fc.uint8Array({ maxLength: 65_536, size: 'max' }) },
);
const text = fc
  .oneof(
    fc.string(),
    ...(['binary-ascii', 'binary', 'grapheme'] as const).map((unit) => fc.string({ unit })),
  )
  .filter((each) => !each.includes('\0'));
const exactly = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
const room = fc.uint8Array({ maxLength: 64 });
const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const uint64 = fc.bigInt({ min: 0n, max: 2n ** 64n - 1n });

// Whoever reads a parser's C also generates what it looks for.
const joined = (parts: Uint8Array[]): Uint8Array => new Uint8Array(Buffer.concat(parts));
const bytesWith = (...words: string[]) =>
  fc.oneof(
    bytes,
    fc
      .array(
        fc.oneof(
          fc.constantFrom(...words).map((word) => Buffer.from(word)),
          fc.uint8Array(),
        ),
      )
      .map(joined),
  );
const runs = fc
  .array(fc.tuple(fc.nat(1000), fc.nat(255)))
  .map((pairs) => joined(pairs.map(([count, byte]) => new Uint8Array(count).fill(byte))));
const integers = fc.oneof(fc.integer(), fc.bigInt()).map(String);
const durations = fc.stringMatching(/^\d{1,5}(sec|min|hour|week)$/);

/** Each function's prototype, and the operands of its port. */
const PROPERTIES: Record<string, [result: string, operands: string, ...fc.Arbitrary<Operand>[]]> = {
  running_sums: ['uint32_t', 'void *, size_t', bytes],
  folded_sum: ['uint16_t', 'void *, size_t', bytes],
  block_hash: ['uint32_t', 'void *, size_t, uint32_t', bytes, uint32],
  stripe_hash: ['uint64_t', 'void *, size_t', bytes],
  name_hash: ['uint32_t', 'void *, size_t', bytes],
  spread: ['int', 'void *, size_t', bytes],
  varint_read: ['int', 'void *, size_t, void *', bytes, uint64.map((x) => BigUint64Array.of(x))],
  varint_write: ['int', 'uint64_t, void *', uint64, exactly(10)],
  pack_runs: ['size_t', 'void *, size_t, void *, size_t', fc.oneof(bytes, runs), room],
  next_counter: ['void', 'void *', exactly(16)],
  chunk_size: ['int64_t', 'void *, size_t', bytesWith('CHNK')],
  body_start: ['int', 'void *, size_t', bytesWith('\r', '\n', '\r\n')],
  escape_controls: ['size_t', 'str, void *, size_t', text, room],
  copy_text: ['size_t', 'void *, size_t, str', room, text],
  parse_int: [
    'bool',
    'str, void *',
    fc.oneof(text, integers),
    fc.int32Array({ minLength: 1, maxLength: 1 }),
  ],
  parse_duration: ['int64_t', 'str', fc.oneof(text, durations)],
  log_level: ['int', 'str', fc.oneof(text, fc.constantFrom('debug', 'warning', 'error'))],
  text_hash: ['uint32_t', 'str', text],
  count_characters: ['size_t', 'str', text],
  is_blank: ['bool', 'str', text],
};

/** The result of a call on copies of the operands, and what it left in those copies. */
function effectOf(func: Callable, operands: Operand[]): unknown[] {
  const copies = operands.map((each) => (typeof each === 'object' ? each.slice() : each));
  const result = func(...copies);
  // koffi returns a 64-bit result as a number where that is safe.
  return [Number.isSafeInteger(result) ? BigInt(result as number) : result, copies];
}

function fastCheck(port: Map<string, Callable>): Search {
  const library = koffi.load(
    sharedLibrary(`${performance.now()}.so`, 'test/verify/ports/bytes/bytes.c'),
  );
  return (name, seconds) => {
    const [ported, property] = [port.get(name), PROPERTIES[name]];
    assert(ported && property, `${name} has no property`);
    const [result, operands, ...arbitraries] = property;
    const foreign = library.func(`${result} ${name}(${operands})`) as Callable;
    const hasLength = operands.split(/, (?!size_t)/).map((each) => each.endsWith('size_t'));
    const original: Callable = (...given) =>
      foreign(
        ...given.flatMap((each, i) =>
          hasLength[i] ? [each, (each as Uint8Array).length] : [each],
        ),
      );
    const agrees = fc.property(fc.tuple(...arbitraries), (given) =>
      isDeepStrictEqual(effectOf(ported, given), effectOf(original, given)),
    );
    // fast-check favours corners less as a run goes on, so it gets many short runs, and not one long one.
    for (let seed = 1, began = performance.now(); secondsSince(began) < seconds; seed++) {
      if (fc.check(agrees, { seed, numRuns: 1000, endOnFailure: true }).failed) return true;
    }
    return false;
  };
}

/** The time includes the peer's compiling, as that of `verify` does. */
function searchEach(prepare: () => Search, names: string[], secondsEach: number): Outcome {
  const began = performance.now();
  const search = prepare();
  return { found: names.filter((name) => search(name, secondsEach)), seconds: secondsSince(began) };
}

function show(way: string, names: string[], { found, seconds }: Outcome): void {
  const missed = names.filter((name) => !found.includes(name)).map((name) => `\`${name}\``);
  row(
    way,
    `${found.length} of ${names.length}`,
    `${figure(seconds)} s`,
    missed.join(', ') || 'none',
  );
}

/** Starts a folder's table with the row of `verify`, and returns the seconds that it took. */
function showVerify(title: string, folder: Folder, names: string[]): number {
  assert.deepEqual(verify(folder, 'right.mjs', names).found, [], 'verify failed the correct port');
  const outcome = verify(folder, 'faulty.mjs', names);
  table(title, 'Way', 'Faults found', 'Time for all', 'Missed');
  show('`verify`', names, outcome);
  return outcome.seconds;
}

const numbers = await portOf('numbers', 'faulty.mjs');
showVerify('Faults in 64-bit integers and floats', 'numbers', [...numbers.keys()]);

const [right, faulty] = [await portOf('bytes', 'right.mjs'), await portOf('bytes', 'faulty.mjs')];
const names = [...faulty.keys()];
const allowed = showVerify('Faults in bytes and text', 'bytes', names);

const canFuzz = hasLibFuzzer();
if (canFuzz)
  show(
    'libFuzzer',
    names,
    searchEach(() => libFuzzer(names), names, allowed),
  );

const BRIEFLY = 0.01; // one run of 1,000 calls, or a few
const blamed = searchEach(() => fastCheck(right), names, BRIEFLY).found;
assert.deepEqual(blamed, [], 'fast-check failed the correct port');
show(
  'koffi with fast-check',
  names,
  searchEach(() => fastCheck(faulty), names, allowed),
);

console.log('\nA peer may spend on each function the time that `verify` took for all of them.');
console.log(
  canFuzz
    ? 'libFuzzer cannot call JS, so it ran on the same faults written in C, and saw their coverage.'
    : 'clang with libFuzzer is not installed, so libFuzzer was not measured.',
);
