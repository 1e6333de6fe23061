/** Undefined if `work` throws. It is for work that may well fail, and whose error would tell nothing. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
