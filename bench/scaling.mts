// The cost of a row at every batch size, as a chart.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { add, mathBatch, MathFunc } from 'mathtable';
import { column } from './data.mts';
import { figure, ns, race, repeated, root, row, table } from './measure.mts';

const MOST = 160_000_000;
const SIZES = [1, 4, 8, 16, 32, 64, 128, 256, 512, 4096, 65_536, 1e6, 4e6, 16e6, MOST];
const all = [column(0, MOST), column(1, MOST), new Int32Array(MOST), new Int32Array(MOST)] as const;

function plainLoop(a: Int32Array, b: Int32Array, out: Int32Array): void {
  for (let i = 0, rows = out.length; i < rows; i++) out[i] = (a[i] as number) + (b[i] as number);
}

function singleCalls(a: Int32Array, b: Int32Array, out: Int32Array): void {
  for (let i = 0, rows = out.length; i < rows; i++) out[i] = add(a[i] as number, b[i] as number);
}

async function measure(rows: number): Promise<Record<'batch' | 'loop' | 'calls', number>> {
  const [a, b, out, theirs] = all.map((each) => each.subarray(0, rows)) as [...typeof all];
  const times = Math.ceil(2e6 / (rows + 100));
  const time = await race(
    {
      batch: repeated(Math.max(times, 8), rows, () =>
        mathBatch(MathFunc.ADD, { argc: 2, arg2: [a, b] }, { out }),
      ),
      loop: repeated(times, rows, () => {
        plainLoop(a, b, theirs);
      }),
      calls: repeated(times, rows, () => {
        singleCalls(a, b, theirs);
      }),
    },
    rows > 1e6 ? 3 : 15,
    rows > 1e6 ? 1 : 3,
  );
  assert.deepEqual(out, theirs);
  return time;
}

const NAMES = { batch: 'mathBatch', loop: 'a plain loop', calls: 'single calls' } as const;
const points: ({ rows: number } & Record<keyof typeof NAMES, number>)[] = [];
table('ADD by batch size, time for each row', 'Rows', '`mathBatch`', 'Plain loop', 'Single calls');
for (const rows of SIZES) {
  const time = await measure(rows);
  points.push({ rows, ...time });
  row(rows.toLocaleString('en-US'), ns(time.batch), ns(time.loop), ns(time.calls));
}

const winsFrom = (peer: 'loop' | 'calls'): string =>
  figure(points[points.findLastIndex((point) => point.batch >= point[peer]) + 1]?.rows ?? NaN);
console.log(
  `\nA batch beats single calls from ${winsFrom('calls')} rows, and a plain loop from ${winsFrom('loop')}.`,
);

const echarts = await import('echarts'); // only now, so that it cannot disturb the timings
const chart = echarts.init(null, null, { renderer: 'svg', ssr: true, width: 720, height: 400 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact' });
chart.setOption({
  animation: false,
  backgroundColor: '#fff',
  title: { text: 'ADD: the cost of one row', left: 'center' },
  legend: { bottom: 4 },
  grid: { left: 70, right: 30, top: 60, bottom: 80 },
  xAxis: {
    type: 'log',
    name: 'rows in the batch',
    nameLocation: 'middle',
    nameGap: 28,
    axisLabel: { formatter: (rows: number) => compact.format(rows) },
  },
  yAxis: { type: 'log', name: 'nanoseconds', nameLocation: 'middle', nameGap: 45 },
  series: (['batch', 'loop', 'calls'] as const).map((key) => ({
    type: 'line',
    name: NAMES[key],
    data: points.map((point) => [point.rows, point[key]]),
  })),
});
writeFileSync(join(root, 'docs/cost-per-row.svg'), chart.renderToSVGString());
chart.dispose();
