// How the bytes arrive must never show.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'chai';
import fc from 'fast-check';
import { require, SEEDED } from '../support/api.mjs';
import { CLI } from '../support/run.mjs';

const { readTable } = require('./dist/table/read.js');
const { headerLine, RowWriter } = require('./dist/table/write.js');

const LINES = [
  ...[
    'func,a,b',
    'func,a,b,,',
    'id,op,a,b',
    'id,func,a,b',
    'op a b',
    '# func,a,b',
    '"func","a","b","result"',
  ],
  ...[
    'ADD,1,2',
    'ADD,1,2,,,,note',
    't1,ADD,2,3',
    '0,1,2',
    '1,0,20,3,',
    '"2",0,5,6,',
    'ADD 1 2',
    '2026 12 21',
  ],
  ...[
    'ADD,1e+05,2e+09',
    'ADDD,1,2',
    'ADD,1,x',
    'ADD,1,2,"open',
    'shut"',
    'ADD,1,2,"a\\"b"',
    'A title',
    '',
    '# note',
  ],
  ...[
    'ADD,1,2,,,,caf\xe9',
    'ADD,1,2,,,,\x81',
    ' func | a | b',
    '------+---+---',
    ' ADD  | 1 | 2',
    '| ADD | 1 | 2 |',
  ],
  'ADD,3,4\n'.repeat(700),
];

/** All that `run` would show: its output, and its messages, which decide its exit code. */
async function outcome(chunks) {
  const [output, messages] = [[], []];
  try {
    for await (const rows of readTable({
      name: 't',
      bytes: chunks,
      warn: (text) => messages.push(text),
    })) {
      if (output.length === 0) output.push(headerLine(rows.otherNames));
      output.push(new RowWriter().write(rows, rows.others).toString());
    }
  } catch (error) {
    messages.push(`error: ${error.message}`);
  }
  return { output: output.join(''), messages };
}

describe('a table in chunks', () => {
  it('gives the same output and messages wherever it is cut', async () => {
    const text = fc
      .array(fc.tuple(fc.constantFrom(...LINES), fc.constantFrom('\n', '\n', '\r\n', '\r')), {
        maxLength: 9,
      })
      .map((lines) => lines.flat().join(''));
    const table = fc.oneof(
      { weight: 4, arbitrary: text.map((each) => Buffer.from(each, 'latin1')) },
      {
        weight: 1,
        arbitrary: text.map((each) =>
          Buffer.from(`\ufeff${each.replace('\x81', '\ud800')}`, 'utf16le'),
        ),
      },
    );
    const sizes = fc.array(
      fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 300 })),
      { minLength: 1 },
    );
    const property = fc.asyncProperty(table, sizes, async (bytes, lengths) => {
      const chunks = [];
      for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
        const length = lengths[chunks.length % lengths.length] * (at > 300 ? 50 : 1);
        chunks.push(bytes.subarray(at, at + length));
      }
      expect(await outcome(chunks)).to.eql(await outcome([bytes]));
    });
    await fc.assert(property, { ...SEEDED, numRuns: 600 });
  });

  it('answers the rows under a header before its input ends', async () => {
    const child = spawn(process.execPath, [CLI, 'run']);
    child.stdin.write('func,a,b\nADD,1,2\n');
    let printed = '';
    while (!printed.includes('ADD')) printed += await once(child.stdout, 'data');
    child.stdin.end();
    expect(printed).to.equal('func,a,b,c,d,result\nADD,1,2,,,3\n');
  });
});
