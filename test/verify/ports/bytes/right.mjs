// A port of bytes.c that agrees in every bit.
const encoder = new TextEncoder();
const UNITS = { sec: 1, min: 60, hour: 60 * 60, week: 7 * 24 * 60 * 60 };
const LEVELS = { debug: 0, warning: 1, error: 2 };

export function runningSums(data) {
  let low = 1;
  let high = 0;
  for (const byte of data) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return ((high << 16) | low) >>> 0;
}

export function foldedSum(data) {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += i % 2 ? data[i] : data[i] * 256;
  while (sum > 0xffff) sum = (sum % 65536) + Math.floor(sum / 65536);
  return sum;
}

export function blockHash(key, seed) {
  let hash = seed ^ key.length;
  let i = 0;
  for (; i + 4 <= key.length; i += 4) {
    hash ^= key[i] | (key[i + 1] << 8) | (key[i + 2] << 16) | (key[i + 3] << 24);
    hash = Math.imul((hash << 11) | (hash >>> 21), 0x6b43a9b5);
  }
  const rest = key.length - i;
  if (rest > 2) hash ^= key[i + 2] << 16;
  if (rest > 1) hash ^= key[i + 1] << 8;
  if (rest > 0) hash ^= key[i];
  hash = Math.imul(hash, 0x3d4d51cb);
  return (hash ^ (hash >>> 15)) >>> 0;
}

export function stripeHash(data) {
  let even = 1;
  let odd = 2;
  let i = 0;
  while (i + 128 <= data.length) {
    for (const end = i + 128; i < end; i += 2) {
      even = Math.imul(even ^ data[i], 0x2f0b4c47);
      odd = Math.imul(odd ^ data[i + 1], 0x51d7348d);
    }
  }
  for (; i < data.length; i++) even = Math.imul(even + data[i], 0x51d7348d);
  return (BigInt(odd >>> 0) << 32n) | BigInt(even >>> 0);
}

export function nameHash(name) {
  let hash = 0;
  for (const byte of name) hash = (Math.imul(hash, 37) + ((byte << 24) >> 24)) >>> 0;
  return hash;
}

export function spread(data) {
  if (data.length === 0) return 0;
  let least = 255;
  let greatest = 0;
  for (const byte of data) {
    least = Math.min(least, byte);
    greatest = Math.max(greatest, byte);
  }
  return greatest - least;
}

export function varintRead(data, value) {
  let sum = 0n;
  for (let i = 0; i < data.length && i < 10; i++) {
    if (i === 9 && data[i] > 1) return 0;
    sum |= BigInt(data[i] & 127) << BigInt(7 * i);
    if (data[i] < 128) {
      value[0] = sum;
      return i + 1;
    }
  }
  return 0;
}

export function varintWrite(value, out) {
  let used = 0;
  for (; value >= 128n; value >>= 7n) out[used++] = Number(value & 127n) | 128;
  out[used++] = Number(value);
  return used;
}

export function packRuns(data, out) {
  let used = 0;
  for (let i = 0, run; i < data.length && used + 2 <= out.length; i += run) {
    run = 1;
    while (run < 255 && data[i + run] === data[i]) run++;
    out[used++] = run;
    out[used++] = data[i];
  }
  return used;
}

export function nextCounter(counter) {
  for (let i = 15; i >= 0; i--) {
    counter[i]++;
    if (counter[i] !== 0) break;
  }
}

export function chunkSize(data) {
  if (data.length < 8 || String.fromCharCode(...data.subarray(0, 4)) !== 'CHNK') return -1n;
  return BigInt(((data[4] << 24) | (data[5] << 16) | (data[6] << 8) | data[7]) >>> 0);
}

export function bodyStart(data) {
  let matched = 0;
  for (let i = 0; i < data.length; i++) {
    if (data[i] === '\r\n\r\n'.charCodeAt(matched)) matched++;
    else matched = data[i] === 13 ? 1 : 0;
    if (matched === 4) return i + 1;
  }
  return -1;
}

export function escapeControls(text, out) {
  let used = 0;
  for (const byte of encoder.encode(text)) {
    const escaped = byte < 32 || byte === 127 || byte === 37;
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

export function copyText(out, text) {
  const bytes = encoder.encode(text);
  if (out.length === 0) return bytes.length;
  const kept = bytes.length < out.length ? bytes.length : out.length - 1;
  out.set(bytes.subarray(0, kept));
  out[kept] = 0;
  return bytes.length;
}

export function parseInt(text, value) {
  if (!/^-?\d+$/.test(text)) return false;
  const number = Number(text);
  if ((number | 0) !== number) return false;
  value[0] = number;
  return true;
}

export function parseDuration(text) {
  const match = /^(\d{1,4})(sec|min|hour|week)$/.exec(text);
  return match ? BigInt(Number(match[1]) * UNITS[match[2]]) : -1n;
}

export function logLevel(name) {
  return Object.hasOwn(LEVELS, name) ? LEVELS[name] : -1;
}

export function textHash(text) {
  let hash = 0x1f35a7bd;
  for (const byte of encoder.encode(text)) hash = Math.imul(hash ^ byte, 0x01a3c5e7);
  return hash >>> 0;
}

export function countCharacters(text) {
  return [...text].length;
}

export function isBlank(text) {
  return /^[ \t-\r]*$/.test(text);
}
