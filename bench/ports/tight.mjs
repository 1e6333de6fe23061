// MULT alone, in the form that V8 inlines best. Beside it, all of a sweep's time is the verifier's own.

/** @type {(id: number, arg: import('mathtable').MathArg) => number} */
export function mathCall(id, arg) {
  if (id !== 2 || arg.argc !== 2) throw new RangeError('only MULT');
  return Math.imul(arg.arg2[0], arg.arg2[1]);
}
