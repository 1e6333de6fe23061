// A port of numbers.c with one fault in each function. No comment gives an input that shows it,
// since `verify` takes hints from this text.
const { fround } = Math;
const u64 = (x) => BigInt.asUintN(64, x);
const view = new DataView(new ArrayBuffer(8));

// The first product is not narrowed.
export function mix64(x) {
  x = (x ^ (x >> 31n)) * 0xa3b195354a39b70dn;
  x = u64((x ^ (x >> 29n)) * 0x6c8e9cf570932bd5n);
  return x ^ (x >> 32n);
}

// The state is narrowed as signed, so the right shift brings in ones.
export function nextState(state) {
  state = BigInt.asIntN(64, state ^ (state << 11n));
  state ^= state >> 29n;
  return u64(state ^ (state << 14n));
}

// Rounds the low bits where the C drops them.
export function unitFromBits(bits) {
  return Number(bits) / 2 ** 64;
}

// Loses the carry when the low half comes to exactly zero.
export function advanceOffset(offset, step) {
  const low = Number(offset & 0xffffffffn) + step;
  const high = Number(offset >> 32n) + (low > 2 ** 32 ? 1 : 0);
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

// Division rounds toward zero, and the shift rounds down.
export function applyGain(sample, gain) {
  return (BigInt(sample) * BigInt(gain)) / 65536n;
}

// Goes through a number, which can round up into the next second.
export function wholeSeconds(nanoseconds) {
  return BigInt(Math.trunc(Number(nanoseconds) / 1e9));
}

// A midnight before the epoch lands in the day before.
export function dayNumber(milliseconds) {
  const days = milliseconds / 86400000n;
  return milliseconds < 0n ? days - 1n : days;
}

// Converts before it compares, so the first integer outside rounds into the range.
export function inExactRange(x) {
  return Math.abs(Number(x)) <= 2 ** 53;
}

// The logarithm rounds up just below a large power of two.
export function bitLength(x) {
  return x === 0n ? 0 : Math.floor(Math.log2(Number(x))) + 1;
}

// The root of a double rounds up just below a large square.
export function integerRoot(x) {
  return Math.floor(Math.sqrt(Number(x)));
}

// The least integer wraps and does not saturate.
export function saturatingNegate(x) {
  return BigInt.asIntN(64, -x);
}

// Rounds twice: to a double, and then to a float.
export function countToFloat(count) {
  return fround(Number(count));
}

// Negative halves go up, and not away from zero.
export function roundToCents(amount) {
  return Math.round(amount * 100) / 100;
}

// Adding a half rounds up for the last double below a half.
export function nearestPixel(x) {
  return x > 0 ? Math.min(Math.floor(x + 0.5), 65535) : 0;
}

// Halves go up, and not to the even neighbour.
export function toPcm(sample) {
  const scaled = Math.min(Math.max(sample * 32768, -32768), 32767);
  return Math.round(scaled) | 0;
}

// Lets NaN through.
export function clampUnit(x) {
  return Math.min(Math.max(x, 0), 1);
}

// Keeps the sign of a negative zero.
export function rectify(level, gain) {
  return (level < 0 ? -level : level) * gain;
}

// Adds a turn to positive angles too, which loses their low bits.
export function wrapDegrees(angle) {
  return ((angle % 360) + 360) % 360;
}

// Adds before it halves, which differs at both ends of the range of doubles.
export function midpoint(a, b) {
  return (a + b) / 2;
}

// Takes a subnormal for a normal number.
export function binaryExponent(x) {
  if (x === 0 || !Number.isFinite(x)) return 0;
  view.setFloat64(0, Math.abs(x));
  const field = view.getUint16(0) >> 4;
  return field - 1023;
}

// Computes in doubles, and rounds only at the end.
export function interpolate(from, to, t) {
  return fround(from + (to - from) * t);
}

// One coefficient is left as a double.
export function sineSeries(x) {
  const square = fround(x * x);
  const inner = fround(fround(-0.16666) + fround(square * 0.00831));
  return fround(x * fround(1 + fround(square * inner)));
}
