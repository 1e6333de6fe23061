import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { MathFunc, MathStatus, MAX_FUNC_ID, nativeInfo, tryMathCall } from 'mathtable';
import { arg, require } from '../support/api.mjs';
import { buildC, SANITIZE } from '../support/c.mjs';
import { root, run, skipWithout, succeed } from '../support/run.mjs';

const { arityOf } = require('./dist/core/functions.js');
const { MODES } = require('./dist/core/types.js');

describe('the C library', () => {
  const kernels = `${nativeInfo().kernels.join(' ')} ok\n`;
  let flags;
  before(function () {
    skipWithout(this, 'cc');
    const probe = ['-x', 'c', '-', '-o', '/dev/null', ...SANITIZE];
    flags = run('cc', probe, { input: 'int main(void) { return 0; }' }).status === 0 && SANITIZE;
  });

  it('builds from mathtable.c alone, and passes under ASan and UBSan', function () {
    if (!flags) this.skip();
    const sources = [join(root, 'native', 'mathtable.c')];
    expect(succeed(buildC('calls.c', { flags, sources }))).to.equal('ok\n');
  });

  it('slow: has kernels that agree with math_call, under ASan and UBSan', function () {
    if (!flags) this.skip();
    expect(succeed(buildC('kernels.c', { flags: [...flags, '-O1'] }))).to.equal(kernels);
  });

  it('works with a compiler that has no vector extensions', () => {
    const program = buildC('kernels.c', { flags: ['-DHAS_VECTORS=0'] });
    expect(succeed(program)).to.equal('portable ok\n');
  });

  it('slow: gives the same results when no thread can start', function () {
    if (process.platform !== 'linux') this.skip();
    const program = buildC('kernels.c', { flags: ['-Dpthread_create=never_create'] });
    expect(succeed(program)).to.equal(kernels);
  });
});

describe('C and TypeScript', () => {
  function enumIn(header, type) {
    const source = readFileSync(join(root, 'native', header), 'utf8').replace(/\/\*.*?\*\//gs, '');
    const members = new RegExp(`enum \\{([^}]*)\\} ${type};`).exec(source)[1].split(',');
    let next = 0;
    return Object.fromEntries(
      members.map((member) => {
        const [name, value = next] = member.split('=');
        next = Number(value) + 1;
        return [name.trim().replace(/^MATH_/, ''), Number(value)];
      }),
    );
  }
  const byName = (values) =>
    Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === 'number'));

  it('have the same functions', () => {
    expect({ ...byName(MathFunc), MAX_FUNC_ID }).to.eql(enumIn('mathtable.h', 'mathfunctype_t'));
  });

  it('have the same statuses', () => {
    expect(byName(MathStatus)).to.eql(enumIn('mathtable_modes.h', 'mathstatus_t'));
  });

  it('have the same modes', () => {
    const modes = Object.fromEntries(MODES.map((mode, index) => [mode.toUpperCase(), index]));
    expect(modes).to.eql(enumIn('mathtable_modes.h', 'mathmode_t'));
  });

  it('have the same arities', () => {
    for (let id = 0; id < MAX_FUNC_ID; id++) {
      const accepted = [arg(1, 2), arg(1, 2, 3, 4)].filter((each) => tryMathCall(id, each).ok);
      expect(accepted.map(({ argc }) => argc)).to.eql([arityOf(id)]);
    }
  });
});
