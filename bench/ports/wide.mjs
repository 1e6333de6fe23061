// A port of wide.c.

/** @type {(x: number) => number} */
export function softClip(x) {
  return x / (1 + Math.abs(x));
}

/** @type {(key: Uint8Array) => number} */
export function hashKey(key) {
  let hash = 0x1f35a7bd;
  for (let i = 0; i < 16; i++) hash = Math.imul(hash ^ /** @type {number} */ (key[i]), 0x2c1b3c6d);
  return (hash ^ (hash >>> 16)) >>> 0;
}
