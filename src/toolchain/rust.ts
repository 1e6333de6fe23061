// Builds a Rust port as its own tools would, and links it with native/toolchain/adapter.rs.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { flagsIn, NATIVE } from './compiler';
import { findTool, onToolFailure, runTool, ToolFailure } from './tools';
import type { Workspace } from './workspace';

/** Optimised, but with the checks of a debug build. The user's RUSTFLAGS come after these. */
const SETTINGS = ['-Copt-level=2', '-Cdebug-assertions=on', '-Coverflow-checks=on'];

/** Where nothing names one, the first of these that compiles is taken. */
const EDITIONS = ['2021', '2024', '2018'];

const NO_CARGO =
  'Cargo is not run. If the port needs other crates, build it as a library with extern "C" functions, and name that.';

/** The file's text without its comments. Each string is emptied, unless it is `"math_call"`. */
export function codeOf(path: string): string {
  return readFileSync(path, 'utf8').replace(
    /"[^"\\]*(?:\\[^][^"\\]*)*"|'\\?.'|\/\/.*|\/\*[^]*?\*\//g,
    (text) => (text === '"math_call"' ? text : text.startsWith('"') ? '""' : ' '),
  );
}

/** The edition in the nearest Cargo.toml that names one. */
function cargoEdition(folder: string): string | undefined {
  const manifest = join(folder, 'Cargo.toml');
  const edition =
    existsSync(manifest) &&
    /^\s*edition\s*=\s*["'](\d{4})/m.exec(readFileSync(manifest, 'utf8'))?.[1];
  return edition || (dirname(folder) === folder ? undefined : cargoEdition(dirname(folder)));
}

/** cargo splits RUSTFLAGS at spaces, which keeps the quotes of `feature="std"`. A shell's quoting works too. */
function rustFlags(): string[] {
  const text = process.env.RUSTFLAGS ?? '';
  return /\w="/.test(text) && !/['\\]|="[^"]*\s/.test(text.replace(/="\S*"/g, ''))
    ? text.trim().split(/\s+/)
    : flagsIn('RUSTFLAGS');
}

export class Crate {
  /** Whether it has its own panic handler, and so cannot be linked with std. */
  private readonly isBare: boolean;
  private readonly flags: readonly string[];
  private readonly folder: string;
  private readonly edition: string | undefined;

  private constructor(
    readonly workspace: Workspace,
    private readonly path: string,
    abortsOnPanic: boolean,
  ) {
    const code = codeOf(path);
    const theirs = rustFlags()
      .join('\0')
      .replace(/--edition\0/g, '--edition=')
      .split('\0')
      .filter(Boolean);
    this.isBare = /#!\[[^\]]*no_std/.test(code) && /#\[[^\]]*panic_handler/.test(code);
    this.edition = theirs.findLast((flag) => flag.startsWith('--edition='))?.split('=')[1];
    this.folder = workspace.path('rust');
    this.flags = [
      ...SETTINGS,
      ...(this.isBare || abortsOnPanic ? ['-Cpanic=abort'] : []),
      ...(theirs.some((flag) => flag.startsWith('--cap-lints')) ? [] : ['--cap-lints=allow']),
      ...theirs.filter((flag) => !flag.startsWith('--edition=')),
    ];
  }

  static async build(workspace: Workspace, path: string, abortsOnPanic: boolean): Promise<Crate> {
    const crate = new Crate(workspace, path, abortsOnPanic);
    const { folder, edition } = crate;
    const name = /#!\[\s*crate_name/.test(codeOf(path)) ? [] : ['--crate-name=port'];
    const outputs = `--emit=link=${join(folder, 'libport.rlib')},dep-info=${join(folder, 'port.d')}`;
    mkdirSync(folder);
    const args = ['--crate-type=rlib', ...name, '--out-dir', folder, outputs, resolve(path)];
    const likely = [cargoEdition(dirname(resolve(path))) ?? [], EDITIONS].flat();
    const failures: string[] = [];
    const noteFailure = onToolFailure(({ message }) => void failures.push(message));
    for (const each of edition ? [edition] : new Set(likely))
      if (await crate.rustc(`--edition=${each}`, ...args).catch(noteFailure)) return crate;
    const [first = ''] = failures;
    throw new ToolFailure(/\bE04(32|33|63)\b/.test(first) ? `${first}\n${NO_CARGO}` : first);
  }

  /** The text of all its files, as rustc has listed them. */
  get text(): string {
    const rules = readFileSync(join(this.folder, 'port.d'), 'utf8').matchAll(/^([^#].*\.rs):$/gm);
    const files = Array.from(rules, ([, file = '']) => file.replaceAll('\\ ', ' '));
    return [...new Set([resolve(this.path), ...files.filter(existsSync)])].map(codeOf).join('\n');
  }

  /** Runs rustc on a source that uses the crate under the name `port`. */
  use(source: string, ...args: string[]): Promise<unknown> {
    const crate = `--extern=port=${join(this.folder, 'libport.rlib')}`;
    const path = this.workspace.write('adapter.rs', source);
    return this.rustc('--edition=2021', '--crate-name=adapter', crate, ...args, path);
  }

  /** Makes a static library of adapter.rs, which says what the forms are, and `more` after it. */
  async archive(form: 'c_abi' | 'math_call' | 'functions', more = ''): Promise<string> {
    const adapter = readFileSync(join(NATIVE, 'toolchain', 'adapter.rs'), 'utf8');
    const archive = this.workspace.path('rust.a');
    const cfg = [`--cfg=form="${form}"`, ...(this.isBare ? ['--cfg=bare'] : [])];
    await this.use(adapter + more, '--crate-type=staticlib', ...cfg, '-o', archive);
    return archive;
  }

  private rustc(...args: string[]): Promise<unknown> {
    const rustc = findTool('the Rust compiler', 'RUSTC', ['rustc'], 'Rust with rustup');
    return runTool(this.workspace, rustc, [...this.flags, ...args]);
  }
}
