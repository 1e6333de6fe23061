import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { verify } from 'mathtable/verify';
import { rejectionOf } from '../support/api.mjs';
import { verifyPair } from '../support/pairs.mjs';
import { CLI, run, scratch, skipWithout } from '../support/run.mjs';
import {
  examplePath,
  expectCannotRun,
  expectPass,
  firstFailure,
  portWith,
  verifyCli,
} from '../support/verify.mjs';

const adding =
  (isWrong) =>
  (id, { arg2: [a, b] }) =>
    (a + b + (isWrong(a, b) ? 1 : 0)) | 0;
const ADD = { func: 'ADD', skip: 'invalid' };

/** Holds for about one call in 2^bits, and for no pattern that a case has. */
const rare = (bits) =>
  `(Math.imul(Math.imul(a, 0x2c1b3c6d) ^ b ^ 0x1234567, 0x297a2d39) >>> ${32 - bits}) === 77`;

describe('the sweep', () => {
  it('makes as many calls as it is told to, and none after --cases or --case', async () => {
    const right = adding(() => false);
    const [bare, swept] = [
      await verify(right, { ...ADD, cases: 0 }),
      await verify(right, { ...ADD, cases: 0, sweep: 70_001 }),
    ];
    expect(swept.functions[0].compared - bare.functions[0].compared).to.equal(70_001);
    expect([bare.functions[0].swept, swept.cases]).to.eql([0, bare.cases]);
  });

  it('finds one wrong entry in a table of a million', async () => {
    const entry = 700_001 + Math.PI.toString().length;
    const port = adding((a) => a === entry);
    expect((await verify(port, { ...ADD, sweep: 0 })).ok).to.equal(true);
    const { failures } = await verify(port, { ...ADD, sweep: 2 ** 23 });
    expect(failures.map(({ args, why }) => [args, why])).to.eql([[[entry, 0], 'the sweep']]);
  });

  /** No case has such operands, and the sweep meets them about once in 2^16 calls. */
  const isRare = (a, b) =>
    Math.imul(Math.imul(a, 0x2c1b3c6d) ^ b ^ 0x1234567, 0x297a2d39) >>> 16 === 77;
  const SWEPT = { ...ADD, cases: 0, sweep: 2 ** 19 };

  it('fails a port that throws there, even where the right answer is what its column holds', async () => {
    const port = (id, { arg2: [a, b] }) => {
      if (isRare(a, b)) throw new Error();
      return 0;
    };
    const { failures } = await verify(port, { ...SWEPT, func: 'MULT', range: 'a=0..0' });
    expect(failures.map(({ symptom, count, swept }) => [symptom, count - swept])).to.eql([
      ['wrongly refused', 0],
    ]);
  });

  it('does not forgive a port that agrees on a second try', async () => {
    const seen = new Set();
    const port = adding((a, b) => isRare(a, b) && seen.size < seen.add(`${a} ${b}`).size);
    const { failures } = await verify(port, SWEPT);
    expect(failures[0].detail).to.contain('passes on its own');
  });

  it('fails a call that passed as a case, where it runs every input', async () => {
    let times = 0;
    const port = adding((a, b) => a === 1000 && b === 1000 && ++times > 1);
    const { failures } = await verify(port, { ...ADD, range: ['a=1000..1599', 'b=1000..1199'] });
    expect(failures.map(({ args }) => args)).to.eql([[1000, 1000]]);
  });

  it('compares what is written to an array', async function () {
    skipWithout(this, 'cc');
    const { failures } = await verifyPair(
      'void put(int a, int b, uint8_t *out) { *out = 1; }',
      'p.mjs',
      `export const put = (a, b, out) => { out[0] = ${rare(18)} ? 2 : 1; };`,
      { size: 'out=1', cases: 0, sweep: 2 ** 21 },
    );
    expect(failures[0]).to.include({ element: 'out[0]', actual: 2, why: 'the sweep' });
  });

  it('keeps its processes from block to block', () => {
    const counting = "import { appendFileSync } from 'node:fs'; appendFileSync('starts', 'x');";
    const result = verifyCli(['p.mjs', '--func', 'ADD', '--cases', '0', '--sweep', '70000'], {
      'p.mjs': counting + portWith('port.mjs', ''),
    });
    expectPass(result);
    expect(readFileSync(join(result.cwd, 'starts'), 'utf8')).to.equal('xx'); // for the cases, and the sweep
  });

  it('follows the seed', async () => {
    const rareCalls = async (seed) => {
      const met = [];
      await verify(
        adding((a, b) => isRare(a, b) && !met.push([a, b])),
        { ...SWEPT, seed },
      );
      return met;
    };
    const [first, again, other] = [await rareCalls(1), await rareCalls(1), await rareCalls(2)];
    expect(first).to.eql(again).and.not.eql(other);
  });

  it('counts a wrong call once, however often it is made', async () => {
    const { failures, functions } = await verify(
      adding((a, b) => a === 0 && b === 1),
      SWEPT,
    );
    expect([failures[0].count, functions[0].failed]).to.eql([1, 1]);
  });

  it('stops soon on a port that is wrong everywhere, and says so', async () => {
    const { functions, notes } = await verify(
      adding(() => true),
      { ...ADD, cases: 0, sweep: 2 ** 30 },
    );
    expect(functions[0].swept).to.be.below(2 ** 16);
    expect(notes.join()).to.contain('the sweep of ADD ended after');
  });

  it('runs every input of a narrow range once, and counts exactly', async () => {
    const range = ['a=-300..299', 'ADD.b=1000..0x4af'];
    const { functions, failures } = await verify(
      adding((a, b) => a > 100 && b % 50 === 7),
      { ...ADD, range },
    );
    expect(functions[0]).to.include({ compared: 600 * 200, exhaustive: true, failed: 199 * 4 });
    expect(failures.map(({ args, count }) => [args, count])).to.eql([[[101, 1007], 199 * 4]]);
  });

  it('refuses what it cannot do, at once', async () => {
    for (const [options, message] of [
      [{ exhaustive: true }, /2\^64 inputs.*--range/],
      [{ range: 'z=0..1' }, /names no operand/],
      [{ range: 'a=5..1' }, /is empty/],
      [{ range: 'a=0..4294967295' }, /must be an integer from/],
      [{ sweep: -1 }, /sweep must/],
    ]) {
      expect((await rejectionOf(verify(undefined, options))).message).to.match(message);
    }
    expectCannotRun(
      verifyCli(['r.csv', '--sweep', '5'], { 'r.csv': 'ADD,1,2,,,3' }),
      /cannot be swept/,
    );
  });

  for (const [symptom, code] of Object.entries({
    crash: 'process.exit(3)',
    timeout: 'for (;;);',
  })) {
    it(`slow: pins a ${symptom} to its call`, () => {
      const files = {
        'p.mjs': portWith(
          'port.mjs',
          `{ const [a, b] = arg.arg2 ?? []; if (${rare(21)}) { ${code} } }`,
        ),
      };
      const failure = firstFailure(verifyCli(['p.mjs', '--func', 'ADD', '--timeout', '2'], files));
      expect(failure).to.include({ symptom, why: 'the sweep' });
      expect(new Function('a', 'b', `return ${rare(21)}`)(...failure.args)).to.equal(true);
    });
  }

  it('slow: gives the same report on one core as on all', function () {
    skipWithout(this, 'taskset');
    const cwd = scratch({
      'p.mjs': portWith('port.mjs', `{ const [a, b] = arg.arg2 ?? []; if (${rare(8)}) return 1; }`),
    });
    const args = [CLI, 'verify', 'p.mjs', '--func', 'SUB', '--sweep', '9000000'];
    const report = run(process.execPath, args, { cwd }).stdout;
    expect(report).to.contain('the sweep of SUB ended');
    expect(run('taskset', ['-c', '0', process.execPath, ...args], { cwd }).stdout).to.equal(report);
  });

  it('slow: cuts a default sweep short on a slow port, and says so', () => {
    const slow = 'for (const end = performance.now() + 0.005; performance.now() < end; );';
    const report = expectPass(
      verifyCli(['p.mjs', '--func', 'ADD'], { 'p.mjs': portWith('port.mjs', slow) }),
    );
    expect(report.notes.join()).to.contain('the sweep was cut short');
  });

  it('slow: counts what is undefined in the original as that, and not as compared', function () {
    skipWithout(this, 'cc');
    const files = {
      'o.c': portWith(
        'port.c',
        'if (func == MULT && arg->argc == 2) return *res = arg->arg.arg2[0] * arg->arg.arg2[1], 0;',
      ),
    };
    const [mult] = expectPass(
      verifyCli(
        [examplePath('port.mjs'), '--against', 'o.c', '--func', 'MULT', '--sweep', '1000000'],
        files,
      ),
    ).functions;
    expect(mult.undefined).to.be.above(700_000);
    expect(mult.swept).to.be.within(1, 300_000);
  });
});
