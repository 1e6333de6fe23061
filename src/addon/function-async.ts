// `.async`: a plain function's call off the main thread, on copies of its arrays.
import { givenOperands, isText } from '../core/signature';
import { lengthOf } from '../core/typed-arrays';
import { TYPES } from '../core/value-types';
import { freedPosition, stepsOf } from './function-call';
import type { LoadedFunction } from './function-call';
import { lifetimeOf, markFreed } from './handles';
import { addon, slots } from './instance';
import type { TextOrIsInArray } from './loader';
import { measurerOf, tooShort } from './operand-checks';

// Taken now, and used with plain loops, so that none of the caller's code can reach a copy.
const { apply } = Reflect;
const Bytes = Uint8Array;
const copyInto = Function.prototype.call.bind(Reflect.get(Bytes.prototype, 'set')) as (
  to: unknown,
  from: unknown,
) => void;
const listOf = (...all: unknown[]): unknown[] => all; // copies a list, and runs no iterator

const slotBytes = new Bytes(slots);

interface Turn {
  readonly start: () => void;
  next: Turn | undefined;
}

/** Runs a library's async calls one at a time, in order. */
export class Queue {
  private running: Turn | undefined;
  private last: Turn | undefined;

  add(start: () => void): void {
    const before = this.last;
    const turn = { start, next: undefined };
    this.last = turn;
    if (before) before.next = turn;
    else this.begin(turn);
  }

  next(): void {
    this.begin(this.running?.next);
  }

  private begin(turn: Turn | undefined): void {
    this.running = turn;
    if (turn) turn.start();
    else this.last = undefined; // it holds the call's operands
  }
}

/** `copies` starts as a second list of the operands. */
type Copying = (given: unknown[], copies: unknown[]) => void;

function arraysOf({ signature }: LoadedFunction): { copy: Copying; copyBack: Copying } {
  const arrays = givenOperands(signature).flatMap((operand, at) => {
    if (!operand.array || isText(operand)) return [];
    const Copy = TYPES[operand.type].Cells as unknown as new (from: unknown) => unknown;
    const { name, array } = operand;
    return { name, at, Copy, isConst: array.isConst, measure: measurerOf(signature, operand) };
  });
  type Operand = (typeof arrays)[number];
  return {
    copy(given, copies) {
      for (let i = 0; i < arrays.length; i++) {
        const { at, Copy } = arrays[i] as Operand;
        let first = 0; // an array that is given twice stays one array
        while (given[first] !== given[at]) first++;
        copies[at] = first < at ? copies[first] : new Copy(given[at]);
      }
    },
    /** Writes to none of them unless all are still there. */
    copyBack(given, copies) {
      for (let i = 0; i < arrays.length; i++) {
        const { name, at, measure } = arrays[i] as Operand;
        const now = measure(given[at]);
        const then = lengthOf(copies[at]);
        if (now < then) throw tooShort(name, then, now);
      }
      for (let i = 0; i < arrays.length; i++) {
        const { at, isConst } = arrays[i] as Operand;
        if (!isConst) copyInto(given[at], copies[at]);
      }
    },
  };
}

function countUse(given: readonly unknown[], change: 1 | -1): void {
  for (let position = 0; position < given.length; position++) {
    const lifetime = lifetimeOf(given[position]);
    if (lifetime) lifetime.asyncCalls += change;
  }
}

export function asyncOf(
  loaded: LoadedFunction,
  queue: Queue,
): (...given: unknown[]) => Promise<unknown> {
  const { signature, handles } = loaded;
  const { fill, read } = stepsOf(loaded, true);
  const { copy, copyBack } = arraysOf(loaded);
  const freedAt = freedPosition(signature);

  return (...given) =>
    new Promise((resolve, reject: (error: Error) => void) => {
      fill(given);
      const filled = new Bytes(slotBytes);
      const copies = apply(listOf, undefined, given);
      copy(given, copies);
      const freed = freedAt >= 0 && markFreed(given[freedAt], signature.name);
      countUse(given, 1);

      // The addon holds this function, and so the handles and the copies, until the C returns.
      function end(found: TextOrIsInArray, failure?: Error): void {
        countUse(given, -1);
        try {
          if (failure) throw failure;
          const result = read(given, found);
          copyBack(given, copies);
          resolve(result);
        } catch (error) {
          reject(error as Error);
        }
        queue.next();
      }

      queue.add(() => {
        if (freed) handles.forget(freed);
        copyInto(slotBytes, filled);
        try {
          apply(addon.startCall, end, copies);
        } catch (error) {
          end(undefined, error as Error);
        }
      });
    });
}
