import { expect } from 'chai';
import { require } from '../support/api.mjs';

const { Seen } = require('./dist/verify/cases/seen.js');

describe('the calls that a run has seen', () => {
  it('are each new once, however often the table grows', () => {
    const seen = new Seen();
    const calls = Array.from({ length: 50_000 }, (_, i) => ({
      func: i % 2,
      args: [(i >> 1) % 100, Math.floor(i / 200)],
    }));
    const countNew = () => calls.filter((call) => seen.isNew(call)).length;
    expect([countNew(), countNew()]).to.eql([calls.length, 0]);
  });
});
