// Small changes to the bytes of an array or of text.
import { characterNear } from '../values/characters';
import type { Constants } from '../values/domain';
import type { Random } from '../values/random';
import { isInteger } from '../values/value';

/** What a change may draw on. */
interface Material {
  readonly random: Random;
  /** The bytes in one element. */
  readonly unit: number;
  readonly constants: Constants;
  /** Gives bytes to copy from: these, those of another call, or new ones. */
  readonly donor: () => Buffer;
}

/** At which place how many bytes go, and which come there. */
type Splice = readonly [at: number, removed: number, added: Uint8Array | readonly number[]];
type Change = (bytes: Buffer, at: number, material: Material) => Splice;

export function spliced(bytes: Buffer, [at, removed, added]: Splice): Buffer {
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);
}

/** The fewest bytes that hold an integer. */
export const widthOf = (value: bigint): number =>
  Math.min(8, Math.ceil(Math.abs(Number(value)).toString(16).length / 2));

/** An integer as data may hold it: in so many bytes of either order, and as at least so many digits. */
export function spellings(value: bigint, width: number, digits = 0): Buffer[] {
  const little = Buffer.allocUnsafe(width);
  for (let i = 0; i < width; i++) little[i] = Number((value >> BigInt(8 * i)) & 255n);
  return [little, Buffer.from(little).reverse(), Buffer.from(String(value).padStart(digits, '0'))];
}

/** A number of bytes up to `most`, and more often a small one. */
function someSize(most: number, { random, unit }: Material): number {
  const reach = Math.min(most / unit, random.pick([1, 4, 16, 256, Infinity]));
  return unit * random.between(1, Math.floor(reach) || 1);
}

/** Formats have their headers and their seals at the ends, so those get more than their share. */
function somePlace({ length }: Buffer, { random, unit }: Material): number {
  const reach = Math.min(length / unit, random.pick([8, 64, Infinity, Infinity, Infinity]));
  const offset = unit * random.between(0, reach);
  return random.oneIn(3) ? length - offset : offset;
}

/** A part of some other bytes, or a constant as data may hold it. */
function somePiece(material: Material): Buffer {
  const { random, unit, constants, donor } = material;
  const constant = random.pick([
    random.pick(constants.numbers),
    random.pick(constants.strings),
    random.operand(),
  ]);
  if (random.oneIn(2) && unit === 1 && typeof constant === 'string') return Buffer.from(constant);
  if (random.oneIn(2) && isInteger(constant)) {
    const least = Math.max(unit, widthOf(BigInt(constant)));
    return random.pick(
      spellings(
        BigInt(constant),
        random.pick([least, least, 2, 4, 8].filter((width) => width >= least)),
      ),
    );
  }
  const bytes = donor();
  const from = somePlace(bytes, material);
  return bytes.subarray(from, from + someSize(bytes.length - from, material));
}

const flipBit: Change = (bytes, at, { random, unit }) => {
  const place = at + random.between(0, unit - 1);
  return [place, 1, [(bytes[place] ?? 0) ^ (1 << random.between(0, 7))]];
};
const stepByte: Change = (bytes, at, { random }) => [at, 1, [(bytes[at] ?? 0) + random.sized(3)]];
const setByte: Change = (_, at, { random }) => [at, 1, [random.operand()]];
const putCharacter: Change = (bytes, at, { random }) => [
  at,
  random.between(0, 1),
  Buffer.from(characterNear(random, bytes[at] ?? 0)),
];
const cut: Change = (bytes, at, material) => [at, someSize(bytes.length - at, material), []];
const truncate: Change = (bytes, at) => [at, bytes.length, []];
const insert: Change = (_, at, material) => [at, 0, somePiece(material)];
const overwrite: Change = (_, at, material) => {
  const piece = somePiece(material);
  return [at, piece.length, piece];
};
/** A number in the code may be a limit, as on a length or on the depth of brackets. */
const repeat: Change = (bytes, at, material) => {
  const { random, unit, constants } = material;
  const piece = random.oneIn(2)
    ? somePiece(material)
    : bytes.subarray(at, at + someSize(8 * unit, material));
  const limit = Math.trunc(Math.abs(Number(random.pick(constants.numbers)))) + random.between(0, 2);
  const times =
    random.oneIn(2) && limit * (piece.length + 1) < 8192
      ? limit
      : someSize(4096 / (piece.length + 1), { ...material, unit: 1 });
  return [
    at,
    random.oneIn(3) ? times * piece.length : 0,
    Buffer.concat(Array<Buffer>(times).fill(piece)),
  ];
};

const CHANGES = [
  flipBit,
  stepByte,
  setByte,
  putCharacter,
  cut,
  truncate,
  repeat,
  insert,
  insert,
  overwrite,
  overwrite,
];

export function mutateBytes(bytes: Buffer, material: Material): Buffer {
  const change = material.random.pick(CHANGES);
  return spliced(bytes, change(bytes, somePlace(bytes, material), material));
}
