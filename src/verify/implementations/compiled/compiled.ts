// C, C++, Rust and compiled files. Each case runs in two builds: under sanitizers, and as `build` makes it.
// More are made when needed: to wrap on overflow, to sweep, to search, and to count lines.
import type { Compiler } from '../../../toolchain/compiler';
import { isCSource, mentions, RUST_SOURCE } from '../../../toolchain/inputs';
import { ToolFailure } from '../../../toolchain/tools';
import type { Block } from '../../values/block';
import { lacksPlace } from '../fault';
import type { Fault } from '../fault';
import { Host, StartFailure } from '../hosts/host';
import { DEFAULT_SWEEP } from '../implementation';
import type { Context, Implementation, OwnRunner, Purpose, Use } from '../implementation';
import type { Outcomes } from '../outcomes';
import { asBuilt, Builds } from './builds';
import type { Project } from './builds';
import { lineMeter } from './coverage';
import { crossCheck } from './cross-check';
import { harnessFor, harnessObject } from './harness';
import { searcher, searchLibrary, searchObject } from './search';

/**
 * What native/verify/checks.c handles. Left out are `enum`, since ids outside the enum are the
 * harness's doing, and `function`, which objects to the casts that function tables are made of.
 */
const UBSAN =
  '-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,float-cast-overflow,bounds,' +
  'null,alignment,bool,builtin,pointer-overflow,nonnull-attribute,vla-bound,unreachable,return';

/** Fills variables that were never set with a pattern, so that code which reads one differs between builds. */
const UNSET_PATTERN = '-ftrivial-auto-var-init=pattern';

/** The first that builds and starts is used. */
const SANITIZERS = [
  { asan: ['-fsanitize=address'], note: 'with ASan and UBSan' },
  { asan: [], note: 'with UBSan only, as ASan does not work here' },
];

interface Checked {
  readonly host: Host;
  readonly library: string;
  readonly note: string;
}

const isBuildFailure = (error: unknown): error is Error =>
  error instanceof ToolFailure || error instanceof StartFailure;

async function startChecked(
  builds: Builds,
  start: (library: string) => Promise<Host>,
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
function sanitizerNotes(named: readonly string[], checked: Checked | undefined): string[] {
  const sources = named.filter(isCSource).join(' ');
  const how = checked
    ? `${checked.note}, and again as \`build\` optimises it`
    : 'without sanitizers, which do not work here';
  const others = named
    .filter((file) => !isCSource(file))
    .map((file) => {
      if (RUST_SOURCE.test(file))
        return `${file}: built without sanitizers, and with overflow checks unless RUSTFLAGS says otherwise`;
      return mentions(file, '__asan_report', '__ubsan_handle')
        ? `${file}: already compiled, so it had only the sanitizer checks that it came with`
        : `${file}: already compiled, so no sanitizer covered it, and its undefined behaviour goes unseen`;
    });
  return sources ? [`${sources}: built ${how}`, ...others] : others;
}

export async function compiled(
  compiler: Compiler,
  project: Project,
  context: Context,
): Promise<Implementation> {
  const { named, wraps, survivesCrashes } = project;
  const hasSources = named.some(isCSource);
  // Unless it is in the cache, our own C takes the longest, so it starts first. It is awaited later.
  harnessObject(compiler, project.harness).catch(() => undefined);
  if (hasSources && context.case.length === 0) searchObject(compiler).catch(() => undefined);
  const builds = new Builds(compiler, project);
  const pattern = hasSources ? await compiler.supported(UNSET_PATTERN) : [];

  async function start(
    library: string,
    letters = survivesCrashes ? 'c' : '',
    isTraced = false,
  ): Promise<Host> {
    const program = (await harnessFor(builds, library))(letters);
    return new Host(context, program, { isFlaky: true, isTraced }).start();
  }
  const watching = ['-w', UBSAN, ...pattern];
  const making = builds.make({ defaults: asBuilt(wraps) });
  const [optimised, fast, checked] = await Promise.all([
    making,
    making.then(start),
    hasSources ? startChecked(builds, start, watching) : undefined,
  ]);
  const sanitized = checked?.host ?? fast;

  /** A build that is made when it is first needed. If that fails, the sanitized one stands in. */
  function lazily(defaults: readonly string[]): () => Promise<Host> {
    let host: Promise<Host> | undefined;
    const make = async (): Promise<Host> => start(await builds.make({ defaults }));
    return () => (host ??= make().catch(() => sanitized));
  }
  const wrapping = lazily(['-O0', '-fwrapv', '-w', ...pattern]);
  // ASan would make a sweep many times as slow, so these two have UBSan alone.
  const seeingOverflow = lazily(['-O2', ...watching]);
  const quick = wraps ? lazily(['-O2', '-fwrapv', ...watching]) : seeingOverflow;

  // The sweep's build is made while the cases run.
  if (checked && project.isOriginal && context.sweep !== 0) void quick();

  async function run(calls: Block, purpose: Purpose): Promise<Outcomes> {
    const hosts = { watched: sanitized, optimised: fast, wrapping: wraps ? wrapping : undefined };
    const outcomes = await (checked ? crossCheck(hosts, calls, purpose) : fast.run(calls, purpose));
    const isReplay = purpose === 'replay' && survivesCrashes && calls.count === 1;
    if (!isReplay || !outcomes.hasFaults || !lacksPlace(outcomes.at(0) as Fault)) return outcomes;
    // A crash that the harness survives has no place in the source, so now it may end a process.
    const locating = await start(checked?.library ?? optimised, 'l');
    const again = await locating.run(calls);
    locating.end();
    return again.hasFaults ? again : outcomes;
  }

  let traceable: Promise<string | undefined> | undefined;
  const searchBuild = (): Promise<string | undefined> => (traceable ??= searchLibrary(builds));
  let tracer: Host | undefined;

  /** One build alone, or else the two or three of a cross-check. */
  async function buildsFor(use: Use): Promise<Host[]> {
    const library = use === 'trace' && hasSources && (await searchBuild());
    if (library) return [(tracer ??= await start(library, 'c', true))];
    if (!checked || use === 'results' || use === 'trace') return [fast];
    if (use === 'undefined behaviour' || (use === 'overflow' && !wraps)) return [await quick()];
    const third = wraps || use === 'state' ? [wrapping()] : [];
    const [watched, rest] = await Promise.all([
      use === 'overflow' ? seeingOverflow() : sanitized,
      Promise.all(third),
    ]);
    return [watched, fast, ...rest];
  }

  async function newRunner(use: Use): Promise<OwnRunner> {
    const hosts = (await buildsFor(use)).map((host) => host.another(use));
    const [watched, second, third] = hosts as [Host, Host?, Host?];
    if (!second) return watched;
    const all = {
      watched,
      optimised: second,
      wrapping: third && (() => third),
      staysInStep: use === 'state',
    };
    const end = (): void => {
      for (const host of hosts) host.end();
    };
    return { run: (calls) => crossCheck(all, calls), end };
  }

  return {
    name: named.join(' '),
    run,
    newRunner,
    defaultSweep: DEFAULT_SWEEP.fast,
    isWatched: checked !== undefined && named.every(isCSource),
    search: searcher(builds, searchBuild, context),
    newMeter: hasSources ? (funcs) => lineMeter(builds, funcs, context) : undefined,
    notes: sanitizerNotes(named, checked),
  };
}
