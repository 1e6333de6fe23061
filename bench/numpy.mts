import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { mathBatch, MathFunc } from 'mathtable';
import { column } from './data.mts';
import { ratio, isInstalled, ns, race, repeated, root, row, scratch, table } from './measure.mts';
import type { Contender } from './measure.mts';

async function against(func: 'ADD' | 'SLOPE', rows: number): Promise<void> {
  const columns = (func === 'ADD' ? [0, 1] : [0, 1, 2, 3]).map((k) => column(k, rows));
  const prepare = (): (() => Int32Array) => {
    const [a = 0, b = 0, c = 0, d = 0] = columns.map((values) => values.slice());
    const out = new Int32Array(rows);
    return func === 'ADD'
      ? () => mathBatch(MathFunc.ADD, { argc: 2, arg2: [a, b] }, { out })
      : () => mathBatch(MathFunc.SLOPE, { argc: 4, arg4: [a, b, c, d] }, { out });
  };
  let batch = prepare();
  const digest = createHash('sha1').update(batch()).digest('hex');
  const times = Math.max(4, Math.floor(2e7 / rows));
  // Where small arrays happen to lie in the cache moves the time by a third, so both sides take new
  // ones each round, and make one untimed call first.
  const ours: Contender = () => {
    if (rows < 1e6) batch = prepare();
    batch();
    return repeated(times, rows, batch)();
  };

  const files = columns.map((values, k) => {
    writeFileSync(join(scratch, `column${k}`), values);
    return join(scratch, `column${k}`);
  });
  const python = spawn('python3', [join(root, 'bench/numpy_peer.py'), ...files], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const replies = createInterface(python.stdout)[Symbol.asyncIterator]();
  const peer =
    (task: string): Contender =>
    async () => {
      python.stdin.write(`${task} ${times}\n`);
      const [time, theirDigest] = String((await replies.next()).value).split(' ');
      assert.equal(theirDigest, digest);
      return Number(time);
    };
  const [first, second] = func === 'ADD' ? ['add', 'add'] : ['slope', 'slope_then_copy'];
  const time = await race({ ours, first: peer(first), second: peer(second) }, 41);
  python.stdin.end();
  const best = Math.min(time.first, time.second);
  row(
    `${func}, ${rows.toLocaleString('en-US')} rows`,
    ns(time.ours),
    ns(best),
    ratio(best / time.ours),
  );
}

if (isInstalled('python3', '-c', 'import numpy')) {
  table('Against NumPy, time for each row', 'Work', '`mathBatch`', 'NumPy', 'Speed-up');
  await against('ADD', 65_536);
  await against('SLOPE', 65_536);
  await against('ADD', 16_000_000);
} else {
  console.log('\nNumPy is not installed for python3, so it was not measured.');
}
