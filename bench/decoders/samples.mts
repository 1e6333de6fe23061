// Three ordinary files for each decoder: some prose, some sound and a small picture, or three settings files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { root } from '../measure.mts';

const prose = readFileSync(join(root, 'LICENSE'));
const sound = Array.from({ length: 400 }, (_, i) =>
  Math.round(9000 * Math.sin(i / 9) * Math.cos(i / 70)),
);
const runs = Array.from({ length: 40 }, (_, i) => [(i * 37) % 90, (i * i) % 7] as const);
const picture = Buffer.concat(runs.map(([count, shade]) => Buffer.alloc(count + 1, shade)));

function frame(kind: number, body: readonly number[]): number[] {
  const bytes = [kind, body.length >> 8, body.length & 255, ...body];
  let [low, high] = [1, 0];
  for (const byte of bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
  return [...bytes, high >> 8, high & 255, low >> 8, low & 255];
}

const framed = (...frames: number[][]): Buffer =>
  Buffer.from([...Buffer.from('FRM1'), ...frames.flat(), ...frame(0, [])]);
const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)];
const deltas = sound
  .map((each, i) => each - (sound[i - 1] ?? 0))
  .flatMap((each) => varint((each << 1) ^ (each >> 31)));

const SETTINGS = [
  {
    name: 'thermostat',
    version: 3,
    rooms: [
      { id: 1, target: 21, on: true },
      { id: 2, target: -4, on: false },
    ],
  },
  { title: 'A "quoted" word\nand a second line', path: 'C:\\temp', tags: [], owner: null },
  [1700000000, 86400, 0, { retries: 5, hosts: ['north', 'south'] }],
];

export const SAMPLES: Record<string, Buffer[]> = {
  inflate: [prose, Buffer.from(Int16Array.from(sound).buffer), picture].map((each) =>
    deflateRawSync(each),
  ),
  frames: [framed(frame(1, [...prose])), framed(frame(3, deltas)), framed(frame(2, runs.flat()))],
  json: SETTINGS.map((each, i) => Buffer.from(JSON.stringify(each, null, 2 * i))),
};
