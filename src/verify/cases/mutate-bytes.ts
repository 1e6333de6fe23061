// Small changes to the bytes of an array or of text.
import { characterNear } from '../values/characters';
import type { Random } from '../values/random';

/** What a change may draw on. */
export interface Material {
  readonly random: Random;
  /** The bytes in one element. */
  readonly unit: number;
  /** Makes some new bytes: those of a constant in the code, a drawn value, or a part of another call. */
  readonly piece: () => Buffer;
}

/** At which place how many bytes go, and which come there. */
type Splice = readonly [at: number, removed: number, added: Uint8Array | readonly number[]];
type Change = (bytes: Buffer, at: number, material: Material) => Splice;

export const spliced = (bytes: Buffer, [at, removed, added]: Splice): Buffer =>
  Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)]);

/** The ways in which data may hold a number, the longest first. Undefined where it does not fit. */
export function spellings(value: bigint): (Buffer | undefined)[] {
  const whole = Buffer.from(BigUint64Array.of(value).buffer);
  const binary = [8, 4, 2, 1].flatMap((size) => {
    const fits =
      value === BigInt.asIntN(8 * size, value) || value === BigInt.asUintN(8 * size, value);
    const little = fits ? whole.subarray(0, size) : undefined;
    return [little, little && Buffer.from(little).reverse()];
  });
  return [...binary, Buffer.from(String(value))];
}

/** A number of bytes up to `most`, and more often a small one. */
function someSize({ random, unit }: Material, most: number): number {
  const reach = Math.min(most / unit, random.pick([1, 4, 16, 256, Infinity]));
  return unit * random.between(1, Math.max(1, Math.floor(reach)));
}

export function somePart(bytes: Buffer, material: Material): Buffer {
  const from = somePlace(bytes, material);
  return bytes.subarray(from, from + someSize(material, bytes.length - from));
}

/** Formats have their headers and their seals at the ends, so those get more than their share. */
function somePlace({ length }: Buffer, { random, unit }: Material): number {
  const count = length / unit;
  const offset = random.between(
    0,
    Math.min(count, random.pick([8, 64, Infinity, Infinity, Infinity])),
  );
  return unit * (random.oneIn(3) ? count - offset : offset);
}

const flipBit: Change = (bytes, at, { random, unit }) => {
  const place = at + random.between(0, unit - 1);
  return [place, 1, [(bytes[place] ?? 0) ^ (1 << random.between(0, 7))]];
};
const stepByte: Change = (bytes, at, { random }) => [at, 1, [(bytes[at] ?? 0) + random.sized(3)]];
const anyByte: Change = (_, at, { random }) => [at, 1, [random.int32()]];
const edgeByte: Change = (_, at, { random }) => [at, 1, [random.pick([0, 1, 127, 128, 255])]];
const similarCharacter: Change = (bytes, at, { random }) => [
  at,
  random.between(0, 1),
  Buffer.from(characterNear(random, bytes[at] ?? 0)),
];
const cut: Change = (bytes, at, material) => [at, someSize(material, bytes.length - at), []];
const truncate: Change = (bytes, at) => [at, bytes.length, []];
const insert: Change = (_, at, { piece }) => [at, 0, piece()];
const overwrite: Change = (_, at, { piece }) => {
  const added = piece();
  return [at, added.length, added];
};
const repeat: Change = (bytes, at, material) => {
  const part = bytes.subarray(at, at + someSize(material, bytes.length - at));
  const times = Math.ceil(someSize(material, 1024) / (part.length || 1));
  return [
    at,
    material.random.oneIn(3) ? part.length * times : 0,
    Buffer.alloc(part.length * times, part.length ? part : 0),
  ];
};
const otherNumeral: Change = (bytes, at, { random }) => {
  const { 0: digits = '', index = 0 } =
    /\d{1,20}/.exec(bytes.toString('latin1', at, at + 64)) ?? {};
  const old = BigInt(digits);
  const value = random.pick([
    old + BigInt(random.sized(3)),
    old * 2n,
    old / 2n,
    BigInt(random.operand()),
  ]);
  return [at + index, digits.length, Buffer.from(String(value).padStart(digits.length, '0'))];
};

const CHANGES = [
  ...[flipBit, stepByte, anyByte, edgeByte, similarCharacter, otherNumeral],
  ...[cut, truncate, repeat, insert, insert, overwrite, overwrite],
];

export function mutateBytes(bytes: Buffer, material: Material): Buffer {
  const change = material.random.pick(CHANGES);
  return spliced(bytes, change(bytes, somePlace(bytes, material), material));
}
