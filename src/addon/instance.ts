// The loaded addon, and the kernel chosen for it.
import { loadAddon } from './loader';

export const { addon, binary } = loadAddon();
export const frame: Int32Array = addon.takeFrame();
export const slots: ArrayBuffer = addon.takeSlots();

function chooseKernel(forced: string | undefined): number {
  if (!forced) return addon.kernels.length - 1;
  if (addon.kernels.includes(forced)) return addon.kernels.indexOf(forced);
  throw new RangeError(
    `MATHTABLE_KERNEL is ${JSON.stringify(forced)}, but this machine can run only: ${addon.kernels.join(', ')}`,
  );
}

/** An index into `addon.kernels`. */
export const KERNEL = chooseKernel(process.env.MATHTABLE_KERNEL);

/** An instruction set that batches can run on. */
export type Kernel = 'portable' | 'avx2' | 'avx512';

/** What `nativeInfo` returns. */
export interface NativeInfo {
  /** The version of mathtable. */
  readonly version: string;
  /** The path of the loaded binary. */
  readonly binary: string;
  /** The Node-API version that it was built for. */
  readonly napi: number;
  /** The kernel in use. The environment variable `MATHTABLE_KERNEL` forces one. */
  readonly kernel: Kernel;
  /** The kernels that this machine can run, narrowest first. */
  readonly kernels: readonly Kernel[];
}

/** Describes the loaded addon, for bug reports. */
export function nativeInfo(): NativeInfo {
  const kernels = [...addon.kernels] as Kernel[];
  const kernel = kernels[KERNEL] as Kernel;
  return { version: addon.version, binary, napi: addon.napi, kernel, kernels };
}
