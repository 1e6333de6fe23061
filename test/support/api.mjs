import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import * as native from 'mathtable';
import * as reference from 'mathtable/reference';
import { root } from './run.mjs';

export const require = createRequire(join(root, 'package.json'));
export const implementations = Object.entries({ native, reference });

export const MIN = -2147483648;
export const MAX = 2147483647;
export const MODES = ['wrap', 'error', 'saturate'];
export const FUNCS = ['ADD', 'SUB', 'MULT', 'SLOPE'];
export const SEEDED = { seed: 451 };

const limits = [0, 1, 2, 3, 255, 256, 32767, 32768, 46340, 46341, 65535, 65536, 2 ** 24 + 1];
export const BOUNDARIES = [...limits, 94906267, 2 ** 30, MAX - 1, MAX]
  .flatMap((value) => (value === 0 ? [0] : [value, -value]))
  .concat(MIN);

export const operand = fc.oneof(
  fc.integer(),
  fc.integer({ min: -3, max: 3 }),
  fc.constantFrom(...BOUNDARIES),
  fc.tuple(fc.integer(), fc.nat(31)).map(([value, shift]) => value >> shift),
);

export const argcOf = (func) => (func === native.MathFunc.SLOPE ? 4 : 2);
export const arg = (...operands) => ({
  argc: operands.length,
  [`arg${operands.length}`]: operands,
});

export function* crossed(values, count) {
  if (count === 0) return yield [];
  for (const rest of crossed(values, count - 1)) for (const value of values) yield [value, ...rest];
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export const rejectionOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('nothing was rejected')),
    (reason) => reason,
  );

export const detach = (array) => structuredClone(array.buffer, { transfer: [array.buffer] });

/** A copy of the library that shares nothing with any other. */
export function loadAfresh(kernel = '') {
  const before = process.env.MATHTABLE_KERNEL ?? '';
  const loaded = Object.entries(require.cache).filter(([path]) =>
    path.startsWith(join(root, 'dist')),
  );
  for (const [path] of loaded) delete require.cache[path];
  process.env.MATHTABLE_KERNEL = kernel;
  try {
    return { ...require('mathtable'), instance: require('./dist/addon/instance.js') };
  } finally {
    process.env.MATHTABLE_KERNEL = before;
    Object.assign(require.cache, Object.fromEntries(loaded));
  }
}
