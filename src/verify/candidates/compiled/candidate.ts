// C, C++, Rust and compiled files, run in native/verify/harness.c.
import type { Leads, SearchGoal } from '../../cases/literals';
import type { Candidate, Context } from '../candidate';
import { Host, StartFailure } from '../hosts/host';
import { ToolFailure } from '../process/tools';
import { textLeads } from '../sources';
import { Compiler, notCompiled } from './compiler';
import { HEADER, isSource, mentions, RUST_SOURCE } from './inputs';
import { buildProgram } from './program';
import type { Recipe } from './program';
import { hasCAbi, rustArchive } from './rust';
import { comparisonLeads } from './search';

/** A candidate stops at its first undefined behaviour, with a report. An original carries on. */
export type Role = 'candidate' | 'original';

/** The first that builds and starts is used. */
const SANITIZERS = [
  { checks: 'address,undefined,float-cast-overflow', note: 'with ASan and UBSan' },
  { checks: 'undefined,float-cast-overflow', note: 'with UBSan only, as ASan does not work here' },
  { checks: '', note: 'without sanitizers, which do not work here' },
];

/** The comparisons of C say more than its text, which only has to make up for what they miss. */
const C_TEXT_BUDGET = 20_000;

function recipe(checks: string, role: Role): Recipe {
  const defines = role === 'original' ? ['-DORIGINAL'] : [];
  if (!checks) return { main: ['harness.c', ...defines], compile: [], link: [] };
  const onFault =
    role === 'original'
      ? ['-fsanitize-undefined-trap-on-error', '-fsanitize-recover=address']
      : ['-fno-sanitize-recover=all'];
  // Ids outside the enum are the harness's doing, not the port's.
  const flags = [`-fsanitize=${checks}`, '-fno-sanitize=enum', ...onFault];
  const own = checks.includes('address') ? ['-fsanitize=address', '-DASAN'] : [];
  return { main: ['harness.c', ...defines, ...own], compile: flags, link: flags };
}

async function startHarness(
  compiler: Compiler,
  files: readonly string[],
  role: Role,
  timeoutMs: number,
): Promise<{ host: Host; note: string }> {
  // A leak is no disagreement, and the leak checker fails in many containers.
  const asan =
    role === 'original' ? 'halt_on_error=0:suppress_equal_pcs=0:symbolize=0' : 'allow_addr2line=1';
  const env = {
    ...process.env,
    ASAN_OPTIONS: `detect_leaks=0:${asan}`,
    UBSAN_OPTIONS: '',
    RUST_BACKTRACE: '0',
  };
  let failure: unknown;
  for (const { checks, note } of SANITIZERS) {
    try {
      const program = await buildProgram(compiler, files, recipe(checks, role));
      const host = new Host(compiler.workspace, { ...program, env }, timeoutMs, checks !== '');
      return { host: await host.start(), note };
    } catch (error) {
      if (!(error instanceof ToolFailure || error instanceof StartFailure)) throw error;
      failure = error;
    }
  }
  throw failure;
}

/** What the sanitizers really covered: only what was compiled here, or was compiled with them. */
function coverage(files: readonly string[], built: string): string[] {
  const sources = files.filter(isSource);
  return [
    ...(sources.length > 0 ? [`${sources.join(' ')}: built ${built}`] : []),
    ...files
      .filter((file) => !isSource(file))
      .map((file) => {
        if (RUST_SOURCE.test(file))
          return `${file}: built with overflow checks, and without sanitizers`;
        return mentions(file, '__asan_report', '__ubsan_handle')
          ? `${file}: already compiled, so it had only the sanitizer checks that it came with`
          : `${file}: already compiled, so no sanitizer covered it, and its undefined behaviour goes unseen`;
      }),
  ];
}

export async function compiledCandidate(
  paths: readonly string[],
  context: Context,
  role: Role,
): Promise<Candidate> {
  const { workspace, timeoutMs } = context;
  const compiler = new Compiler(workspace, context);
  const files = paths.filter((path) => !HEADER.test(path));
  const rust = files.filter((file) => RUST_SOURCE.test(file));
  const sources = files.filter(isSource);
  const opaque = files.filter((file) => !rust.includes(file) && !sources.includes(file));
  try {
    const inputs = await Promise.all(
      files.map(async (file) => (rust.includes(file) ? rustArchive(workspace, file) : file)),
    );
    const { host, note } = await startHarness(compiler, inputs, role, timeoutMs);
    const leads = async (goal: SearchGoal): Promise<Leads[]> => [
      ...(sources.length > 0
        ? [
            await comparisonLeads(compiler, inputs, goal, timeoutMs),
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
      name: paths.join(' '),
      run: host.run,
      takesMisuse: rust.every(hasCAbi),
      leads,
      notes: coverage(files, note),
    };
  } catch (error) {
    throw notCompiled(paths, error);
  }
}
