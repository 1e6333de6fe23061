"""The host in which `mathtable verify` runs a Python file. src/verify/candidates/hosts/protocol.ts
describes what it reads and writes."""

import importlib.util
import json
import numbers
import os
import struct
import sys
import time
from typing import Callable, Dict, List, Union

Outcome = Union[int, Dict[str, object]]
MathCall = Callable[[int, List[int]], object]

REQUEST = struct.Struct("=8i")
FLUSH_SECONDS = 0.02
LONGEST_DETAIL = 200


def load(path: str) -> MathCall:
    sys.dont_write_bytecode = True
    sys.path[0] = os.path.dirname(path)
    sys.argv = [path]
    spec = importlib.util.spec_from_file_location("mathtable_port", path)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    math_call: MathCall = getattr(module, "math_call", None)
    if not callable(math_call):
        sys.exit("it does not define a function named math_call")
    return math_call


def is_int32(value: object) -> bool:
    is_integer = type(value) is int or (
        isinstance(value, numbers.Integral) and not isinstance(value, bool)
    )
    return is_integer and -(2**31) <= value < 2**31


def outcome_of(math_call: MathCall, func: int, args: List[int]) -> Outcome:
    try:
        result = math_call(func, args)
    except Exception as error:
        refusal = {"kind": "refusal", "detail": f"raised {error!r}"[:LONGEST_DETAIL]}
        status = getattr(error, "status", None)
        return {**refusal, "status": int(status)} if is_int32(status) and status else refusal
    if isinstance(result, (tuple, list)) and len(result) == 2 and is_int32(result[0]):
        if result[0] != 0:
            return {"kind": "refusal", "status": int(result[0])}
        result = result[1]
    if is_int32(result):
        return int(result)
    return {"kind": "not an int32", "detail": repr(result)[:LONGEST_DETAIL]}


def serve(math_call: MathCall) -> None:
    replies = os.fdopen(4, "w")
    print("ready", file=replies, flush=True)
    pending = b""
    for received in iter(lambda: os.read(3, 1 << 16), b""):
        pending += received
        whole = len(pending) - len(pending) % REQUEST.size
        outcomes: List[Outcome] = []
        deadline = time.monotonic() + FLUSH_SECONDS
        for func, argc, *rest in REQUEST.iter_unpack(pending[:whole]):
            outcomes.append(outcome_of(math_call, func, rest[:argc]))
            if time.monotonic() > deadline:  # slow code must still be seen to answer
                print(json.dumps(outcomes), file=replies, flush=True)
                outcomes, deadline = [], time.monotonic() + FLUSH_SECONDS
        print(json.dumps(outcomes), file=replies, flush=True)
        pending = pending[whole:]
    os._exit(0)  # the port may have left threads running


if sys.platform == "win32":
    import msvcrt

    msvcrt.setmode(3, os.O_BINARY)
serve(load(sys.argv[1]))
