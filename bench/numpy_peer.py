"""NumPy's side of the benchmark. Each input line is a task and a repeat count; each reply is the
nanoseconds a row took and the SHA-1 of the results."""

import hashlib
import sys
import time

import numpy as np

columns = [np.fromfile(path, dtype=np.int32) for path in sys.argv[1:]]
kept = []


def add() -> None:
    np.add(a, b, out=out)


def slope() -> None:
    np.subtract(rest[1], b, out=rise, dtype=np.float64)
    np.subtract(rest[0], a, out=run, dtype=np.float64)
    np.divide(rise, run, out=out, casting="unsafe")


def slope_then_copy() -> None:
    np.subtract(rest[1], b, out=rise, dtype=np.float64)
    np.subtract(rest[0], a, out=run, dtype=np.float64)
    np.divide(rise, run, out=rise)
    np.copyto(out, rise, casting="unsafe")


for line in sys.stdin:
    name, times = line.split()
    task = globals()[name]
    if not kept or len(columns[0]) < 1_000_000:  # new arrays, for the reason in numpy.mts
        a, b, *rest = (column.copy() for column in columns)
        out = np.empty_like(a)
        rise, run = np.empty(len(a)), np.empty(len(a))
        kept.append((a, b, rest, out, rise, run))
    task()
    began = time.perf_counter_ns()
    for _ in range(int(times)):
        task()
    elapsed = time.perf_counter_ns() - began
    print(elapsed / int(times) / len(a), hashlib.sha1(out).hexdigest(), flush=True)
