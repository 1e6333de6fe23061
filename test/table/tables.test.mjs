import { expect } from 'chai';
import fc from 'fast-check';
import { operand, rejectionOf, require, SEEDED } from '../support/api.mjs';
import { read } from '../support/table.mjs';

const { parseInteger } = require('./dist/core/integer-text.js');
const { blockOf } = require('./dist/verify/cases/batches.js');
const { MathCallCatalogue } = require('./dist/verify/math-call/catalogue.js');
const { tableRowsOf } = require('./dist/verify/math-call/recorded.js');
const { TableError } = require('./dist/table/source.js');
const { headerLine, RowWriter } = require('./dist/table/write.js');

const rowLines = (rows, others) =>
  new RowWriter().write(tableRowsOf(blockOf(new MathCallCatalogue(), rows)), others).toString();

describe('numbers in tables', () => {
  const SPELLINGS = [
    [5, '5', '+5', '005', '5.0', '5,0', '5.', ' 5 ', '0x5', '５', '5e0', '0.5E+1', '5.0000'],
    [-5, '-5', '−5', '-0X05', '-5,00'],
    [0, '0', '0.000', '0E+00'],
    [1234, '1234.000', '1,234.0', '1.234,00', '1 234', '1\u00a0234', "1'234", '1.234E+03'],
    [1234567, '1,234,567', '1.234.567'],
    [-2147483648, '-2147483648', '-0x80000000', '-2.147483648E+09'],
    ['ambiguous', '1.000', '1,000', '-12,345'],
    ['rounded', '2.14748E+09', '1E+03', '-2,14748E+09'],
    ['fraction', '1.5', '0,5', '.5', '1,234.5', '1e-3', '1e-999', '5.00000000000000000001'],
    ['range', '2147483648', '-2147483649', '0xFFFFFFFF', '4.6E+18', '9'.repeat(30)],
    ['text', '', '-', '.', 'NaN', '5²', '--5', '1,23,456', '1,234,5', '1 2', '0b1', '#REF!', '5-'],
  ];
  for (const [meaning, ...cells] of SPELLINGS) {
    it(`reads ${cells[0]} and its like as ${meaning}`, () => {
      for (const cell of cells) expect(parseInteger(cell), cell).to.equal(meaning);
    });
  }
});

