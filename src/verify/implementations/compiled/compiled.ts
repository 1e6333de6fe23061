// C, C++, Rust and compiled files. Sources run twice: watched by sanitizers, and as `build` makes them.
import type { Compiler } from '../../../toolchain/compiler';
import { HEADER, isSource, mentions, RUST_SOURCE } from '../../../toolchain/inputs';
import { hasCAbi } from '../../../toolchain/rust';
import { ToolFailure } from '../../../toolchain/tools';
import { rowsWhere } from '../../cases/calls';
import type { Calls } from '../../cases/calls';
import type { Leads, SearchGoal } from '../../cases/literals';
import { Host, StartFailure } from '../hosts/host';
import { DEFAULT_SWEEP } from '../implementation';
import type { Context, Implementation, Purpose, Runner } from '../implementation';
import { Code as OutcomeCode } from '../outcomes';
import type { Outcomes } from '../outcomes';
import { textLeads } from '../sources';
import { Builds } from './builds';
import type { Code, Library } from './builds';
import { harnessFor, harnessObject } from './harness';
import { comparisonLeads, searchLibrary } from './search';

export interface Role {
  readonly isOriginal: boolean;
  /** Whether it is plain functions, and not a math_call. */
  readonly isPlain: boolean;
}

/**
 * What native/verify/checks.c handles. Left out are `enum`, since ids outside the enum are the
 * harness's doing, and `function`, which objects to the casts that function tables are made of.
 */
const UBSAN =
  '-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,float-cast-overflow,bounds,' +
  'null,alignment,bool,builtin,pointer-overflow,nonnull-attribute,vla-bound,unreachable,return';

/** The first that builds and starts is used. */
const SANITIZERS = [
  { asan: ['-fsanitize=address'], note: 'with ASan and UBSan' },
  { asan: [], note: 'with UBSan only, as ASan does not work here' },
];

/** The comparisons of C say more than its text, which only has to make up for what they miss. */
const C_TEXT_BUDGET = 20_000;

type Start = (library: Library) => Promise<Host>;

async function startChecked(
  builds: Builds,
  start: Start,
): Promise<{ host: Host; note: string } | undefined> {
  for (const { asan, note } of SANITIZERS) {
    // Unoptimised code hides less, but it lacks C's `inline` functions, and keeps dead references.
    for (const level of ['-O0', '-O2']) {
      try {
        const defaults = ['-g', level, '-w', UBSAN, ...asan];
        return { host: await start(await builds.make({ defaults, link: asan })), note };
      } catch (error) {
        if (!(error instanceof ToolFailure || error instanceof StartFailure)) throw error;
        if (!/undefined (symbol|reference)|symbol not found/i.test(error.message)) break;
      }
    }
  }
  return undefined;
}

/** Asks the optimised build whatever the checked one answered. Where they differ, neither counts. */
async function askBoth(
  checked: Host,
  optimised: Host,
  calls: Calls,
  purpose: Purpose,
): Promise<Outcomes> {
  const outcomes = await checked.run(calls, purpose);
  const rows = rowsWhere(outcomes.count, (row) => outcomes.isAnswer(row));
  const others = await optimised.run(calls.pick(rows), purpose);
  const said = (from: Outcomes, row: number): string =>
    `${from.isResult(row) ? 'gives' : 'fails with'} ${from.values[row] ?? 0}`;
  for (let i = 0; i < others.count; i++) {
    const row = rows[i] as number;
    if (!others.isAnswer(i)) {
      outcomes.copy(row, others, i);
    } else if (outcomes.codes[row] === OutcomeCode.WRAPPED_RESULT && others.isResult(i)) {
      outcomes.values[row] = others.values[i] as number; // only this build was told to wrap
    } else if (
      outcomes.isResult(row) !== others.isResult(i) ||
      outcomes.values[row] !== others.values[i]
    ) {
      const detail = `it ${said(outcomes, row)} without optimisation, but ${said(others, i)} as \`build\` optimises it`;
      outcomes.set(row, { kind: 'differs when optimised', detail });
    }
  }
  if (others.brokeDown)
    [outcomes.count, outcomes.brokeDown] = [(rows[others.count - 1] as number) + 1, true];
  return outcomes;
}

