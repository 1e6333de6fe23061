// Handles: the opaque objects that stand for pointers to the C's structs.
import { describe } from '../core/describe';
import type { HandleType, Signature } from '../core/signature';
import { addon } from './instance';
import * as slots from './slots';

const { uint64: writeAddress } = slots.WRITE;
const Memory = ArrayBuffer; // taken now, since a replacement could keep a buffer and detach it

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

/** Says why a value cannot be this operand. */
function faultOf(value: unknown, struct: Struct, { isConst, isFreed }: HandleType): string {
  const target = targetOf(value);
  if (target?.struct !== struct) {
    const { name } = target?.struct ?? {};
    const other = name === struct.name ? 'one of another library' : `a handle to ${name ?? ''}`;
    return `must be a handle to ${struct.name}, but got ${target ? other : describe(value)}`;
  }
  const { freedBy, memory } = target.lifetime;
  if (freedBy !== undefined) return `was freed by ${freedBy}`;
  if (isFreed && memory)
    return 'is memory from a new_ function, which only the garbage collector frees';
  if (target.isConst && !isConst) return 'points to a const struct, which this function may change';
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
    const { isConst, isFreed = false } = type;
    const struct = this.structOf(type);
    struct.canBeFreed ||= isFreed;
    return (value) => {
      const target = targetOf(value);
      const isUsable =
        target?.struct === struct &&
        target.lifetime.freedBy === undefined &&
        (isAsync || target.lifetime.asyncCalls === 0) &&
        (isConst || !target.isConst) &&
        !(isFreed && target.lifetime.memory);
      if (!isUsable) throw new TypeError(`${name} ${faultOf(value, struct, type)}`);
      writeAddress(slot, target.address);
    };
  }

  /** To be called just before the C frees it, since `malloc` may then give that address again. */
  forget({ first }: Lifetime): void {
    this.unfreed.delete(first);
  }

  /** A handle for an address that the C returned. One inside an operand lives as that does. */
  at(address: bigint, type: HandleType, given: readonly unknown[]): object {
    const struct = this.structOf(type);
    let lifetime = this.unfreed.get(address);
    for (let position = 0; position < given.length; position++) {
      const own = lifetimeOf(given[position]);
      if (own && own.first <= address && address <= own.last) lifetime = own;
    }
    lifetime ??= newLifetime(address);
    if (struct.canBeFreed && !lifetime.memory) this.unfreed.set(address, lifetime);
    return new Handle({ struct, address, isConst: type.isConst, lifetime });
  }

  /** What `new_NAME` gives. */
  allocate(size: bigint, { pointee, alignment = 1 }: Signature): object {
    // A glue's target may ask for more than the signature says, but a size is a multiple of that.
    const step = BigInt(Math.max(alignment, Number(size & -size)));
    const memory = new Memory(Number(size + step));
    const address = (addon.addressOf(memory) + step - 1n) & -step;
    const lifetime = newLifetime(address, address + size - 1n, memory);
    const struct = this.structOf(pointee as HandleType);
    return new Handle({ struct, address, isConst: false, lifetime });
  }
}
