"""The host in which `mathtable verify` runs a Python file. It takes the file, and a file that says
which functions to call. src/verify/implementations/protocol.ts describes what it reads and writes."""

import importlib.util
import inspect
import json
import numbers
import os
import struct
import sys
import time
from array import array
from types import ModuleType
from typing import Any, Callable, Dict, List, Tuple

Outcome = Tuple[int, int, str]  # a code, a value, and what there is to say
Caller = Callable[[int, List[int]], Outcome]

REQUESTS, REPLIES, SHEET = 3, 4, 5
REQUEST = struct.Struct("=6i")
COLUMN_BYTES = 4 << 16
IDS, ARGCS, VALUES, CODES = 4, 5, 7, 8
MIXED, BRIEF, CAREFUL = 1, 2, 4
RESULT, REFUSAL, MISFIT = 0, 2, 5
REPLY_EVERY_SECONDS = 0.02
LONGEST_DETAIL = 200
INT_MIN, INT_MAX = -(2**31), 2**31 - 1


def import_file(path: str, depth: int) -> ModuleType:
    """Imports it as a module that is `depth` packages deep."""
    folder, name = os.path.split(os.path.splitext(path)[0])
    root, packages = folder, []
    for _ in range(depth):
        root, package = os.path.split(root)
        packages.insert(0, package)
    sys.path[:0] = [folder, root]
    if packages:
        importlib.import_module(".".join(packages))
    parts = packages if packages and name == "__init__" else packages + [name]
    full_name = ".".join(parts) if packages else "mathtable_port"
    loaded = sys.modules.get(full_name)  # its package may have imported it
    if loaded and os.path.samefile(loaded.__file__ or folder, path):
        return loaded
    spec = importlib.util.spec_from_file_location(full_name, path)
    assert spec and spec.loader
    module = sys.modules[full_name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def load(path: str) -> ModuleType:
    sys.dont_write_bytecode = True
    sys.path = sys.path[1:] + [os.getcwd()]  # `python -m` would look there too
    sys.argv = [path]
    folder, depth = os.path.dirname(path), 0
    while os.path.isfile(os.path.join(folder, "__init__.py")) and folder != os.path.dirname(folder):
        folder, depth = os.path.dirname(folder), depth + 1
    try:
        return import_file(path, depth)
    except ImportError as error:
        if "relative import" not in str(error):
            raise
        return import_file(path, depth + 1)  # a package need not have an __init__.py


def is_within(value: Any, low: int = INT_MIN, high: int = INT_MAX) -> bool:
    is_integer = type(value) is int or (
        isinstance(value, numbers.Integral) and not isinstance(value, bool)
    )
    return is_integer and low <= value <= high


def refusal(error: Exception) -> Outcome:
    status = getattr(error, "status", None)
    return REFUSAL, int(status) if is_within(status) else 0, f"raised {error!r}"


def misfit(result: object) -> Outcome:
    if not inspect.iscoroutine(result):
        return MISFIT, 0, repr(result)
    result.close()
    return MISFIT, 0, "a coroutine"


def math_call_caller(module: ModuleType) -> Caller:
    math_call = getattr(module, "math_call", None)
    if not callable(math_call):
        sys.exit("it does not define a function named math_call")

    def call(func: int, args: List[int]) -> Outcome:
        try:
            result = math_call(func, args)
        except Exception as error:
            return refusal(error)
        if isinstance(result, (tuple, list)) and len(result) == 2 and is_within(result[0]):
            if result[0] != 0:
                return REFUSAL, int(result[0]), ""
            result = result[1]
        return (RESULT, int(result), "") if is_within(result) else misfit(result)

    return call


def function_caller(module: ModuleType, binding: Dict[str, Any]) -> Caller:
    function: Any = module
    for name in binding["path"]:
        function = getattr(function, name, None)
    if not callable(function):
        sys.exit(f"it has no function named {'.'.join(binding['path'])}")
    from_bits = {"bool": bool, "uint32": lambda bits: bits & 0xFFFFFFFF}
    readers = [from_bits.get(each["name"], int) for each in binding["operands"]]
    kind, low, high = (binding["result"][key] for key in ("name", "min", "max"))

    def call(_: int, args: List[int]) -> Outcome:
        try:
            result = function(*[read(bits) for read, bits in zip(readers, args)])
        except Exception as error:
            return refusal(error)
        is_bool = kind == "bool" and type(result).__name__ in ("bool", "bool_")  # NumPy's too
        if not is_bool and not is_within(result, low, high):
            return misfit(result)
        return RESULT, (int(result) - INT_MIN) % 2**32 + INT_MIN, ""

    return call


def read_column(column: int, rows: int) -> "array[int]":
    os.lseek(SHEET, column * COLUMN_BYTES, os.SEEK_SET)
    return array("i", os.read(SHEET, 4 * rows))


def reply(start: int, outcomes: List[Outcome], is_brief: bool) -> None:
    codes, values, _ = zip(*outcomes)
    for column, cells in ((VALUES, array("i", values)), (CODES, array("B", codes))):
        os.lseek(SHEET, column * COLUMN_BYTES + start * cells.itemsize, os.SEEK_SET)
        os.write(SHEET, cells.tobytes())
    details = [] if is_brief else [text[:LONGEST_DETAIL] for code, _, text in outcomes if code]
    print(json.dumps(details + [start + len(outcomes)]), file=replies, flush=True)


def answer(call: Caller, request: bytes) -> None:
    rows, flags, func, argc, width, first_careful_row = REQUEST.unpack(request)
    careful = first_careful_row if flags & CAREFUL else rows
    operands = zip(*(read_column(k, rows) for k in range(width)))
    ids = read_column(IDS, rows) if flags & MIXED else [func] * rows
    argcs = read_column(ARGCS, rows) if flags & MIXED else [argc] * rows
    outcomes: List[Outcome] = []
    due = time.monotonic() + REPLY_EVERY_SECONDS
    for done, (func, argc, args) in enumerate(zip(ids, argcs, operands), 1):
        outcomes.append(call(func, list(args[:argc])))
        if done >= careful or time.monotonic() > due:  # slow code must still be seen to answer
            reply(done - len(outcomes), outcomes, bool(flags & BRIEF))
            outcomes, due = [], time.monotonic() + REPLY_EVERY_SECONDS


def serve(path: str, task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        bindings = json.load(file)
    module = load(path)
    callers = {each["id"]: function_caller(module, each) for each in bindings or []}
    call = math_call_caller(module) if bindings is None else lambda i, args: callers[i](i, args)
    names = [name for name, value in vars(module).items() if callable(value)]
    print(json.dumps(names), file=replies, flush=True)
    for request in iter(lambda: os.read(REQUESTS, REQUEST.size), b""):
        answer(call, request)
    os._exit(0)  # the port may have left threads running


if sys.platform == "win32":
    import msvcrt

    for descriptor in (REQUESTS, SHEET):
        msvcrt.setmode(descriptor, os.O_BINARY)
replies = os.fdopen(REPLIES, "w")
serve(*sys.argv[1:])
