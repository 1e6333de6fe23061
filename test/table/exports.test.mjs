// Tables as other programs export them, and as people type them.
import { expect } from 'chai';
import { MAX, MIN, rejectionOf } from '../support/api.mjs';
import { read } from '../support/table.mjs';

const [SUM, LINE] = [
  [0, 100000, 2],
  [3, 0, 0, 2, -7],
];
const NAMED = [
  [...SUM, '1'],
  [...LINE, '2'],
];

async function warningsOf(input) {
  const warnings = [];
  await read(input, { chunk: 1, warn: (message) => warnings.push(message) });
  return warnings;
}

describe('tables from elsewhere', () => {
  const FORMS = {
    'R, write.csv': ['"func","a","b","c","d"\n"ADD",1e+05,2,NA,NA\n"SLOPE",0,0,2,-7'],
    'R, write.table': [
      '"func" "a" "b" "c" "d"\n"1" "ADD" 1e+05 2 NA NA\n"2" "SLOPE" 0 0 2 -7',
      NAMED,
    ],
    'R, print': ['   func     a b  c  d\n1   ADD 1e+05 2 NA NA\n2 SLOPE 0e+00 0  2 -7', NAMED],
    pandas: [',func,a,b,c,d\n1,ADD,100000,2,NaN,None\n2,SLOPE,0,0,2.0,-7.0', NAMED],
    'a spreadsheet': ['ADD;100000;2;#N/A;#N/A\nSLOPE;0;0;2;-7'],
    'a dump': ['ADD\t100000\t2\t\\N\t\\N\nSLOPE\t0\t0\t2\t-7\n\\.'],
    pg_dump: [
      '--\nSET x = 0;\nCOPY public.t (b, func, a, c, d) FROM stdin;\n2\tADD\t100000\t\\N\t\\N\n0\tSLOPE\t0\t2\t-7\n\\.\n',
    ],
    psql: [
      ' func  |   a    | b | c | d\n-------+--------+---+---+----\n ADD   | 100000 | 2 |   |\n SLOPE |      0 | 0 | 2 | -7\n(2 rows)\n',
    ],
    mysql: [
      '+--+--+\n| func | a | b | c | d |\n+--+--+\n| ADD | 100000 | 2 | NULL | NULL |\n| SLOPE | 0 | 0 | 2 | -7 |\n+--+--+\n2 rows in set (0.00 sec)',
    ],
    sqlite3: ['ADD|100000|2||\nSLOPE|0|0|2|-7'],
    'sqlite3 -quote': ["'func','a','b','c','d'\n'ADD',100000,2,NULL,NULL\n'SLOPE',0,0,2,-7"],
    'sqlite3 -box': [
      '┌──┬──┐\n│ func │ a │ b │ c │ d │\n├──┼──┤\n│ ADD │ 100000 │ 2 │ │ │\n│ SLOPE │ 0 │ 0 │ 2 │ -7 │\n└──┴──┘',
    ],
    'sqlite3 -column': [
      'func   a       b  c  d   n\n-----  ------  -  -  --  -\nADD    100000  2         1\nSLOPE  0       0  2  -7  2',
      NAMED,
    ],
    Markdown: [
      '# Calls\n\n| op | a | b | note |\n|:--|--:|---|---|\n| `ADD` | 100000 | 2 | a \\| "b" |',
      [[...SUM, 'a | "b"']],
    ],
    NumPy: ['# func b a\n0 2 1.000000000000000000e+05', [SUM]],
    typing: ['# first try, "with a quote\nadd 100000 2\n\n  slope  0\t0 2 -7  \n# done'],
    "the docs' names": ['func,x1,x2,y1,y2\nADD,100000,,2,\nSLOPE,0,2,0,-7'],
    'numbered names': [
      'Operation a vs b\nfunction,arg1,arg2,arg3,arg4\nADD,100000,2\nSLOPE,0,0,2,-7',
    ],
    'a web page': ['func,a,b\n"ADD"\u00a0,\u00a0"100000",2', [SUM]],
    'two files joined': ['\ufeff"func",a,b\nADD,100000,2\n\ufeff"d",c,b,a,fn\n-7,2,0,0,SLOPE'],
    'a fenced block, in wide letters': ['```csv\nＡＤＤ,100000,2\n```', [SUM]],
    'a reminder of the columns': ['# func,a,b\nADD,100000,2\nSLOPE,0,0,2,-7'],
    'psql, with a Unicode frame': [
      ' func │   a    │ b │ c │ d\n──────┼────────┼───┼───┼──\n ADD  │ 100000 │ 2 │   │\n(1 row)',
      [SUM],
    ],
    'psql, with quotes and bars in a cell': [
      ' func |   a    | b |  note\n------+--------+---+--------\n ADD  | 100000 | 2 | "big" a|b\n(1 row)',
      [[...SUM, '"big" a|b']],
    ],
    "R's escaped quotes": [
      '"func" "a" "b" "x"\n"1" "ADD" 1e+05 2 "6\\" or 8\\""',
      [[...SUM, '1', '6" or 8"']],
    ],
    "R's escaped quotes between commas": [
      '"func","a","b","x"\n"ADD",1e+05,2,"say \\"hi\\""',
      [[...SUM, 'say "hi"']],
    ],
    "R's row names before ids": ['"func","a","b","result"\n"1",0,100000,2,', [[...SUM, '1']]],
    'two files joined, the first with another name for func': [
      'id,op,a,b\n"x, y",ADD,100000,2\nid,func,a,b\nz,0,100000,2',
      [
        [...SUM, 'x, y'],
        [...SUM, 'z'],
      ],
    ],
    'limits by name': ['SUB INT_MAX INT_MIN', [[1, MAX, MIN]]],
  };
  for (const [from, [input, rows = [SUM, LINE]]] of Object.entries(FORMS)) {
    it(`reads ${from}`, async () => {
      for (const chunk of [1, 65536]) expect(await read(input, { chunk })).to.eql(rows);
    });
  }

  const UNCHANGED = {
    'other names beside the usual ones': ['func,a,b,op,x1\nADD,1,2,SUB,NA', [0, 1, 2, 'SUB', 'NA']],
    'a # in a first column of text': ['#,func,a,b\n# a comment\n#12,ADD,1,2', [0, 1, 2, '#12']],
    'a title that looks like a call': ['2026 12 21\nop a b\nfunc,a,b\nADD,1,2', [0, 1, 2]],
    "a header's words in a call's text": ['ADD,1,2,,,,op,x1', [0, 1, 2, 'op', 'x1']],
    'a backslash at the end of a cell': ['func,a,b,x,y\nADD,1,2,"C:\\",z', [0, 1, 2, 'C:\\', 'z']],
    'a separator left after ids': ['func,a,b\n0,1,2,', [0, 1, 2]],
    'bars and spaces in text': ['ADD,1,2,,,,a | b c', [0, 1, 2, 'a | b c']],
  };
  for (const [what, [input, row]] of Object.entries(UNCHANGED)) {
    it(`takes ${what} for what it is`, async () => expect(await read(input)).to.eql([row]));
  }

  const PROBLEMS = {
    'MUL 6 7': 'line 1, column 1 (func): "MUL" is not a function (did you mean MULT?)',
    'op,a,b\nslop,6,7': 'line 2, column 1 (func): "slop" is not a function (did you mean SLOPE?)',
    'ADD,1,2\n#N/A,1,2': 'line 2, column 1 (func): "#N/A" is not a function',
    'id,func,a,b\n#1,ADDD,1,2': 'line 2, column 2 (func): "ADDD"',
    'func,a,b,result\n1,0,20,3,\n2,0,5,6,': 'line 2: the row has one cell more than the header',
    'ADD 1 2\nfunc,a,b\nADD,3,4': 'line 2, column 1 (func): "func,a,b" is not a function',
    ' func | a | b | x\n------+---+---+---\n ADD  | 1 | 2 | p+\n      |   |   | q':
      'line 4, column 1 (func): psql has spread a cell over two lines',
    '--\n-- PostgreSQL database dump\n--\nCOPY t (func, a, b) FROM stdin;\nADD\t1\t2\n\\.\nALTER TABLE t;':
      'line 7, column 1 (func): a whole pg_dump file cannot be read',
    'ADD,NA,2': 'line 1, column 2 (a): an operand is missing',
    'ADD,1.00000e+09,2': 'line 1, column 2 (a): "1.00000e+09" may have lost digits',
    'op,fn,a,b\nADD,SUB,1,2': 'line 1, column 2 (func): appears twice',
    'func,a,b\nADD,1,2\nfunc,a,b,x\nADD,1,2,y': 'line 3, column 4: this header adds "x"',
    '| op | a | b |\n|--|--|--|\n| ADD | 1 | x |': 'line 3, column 3 (b): "x" is not a number',
  };
  for (const [input, message] of Object.entries(PROBLEMS)) {
    it(`says "${message}"`, async () => {
      expect((await rejectionOf(read(input))).message).to.contain(message);
    });
  }

  it('warns once of short scientific notation', async () => {
    const [warning, ...others] = await warningsOf('ADD,1,2\nADD,1e+05,2.5e+07\nADD,1e+06,1');
    expect(others).to.eql([]);
    expect(warning).to.match(
      /^t.csv: line 2: "1e\+05" is read as exact.* 3 cells .* largest is "2.5e\+07", in line 2$/,
    );
  });

  it('warns of a first row that may be numbered names, and keeps it', async () => {
    expect(await read('0,1,2\nMULT,6,7')).to.eql([
      [0, 1, 2],
      [2, 6, 7],
    ]);
    expect((await warningsOf('0,1,2\nMULT,6,7')).join()).to.match(/line 1: read as a call/);
    expect(await warningsOf('0,1,2\n2,6,7')).to.eql([]);
  });
});