/** What the sanitizers really covered: only what was compiled here, or was compiled with them. */
function coverage(
  sources: readonly string[],
  others: readonly string[],
  built: string | undefined,
): string[] {
  const how = built
    ? `${built}, and again as \`build\` optimises it`
    : 'without sanitizers, which do not work here';
  return [
    ...(sources.length > 0 ? [`${sources.join(' ')}: built ${how}`] : []),
    ...others.map((file) => {
      if (RUST_SOURCE.test(file))
        return `${file}: built without sanitizers, and with overflow checks unless RUSTFLAGS says otherwise`;
      return mentions(file, '__asan_report', '__ubsan_handle')
        ? `${file}: already compiled, so it had only the sanitizer checks that it came with`
        : `${file}: already compiled, so no sanitizer covered it, and its undefined behaviour goes unseen`;
    }),
  ];
}

export async function compiled(
  compiler: Compiler,
  code: Code,
  { isOriginal, isPlain }: Role,
  context: Context,
): Promise<Omit<Implementation, 'name'>> {
  const sources = code.named.filter((file) => isSource(file) || HEADER.test(file));
  const others = code.named.filter((file) => !sources.includes(file));
  const rust = others.filter((file) => RUST_SOURCE.test(file));
  const opaque = others.filter((file) => !rust.includes(file));
  harnessObject(compiler).catch(() => undefined); // it is awaited when a library is ready
  const { builds, optimised } = await Builds.of(compiler, code);

  const start: Start = async (library) => {
    const program = await harnessFor(builds, library);
    // A crash in someone's own math_call is a fault to show in full, and so is any in a replay.
    const outlives = (purpose: Purpose): boolean => (isOriginal || isPlain) && purpose !== 'replay';
    const letters = `-${isOriginal ? 'o' : ''}${code.wraps ? 'w' : ''}`;
    const settings = { isFlaky: true, isBounded: isOriginal && isPlain };
    return new Host(
      context,
      (purpose) => program(letters + (outlives(purpose) ? 'c' : '')),
      settings,
    ).start();
  };
  const [fast, checked] = await Promise.all([
    start(optimised),
    sources.length > 0 ? startChecked(builds, start) : undefined,
  ]);

  // ASan would make a sweep many times as slow, so a watchful one has UBSan alone.
  let watchful: Promise<Host> | undefined;
  const watchfulSweeper = (otherwise: Host): Runner => {
    watchful ??= builds
      .make({ defaults: ['-O2', '-w', UBSAN] })
      .then(start)
      .catch(() => otherwise);
    const host = watchful.then((each) => each.forSweep());
    return async (calls) => (await host).run(calls);
  };

  let searched: Promise<Library | undefined> | undefined;
  const leads = async (goal: SearchGoal): Promise<Leads[]> => [
    ...(sources.length > 0
      ? [
          await comparisonLeads(
            sources.join(' '),
            builds,
            await (searched ??= searchLibrary(builds)),
            goal,
            context,
          ),
          textLeads(sources, goal, C_TEXT_BUDGET),
        ]
      : []),
    ...(rust.length > 0 ? [textLeads(rust, goal)] : []),
    ...(opaque.length > 0
      ? [
          {
            cases: [],
            note: `no search for rare faults in ${opaque.join(' ')}, for lack of source`,
          },
        ]
      : []),
  ];
  return {
    run: checked ? (calls, purpose) => askBoth(checked.host, fast, calls, purpose) : fast.run,
    newSweeper: (isWatchful) =>
      isWatchful && checked ? watchfulSweeper(checked.host) : fast.forSweep().run,
    defaultSweep: DEFAULT_SWEEP.fast,
    takesMisuse: !isPlain && rust.every(hasCAbi),
    leads,
    notes: coverage(sources, others, checked?.note),
  };
}
