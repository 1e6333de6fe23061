// What a typed array really is. Its own properties can be overridden, and `instanceof` fails across
// realms, so these ask the engine's getters directly.

export interface View extends ArrayBufferView {
  readonly length: number;
  readonly BYTES_PER_ELEMENT: number;
  readonly [Symbol.toStringTag]: string;
  keys(): unknown;
  subarray(begin?: number, end?: number): this;
  slice(begin?: number, end?: number): this;
}

const prototype = Object.getPrototypeOf(Int8Array.prototype) as View;

function getter<K extends keyof View>(key: K): (view: unknown) => View[K] {
  const { get } = Object.getOwnPropertyDescriptor(prototype, key) as { get: () => View[K] };
  return Function.prototype.call.bind(get) as (view: unknown) => View[K];
}

/** Such as `'Int32Array'`; undefined for anything that is no typed array. */
export const kindOf: (value: unknown) => string | undefined = getter(Symbol.toStringTag);
export const lengthOf = getter('length');
export const bufferOf = getter('buffer');
export const byteOffsetOf = getter('byteOffset');
export const byteLengthOf = getter('byteLength');

const keysOf = Function.prototype.call.bind(Reflect.get(prototype, 'keys')) as (
  view: View,
) => unknown;

/** Whether the array's buffer was transferred, or has shrunk to end before the array does. */
export function isDetached(view: View): boolean {
  try {
    keysOf(view);
    return false;
  } catch {
    return true;
  }
}
