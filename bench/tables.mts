// The command line: `run` against awk and against itself, and the start-up of `call`.
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { column } from './data.mts';
import { CLI, figure, isInstalled, race, row, runTo, scratch } from './measure.mts';
import { table, tenfold, timed } from './measure.mts';

const ROWS = 1_000_000;
const [a, b, c, d] = [0, 1, 2, 3].map((k) => column(k, ROWS));
const body = Array.from({ length: ROWS }, (_, i) => {
  const func = ['ADD', 'SUB', 'MULT', 'SLOPE'][i % 4];
  return `${[func, a?.[i], b?.[i], ...(func === 'SLOPE' ? [c?.[i], d?.[i]] : ['', ''])].join()}\n`;
}).join('');
const [small, large] = [join(scratch, 'small.csv'), join(scratch, 'large.csv')];
for (const path of [small, large]) writeFileSync(path, `func,a,b,c,d\n${body}`);
for (let i = 1; i < 10; i++) appendFileSync(large, body);

// It checks nothing and cannot wrap, which this table does not need.
const ONE_LINER =
  'NR==1{print $0",result";next} {printf "%s,%d\\n",$0,$1=="ADD"?$2+$3:$1=="SUB"?$2-$3:$1=="MULT"?$2*$3:($5-$3)/($4-$2)}';
const awk = isInstalled('mawk', '-W', 'version') ? 'mawk' : 'awk'; // the fastest awk, if it is there

const command = (output: string, program: string, ...args: string[]): ReturnType<typeof timed> =>
  timed(1e6, () => {
    runTo(output, program, args);
  });

const ms = await race(
  {
    ours: command('ours.csv', process.execPath, CLI, 'run', small),
    awk: command('awk.csv', awk, '-F,', ONE_LINER, small),
  },
  7,
  1,
);
assert(readFileSync(join(scratch, 'ours.csv')).equals(readFileSync(join(scratch, 'awk.csv'))));
const startUp = await race(
  {
    call: command('output', process.execPath, CLI, 'call', 'add', '2', '3'),
    node: command('output', process.execPath, '-e', '0'),
  },
  31,
);

table('The command line', 'Command', 'Time', 'Peer', 'Time', 'Ratio');
const compare = (name: string, time: number, peer: string, peerTime: number): void => {
  row(name, `${figure(time)} ms`, peer, `${figure(peerTime)} ms`, `${figure(time / peerTime)}×`);
};
compare('`run`, a million rows', ms.ours, `a one-liner in ${awk}`, ms.awk);
compare('`call add 2 3`', startUp.call, '`node -e 0`', startUp.node);

tenfold('`run` on 1 and on 10 million rows', ['run', small], ['run', large]);
