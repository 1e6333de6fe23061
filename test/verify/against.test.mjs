import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { nativeInfo } from 'mathtable';
import * as reference from 'mathtable/reference';
import { verify } from 'mathtable/verify';
import { cli, run, scratch, skipWithout } from '../support/run.mjs';
import { LEGACY, LEGACY_FLAGS, LEGACY_SOURCES } from '../support/tables.mjs';
import {
  examplePath,
  expectCannotRun,
  expectNoVerdict,
  expectPass,
  firstFailure,
  portWith,
  portWithRareFault,
  verifyCli,
} from '../support/verify.mjs';

const AGAINST = [...LEGACY_SOURCES.flatMap((file) => ['--against', file]), ...LEGACY_FLAGS];
const port = readFileSync(join(LEGACY, 'port.ts'), 'utf8');
const total = ({ counts }, func) =>
  counts.filter((n) => n.func === func).reduce((sum, n) => sum + n.cases + (n.undefined ?? 0), 0);

describe('verify --against C', () => {
  before(function () {
    skipWithout(this, 'cc');
  });

  it('passes a faithful port, with the fifth function, and lists what is undefined', () => {
    // A sweep of this size lifts the time limit, under which a busy machine would give other counts.
    const report = expectPass(verifyCli([join(LEGACY, 'port.ts'), ...AGAINST, '--sweep', '65536']));
    expect(total(report, 'MOD')).to.be.at.least(total(report, 'MULT'));
    expect(report.undefined).to.be.above(50_000);
    expect(report.undefinedCases.reduce((sum, { count }) => sum + count, 0)).to.equal(
      report.undefined,
    );
    const trap = report.undefinedCases.find(({ func }) => func === 'MOD');
    expect(trap.case).to.equal('MOD -2147483648 -1');
    expect(trap.detail).to.match(/ops\.c:\d+|SIGFPE/);
  });

  it('finds a fault in the fifth function, and replays it with all that the run needed', () => {
    const files = { 'p.ts': port.replace('(a % b) | 0', '(((a % b) + b) % b) | 0') };
    const env = { CFLAGS: '-DROUND=1 -O0' };
    const result = verifyCli(
      ['p.ts', ...AGAINST.slice(0, -2), '--func', 'mod', '--cases', '0'],
      files,
      { env },
    );
    const { func, replay } = firstFailure(result);
    expect(func).to.equal('MOD');
    expect(replay).to.match(/^CFLAGS="-DROUND=1 -O0" /);
    expect(run(replay, [], { shell: true, cwd: result.cwd })).to.include({ status: 1, stderr: '' });
  });

  it('names only causes that are true against this original', () => {
    const causeOf = (source) =>
      firstFailure(
        verifyCli(['p.mjs', ...AGAINST, '--func', '3', '--cases', '0'], { 'p.mjs': source }),
      ).cause;
    expect(causeOf(readFileSync(examplePath('port.mjs')))).to.equal(
      'the original rounds to nearest instead of toward zero, and this does not',
    );
    expect(causeOf(readFileSync(examplePath('faulty.mjs')))).to.equal(
      'rounds down, but the original rounds to nearest',
    );
  });

  it('tells no story of the original from a single call', () => {
    const args = [examplePath('faulty.mjs'), ...AGAINST, '--case', 'SLOPE 0 0 3 -1'];
    expect(firstFailure(verifyCli(args)))
      .to.include({ expected: 0, actual: -1 })
      .and.not.have.property('cause');
  });

  it('still compares the defined cases of a class that has undefined ones', () => {
    const files = {
      'o.c': `#include <stdlib.h>\n${portWith(
        'port.c',
        `const int *w = arg->arg.arg2;
        if (w[0] == 2147483647) { *res = w[0] + w[1]; if (!func && arg->argc == 2) return 0; }
        if (w[0] == 3) abort();
        if (w[0] == 5) exit(1);
        if (w[0] == 6) return *(volatile int *)(size_t)(w[0] + 2);
        if (w[0] == 9) return 0;`,
      )}`,
      'p.mjs': portWith(
        'port.mjs',
        'if (arg.arg2?.[0] === -(2 ** 31) && arg.arg2[1] < 0) return 1;',
      ),
    };
    const result = verifyCli(['p.mjs', '--against', 'o.c', '--func', 'ADD', '--cases', '0'], files);
    expect(result.report.failures.map((each) => each.case)).to.eql(['ADD -2147483648 -1']);
    const undefinedAt = new Set(result.report.undefinedCases.map(({ args }) => args[0]));
    expect([...undefinedAt]).to.include.members([3, 5, 6, 9]);
  });

  it('tells an argc that the original ignores from operands that it was never given', () => {
    const files = { 'o.c': portWith('port.c', '').replace(/.*arg->argc != .*/, '') };
    const { report } = verifyCli(
      [
        examplePath('port.mjs'),
        '--against',
        'o.c',
        '--func',
        'ADD',
        '--func',
        'SLOPE',
        '--cases',
        '0',
      ],
      files,
    );
    expect(report.failures.map(({ func, cause }) => [func, cause])).to.eql([
      ['ADD', 'refuses a wrong argc, which the original accepts'],
    ]);
    expect(report.undefinedCases.map(({ func, detail }) => [func, detail])).to.eql([
      ['SLOPE', 'uses operands that it was not given'],
    ]);
  });

  it('slow: prints cases that verify against the same original, with ERROR for a failure', () => {
    const { status, stdout, stderr } = cli(['cases', ...AGAINST, '--cases', '0']);
    expect(status).to.equal(0);
    expect(stderr).to.match(/left out [\d,]+ cases that are undefined/);
    for (const row of ['SLOPE,0,0,2,1,1', '4,7,3,,,1', '4,7,0,,,ERROR'])
      expect(stdout.includes(`\n${row}\n`), row).to.equal(true);
    expect(stdout.includes('\nADD,2147483647,1,')).to.equal(false);
    expectPass(verifyCli(['-', ...AGAINST], {}, { input: stdout }));
  });

  it('counts the undefined calls of each check of the addon, as it does the results', () => {
    const trapping = 'if (arg->argc == 2 && arg->arg.arg2[0] < arg->arg.arg2[1]) __builtin_trap();';
    const cwd = scratch({ 'o.c': portWith('port.c', trapping) });
    const flags = '--func ADD --range a=0..9 --range b=0..9 --cases 0 --sweep 100 --skip invalid';
    const { stdout } = cli(['verify', '--against', 'o.c', ...flags.split(' ')], { cwd });
    const checks = nativeInfo().kernels.length + 1;
    expect(stdout)
      .to.contain(`no answer to ${45 * checks} cases`)
      .and.contain(`Every input of ADD was run ${checks} times`)
      .and.contain('45% undefined');
  });

  it('never passes on undefined cases alone', () => {
    expectNoVerdict(
      verifyCli([examplePath('port.mjs'), ...AGAINST, '--case', 'MULT 46341 46341']),
      /nothing was checked.*undefined/,
    );
  });

  it("searches with the original's comparisons", () => {
    const files = { 'o.c': portWithRareFault('func == MULT && a == k && b == m') };
    const args = [examplePath('port.mjs'), '--against', 'o.c', '--func', 'MULT', '--cases', '0'];
    const failure = firstFailure(verifyCli(args, files));
    expect(failure.args).to.eql([52711 * 3571, 52711 * 419]);
  });
});

describe('verify against a module', () => {
  it('finds its extra functions by id, each with its arity', async () => {
    const original = portWith('port.mjs', 'if (id === 9 && arg.argc === 4) return arg.arg4[3];');
    const against = join(scratch({ 'o.mjs': original }), 'o.mjs');
    const { failures, counts } = await verify(reference, { against, func: 9, cases: 0 });
    expect(failures.map(({ func, args, symptom }) => [func, args, symptom])).to.eql([
      [9, [0, 0, 0, 0], 'wrongly refused'],
    ]);
    expect(counts[0].cases).to.be.above(30_000);
  });

  it('refuses recorded results, or a mode beside it', () => {
    expectCannotRun(
      verifyCli(['--against', 't.csv'], { 't.csv': 'ADD,1,2,,,3' }),
      /holds recorded results/,
    );
    expectCannotRun(
      verifyCli(['--against', examplePath('port.mjs'), '--overflow', 'error']),
      /not both/,
    );
  });
});
