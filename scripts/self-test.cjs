// Makes real calls through the addon, singly and on each kernel, and compares them with the reference.
const { deepEqual } = require('node:assert/strict');

const VALUES = [0, 1, -1, 7, -46341, 2147483647, -2147483648];
const ROWS = 300; // enough for whole vectors, and for an edge at each end

/** @returns {void} */
function compare() {
  const native = require('../dist/index.js');
  const reference = require('../dist/reference.js');
  const { readBatch } = require('../dist/core/batch-arguments.js');
  const { toMathArg } = require('../dist/core/call-text.js');
  const { FUNCTIONS } = require('../dist/core/functions.js');
  const { MODES } = require('../dist/core/types.js');
  const { runBatch } = require('../dist/addon/batch.js');

  for (const [func, { operands }] of FUNCTIONS.entries()) {
    const columns = operands.map((_, k) =>
      new Int32Array(ROWS).map((_, row) => VALUES[Math.floor(row / 5 ** k) % VALUES.length] ?? 0),
    );
    const calls = [...Array(ROWS).keys()].map((row) => toMathArg(columns.map((c) => c[row] ?? 0)));
    for (const overflow of MODES) {
      const expected = calls.map((arg) => reference.tryMathCall(func, arg, { overflow }));
      deepEqual(
        calls.map((arg) => native.tryMathCall(func, arg, { overflow })),
        expected,
      );
      for (const kernel of native.nativeInfo().kernels.keys()) {
        const [out, status] = [new Int32Array(ROWS), new Int8Array(ROWS)];
        const arg = { argc: columns.length, arg2: columns, arg4: columns };
        runBatch(readBatch(func, arg, { overflow, status }), out, ROWS, kernel);
        deepEqual(
          [...out],
          expected.map((each) => (each.ok ? each.value : 0)),
        );
        deepEqual(
          [...status],
          expected.map((each) => (each.ok ? 0 : each.status)),
        );
      }
    }
  }
}

try {
  compare();
} catch (error) {
  console.error(String(error).split('\n').slice(0, 3).join('\n'));
  process.exitCode = 1;
}
