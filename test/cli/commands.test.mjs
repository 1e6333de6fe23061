import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { nativeInfo } from 'mathtable';
import { require } from '../support/api.mjs';
import { cli, CLI, isPosix, run, scratch } from '../support/run.mjs';

const { availableCores } = require('./dist/addon/cpu-quota.js');
const HEADER = 'func,a,b,c,d,result\n';
const words = (line) => line.split(' ').filter(Boolean);

describe('mathtable call', () => {
  const RESULTS = {
    'slope 0 0 2 -7': -3,
    'ADD -0x7f −1': -128,
    '2 65536 65536': 0,
    'mult 65536 -65536 --overflow saturate': -2147483648,
    '--overflow=saturate sub 0 -2147483648': 2147483647,
  };
  for (const [line, result] of Object.entries(RESULTS)) {
    it(`prints ${result} for ${line}`, () => {
      expect(cli(['call', ...words(line)])).to.include({
        status: 0,
        stdout: `${result}\n`,
        stderr: '',
      });
    });
  }
});

describe('exit codes and messages', () => {
  const FAILURES = [
    ['call slope 1 1 1 9', 1, /SLOPE\(1, 1, 1, 9\) failed with DIVIDE_BY_ZERO/],
    ['call add 1 2 3 4', 1, /BAD_ARGC/],
    ['call -1 1 2', 1, /BAD_FUNCTION/],
    ['call add 2147483647 1 --overflow error', 1, /OVERFLOW/],
    ['call add 1 2 3', 2, /2 or 4 operands/],
    ['call pow 1 2', 2, /"pow" is not a function/],
    ['call add 1 1.5', 2, /operand 2: "1.5" is not a whole number/],
    ['call add 1 2 --overflow clamp', 2, /wrap, error, saturate/],
    ['call add 1 2 --fast', 2, /unknown option '--fast'/],
    ['run missing.csv', 2, /cannot read missing.csv: no such file/],
    ['run .', 2, /cannot read \./],
    ['cases --cases -1', 2, /cases must be a count/],
    ['cases --skip hard', 2, /ordinary, overflow, invalid/],
    ['info --overflow wrap', 2, /unknown option/],
    ['', 2, /Usage:/],
  ];
  for (const [line, status, message] of FAILURES) {
    it(`exits ${status} for "${line}"`, () => {
      const result = cli(words(line));
      expect(result).to.include({ status, stdout: '' });
      expect(result.stderr)
        .to.match(message)
        .and.not.match(/^\s+at /m);
    });
  }

  it('shows examples in every help', () => {
    for (const command of ['', 'call', 'run', 'cases', 'verify', 'build']) {
      const { status, stdout } = cli(words(`${command} --help`));
      expect(status).to.equal(0);
      expect(stdout).to.contain(`Examples:\n  mathtable ${command}`);
    }
  });
});

