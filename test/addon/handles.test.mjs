import { inspect } from 'node:util';
import { expect } from 'chai';
import { loadFunctions } from 'mathtable';
import { skipWithout } from '../support/run.mjs';
import { PREBUILT_TABLES, tablePath } from '../support/tables.mjs';

describe('loadFunctions, with handles and text', () => {
  let f;
  before(function () {
    if (!PREBUILT_TABLES) skipWithout(this, 'cc');
    f = loadFunctions(tablePath('handles'));
  });

  it('takes functions with no operands or no result, and gives them no batch', () => {
    expect([f.keep(5), f.kept_value()]).to.eql([undefined, 5]);
    expect([f.keep, f.kept_value, f.box_value, f.digit_text].some((each) => each.batch)).to.equal(
      false,
    );
  });

  it('passes a handle under any name of its struct, and gives null for NULL', () => {
    const box = f.box_open(4);
    expect([f.box_append(box, 2), f.box_value(box), f.box_close(box)]).to.eql([42, 42, 42]);
    expect(f.box_open(-1)).to.equal(null);
  });

  it('makes zeroed and aligned structs', () => {
    const cells = Array.from({ length: 50 }, () => f.new_cell_t());
    expect(cells.map((cell) => f.cell_next(cell))).to.eql(cells.map(() => 1));
    expect([f.box_value(f.new_box_t()), f.box_value(f.new_box())]).to.eql([0, 0]);
  });

  it('refuses anything but a handle to that struct', () => {
    const box = f.new_box_t();
    const forged = [
      { ...box },
      Object.create(box),
      new Proxy(box, {}),
      structuredClone(box),
      new box.constructor(),
    ];
    for (const value of [...forged, null, undefined, 0, 1n, new Uint8Array(64)])
      expect(() => f.box_value(value)).to.throw(
        TypeError,
        /^box must be a handle to box_t, but got/,
      );
    expect(() => f.cell_next(box)).to.throw(
      TypeError,
      'must be a handle to cell_t, but got a handle to box_t',
    );
    expect([Reflect.ownKeys(box), inspect(box)]).to.eql([[], 'Object [Handle] {}']);
  });

  it("refuses another library's handle, but not one from a second load", () => {
    const box = f.new_box_t();
    expect(() => loadFunctions(tablePath('otherHandles')).box_value(box)).to.throw(
      TypeError,
      'one of another library',
    );
    expect(loadFunctions(tablePath('handles')).box_value(box)).to.equal(0);
  });

  it('ends every handle to a pointer that is freed', () => {
    const [box, alias] = [f.box_open(1), f.box_latest()];
    f.box_close(alias);
    for (const use of [f.box_value, f.box_close])
      for (const each of [box, alias])
        expect(() => use(each)).to.throw(TypeError, 'box was freed by box_close');
    expect(f.box_close(f.box_open(2))).to.equal(2); // most likely at the same address
  });

  it('gives a new handle where a function frees one and returns another', () => {
    const box = f.box_open(3);
    const grown = f.box_grow(box);
    expect(() => f.box_value(box)).to.throw(TypeError, 'freed by box_grow');
    expect(f.box_close(grown)).to.equal(3);
  });

  it('lets the C free nothing from new_NAME, or inside it', () => {
    const merged = f.box_merge(f.new_box_t(), f.box_open(0));
    for (const box of [f.new_box_t(), f.cell_box(f.new_cell_t()), merged]) {
      expect(() => f.box_close(box)).to.throw(TypeError, 'only the garbage collector frees');
      expect(f.box_value(box)).to.equal(0);
    }
  });

  it('lets the C change no struct that it gave as const', () => {
    expect(f.box_value(f.box_fixed())).to.equal(7);
    expect(() => f.box_append(f.box_fixed(), 1)).to.throw(TypeError, 'const struct');
  });

  it('gives no handle into an array', () => {
    expect(() => f.box_in(new Float64Array(64))).to.throw(TypeError, 'into one of its arrays');
    expect(f.box_in(new Float64Array(0))).to.equal(null);
  });

  it('copies text, wherever it lies', () => {
    const long = 'é'.repeat(5000);
    expect([f.version(), f.box_name(f.box_fixed()), f.box_name(f.new_box_t())]).to.eql([
      '1.0 ✓',
      'fixed',
      null,
    ]);
    expect([f.without_first('a'), f.without_first(`a${long}`)]).to.eql(['', long]);
    expect(f.as_text(Buffer.from('abcdef').subarray(1, 3))).to.equal('bc');
  });

  it('replaces bytes that are not UTF-8', () => {
    expect(f.as_text(Uint8Array.of(97, 0xff, 98, 0xe2, 0x9c))).to.equal('a\ufffdb\ufffd');
  });
});
