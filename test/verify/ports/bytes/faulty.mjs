// A port of bytes.c with one fault in each function. No comment gives an input that shows it,
// since `verify` takes hints from this text.
const encoder = new TextEncoder();
const UNITS = { sec: 1, min: 60, hour: 60 * 60, week: 7 * 24 * 60 * 60 };
const LEVELS = { debug: 0, warning: 1, error: 2 };

// Reduces only at the end, so a sum wraps after thousands of bytes.
export function runningSums(data) {
  let low = 1;
  let high = 0;
  for (const byte of data) {
    low = (low + byte) >>> 0;
    high = (high + low) >>> 0;
  }
  return (((high % 65521) << 16) | (low % 65521)) >>> 0;
}

// Folds once, and loses the carry of the fold itself.
export function foldedSum(data) {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += i % 2 ? data[i] : data[i] * 256;
  return ((sum % 65536) + Math.floor(sum / 65536)) & 0xffff;
}

// The third byte of the tail has the shift of the second.
export function blockHash(key, seed) {
  let hash = seed ^ key.length;
  let i = 0;
  for (; i + 4 <= key.length; i += 4) {
    hash ^= key[i] | (key[i + 1] << 8) | (key[i + 2] << 16) | (key[i + 3] << 24);
    hash = Math.imul((hash << 11) | (hash >>> 21), 0x6b43a9b5);
  }
  const rest = key.length - i;
  if (rest > 2) hash ^= key[i + 2] << 8;
  if (rest > 1) hash ^= key[i + 1] << 8;
  if (rest > 0) hash ^= key[i];
  hash = Math.imul(hash, 0x3d4d51cb);
  return (hash ^ (hash >>> 15)) >>> 0;
}

// A stripe that ends with the input is taken for the tail.
export function stripeHash(data) {
  let even = 1;
  let odd = 2;
  let i = 0;
  while (i + 128 < data.length) {
    for (const end = i + 128; i < end; i += 2) {
      even = Math.imul(even ^ data[i], 0x2f0b4c47);
      odd = Math.imul(odd ^ data[i + 1], 0x51d7348d);
    }
  }
  for (; i < data.length; i++) even = Math.imul(even + data[i], 0x51d7348d);
  return (BigInt(odd >>> 0) << 32n) | BigInt(even >>> 0);
}

// Reads the bytes as unsigned, where the original has them signed.
export function nameHash(name) {
  let hash = 0;
  for (const byte of name) hash = (Math.imul(hash, 37) + byte) >>> 0;
  return hash;
}

// Forgets the empty input.
export function spread(data) {
  let least = 255;
  let greatest = 0;
  for (const byte of data) {
    least = Math.min(least, byte);
    greatest = Math.max(greatest, byte);
  }
  return greatest - least;
}

// Accepts a last byte whose bits do not fit.
export function varintRead(data, value) {
  let sum = 0n;
  for (let i = 0; i < data.length && i < 10; i++) {
    sum |= BigInt(data[i] & 127) << BigInt(7 * i);
    if (data[i] < 128) {
      value[0] = sum;
      return i + 1;
    }
  }
  return 0;
}

// Stops a byte early when what is left equals the limit.
export function varintWrite(value, out) {
  let used = 0;
  for (; value > 128n; value >>= 7n) out[used++] = Number(value & 127n) | 128;
  out[used++] = Number(value);
  return used;
}

// Lets a run grow one past what its count can hold.
export function packRuns(data, out) {
  let used = 0;
  for (let i = 0, run; i < data.length && used + 2 <= out.length; i += run) {
    run = 1;
    while (run <= 255 && data[i + run] === data[i]) run++;
    out[used++] = run;
    out[used++] = data[i];
  }
  return used;
}

// The carry never leaves the last word.
export function nextCounter(counter) {
  for (let i = 15; i >= 12; i--) {
    counter[i]++;
    if (counter[i] !== 0) break;
  }
}

// The size behind the tag is read as signed.
export function chunkSize(data) {
  if (data.length < 8 || String.fromCharCode(...data.subarray(0, 4)) !== 'CHNK') return -1n;
  return BigInt((data[4] << 24) | (data[5] << 16) | (data[6] << 8) | data[7]);
}

// The byte that breaks a match is not tried as the start of the next.
export function bodyStart(data) {
  let matched = 0;
  for (let i = 0; i < data.length; i++) {
    if (data[i] === '\r\n\r\n'.charCodeAt(matched)) matched++;
    else matched = 0;
    if (matched === 4) return i + 1;
  }
  return -1;
}

// Forgets that DEL is a control character.
export function escapeControls(text, out) {
  let used = 0;
  for (const byte of encoder.encode(text)) {
    const escaped = byte < 32 || byte === 37;
    if (used + (escaped ? 3 : 1) > out.length) break;
    if (escaped) {
      out[used++] = 37;
      out[used++] = '0123456789ABCDEF'.charCodeAt(byte >> 4);
      out[used++] = '0123456789ABCDEF'.charCodeAt(byte & 15);
    } else {
      out[used++] = byte;
    }
  }
  return used;
}

// Text that exactly fills the array is left without its NUL.
export function copyText(out, text) {
  const bytes = encoder.encode(text);
  if (out.length === 0) return bytes.length;
  const kept = bytes.length <= out.length ? bytes.length : out.length - 1;
  out.set(bytes.subarray(0, kept));
  out[kept] = 0;
  return bytes.length;
}

// Refuses the least integer.
export function parseInt(text, value) {
  if (!/^-?\d+$/.test(text)) return false;
  const number = Number(text);
  if (Math.abs(number) > 0x7fffffff) return false;
  value[0] = number;
  return true;
}

// The product wraps, which takes the longest unit and a large count.
export function parseDuration(text) {
  const match = /^(\d{1,4})(sec|min|hour|week)$/.exec(text);
  return match ? BigInt((Number(match[1]) * UNITS[match[2]]) | 0) : -1n;
}

// Finds the names that every object inherits.
export function logLevel(name) {
  return LEVELS[name] ?? -1;
}

// Hashes code points, and not their bytes.
export function textHash(text) {
  let hash = 0x1f35a7bd;
  for (const character of text) hash = Math.imul(hash ^ character.codePointAt(0), 0x01a3c5e7);
  return hash >>> 0;
}

// Counts a surrogate pair as two.
export function countCharacters(text) {
  return text.length;
}

// Takes the spaces beyond ASCII for blank too.
export function isBlank(text) {
  return text.trim() === '';
}
