// A port of numbers.c that agrees in every bit.
const { fround } = Math;
const u64 = (x) => BigInt.asUintN(64, x);
const view = new DataView(new ArrayBuffer(8));

export function mix64(x) {
  x = u64((x ^ (x >> 31n)) * 0xa3b195354a39b70dn);
  x = u64((x ^ (x >> 29n)) * 0x6c8e9cf570932bd5n);
  return x ^ (x >> 32n);
}

export function nextState(state) {
  state = u64(state ^ (state << 11n));
  state ^= state >> 29n;
  return u64(state ^ (state << 14n));
}

export function unitFromBits(bits) {
  return Number(bits >> 11n) / 2 ** 53;
}

export function advanceOffset(offset, step) {
  const low = Number(offset & 0xffffffffn) + step;
  const high = Number(offset >> 32n) + (low >= 2 ** 32 ? 1 : 0);
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

export function applyGain(sample, gain) {
  return (BigInt(sample) * BigInt(gain)) >> 16n;
}

export function wholeSeconds(nanoseconds) {
  return nanoseconds / 1000000000n;
}

export function dayNumber(milliseconds) {
  const days = milliseconds / 86400000n;
  return milliseconds % 86400000n < 0n ? days - 1n : days;
}

export function inExactRange(x) {
  return (x < 0n ? -x : x) <= 2n ** 53n;
}

export function bitLength(x) {
  return x === 0n ? 0 : x.toString(2).length;
}

export function integerRoot(x) {
  let root = BigInt(Math.floor(Math.sqrt(Number(x)))) + 1n;
  while (root * root > x) root--;
  return Number(root);
}

export function saturatingNegate(x) {
  return x === -(2n ** 63n) ? 2n ** 63n - 1n : -x;
}

export function countToFloat(count) {
  if (count < 2n ** 53n) return fround(Number(count));
  // The bits that a double would drop are kept as one, so that only fround rounds.
  const dropped = count & 2047n ? 1n : 0n;
  return fround(Number((count >> 11n) | dropped) * 2048);
}

export function roundToCents(amount) {
  const cents = amount * 100;
  return (cents < 0 ? -Math.round(-cents) : Math.round(cents)) / 100;
}

export function nearestPixel(x) {
  return x > 0 ? Math.min(Math.round(x), 65535) : 0;
}

export function toPcm(sample) {
  const scaled = Math.min(Math.max(sample * 32768, -32768), 32767);
  const nearest = Math.round(scaled);
  return nearest - scaled === 0.5 ? nearest & ~1 : nearest | 0;
}

export function clampUnit(x) {
  return x > 0 ? Math.min(x, 1) : 0;
}

export function rectify(level, gain) {
  return Math.abs(level) * gain;
}

export function wrapDegrees(angle) {
  const rest = angle % 360;
  return rest < 0 ? rest + 360 : rest;
}

export function midpoint(a, b) {
  return a / 2 + b / 2;
}

export function binaryExponent(x) {
  if (x === 0 || !Number.isFinite(x)) return 0;
  view.setFloat64(0, Math.abs(x));
  const field = view.getUint16(0) >> 4;
  return field === 0 ? binaryExponent(x * 2 ** 64) - 64 : field - 1023;
}

export function interpolate(from, to, t) {
  return fround(from + fround(fround(to - from) * t));
}

export function sineSeries(x) {
  const square = fround(x * x);
  const inner = fround(fround(-0.16666) + fround(square * fround(0.00831)));
  return fround(x * fround(1 + fround(square * inner)));
}
