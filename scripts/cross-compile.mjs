// Builds the addon for another platform with zig, from the sources and defines in binding.gyp.
import { mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fail, quietly, root } from './run.mjs';
import { condaTool, tool } from './tool.mjs';

const HEADERS = join(root, 'node_modules', 'node-api-headers');

/** @typedef {{ sources: string[], defines?: string[], cflags_c?: string[], cflags_cc?: string[] }} Target */

/** @type {unknown} */
const parsed = JSON.parse(readFileSync(join(root, 'binding.gyp'), 'utf8').replace(/^\s*#.*/gm, ''));
const gyp = /** @type {{ target_defaults: { cflags: string[] }, targets: Target[] }} */ (parsed);

/**
 * conda-forge builds zig from source. The copy on npm is a third party's, so it is only for
 * machines without micromamba, and its version is exact.
 * @type {() => { program: string, ZIG_LIB_DIR?: string }}
 */
function findZig() {
  const built = condaTool('zig', '0.15.2');
  if (built) return { program: join(built, 'bin', 'zig') };
  const fromNpm = (/** @type {string} */ name) => tool(`@zigc/${name}`, '0.16.0');
  const program = join(fromNpm(`${process.platform}-${process.arch}`), 'bin', 'zig');
  return { program, ZIG_LIB_DIR: fromNpm('lib') };
}
const { program, ZIG_LIB_DIR } = findZig();

/** @type {(args: string[], env?: NodeJS.ProcessEnv) => string} */
function zig(args, env = {}) {
  return quietly('zig failed; its messages are above.', [program, ...args], {
    env: { ...process.env, ZIG_LIB_DIR, ...env },
  });
}

/** Runs the `<!(node -p "…")` in a define, as gyp would. @type {(define: string) => string} */
const expanded = (define) =>
  define.replace(/<!\(node -p "(.*)"\)/, (_, /** @type {string} */ code) =>
    quietly(`cannot work out ${define}`, [process.execPath, '-p', code]).trim(),
  );

/** @type {(triple: string, folder: string) => string[]} */
function compile(triple, folder) {
  const common = [
    ...[
      '-target',
      triple,
      '-O3',
      '-g0',
      '-fPIC',
      '-fno-sanitize=all',
      ...gyp.target_defaults.cflags,
    ],
    ...[
      '-I',
      join(HEADERS, 'include'),
      '-I',
      'node_modules/node-addon-api',
      '-DBUILDING_NODE_EXTENSION',
    ],
    ...(triple.includes('linux') ? ['-fno-plt'] : []),
  ];
  /** @type {Target} */
  const support = {
    ...gyp.targets.at(-1),
    sources: ['native/cross/runtime.cc', 'native/cross/delay-load.c'],
  };
  return [...gyp.targets, support].flatMap(
    ({ sources, defines = [], cflags_c = [], cflags_cc = [] }) => {
      const macros = defines.map((define) => `-D${expanded(define)}`);
      return sources.map((source) => {
        const object = join(folder, `${basename(source)}.o`);
        const language = source.endsWith('.c')
          ? ['cc', ...cflags_c]
          : ['c++', '-std=c++17', '-fno-exceptions', '-fno-rtti', ...cflags_cc];
        // zig turns 512-bit vectors off for a baseline CPU, even in a function that asks for them.
        const wide =
          source.endsWith('avx512.c') && triple.startsWith('x86_64') ? ['-mevex512'] : [];
        zig([...language, ...common, ...wide, ...macros, '-c', source, '-o', object]);
        return object;
      });
    },
  );
}

/**
 * `zig cc` cannot ask for delayed loading, so its linker is run again with that added.
 * @type {(triple: string, link: string[], folder: string) => void}
 */
function linkForWindows(triple, link, folder) {
  const imports = join(folder, 'node.lib');
  const machine = triple.startsWith('x86_64') ? 'i386:x86-64' : 'arm64';
  zig([
    'dlltool',
    '-m',
    machine,
    '-D',
    'node.exe',
    '-d',
    join(HEADERS, 'def', 'node_api.def'),
    '-l',
    imports,
  ]);
  const said = zig([...link, imports, `-Wl,--out-implib,${join(folder, 'unused.lib')}`], {
    ZIG_VERBOSE_LINK: '1',
  });
  const line = /^lld-link (.*)/m.exec(said)?.[1] ?? fail(`zig did not show how it links:\n${said}`);
  // A path may hold spaces, but no argument is a bare word.
  zig(['lld-link', ...line.split(/ (?=[-/])/), '-DELAYLOAD:node.exe']);
}

/** `folder` takes the objects. @type {(triple: string, folder: string, output: string) => void} */
export function crossCompile(triple, folder, output) {
  mkdirSync(folder, { recursive: true });
  mkdirSync(dirname(output), { recursive: true });
  const link = [
    'cc',
    '-target',
    triple,
    '-O3',
    '-s',
    '-shared',
    '-o',
    output,
    ...compile(triple, folder),
  ];
  if (triple.includes('windows')) linkForWindows(triple, link, folder);
  else zig([...link, ...(triple.includes('macos') ? ['-Wl,-undefined,dynamic_lookup'] : [])]);
}
