import { join } from 'node:path';
import { verify } from 'mathtable/verify';
import { scratch } from './run.mjs';

export const HEADERS = ['stdbool', 'stddef', 'stdint', 'stdio', 'stdlib', 'string', 'math']
  .map((name) => `#include <${name}.h>\n`)
  .join('');

/** Enough to meet every fixed case, and a little of all the rest. */
export const FEW = { cases: 300, sweep: 2000 };

/** Checks a port against C, in this process. A run without a verdict gives its report too. */
export async function verifyPair(original, name, port, options = FEW) {
  const folder = scratch({ 'o.c': HEADERS + original, [name]: port });
  return verify(join(folder, name), { against: join(folder, 'o.c'), ...options }).catch((error) => {
    if (!error.report) throw error;
    return error.report;
  });
}

export const functionIn = ({ functions }, name) => functions.find((each) => each.name === name);

export const failuresIn = ({ failures }, name) => failures.filter(({ func }) => func === name);