describe('mathtable run', () => {
  it('fills in results, and carries other columns through as text', () => {
    const input =
      'Note;FUNC;a;b;c;d;result\n=1+1;add;2;3;;;9\n"x,y";3;1;1;1;9\n;7;1;2\n;SLOPE;1;2\n';
    expect(cli(['run', 'my table.csv'], { cwd: scratch({ 'my table.csv': input }) })).to.include({
      status: 0,
      stderr: '',
      stdout: [
        'func,a,b,c,d,result,Note',
        "ADD,2,3,,,5,'=1+1",
        'SLOPE,1,1,1,9,DIVIDE_BY_ZERO,"x,y"',
        '7,1,2,,,BAD_FUNCTION,',
        'SLOPE,1,2,,,BAD_ARGC,\n',
      ].join('\n'),
    });
  });

  it('keeps the rows before a bad one, and says where that is in one line', () => {
    expect(cli(['run'], { input: 'ADD,1,2\nADD,x,2\n' })).to.include({
      status: 2,
      stdout: `${HEADER}ADD,1,2,,,3\n`,
      stderr: 'mathtable: standard input: line 2, column 2 (a): "x" is not a number\n',
    });
  });

  it('prints the header of a table with no rows', () => {
    expect(cli(['run'], { input: 'func,a,b' })).to.include({ status: 0, stdout: HEADER });
  });

  for (const [i, kernel] of nativeInfo().kernels.entries()) {
    it(`gives the reference's results for all the verifier's cases, on ${kernel}`, () => {
      const mode = ['--overflow', ['saturate', 'error', 'wrap'][i]];
      const table = cli(['cases', '--cases', '5000', ...mode]).stdout;
      const input = table.replace(/,[^,\n]*$/gm, '');
      const { stdout } = cli(['run', ...mode], { input, env: { MATHTABLE_KERNEL: kernel } });
      expect(table.length).to.be.above(1e6);
      expect(stdout === table).to.equal(true);
    });
  }

  it('keeps a long table in order, up to a bad row, when a second thread helps', () => {
    const calls = Array.from({ length: 1_500_000 }, (_, row) => `SUB,${row},1`);
    const spy = `const { parentPort } = require('node:worker_threads');
      parentPort?.once('message', () => require('node:fs').writeFileSync('helped', ''));`;
    const cwd = scratch({ 't.csv': `${calls.join('\n')}\nSUB,x,1\n`, 'spy.cjs': spy });
    const { status, stdout, stderr } = cli(['run', 't.csv'], {
      cwd,
      env: { NODE_OPTIONS: '--require ./spy.cjs' },
    });
    expect(existsSync(join(cwd, 'helped'))).to.equal(availableCores() > 1);
    expect(status).to.equal(2);
    expect(stderr).to.contain('line 1500001,');
    expect(
      stdout === HEADER + calls.map((call, row) => `${call},,,${row - 1}\n`).join(''),
    ).to.equal(true);
  });

  it('ends quietly when its reader goes away, even with input still open', async () => {
    const child = spawn(process.execPath, [CLI, 'run']);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdin.on('error', () => {}).write('ADD,1,2\n'.repeat(200_000));
    child.stdout.once('data', () => child.stdout.destroy());
    const [status] = await once(child, 'close');
    expect({ status, stderr }).to.eql({ status: 0, stderr: '' });
  });

  it('says when the disk is full', function () {
    if (!isPosix || !existsSync('/dev/full')) this.skip();
    const result = cli(['run'], {
      input: 'ADD,1,2',
      stdio: ['pipe', openSync('/dev/full', 'w'), 'pipe'],
    });
    expect(result).to.include({
      status: 2,
      stderr: 'mathtable: cannot write the output: no space left on device\n',
    });
  });
});

describe('a file that fills up during the last write', () => {
  const rows = 'ADD,1000000,2000000\n'.repeat(300);
  const COMMANDS = [
    'run t.csv',
    'cases --func add --skip ordinary --skip overflow',
    'verify --json --func ADD --overflow wrap --cases 0',
    'verify --help',
    'verify --func ADD --overflow wrap --cases 0 --junit j.xml',
  ];
  for (const command of COMMANDS) {
    it(`makes ${command} exit 2`, function () {
      if (!isPosix) this.skip();
      const target = command.includes('junit') ? '/dev/null' : 'out';
      const script = `trap '' XFSZ; ulimit -f ${command.includes('junit') ? 0 : 1}; "$0" "$@" > ${target}`;
      const { status, stderr } = run(
        'sh',
        ['-c', script, process.execPath, CLI, ...words(command)],
        { cwd: scratch({ 't.csv': rows }) },
      );
      expect(status).to.equal(2);
      expect(stderr).to.match(/cannot write .*: file too large/);
    });
  }
});

describe('mathtable info', () => {
  it('names the version, binary and kernel', () => {
    const { version, binary } = nativeInfo();
    const { stdout } = cli(['info'], { env: { MATHTABLE_KERNEL: 'portable' } });
    expect(stdout)
      .to.contain(version)
      .and.contain(binary)
      .and.match(/^kernel: +portable$/m);
  });

  it('refuses an unknown kernel', () => {
    expect(cli(['info'], { env: { MATHTABLE_KERNEL: 'neon' } }).status).to.equal(2);
  });
});
