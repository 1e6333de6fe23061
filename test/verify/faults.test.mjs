import { createHash } from 'node:crypto';
import { expect } from 'chai';
import * as reference from 'mathtable/reference';
import { verify } from 'mathtable/verify';
import { arg, rejectionOf, require } from '../support/api.mjs';
import { expectToFind, FAULTY_PORTS } from '../support/faulty-ports.mjs';

const { generatedCases } = require('./dist/verify/math-call/generated-cases.js');
const { blockOf } = require('./dist/verify/cases/batches.js');
const { MathCallCatalogue } = require('./dist/verify/math-call/catalogue.js');
const portThat = (cause) => FAULTY_PORTS.find(({ name }) => name.includes(cause)).mathCall;

describe('verify finds faults', () => {
  for (const port of FAULTY_PORTS) it(port.name, () => expectToFind(port));

  it('shrinks a counterexample that only a generated case meets', async () => {
    const mathCall = (id, given) => {
      const [a, b] = given.arg2 ?? [];
      return a >= 300_000 && a < 400_000 && b >= 5000 ? 0 : reference.mathCall(id, given);
    };
    const { failures } = await verify(mathCall, { func: 'add', skip: 'overflow', sweep: 0 });
    expect(failures.map(({ args }) => args)).to.eql([[300_000, 5000]]);
  });

  it('says which flag would make a port agree, and is right', async () => {
    const saturating = (id, given) => reference.mathCall(id, given, { overflow: 'saturate' });
    const options = { func: 'SUB', cases: 0 };
    const { hints } = await verify(saturating, options);
    expect(hints.join()).to.contain('--overflow saturate').and.contain('--skip overflow');
    expect(hints.join()).to.not.contain('--overflow error');
    expect((await verify(saturating, { ...options, overflow: 'saturate' })).ok).to.equal(true);
    const { ok, skipped } = await verify(saturating, { ...options, skip: ['overflow'] });
    expect(ok).to.equal(true);
    expect(skipped.map(({ reason }) => reason)).to.include('left out by --skip overflow');
    const flooring = portThat('rounds down instead of toward zero');
    expect((await verify(flooring, { func: 'SLOPE', cases: 0 })).hints).to.eql([]);
  });

  it('takes nothing but an int32 for a result', async () => {
    for (const result of [
      -0,
      0.5,
      2 ** 32,
      '0',
      0n,
      false,
      null,
      undefined,
      [0],
      Promise.resolve(0),
    ]) {
      expect((await verify(() => result, { case: 'ADD 0 0' })).ok, String(result)).to.equal(false);
    }
  });

  it('compares statuses only if strict', async () => {
    const throwing = (fields) => () => {
      throw Object.assign(new Error(), fields);
    };
    const agrees = async (fields, strict) =>
      (await verify(throwing(fields), { case: 'SLOPE 0 0 0 1', strict })).ok;
    expect(await agrees({ status: -1 }, false)).to.equal(true);
    expect(await agrees({ status: -1 }, true)).to.equal(false);
    expect(await agrees({}, true)).to.equal(false);
    expect(await agrees({ code: 'DIVIDE_BY_ZERO' }, true)).to.equal(true);
  });

  it('never passes on no cases, and refuses bad options', async () => {
    const REFUSED = [
      [{ skip: ['ordinary', 'overflow', 'invalid'] }, /no cases/],
      [{ func: 'POW' }, /func must be one of/],
      [{ seed: 0.5 }, /seed must/],
      [{ timeout: 0 }, /timeout must/],
      [{ case: 'ADD 1' }, /2 or 4 operands/],
      [{ case: 'ADD 1 2 arg=NULL' }, /only a C candidate/],
    ];
    for (const [options, message] of REFUSED) {
      expect((await rejectionOf(verify(reference, options))).message).to.match(message);
    }
    for (const candidate of [null, [], {}, 5]) {
      expect(await rejectionOf(verify(candidate))).to.be.instanceOf(TypeError);
    }
  });
});

describe('the cases', () => {
  const digest = (seed) =>
    createHash('sha256')
      .update(
        JSON.stringify([...generatedCases(10_000, seed)].map(({ func, args }) => [func, args])),
      )
      .digest('hex')
      .slice(0, 12);

  it('are the same for a seed on every machine, and differ between seeds', () => {
    expect(digest(1)).to.equal('fe3d9eeb7d32');
    expect(new Set([0, 1, -1, 2 ** 32, 2 ** 32 + 1].map(digest)).size).to.equal(5);
  });

  it('are in the overflow class exactly when a step of plain C would overflow', () => {
    const fails = (func, ...args) =>
      !reference.tryMathCall(func, arg(...args), { overflow: 'error' }).ok;
    const catalogue = new MathCallCatalogue();
    for (const each of generatedCases(20_000, 7)) {
      const [x1, y1, x2, y2] = each.args;
      const invalid = !reference.tryMathCall(each.func, arg(...each.args)).ok;
      const overflows =
        fails(each.func, ...each.args) ||
        (x2 !== undefined && (fails(1, x2, x1) || fails(1, y2, y1)));
      expect(catalogue.situationAt(blockOf(catalogue, [each]), 0).class).to.equal(
        invalid ? 'invalid' : overflows ? 'overflow' : 'ordinary',
      );
    }
  });
});
