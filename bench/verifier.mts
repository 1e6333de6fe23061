// Whole runs of the verifier without its sweep, compiling and starting processes included.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import type { MathArg } from 'mathtable';
import { tryMathCall } from 'mathtable/reference';
import { verify } from 'mathtable/verify';
import type { VerifyCandidate, VerifyOptions } from 'mathtable/verify';
import { ratio, CLI, figure, race, root, row, runTo, scratch } from './measure.mts';
import { table, growth, timed } from './measure.mts';
import type { Contender } from './measure.mts';

const legacy = join(root, 'examples/legacy');
const modulePath = join(root, 'examples/port.mjs');
const port = (await import(pathToFileURL(modulePath).href)) as {
  mathCall: (id: number, arg: MathArg) => number;
};
const { cases } = await verify(port, { sweep: 0 });

function verifying(candidate: VerifyCandidate | undefined, options?: VerifyOptions): Contender {
  return async () => {
    const began = performance.now();
    const report = await verify(candidate, { ...options, sweep: 0 });
    assert(report.ok);
    return ((performance.now() - began) * 1e6) / report.cases;
  };
}

const int = fc.integer();
const property = fc.property(fc.nat(3), int, int, int, int, (id, a, b, c, d) => {
  const arg: MathArg = id === 3 ? { argc: 4, arg4: [a, b, c, d] } : { argc: 2, arg2: [a, b] };
  const expected = tryMathCall(id, arg);
  try {
    return port.mathCall(id, arg) === (expected.ok && expected.value);
  } catch {
    return !expected.ok;
  }
});

runTo('cases.csv', process.execPath, [CLI, 'cases']);
const time = await race(
  {
    'a plain fast-check property': timed(cases, () => {
      fc.assert(property, { numRuns: cases, seed: 1 });
    }),
    'a JS module': verifying(modulePath),
    'a JS function': verifying(port),
    'the addon': verifying(undefined),
    'C, under ASan and UBSan': verifying(join(root, 'examples/port.c')),
    'TypeScript, against the legacy C': verifying(join(legacy, 'port.ts'), {
      against: ['table.c', 'ops.c'].map((name) => join(legacy, 'src', name)),
      include: join(legacy, 'include'),
      define: 'ROUND=1',
    }),
    'a Python file': verifying(join(root, 'examples/port.py')),
    'Python, by `--exec`': verifying({
      exec: `python3 -B "${join(root, 'examples/protocol.py')}"`,
    }),
    'recorded results': verifying(join(scratch, 'cases.csv')),
  },
  5,
  1,
);

table('The verifier', 'Candidate', 'Cases a second', 'Speed-up over fast-check');
for (const [name, each] of Object.entries(time)) {
  row(name, figure(1e9 / each), ratio(time['a plain fast-check property'] / each));
}

growth(
  '`verify` of a JS module, with the default `--cases` and ten times that',
  ['verify', modulePath, '--sweep', '0'],
  ['verify', modulePath, '--cases', '1000000'],
);
