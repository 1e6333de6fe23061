import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

type Reader = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The tightest CPU quota of this process's cgroup and those above it, in cores. */
export function cgroupQuota(read: Reader = readOrEmpty): number {
  const groups = read('/proc/self/cgroup');
  const ownGroup =
    /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(\/.*)$/m.exec(groups) ?? /^0::(\/.*)$/m.exec(groups);
  let tightest = Infinity;
  for (let group = ownGroup?.[1] ?? '/'; ; group = posix.dirname(group)) {
    const v1 = `/sys/fs/cgroup/cpu${group}/cpu.cfs_`;
    const limit =
      read(`/sys/fs/cgroup${group}/cpu.max`) ||
      `${read(`${v1}quota_us`)} ${read(`${v1}period_us`)}`;
    const [quota = NaN, period = NaN] = limit.trim().split(/\s+/).map(Number);
    if (quota > 0 && period > 0) tightest = Math.min(tightest, quota / period);
    if (group === '/') return tightest;
  }
}

let cores: number | undefined;

/** Node 20 counts the cores that the process may run on, but not a container's quota. */
export function availableCores(): number {
  return (cores ??= Math.max(1, Math.min(availableParallelism(), Math.floor(cgroupQuota()))));
}
