import { expect } from 'chai';
import fc from 'fast-check';
import { require, SEEDED } from '../support/api.mjs';
import { isPosix, skipWithout } from '../support/run.mjs';
import { expectPass, firstFailure, portWith, verifyCli } from '../support/verify.mjs';

const QUICK = ['--func', 'ADD', '--skip', 'invalid', '--cases', '0'];
const withWait = (symptom) => [
  ...QUICK,
  ...(symptom === 'timeout' ? ['--timeout', isPosix ? '2' : '6'] : []),
];
const slowIf = (symptom, what = '') =>
  symptom === 'timeout' || what.includes('floods') ? 'slow: ' : '';
const WHEN = 'a === 7 && b === 9';

/** A program that reads all its input first, and prints each reply at once or all at the end. */
function verifyProgram(code, { buffered = false, after = '', symptom } = {}) {
  const source = `
    const { readFileSync, writeFileSync } = require('node:fs');
    let held = '', calls = 0;
    const reply = (text) => ${buffered ? '(held += text)' : 'writeFileSync(1, text)'};
    for (const line of readFileSync(0, 'utf8').split('\\n').filter(Boolean)) {
      const [, , a, b] = line.split(' ').map(Number);
      ${code}
      reply('0 ' + ((a + b) | 0) + '\\r\\n');
    }
    writeFileSync(1, held.trimEnd());
    ${after}`;
  return verifyCli(['--exec', `"${process.execPath}" p.cjs`, ...withWait(symptom)], {
    'p.cjs': source,
  });
}

describe('verify names the case that breaks a candidate', () => {
  const PROGRAMS = [
    ['crashes', 'crash', 'throw new Error("boom")'],
    ['exits early', 'no reply', 'process.exit(0)'],
    ['hangs', 'timeout', 'for (;;);'],
    ['skips a reply', 'no reply', 'continue'],
    ['replies twice', 'surplus reply', 'reply("0 16\\n")'],
    ['prints a debugging line', 'bad reply', 'reply("here\\n")'],
    ['floods replies', 'surplus reply', 'for (;;) writeFileSync(1, "0 16\\n".repeat(999))'],
    ['floods one line', 'bad reply', 'for (;;) writeFileSync(1, "0".repeat(9999))'],
    ['floods standard error', 'timeout', 'for (;;) writeFileSync(2, "x".repeat(9999))'],
  ];
  for (const [what, symptom, code] of PROGRAMS) {
    it(`${slowIf(symptom, what)}a program that buffers and ${what}`, () => {
      const result = verifyProgram(`if (${WHEN}) { ${code} }`, { buffered: true, symptom });
      expect(firstFailure(result)).to.deep.include({ args: [7, 9], symptom });
    });
  }

  it('a program that flushes and crashes', () => {
    const failure = firstFailure(verifyProgram(`if (${WHEN}) process.exit(3);`));
    expect(failure).to.deep.include({
      args: [7, 9],
      symptom: 'crash',
      detail: 'exited with code 3',
    });
  });

  it('slow: a program that answers everything, then fails or stays', () => {
    const failing = verifyProgram('', { buffered: true, after: 'if (held) process.exit(1)' });
    expect(firstFailure(failing).symptom).to.equal('crash');
    const staying = verifyProgram('', { after: 'setInterval(() => {}, 1000)', symptom: 'timeout' });
    expect(firstFailure(staying).detail).to.contain('did not end');
  });

  it('a program that refuses by dying is not said to accept', () => {
    const files = {
      'p.cjs': "if (require('fs').readFileSync(0)[0] === 52) process.exit(3); console.log('0 5');",
    };
    const failure = firstFailure(
      verifyCli(['--exec', `"${process.execPath}" p.cjs`, '--case', '4 1 2'], files),
    );
    expect(failure).to.include({ symptom: 'crash' }).and.not.have.property('cause');
  });

  it('slow: a program whose fault depends on earlier calls', () => {
    const failure = firstFailure(
      verifyProgram('if (++calls === 500) a.no.such;', { buffered: true }),
    );
    expect(failure.detail).to.contain('passes on its own');
    expect(failure.replay).to.contain('--cases 0 --func ADD').and.not.contain('--case ');
  });

  const MODULES = [
    ['calls process.exit', 'no reply', 'process.exit(0)'],
    ['aborts', 'crash', 'process.kill(process.pid, "SIGKILL")'],
    ['hangs', 'timeout', 'for (;;) console.log("0 0");'],
  ];
  for (const [what, symptom, code] of MODULES) {
    it(`${slowIf(symptom)}a module that ${what}`, () => {
      const port = portWith('port.mjs', `{ const [a, b] = arg.arg2; if (${WHEN}) { ${code} } }`);
      const result = verifyCli(['p.mjs', ...withWait(symptom)], { 'p.mjs': port });
      expect(firstFailure(result)).to.deep.include({ args: [7, 9], symptom });
    });
  }

  for (const [symptom, code] of Object.entries({
    crash: 'abort()',
    'no reply': 'exit(0)',
    timeout: 'for (;;)',
  })) {
    it(`${slowIf(symptom)}C that runs ${code}`, function () {
      skipWithout(this, 'cc');
      const port = portWith(
        'port.c',
        `if (arg->arg.arg2[0] == 7 && arg->arg.arg2[1] == 9) ${code};`,
      );
      const result = verifyCli(['p.c', ...withWait(symptom)], {
        'p.c': `#include <stdlib.h>\n${port}`,
      });
      expect(firstFailure(result)).to.deep.include({ args: [7, 9], symptom });
    });
  }
});

describe('verify puts up with', () => {
  it('a program that holds back all its output', () => {
    expectPass(verifyProgram('', { buffered: true }));
  });

  it('a module that prints, and leaves a timer running', () => {
    const port = portWith(
      'port.mjs',
      'if (arg.arg2[0] === 7) console.log("0 0"), console.error("x");',
    );
    expectPass(
      verifyCli(['p.mjs', ...QUICK], { 'p.mjs': `${port}\nsetInterval(() => {}, 1000);` }),
    );
  });

  it('any text in a reply', () => {
    const { parseReply } = require('./dist/verify/math-call/exec.js');
    const pieces = fc.constantFrom(
      '0',
      '0 ',
      ' ',
      '-',
      '+',
      '7',
      '.',
      'e',
      'x',
      '\r',
      '2147483648',
    );
    const property = fc.property(
      fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'binary' })),
      (line) => {
        const outcome = parseReply(line);
        if (typeof outcome !== 'number')
          return ['refusal', 'bad reply', 'misfit'].includes(outcome.kind);
        const [status, result, ...rest] = line.trim().split(/\s+/).map(BigInt);
        return (
          status === 0n &&
          result === BigInt(outcome) &&
          rest.length === 0 &&
          Object.is(outcome, outcome | 0)
        );
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 20_000 });
    expect(['0 -5', '0 0', ' 0\t+5\r', '0 -0'].map(parseReply)).to.eql([
      -5,
      0,
      5,
      { kind: 'misfit', detail: '-0' },
    ]);
  });
});
