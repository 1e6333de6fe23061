// Follows the steps of docs/design.md in a copy, so that they stay true.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, run, scratch, skipWithout } from '../support/run.mjs';
import { portWith } from '../support/verify.mjs';

describe('slow: adding a function', () => {
  it('takes an entry and its arithmetic in each language, and is loud about a missing one', function () {
    skipWithout(this, 'cc', 'c++', 'make');
    const cwd = scratch({
      'masking.cjs':
        "exports.mathCall = (id, arg) => require('./dist/reference.js').mathCall(id & 7, arg);",
      'wrong.mjs': portWith(
        'port.mjs',
        'if (id === 4 && arg.arg2?.[1]) return Math.abs(arg.arg2[0] % arg.arg2[1]);',
      ),
    });
    for (const name of [
      'src',
      'native',
      'scripts',
      'binding.gyp',
      'package.json',
      'package-lock.json',
      'tsconfig.json',
    ]) {
      cpSync(join(root, name), join(cwd, name), { recursive: true });
    }
    symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
    const edit = (path, from, to) =>
      writeFileSync(join(cwd, path), readFileSync(join(cwd, path), 'utf8').replace(from, to));
    const start = (args, input) =>
      run(process.execPath, ['scripts/start.mjs', ...args], { cwd, input });

    edit('native/mathtable.h', 'SLOPE,', '$& MOD,');
    edit('native/mathtable.c', '[SLOPE] = {4, slope},', '$& [MOD] = {2, mod},');
    edit(
      'native/mathtable.c',
      'static const struct',
      `static int mod(const int *v, int *res, mathmode_t mode) {
      return v[1] == 0 ? MATH_DIVIDE_BY_ZERO : narrow((exact_t)v[0] % v[1], res, mode); }\n$&`,
    );
    edit('src/core/functions.ts', 'SLOPE = 3,', '$& MOD = 4,');
    expect(start(['info']).stderr)
      .to.match(/functions\.ts.*error/)
      .and.match(/exact\.ts.*error/);

    edit('src/core/functions.ts', '] as const', "{ operands: ['a', 'b'] },$&");
    edit(
      'src/reference/exact.ts',
      '[MathFunc.ADD]',
      '[MathFunc.MOD]: (a, b) => (b === 0n ? MathStatus.DIVIDE_BY_ZERO : a % b), $&',
    );
    expect(start(['call', 'mod', '7', '3']).stdout).to.equal('1\n');
    expect(start(['call', 'mod', '7', '0']).stderr).to.contain('the divisor is zero');
    expect(start(['run'], 'mod,7,3').stdout).to.contain('MOD,7,3,,,1\n');
    expect(start(['verify']).stdout)
      .to.match(/^MOD +[\d,]{7}/m)
      .and.contain('PASS');
    expect(start(['verify', 'wrong.mjs']).stdout).to.contain('call      MOD -1 2');
    const trap = start(['verify', '--json', '--overflow', 'wrap', '--case', 'MOD INT_MIN -1']);
    expect(JSON.parse(trap.stdout).counts[0].class).to.equal('overflow');
    expect(start(['verify', 'masking.cjs', '--cases', '0']).stdout).to.contain('masks the id');
  });
});
