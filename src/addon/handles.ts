// Handles: the opaque objects that stand for pointers to the C's structs.
import { describe } from '../core/describe';
import type { HandleType, Signature } from '../core/signature';
import { addon } from './instance';
import * as slots from './slots';

const { uint64: writeAddress } = slots.WRITE;
// Taken now, since a replacement could make a struct too small, or keep its buffer and detach it.
const [Memory, toBigInt, toNumber] = [ArrayBuffer, BigInt, Number];

/** No struct is likely to ask for more alignment on one target only. */
const PAGE = 4096n;

/** One object for each struct of each library, so that no other can pass for it. */
interface Struct {
  readonly name: string;
  canBeFreed: boolean;
}

/** What the handles to one piece of memory share. Only `new_NAME` knows where that piece ends. */
export interface Lifetime {
  readonly first: bigint;
  readonly last: bigint;
  /** The memory from `new_NAME`, which goes when its last handle is collected. */
  readonly memory: ArrayBuffer | undefined;
  asyncCalls: number;
  freedBy: string | undefined;
}

interface Target {
  readonly struct: Struct;
  readonly address: bigint;
  readonly isConst: boolean;
  readonly lifetime: Lifetime;
}

/** Its field is private, so JavaScript can neither read it, nor copy it to a worker. */
class Handle {
  readonly #target: Target;

  constructor(target: Target) {
    this.#target = target;
  }

  static readonly targetOf = (value: unknown): Target | undefined =>
    typeof value === 'object' && value !== null && #target in value ? value.#target : undefined;
}

const { targetOf } = Handle;
Reflect.deleteProperty(Handle.prototype, 'constructor'); // it would lead to `targetOf`
Reflect.defineProperty(Handle.prototype, Symbol.toStringTag, { value: 'Handle' });

export const lifetimeOf = (value: unknown): Lifetime | undefined => targetOf(value)?.lifetime;

const newLifetime = (first: bigint, last = first, memory?: ArrayBuffer): Lifetime => ({
  first,
  last,
  memory,
  asyncCalls: 0,
  freedBy: undefined,
});

/** Takes a handle that has been checked. From now on, none to its address is accepted. */
export function markFreed(handle: unknown, by: string): Lifetime {
  const { lifetime } = targetOf(handle) as Target;
  lifetime.freedBy = by;
  return lifetime;
}

function notOfStruct(name: string, struct: Struct, value: unknown): Error {
  const other = targetOf(value)?.struct.name;
  const got = other === struct.name ? 'one of another library' : `a handle to ${other ?? ''}`;
  return new TypeError(
    `${name} must be a handle to ${struct.name}, but got ${other ? got : describe(value)}`,
  );
}

/** Why a handle to the right struct cannot be this operand now, if there is a reason. */
function faultOf({ lifetime, isConst }: Target, operand: HandleType, isAsync: boolean): string {
  if (lifetime.freedBy !== undefined) return `was freed by ${lifetime.freedBy}`;
  if (operand.isFreed && lifetime.memory)
    return 'is memory from a new_ function, which only the garbage collector frees';
  if (isConst && !operand.isConst)
    return 'points to a const struct, which this function may change';
  if (isAsync || lifetime.asyncCalls === 0) return '';
  return 'is in use by an async call: await that, or make this call async too';
}

/** The handles of one library. */
export class Handles {
  private readonly structs = Object.create(null) as Partial<Record<string, Struct>>;
  /** By address, so that freeing one handle ends every other that the C gave for that pointer. */
  private readonly unfreed = new Map<bigint, Lifetime>();

  private structOf({ struct: name }: HandleType): Struct {
    return (this.structs[name] ??= { name, canBeFreed: false });
  }

  /** Makes the function that checks a handle, and writes its address to the slot. */
  putter(name: string, type: HandleType, slot: number, isAsync: boolean): (value: unknown) => void {
    const struct = this.structOf(type);
    if (type.isFreed) struct.canBeFreed = true;
    return (value) => {
      const target = targetOf(value);
      if (target?.struct !== struct) throw notOfStruct(name, struct, value);
      const fault = faultOf(target, type, isAsync);
      if (fault !== '') throw new TypeError(`${name} ${fault}`);
      writeAddress(slot, target.address);
    };
  }

  /** To be called just before the C frees it, since `malloc` may then give that address again. */
  forget({ first }: Lifetime): void {
    this.unfreed.delete(first);
  }

  /** A handle for an address that the C returned. If that is in an operand's memory, they end together. */
  at(address: bigint, type: HandleType, given: readonly unknown[], freedAt: number): object {
    const struct = this.structOf(type);
    // As `realloc` does, a function may free a struct and return a new one in its place.
    const freed = freedAt < 0 ? undefined : lifetimeOf(given[freedAt]);
    let lifetime = this.unfreed.get(address);
    for (let position = 0; position < given.length; position++) {
      const own = lifetimeOf(given[position]);
      if (own && own !== freed && own.first <= address && address <= own.last) lifetime = own;
    }
    lifetime ??= newLifetime(address);
    if (struct.canBeFreed && !lifetime.memory) this.unfreed.set(address, lifetime);
    return new Handle({ struct, address, isConst: type.isConst, lifetime });
  }

  /** What `new_NAME` gives. */
  allocate(size: bigint, { pointee, alignment = 1 }: Signature): object {
    // A glue's target may align it more strictly. Alignment divides size, so its lowest set bit does.
    const lowest = (size | PAGE) & -(size | PAGE);
    const step = lowest > alignment ? lowest : toBigInt(alignment);
    const memory = new Memory(toNumber(size + step));
    const address = (addon.addressOf(memory) + step - 1n) & -step;
    const lifetime = newLifetime(address, address + size - 1n, memory);
    const struct = this.structOf(pointee as HandleType);
    return new Handle({ struct, address, isConst: false, lifetime });
  }
}
