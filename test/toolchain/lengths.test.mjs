// Which length goes with which pointer, as pure functions.
import { expect } from 'chai';
import { require } from '../support/api.mjs';

const { givenLengths, guessLength, parseSize, TEXT } = require('./dist/toolchain/lengths.js');

/** `*` marks a pointer to bytes, `"` a `const char *`, and `#` a `size_t`. */
const operandsOf = (text) =>
  text.split(' ').map((word) => ({
    name: word.replace(/\W/g, ''),
    type: /[*"]/.test(word) ? 'uint8' : 'int32',
    isSize: word.includes('#'),
    ...(/[*"]/.test(word) && { pointer: { isConst: word[0] === '"', isChar: word[0] === '"' } }),
  }));

const shown = (length) => (length === TEXT ? 'text' : (length ?? '?'));

describe('the length that is guessed', () => {
  const TABLE = {
    '*data len seed': 'len',
    '*data #k': 'k',
    '*data seed': '?',
    '"name seed': 'text',
    '"src *dst srcSize dstCapacity': 'srcSize dstCapacity',
    '"src *dst dst_len src_len': 'src_len dst_len',
    'inlen outlen *out *in': 'outlen inlen',
    '*a *b na nb': 'na nb',
    '"source *dest compressedSize maxDecompressedSize': '? ?',
    '"src *dst srcSize maxOutputSize': 'srcSize ?',
    '*dst "src dstSize': 'dstSize text',
    '*dst *src dstSize': 'dstSize ?',
    '*in *in_buf in_buf_len': '? in_buf_len',
    '*buf bufLen bufCapacity': '?',
    '*key key_bits': '?',
    '*a *b n': '? n',
  };
  for (const [prototype, lengths] of Object.entries(TABLE)) {
    it(`in (${prototype}) is ${lengths}`, () => {
      const operands = operandsOf(prototype);
      const guesses = operands.flatMap(({ pointer }, k) =>
        pointer ? shown(guessLength(operands, k)) : [],
      );
      expect(guesses.join(' ')).to.equal(lengths);
    });
  }
});

describe('--size', () => {
  /** The length that each of f, g and so on is given for its first operand. */
  function given(sizes, ...prototypes) {
    const all = prototypes.map((text, i) => ({ names: ['fgh'[i]], operands: operandsOf(text) }));
    const lengths = givenLengths(sizes.map(parseSize), all);
    return all.map(({ operands }) => shown(lengths.get(operands[0])?.length)).join(' ');
  }

  it('goes to the pointers without a guess, or else overrules the guesses', () => {
    expect(given(['m=16'], '*m n', '*m k')).to.equal('? 16');
    expect(given(['m=16'], '*m n', '*m len')).to.equal('16 16');
    expect(given(['m=k'], '*m j', '*m k')).to.equal('? k');
  });

  it('goes first to the function that it names', () => {
    expect(given(['m=1', 'g.m=2'], '*m', '*m')).to.equal('1 2');
    expect(given(['f.m=2'], '*m n', '*m')).to.equal('2 ?');
  });

  it('can say that a const char * is text, unless an operand has that name', () => {
    expect(given(['s=text'], '"s n')).to.equal('text');
    expect(
      givenLengths([parseSize('s=text')], [{ names: [], operands: operandsOf('"s text') }])
        .values()
        .next().value.length,
    ).to.equal('text');
  });

  it('is refused where it makes no sense', () => {
    expect(() => given(['m=n*n'], '*m n')).to.throw(/size must be/);
    expect(() => given(['m=k'], '*m n')).to.throw(/no integer operand named k/);
    expect(() => given(['m=text'], '*m n')).to.throw(/only a const char \* can be text/);
    expect(() => given(['m=1', 'm=2'], '*m')).to.throw(/disagree/);
  });
});