describe('reading tables', () => {
  const CLEAN = 'func,a,b,c,d,result,note\nADD,2,3,,,5,é€\nSLOPE,0,0,2,-7,,\n';
  const ROWS = [
    [0, 2, 3, 'é€'],
    [3, 0, 0, 2, -7, ''],
  ];
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const FORMS = {
    'as written': CLEAN,
    'with a BOM': `\ufeff${CLEAN}`,
    'in UTF-16': utf16(`\ufeff${CLEAN}`),
    'in big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
    'in UTF-16 without a BOM': utf16(CLEAN),
    'in Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
    'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
    'with CR': CLEAN.replaceAll('\n', '\r'),
    'with semicolons and decimal commas': CLEAN.replaceAll(',', ';').replace('2', '2,0'),
    'with tabs': CLEAN.replaceAll(',', '\t'),
    'with tabs and quotes': CLEAN.replaceAll(',', '\t').replace('5', '"5"'),
    'all quoted': CLEAN.replace(/[^,\n]+/g, ' "$&" '),
    'with spaces and any case': CLEAN.replaceAll(',', ' , ')
      .replace('ADD', 'add')
      .replace('func', 'Func'),
    'with empty rows': CLEAN.replaceAll('\n', '\n\n,,,\n  \n'),
    'with a title': `My 5" table; v2\nexported,2026\n\n${CLEAN}`,
    'below many empty rows': ',,,\n'.repeat(200) + CLEAN,
    'with a separator line': `sep=;\n${CLEAN.replaceAll(',', ';')}`,
    'with a trailing separator': CLEAN.replaceAll('\n', ',\n'),
    'in another order': 'note,d,c,b,a,func\né€,,,3,2,0\n,-7,2,0,0,3',
    'with no header, and cells left off': 'ADD,2,3,,,,é€\nSLOPE,0,0,2,-7',
  };
  for (const [form, input] of Object.entries(FORMS)) {
    it(`takes a table ${form}, however its bytes arrive`, async () => {
      for (const chunk of [1, 3, 65536]) expect(await read(input, { chunk })).to.eql(ROWS);
    });
  }

  it('tells a stray byte in UTF-8 from Windows-1252 that looks like UTF-8', async () => {
    const bytes = Buffer.from(
      'func,a,b,x\n0,1,2,\xeb \xc3\xa9\xc3\xb4\n0,1,2,\x84Fu\xdf\x93\n',
      'latin1',
    );
    expect((await read(bytes)).map((row) => row.at(-1))).to.eql(['ë éô', '„Fuß“']);
  });

  it('says once that it took a file for Windows-1252', async () => {
    const warnings = [];
    const bytes = Buffer.from('func,a,b,x\r\nADD,1,2,\xe9\r\nADD,1,2,\xe9\r\n', 'latin1');
    await read(bytes, { warn: (message) => warnings.push(message) });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^t.csv: line 2: .*Windows-1252.*--encoding/);
  });

  it('reads the encoding that is named, and refuses bytes that it lacks', async () => {
    const NOTES = {
      'windows-1251': ['e4e0', 'да'],
      gbk: ['d6d0cec4', '中文'],
      shift_jis: ['955c8ea6', '表示'],
      'euc-kr': ['c7d1', '한'],
    };
    const table = (hex) =>
      Buffer.concat([Buffer.from('func,a,b,x\nADD,1,2,'), Buffer.from(`${hex}0a`, 'hex')]);
    for (const [encoding, [hex, text]] of Object.entries(NOTES)) {
      expect(await read(table(hex), { encoding, chunk: 1 })).to.eql([[0, 1, 2, text]]);
    }
    const problem = async (encoding) =>
      (await rejectionOf(read(table('ff'), { encoding }))).message;
    expect(await problem('shift_jis')).to.equal('t.csv: line 2: the text is not shift_jis');
    expect(await problem('klingon')).to.match(/^encoding must be a name such as/);
  });

  const PROBLEMS = [
    ['func,a,b\nADD,1,1.5\n', 'line 2, column 3 (b): "1.5" is not a whole number'],
    ['title\r\n\r\nb;func;a\r\n1.000;ADD;1', 'line 4, column 1 (b): "1.000" is ambiguous'],
    [
      'func,a,b,x\nADD,1,2,"two\r\nlines"\nADD,2.14748E+09,1',
      'line 4, column 2 (a): "2.14748E+09" may have lost',
    ],
    ['ADDD,1,2\nADD,1,2\n', 'line 1, column 1 (func): "ADDD" is not a function'],
    ['ADD,1\n', 'line 1, column 3 (b): an operand is missing'],
    ['SLOPE,1,2,3\n', 'line 1, column 5 (d): an operand is missing'],
    ['func,a,b\nADD,1,234,567\n', 'line 2, column 4: "567" is in a column that no header names'],
    ['func,a,c\n', 'line 1: the header has no column named b'],
    ['func,a,b,A\n', 'line 1, column 4 (a): appears twice'],
    ['ADD,1,2\nADD,"1,2\n', 'line 2, column 2: a quote is never closed'],
    ['\n\n', 'line 1: there are no calls'],
    ['PK\x03\x04....', 'line 1: this is a workbook'],
    [utf16('\ufeffADD,1,2\n').subarray(0, -1), 'line 1: the UTF-16 text is damaged'],
    [Buffer.from('ADD,1,2\n\x81', 'latin1'), 'line 2: the text is neither UTF-8 nor'],
  ];
  for (const [input, message] of PROBLEMS) {
    it(`says "${message}"`, async () => {
      for (const chunk of [1, 65536]) {
        expect((await rejectionOf(read(input, { chunk }))).message).to.contain(`t.csv: ${message}`);
      }
    });
  }

  it('refuses a row over 1 MiB without reading on', async () => {
    for (const [opening, filler] of [
      ['', 'x'],
      ['"', 'x\n'],
    ]) {
      let sent = 0;
      function* endless() {
        yield Buffer.from(`ADD,1,2\nADD,1,2,,,,${opening}`);
        for (; ; sent += 65536) yield Buffer.alloc(65536, filler);
      }
      expect((await rejectionOf(read(endless()))).message).to.match(/line 2.*longer than 1 MiB/);
      expect(sent).to.be.below(1.1 * 2 ** 20);
    }
  });

  it('takes a row just under 1 MiB', async () => {
    const text = 'x\n'.repeat(2 ** 19 - 20);
    expect(await read(`func,a,b,x\nADD,1,2,"${text}"\n`)).to.eql([[0, 1, 2, text]]);
  });

  it('gives rows or a clear error for any bytes', async () => {
    const pieces = [
      'func,a,b',
      'ADD',
      '1',
      ',',
      ';',
      '\t',
      '"',
      '\r',
      '\n',
      ' ',
      '|',
      '#',
      '-',
      '\0',
      '\xff\xfe',
      '\xe9',
    ];
    const nearMisses = fc.array(fc.constantFrom(...pieces, 'ADD,1,2\n'), { maxLength: 30 });
    const bytes = fc.oneof(
      fc.uint8Array(),
      nearMisses.map((each) => Buffer.from(each.join(''), 'latin1')),
    );
    const property = fc.asyncProperty(
      bytes,
      fc.integer({ min: 1, max: 99 }),
      async (input, chunk) => {
        await read(input, { chunk }).catch((error) => {
          expect(error).to.be.instanceOf(TableError);
          expect(error.message).to.match(/^t\.csv: line \d+[^\r\n]+$/);
        });
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });
});

describe('writing tables', () => {
  const written = (text) =>
    rowLines([{ func: 0, args: [1, 2] }], [text]).slice('ADD,1,2,,,0,'.length, -1);

  it('writes any int32 as JavaScript does', () => {
    const powers = Array.from({ length: 10 }, (_, n) => [10 ** n - 1, 10 ** n, -(10 ** n)]).flat();
    const values = [...powers, ...fc.sample(operand, { ...SEEDED, numRuns: 5000 })];
    expect(rowLines(values.map((value) => ({ func: 9, args: [value, 0] })))).to.equal(
      values.map((value) => `9,${value},0,,,0\n`).join(''),
    );
  });

  it('keeps formulas as text, and numbers as numbers', () => {
    for (const text of ['=1+1', '+A1', '-2+3', '@SUM(A1)', '＝1'])
      expect(written(text)).to.equal(`'${text}`);
    for (const text of ['-5', '+1.5', "'=1", 'a=b']) expect(written(text)).to.equal(text);
    expect(written(' =1')).to.equal("' =1");
    expect(written('a;=1')).to.equal('"a;=1"');
    expect(headerLine(['=x'])).to.equal("func,a,b,c,d,result,'=x\n");
  });

  it('writes what reads back the same', async () => {
    const awkward = fc.constantFrom(
      '"',
      ',',
      ';',
      '\t',
      '\r',
      '\n',
      ' ',
      '\u00a0',
      '=',
      '-',
      'é',
      'x',
      '\0',
    );
    const text = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: 'binary' }));
    const args = fc.oneof(fc.tuple(operand, operand), fc.tuple(operand, operand, operand, operand));
    const rows = fc.array(fc.tuple(fc.integer({ min: -1, max: 5 }), args, text, text));
    const write = (all) =>
      headerLine(['x', 'y']) +
      rowLines(
        all.map(([func, ...rest]) => ({ func, args: rest.slice(0, -2) })),
        all.flatMap((row) => row.slice(-2)),
      );
    const property = fc.asyncProperty(
      rows,
      fc.integer({ min: 1, max: 200 }),
      async (given, chunk) => {
        const table = write(given.map((row) => row.flat()));
        const back = await read(table, { chunk });
        expect(write(back)).to.equal(table);
        given.forEach((row, i) => expect(back[i].at(-1)).to.be.oneOf([row[3], `'${row[3]}`]));
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 500 });
  });
});
