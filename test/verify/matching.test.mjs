// Which function of a port stands for each function of the C. No process starts here.
import { expect } from 'chai';
import { require } from '../support/api.mjs';

const { countProblem, passedTo } = require('./dist/verify/functions/exports.js');
const { matchFunctions } = require('./dist/verify/functions/matching.js');

const [INT, WIDE] = ['int32', 'uint64'].map((type) => ({
  operands: [{ name: 'x', type }],
  result: type,
}));
const INIT = { signature: undefined, source: { definition: { operands: [] } } };

/** Each function is a name, or a name and what is special about it. */
function match(inC, inPort, { language = 'typescript', ...flags } = {}) {
  const defined = inC.map((each) => {
    const [name, { types = INT, ...rest } = {}] = [each].flat();
    return { name, fullName: name, signature: { name, ...types }, ...rest };
  });
  const functions = inPort.map((each) => {
    const [name, rest] = [each].flat();
    return { name, ...rest };
  });
  const shapeProblem = (exported, { signature }) => countProblem(exported, signature);
  return matchFunctions(
    defined,
    { language, functions, shapeProblem },
    { func: [], init: [], ...flags },
  );
}

const pairsIn = ({ matches }) =>
  matches.map(({ original, exported }) => `${original.name}=${exported.name}`);

describe('a name in the port is matched', () => {
  const TABLE = [
    [
      'apart from case and underscores',
      ['rotate_left'],
      ['RotateLeft'],
      ['rotate_left=RotateLeft'],
    ],
    ['exactly, before that', ['mix', 'Mix'], ['Mix', 'mix'], ['mix=mix', 'Mix=Mix']],
    [
      'if it is defined, before one that is imported',
      ['mix'],
      [['mix', { from: 'lib' }], 'Mix'],
      ['mix=Mix'],
    ],
    [
      'with the public function, not its helper',
      [['_mix', { isInternal: true }], 'mix_'],
      ['Mix'],
      ['mix_=Mix'],
    ],
    ['without its namespace', ['half'], ['maths::half'], ['half=maths::half']],
    ['as --func says, which selects', ['a', 'b'], ['b', 'x.y'], ['a=x.y'], { func: ['a=x::y'] }],
    [
      'as --func says, which under --all does not',
      ['a', 'b'],
      ['b', 'c'],
      ['a=c', 'b=b'],
      { func: ['a=c'], all: true },
    ],
    ['whatever a script declares, for small integers', ['f'], [['f', { required: 3 }]], ['f=f']],
  ];
  for (const [title, inC, inPort, pairs, flags] of TABLE)
    it(title, () => expect(pairsIn(match(inC, inPort, flags))).to.eql(pairs));

  it('with an init, which the port need not have', () => {
    const { inits, notCompared } = match(['f', ['up', INIT], ['go', INIT]], ['f', 'Up'], {
      init: ['up', 'go'],
    });
    expect([inits.map(({ exported }) => exported?.name), notCompared]).to.eql([
      ['Up', undefined],
      [],
    ]);
  });
});

describe('a function without a match', () => {
  it('is listed with its reason, and what matters most comes first', () => {
    const { notCompared, hints } = match(
      [
        'main',
        'f',
        ['odd', { signature: undefined, reason: 'it takes a struct' }],
        'scale_down',
        ['wide', { types: WIDE }],
        'made',
      ],
      ['f', 'scaleDwon', ['wide', { required: 2 }], ['made', { flaw: 'is a class' }]],
    );
    expect(notCompared.map(({ name, reason }) => `${name}: ${reason}`)).to.eql([
      "wide: the port's wide takes 2 operands, so it needs a wrapper of this shape: function wide(x: bigint): bigint",
      "made: the port's made is a class",
      'scale_down: not in the port',
      'odd: it takes a struct',
    ]);
    expect(hints.join()).to.contain('--func scale_down=scaleDwon');
  });

  const wide = ['g', { types: WIDE }];
  const REFUSED = [
    [/C has: +f, g\n.*port has: other\n.*--func f=ITS_NAME/, ['f', 'g'], ['other']],
    [/--func f=other$/, [['helper', { isInternal: true }], 'f'], ['other']],
    [/Export its functions/, ['f'], []],
    [/no function named g\./, ['f', 'g'], ['f'], { func: ['f', 'g'] }],
    [/defines no function named h/, ['f'], ['f'], { func: ['h'] }],
    [/does not export a function named a\.b/, ['f'], ['f'], { func: ['f=a.b'] }],
    [/expected a name after the =/, ['f'], ['f'], { func: ['f=a b'] }],
    [/gives f two names/, ['f'], ['a', 'b'], { func: ['f=a', 'f=b'] }],
    [/aB and AB in the port both fit a_b: give --func a_b=aB or/, ['a_b'], ['aB', 'AB']],
    [/fits both a_b and aB/, ['a_b', 'aB'], ['AB']],
    [/give --init up=Up or/, ['f', ['up', INIT]], ['f', 'Up', 'UP'], { init: ['up'] }],
    [/must name a function without operands/, ['f'], ['f'], { init: ['f'] }],
    [/needs a wrapper/, ['f', wide], ['f', ['g', { required: 2 }]], { func: ['f', 'g'] }],
    [/needs a wrapper/, ['f', 'g'], ['f', ['g', { required: 2 }]], { language: 'c' }],
  ];
  for (const [i, [message, ...args]] of REFUSED.entries())
    it(`ends the run with ${message}, in row ${i}`, () =>
      expect(() => match(...args)).to.throw(message));
});

describe('a length', () => {
  const operands = [
    { name: 'data', type: 'uint8', array: { isConst: true, length: 'size' } },
    { name: 'size', type: 'uint64', lengthOf: 'data' },
    { name: 'seed', type: 'uint32' },
  ];
  const TABLE = [
    [['bytes', 'seed'], 2, 'data,seed'],
    [['bytes', 'n', 'seed'], 3, 'data,size,seed'],
    [['bytes', 'seed', 'rounds'], 2, 'data,seed'],
    [['bytes', 'len', 'seed'], 1, 'data,size,seed'],
  ];
  for (const [parameters, required, passed] of TABLE) {
    it(`is given only to a port that declares it: ${parameters}`, () => {
      expect(
        passedTo({ parameters, required }, { operands })
          .map(({ name }) => name)
          .join(),
      ).to.equal(passed);
    });
  }
});
