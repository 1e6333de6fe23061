// A port with two common faults.  See them with: mathtable verify faulty.mjs

/** @type {(id: number, arg: import('mathtable').MathArg) => number} */
export function mathCall(id, arg) {
  if (arg.argc === 2) {
    const [a, b] = arg.arg2;
    if (id === 0) return (a + b) | 0;
    if (id === 1) return (a - b) | 0;
    if (id === 2) return (a * b) | 0;
  } else if (id === 3) {
    const [x1, y1, x2, y2] = arg.arg4;
    if (x1 !== x2) return Math.floor((y2 - y1) / (x2 - x1)) | 0;
  }
  throw new Error('no result');
}
