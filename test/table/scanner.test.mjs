import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { require, SEEDED } from '../support/api.mjs';
import { read } from '../support/table.mjs';

const { ScanError, Scanner } = require('./dist/table/scanner.js');
const { Cells } = require('./dist/table/cells.js');

const scannerOf = (bytes, delimiter = ',') => {
  const scanner = new Scanner({ delimiter, quote: '"' }, 1);
  scanner.feed(Buffer.concat([Buffer.from(bytes), Buffer.from('\n')]));
  return scanner;
};

function scanned(bytes, delimiter) {
  const scanner = scannerOf(bytes, delimiter);
  const rows = [];
  try {
    while (scanner.next()) rows.push(scanner.texts());
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
    return 'refused';
  }
  return scanner.at === scanner.bytes.length ? rows : 'refused';
}

function parsed(text, delimiter) {
  const lenient = { relax_column_count: true, relax_quotes: true, trim: true };
  try {
    return parse(`${text}\n`, { delimiter, record_delimiter: ['\r\n', '\n', '\r'], ...lenient });
  } catch {
    return 'refused';
  }
}

describe('the scanner', () => {
  const piece = fc.constantFrom(
    '"',
    '"',
    '""',
    ',',
    ';',
    '|',
    '\t',
    '\r',
    '\n',
    ' ',
    '-',
    '0',
    '7',
    'ADD',
    'é',
    '#',
    '.',
  );
  const text = fc.string({ unit: piece, maxLength: 25 });

  it('splits as csv-parse does', () => {
    const property = fc.property(text, fc.constantFrom(',', ';', '\t', '|'), (input, delimiter) => {
      fc.pre(!/""\s+"/.test(input)); // csv-parse opens the quotes again there, and loses the space
      const [ours, theirs] = [scanned(input, delimiter), parsed(input, delimiter)];
      if (!isDeepStrictEqual(ours, theirs)) expect(ours).to.eql(theirs);
    });
    fc.assert(property, { ...SEEDED, numRuns: 10_000 });
  });

  it('gets to the end of any bytes', () => {
    const property = fc.property(
      fc.uint8Array({ maxLength: 60 }),
      fc.constantFrom(',', ' ', '|'),
      (bytes, delimiter) => {
        const rows = scanned(bytes, delimiter);
        return rows === 'refused' ? bytes.includes(34) : rows.length > 0;
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 10_000 });
  });

  it('reads exactly the integers that are int32s', () => {
    const near = fc.tuple(
      fc.constantFrom(0, 1e9, 2 ** 31, 3e9, 2 ** 32, 2 ** 33, 1e10),
      fc.integer({ min: -2, max: 2 }),
    );
    const number = fc.oneof(
      fc.nat(),
      fc.maxSafeNat(),
      near.map(([at, off]) => Math.abs(at + off)),
    );
    const property = fc.property(
      number,
      fc.constantFrom('', '-', '0', '-00'),
      fc.constantFrom('', '"'),
      (n, prefix, quote) => {
        const scanner = scannerOf(quote + prefix + n + quote);
        scanner.next();
        const value = Number(prefix + n);
        return Object.is(new Cells(scanner).number(0), (value | 0) === value ? value : undefined);
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 5000 });
  });

  it("gives csv-parse's cells wherever the chunks end", async () => {
    const cell = fc.oneof(
      text.map((each) => `"${each.replaceAll('"', '""')}"`),
      fc.constantFrom('', 'x', ' 5 ', 'a"b'),
    );
    const row = fc
      .tuple(cell, cell, fc.constantFrom('\n', '\r\n', '\r'))
      .map(([x, y, end]) => `ADD,1,2,${x},${y}${end}`);
    const property = fc.asyncProperty(
      fc.array(row),
      fc.integer({ min: 1, max: 40 }),
      async (rows, chunk) => {
        const table = `func,a,b,x,y\n${rows.join('')}`;
        const expected = parsed(table, ',').filter(([func]) => func === 'ADD');
        expect(await read(table, { chunk })).to.eql(
          expected.map((cells) => [0, 1, 2, ...cells.slice(3)]),
        );
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 300 });
  });
});
