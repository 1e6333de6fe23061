// Computes rows and turns them into bytes. For a long table that moves to a second thread, so that
// the first can go on reading.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { availableCores } from '../addon/cpu-quota';
import type { OverflowMode } from '../core/types';
import { Calls } from './calls';
import { compute } from './compute';
import type { Rows } from './rows';
import { RowWriter } from './write';

/** A shorter table is done before a thread could earn its start. */
const ROWS_BEFORE_THREAD = 100_000;

/** How many results may be outstanding. Their bytes stay as they are until that many more are asked. */
export const IN_FLIGHT = 16;

interface Job {
  readonly slot: number;
  readonly memory: ArrayBufferLike;
  readonly capacity: number;
  readonly count: number;
}

function formatter(
  overflow: OverflowMode,
): (slot: number, calls: Calls, others: readonly string[]) => Uint8Array {
  const writers: RowWriter[] = [];
  return (slot, calls, others) => {
    compute(calls, overflow);
    return (writers[slot] ??= new RowWriter()).write(calls, others);
  };
}

export class Formatter {
  private readonly formatHere: ReturnType<typeof formatter>;
  private readonly copies: Calls[] = [];
  private readonly waiting: {
    resolve: (bytes: Uint8Array) => void;
    reject: (error: Error) => void;
  }[] = [];
  private worker: Worker | undefined;
  private isWorking = false;
  private rows = 0;
  private turn = 0;

  constructor(private readonly overflow: OverflowMode) {
    this.formatHere = formatter(overflow);
  }

  /** `rows` may be filled again as soon as this returns. */
  format(rows: Rows): Uint8Array | Promise<Uint8Array> {
    const slot = this.turn++ % IN_FLIGHT;
    // Other columns are strings, which cost more to send to a thread than to write.
    if (
      rows.otherNames.length === 0 &&
      this.rows <= ROWS_BEFORE_THREAD &&
      (this.rows += rows.count) > ROWS_BEFORE_THREAD
    )
      this.startWorker();
    if (!this.isWorking) return this.formatHere(slot, rows, rows.others);
    const { memory } = (this.copies[slot] ??= new Calls(
      rows.capacity,
      new SharedArrayBuffer(rows.memory.byteLength),
    )).copy(rows);
    this.worker?.postMessage({
      slot,
      memory,
      capacity: rows.capacity,
      count: rows.count,
    } satisfies Job);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  close(): void {
    void this.worker?.terminate();
  }

  private startWorker(): void {
    if (availableCores() < 2) return;
    try {
      this.worker = new Worker(__filename, { workerData: { overflow: this.overflow } });
    } catch {
      return; // where threads are not allowed, this one does it all
    }
    this.worker.on('message', (bytes?: Uint8Array) => {
      this.isWorking = true;
      if (bytes) this.waiting.shift()?.resolve(bytes);
    });
    this.worker.on('error', (error) => {
      this.isWorking = false;
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
  }
}

if (!isMainThread && require.main === module) {
  const format = formatter((workerData as { overflow: OverflowMode }).overflow);
  parentPort?.on('message', ({ slot, memory, capacity, count }: Job) => {
    parentPort?.postMessage(
      format(slot, Object.assign(new Calls(capacity, memory), { count }), []),
    );
  });
  parentPort?.postMessage(undefined); // ready
}
