// Runs the examples in the docs, each page from top to bottom in a copy of examples/.
//
// - In a `console` block, a line that starts with `$` is run. The lines below it are its output, in
//   which `…` stands for anything. One that starts with `npm` is run in the project's own folder.
// - A `ts` block is run, and each `// → value` in it is checked.
// - A block whose first line is a comment with a file's name is saved as that file.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { CLI, root, run, scratch, skipWithout, succeed } from './support/run.mjs';

const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const textOf = (page) => readFileSync(join(root, page), 'utf8');

/** Counts in the thousands depend on the compiler and on the machine's speed, and so do their columns. */
const steady = (text) =>
  text
    .replace(/\b\d{1,3}(,\d{3})+(?=[ \n;)]|$)/g, 'MANY')
    .replace(/ +/g, ' ')
    .trim();

function expectLike(actual, shown, command) {
  const parts = steady(shown).split(/\s*…\s*/);
  const pattern = parts.map((part) => part.replace(/[^\w\s]/g, '\\$&')).join('[^]*');
  expect(steady(actual), `${command}\n${actual}`).to.match(new RegExp(`^${pattern}$`));
}

function runCommand(command, shown, cwd, env) {
  const { status, stdout, stderr } = run('sh', ['-c', command], { cwd, env });
  expectLike(stdout + stderr, shown, command);
  if (status === 2) expect(shown, `${command}\n${stderr}`).to.match(/^mathtable: /m);
  else expect(status, command).to.equal(/^FAIL/m.test(stdout) ? 1 : 0);
}

function runTypeScript(code, cwd) {
  const checks = code.replace(
    /^(.*); \/\/ → (.*)$/gm,
    (_, expression, value) => `assert.equal(show(${expression}), ${JSON.stringify(value)});`,
  );
  const preamble = `import assert from 'node:assert'; import { inspect } from 'node:util';
    const show = (value) => (value.constructor === Object ? inspect(value) : String(value));`;
  expect(checks, 'an example should show a result').to.not.equal(code);
  writeFileSync(join(cwd, 'example.mts'), `${preamble}\n${checks}`);
  succeed(join(root, 'node_modules/.bin/tsx'), ['example.mts'], { cwd });
}

function runPage(page) {
  let cwd = scratch();
  cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
  const bin = scratch();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/mathtable'));
  symlinkSync(CLI, join(bin, 'mathtable'));
  const env = { PATH: `${bin}:${process.env.PATH}` };

  for (const [, language, code] of textOf(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
    const file = /^(?:\/\*|\/\/|#) (\w+\.\w+)( \*\/)?\n/.exec(code)?.[1];
    if (file) writeFileSync(join(cwd, file), code);
    if (language === 'ts') runTypeScript(code, cwd);
    for (const step of language === 'console' ? code.split(/^\$ /m).slice(1) : []) {
      const [command, ...shown] = step.split('\n');
      if (command.startsWith('cd ')) cwd = join(cwd, command.slice('cd '.length));
      else runCommand(command, shown.join('\n'), command.startsWith('npm ') ? root : cwd, env);
    }
  }
}

describe('the docs', () => {
  for (const page of PAGES.filter((each) => /^```(console|ts)$/m.test(textOf(each)))) {
    it(`slow: show what the examples in ${page} print`, function () {
      skipWithout(this, 'cc', 'c++', 'python3');
      runPage(page);
    });
  }

  it('link only to files and headings that are there', () => {
    const anchorsIn = (page) =>
      [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)]
        .filter(([, file, anchor]) => {
          const target = file ? join(dirname(page), file) : page;
          return !existsSync(join(root, target)) || (anchor && !anchorsIn(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
    expect(broken).to.eql([]);
  });

  it('name every flag that the command line has', () => {
    const help = ['build', 'cases', 'run', 'verify'].map((command) =>
      succeed(process.execPath, [CLI, command, '--help']),
    );
    const flags = help.join('').match(/(?<=^ {2})(-[A-Za-z]|--[a-z]+)/gm);
    const all = PAGES.map(textOf).join('');
    expect(flags.filter((flag) => !new RegExp(`[ \`]${flag}\\b`).test(all))).to.eql(
      help.map(() => '-h'),
    );
  });
});
