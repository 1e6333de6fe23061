// math_call in JavaScript.  Check it with: mathtable verify --strict port.mjs

/** @type {(status: number) => Error} */
const failure = (status) => Object.assign(new Error(`math_call failed: ${status}`), { status });

/** @type {(id: number, arg: import('mathtable').MathArg) => number} */
export function mathCall(id, arg) {
  if (id < 0 || id > 3) throw failure(-1);
  if (arg.argc !== (id === 3 ? 4 : 2)) throw failure(-2);
  if (arg.argc === 4) {
    const [x1, y1, x2, y2] = arg.arg4;
    if (x1 === x2) throw failure(-4);
    return ((y2 - y1) / (x2 - x1)) | 0;
  }
  const [a, b] = arg.arg2;
  if (id === 2) return Math.imul(a, b); // a * b would lose the low bits past 2^53
  return (id === 0 ? a + b : a - b) | 0;
}
