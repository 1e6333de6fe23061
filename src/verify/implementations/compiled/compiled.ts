// C, C++, Rust and compiled files. Sources run twice: watched by sanitizers, and as `build` makes them.
import type { Compiler } from '../../../toolchain/compiler';
import { HEADER, isSource, mentions, RUST_SOURCE } from '../../../toolchain/inputs';
import { hasCAbi } from '../../../toolchain/rust';
import { ToolFailure } from '../../../toolchain/tools';
import type { SourceText } from '../../cases/literals';
import type { Leads, SearchGoal } from '../../cases/search-goal';
import type { Block } from '../../values/block';
import { lacksPlace } from '../fault';
import type { Fault } from '../fault';
import { Host, StartFailure } from '../hosts/host';
import type { HostSettings } from '../hosts/host';
import { DEFAULT_SWEEP } from '../implementation';
import type {
  Context,
  FreshRunner,
  Implementation,
  Purpose,
  Runner,
  Watch,
} from '../implementation';
import type { Outcomes } from '../outcomes';
import { readSources, textLeads } from '../sources';
import { Builds } from './builds';
import type { Library, Project, Recipe } from './builds';
import { crossCheck } from './cross-check';
import type { Build } from './cross-check';
import { harnessFor, harnessObject } from './harness';
import { comparisonLeads, searchLibrary, searchObject } from './search';

export interface Role {
  readonly isOriginal: boolean;
  /** For plain functions: what the text calls each, and that text if it has been read already. */
  readonly source?: Partial<SourceText>;
}

/**
 * What native/verify/checks.c handles. Left out are `enum`, since ids outside the enum are the
 * harness's doing, and `function`, which objects to the casts that function tables are made of.
 */
const UBSAN =
  '-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,float-cast-overflow,bounds,' +
  'null,alignment,bool,builtin,pointer-overflow,nonnull-attribute,vla-bound,unreachable,return';

/** With this, a variable that was never set holds something else than it does in the optimised build. */
const UNSET_PATTERN = '-ftrivial-auto-var-init=pattern';

/** The first that builds and starts is used. */
const SANITIZERS = [
  { asan: ['-fsanitize=address'], note: 'with ASan and UBSan' },
  { asan: [], note: 'with UBSan only, as ASan does not work here' },
];

/** The comparisons of C say more than its text, which only has to make up for what they miss. */
const C_TEXT_BUDGET = { numbers: 20_000, arrays: 100_000 };

type Start = (library: Library, isLoud?: boolean) => Promise<Host>;

interface Checked {
  readonly host: Host;
  readonly library: Library;
  readonly note: string;
}

const isBuildFailure = (error: unknown): error is Error =>
  error instanceof ToolFailure || error instanceof StartFailure;

async function startChecked(
  builds: Builds,
  start: Start,
  flags: readonly string[],
): Promise<Checked | undefined> {
  for (const { asan, note } of SANITIZERS) {
    // Unoptimised code hides less, but it lacks C's `inline` functions, and keeps dead references.
    for (const level of ['-O0', '-O2']) {
      try {
        const library = await builds.make({
          defaults: ['-g', level, ...flags, ...asan],
          link: asan,
        });
        return { host: await start(library), library, note };
      } catch (error) {
        if (!isBuildFailure(error)) throw error;
        if (!/undefined (symbol|reference)|symbol not found/i.test(error.message)) break;
      }
    }
  }
  return undefined;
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

function searcher(
  builds: Builds,
  sources: readonly string[],
  { source }: Role,
  context: Context,
): (goal: SearchGoal) => Promise<Leads[]> {
  const { named, hasArrays } = builds.project;
  const rust = named.filter((file) => RUST_SOURCE.test(file));
  const opaque = named.filter((file) => !sources.includes(file) && !rust.includes(file));
  let library: Promise<Library | undefined> | undefined;
  return async (goal) => [
    ...(sources.length > 0
      ? [
          await comparisonLeads(
            sources.join(' '),
            builds,
            await (library ??= searchLibrary(builds)),
            goal,
            context,
          ),
          ...textLeads(
            { ...readSources(sources), ...source },
            goal,
            C_TEXT_BUDGET[hasArrays ? 'arrays' : 'numbers'],
          ),
        ]
      : []),
    ...(rust.length > 0 ? textLeads({ ...readSources(rust), ...source }, goal) : []),
    ...(opaque.length > 0
      ? [
          {
            cases: [],
            note: `no search for rare faults in ${opaque.join(' ')}, for lack of source`,
          },
        ]
      : []),
  ];
}

export async function compiled(
  compiler: Compiler,
  project: Project,
  role: Role,
  context: Context,
): Promise<Omit<Implementation, 'name'>> {
  const { named, wraps, entries } = project;
  const { isOriginal } = role;
  const sources = named.filter((file) => isSource(file) || HEADER.test(file));
  const others = named.filter((file) => !sources.includes(file));
  // Our own C takes the longest to compile, so it starts first. Each is awaited where it is needed.
  harnessObject(compiler).catch(() => undefined);
  if (sources.length > 0 && context.only === undefined)
    searchObject(compiler, !entries).catch(() => undefined);
  const [{ builds, optimised }, pattern] = await Promise.all([
    Builds.of(compiler, project),
    sources.length > 0 ? compiler.supported(UNSET_PATTERN) : [],
  ]);

  const start: Start = async (library, isLoud = false) => {
    const program = await harnessFor(builds, library);
    // A crash in someone's own math_call is a fault to show in full, and so is any in its replay.
    const outlives = (purpose: Purpose): boolean =>
      entries ? !isLoud : isOriginal && purpose !== 'replay';
    const letters = `-${isOriginal ? 'o' : ''}${wraps ? 'w' : ''}${entries ? 'f' : ''}${isLoud ? 'l' : ''}`;
    const settings = { isFlaky: true };
    return new Host(
      context,
      (purpose) => program(letters + (outlives(purpose) ? 'c' : '')),
      settings,
    ).start();
  };
  const watching = ['-w', UBSAN, ...pattern];
  const [fast, checked] = await Promise.all([
    start(optimised),
    sources.length > 0 ? startChecked(builds, start, watching) : undefined,
  ]);

  /** A build that is made when it is first needed. */
  const lazily = (recipe: Recipe, otherwise: Host): (() => Promise<Host>) => {
    let host: Promise<Host> | undefined;
    return () =>
      (host ??= builds
        .make(recipe)
        .then(start)
        .catch(() => otherwise));
  };
  const later = (host: () => Promise<Host>, settings: HostSettings): Build => {
    let own: Promise<Host> | undefined;
    return {
      run: async (...args) =>
        (await (own ??= host().then((each) => each.another(settings)))).run(...args),
    };
  };
  const careful = checked?.host ?? fast;
  const wrapping = lazily({ defaults: ['-O0', '-fwrapv', '-w', ...pattern] }, careful);
  // ASan would make a sweep many times as slow, so these two have UBSan alone.
  const tellingOverflow = lazily({ defaults: ['-O2', ...watching] }, careful);
  const quick = wraps
    ? lazily({ defaults: ['-O2', '-fwrapv', ...watching] }, careful)
    : tellingOverflow;

  const ask = (calls: Block, purpose: Purpose): Promise<Outcomes> => {
    if (!checked) return fast.run(calls, purpose);
    const third: Build = { run: async (...args) => (await wrapping()).run(...args) };
    return crossCheck(
      { watched: careful, optimised: fast, wrapping: wraps ? third : undefined },
      calls,
      purpose,
    );
  };

  /** A crash that the harness lives through has no place, so a replay lets it end a process too. */
  async function run(calls: Block, purpose: Purpose): Promise<Outcomes> {
    const outcomes = await ask(calls, purpose);
    const isTerse = outcomes.hasFaults && lacksPlace(outcomes.at(0) as Fault);
    if (purpose !== 'replay' || !entries || calls.count > 1 || !isTerse) return outcomes;
    const loud = await start(checked?.library ?? optimised, true);
    const again = await loud.run(calls);
    loud.end();
    return again.hasFaults ? again : outcomes;
  }

  function newSweeper(watch: Watch): Runner {
    const brief = { isBrief: true };
    if (!checked || watch === 'results') return fast.another(brief).run;
    if (watch === 'undefined behaviour' || (watch === 'overflow' && !wraps))
      return later(quick, brief).run;
    const watched = watch === 'memory' ? careful.another(brief) : later(tellingOverflow, brief);
    const runners = {
      watched,
      optimised: fast.another(brief),
      wrapping: wraps ? later(wrapping, brief) : undefined,
    };
    return (calls) => crossCheck(runners, calls);
  }

  async function newFreshRunner(): Promise<FreshRunner> {
    const hosts = checked ? [careful, fast, await wrapping()] : [fast];
    const [first, second, third] = hosts.map((each) => each.another({ remembers: true })) as [
      Host,
      Host?,
      Host?,
    ];
    const runners = second && {
      watched: first,
      optimised: second,
      wrapping: third,
      staysInStep: true,
    };
    return {
      run: runners ? (calls) => crossCheck(runners, calls) : first.run,
      end: () => {
        for (const each of [first, second, third]) each?.end();
      },
    };
  }

  return {
    run,
    newSweeper,
    newFreshRunner,
    defaultSweep: DEFAULT_SWEEP.fast,
    takesMisuse: !entries && others.filter((file) => RUST_SOURCE.test(file)).every(hasCAbi),
    isWatched: checked !== undefined && others.length === 0,
    leads: searcher(builds, sources, role, context),
    notes: coverage(sources, others, checked?.note),
  };
}
