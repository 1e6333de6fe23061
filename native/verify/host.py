"""The host in which `mathtable verify` runs a Python file. It takes the file, and a file with its task.
src/verify/implementations/hosts/protocol.ts describes what it reads and writes."""

import importlib.util
import inspect
import itertools
import json
import numbers
import os
import runpy
import sys
import time
from array import array
from types import ModuleType, SimpleNamespace
from typing import Any, Callable, Dict, Iterable, List, Optional, Sequence, Tuple

Json = Dict[str, Any]
Outcome = Tuple[int, Any, int, str]  # a code, a value, a mark, and what there is to say
Caller = Callable[[Sequence[Any], bytearray], Outcome]  # takes a row's cells, and the heap

with open(sys.argv[2], encoding="utf-8") as task_file:
    TASK = json.load(task_file)
N = SimpleNamespace(**TASK["numbers"])
REPLY_EVERY_SECONDS = 0.02
TYPECODES = dict(
    bool="B", int8="b", uint8="B", int16="h", uint16="H", int32="i", uint32="I", int64="q",
    uint64="Q", float32="f", float64="d", void="B",
)  # fmt: skip
# From Python 3.14, asking for a signature evaluates annotations, whose names need not exist.
UNEVALUATED: Json = {}
if sys.version_info >= (3, 14):
    UNEVALUATED["annotation_format"] = importlib.import_module("annotationlib").Format.STRING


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
    here = os.path.dirname(os.path.realpath(__file__))
    sys.path = [each for each in sys.path if each != here] + [os.getcwd()]  # as `python -m` has it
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


def member(module: ModuleType, path: Sequence[str]) -> Any:
    value: Any = module
    for name in path:
        value = getattr(value, name, None)
    return value


def export_of(module: ModuleType, path: Sequence[str]) -> Json:
    function, owner = member(module, path), member(module, path[:-1])
    exported: Json = {"name": ".".join(path)}
    home = sys.modules.get(str(getattr(function, "__module__", "")))
    if home not in (None, module) and getattr(home, path[-1], None) is function:
        exported["from"] = function.__module__
    if inspect.isclass(function):
        return {**exported, "flaw": "is a class"}
    try:
        parameters = inspect.signature(function, **UNEVALUATED).parameters.values()
    except Exception:  # many built-in functions do not say
        return exported
    named = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    if inspect.isclass(owner) and inspect.isfunction(function) and named and named[0].name == "self":
        exported["flaw"] = "is a method, so it needs a wrapper that makes an instance"
    exported["parameters"] = [each.name for each in named]
    exported["required"] = sum(each.default is each.empty for each in named)
    exported["hasRest"] = any(each.kind == each.VAR_POSITIONAL for each in parameters)
    return exported


def is_integer(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def shown(value: Any) -> str:
    """Never raises, though `repr` does for an integer of thousands of digits."""
    try:
        if is_integer(value):
            return str(int(value)) if int(value).bit_length() < 600 else "an integer of over 180 digits"
        return repr(float(value) if isinstance(value, float) else value)
    except Exception:
        return f"a {type(value).__name__}"


def refusal(error: Exception) -> Outcome:
    status = getattr(error, "status", None)
    code = N.UNKNOWN_MEMBER if isinstance(error, AttributeError) else N.REFUSAL
    if isinstance(error, (NameError, ImportError)):
        code = N.UNKNOWN_NAME
    detail = getattr(error, "mathtable_detail", f"raised {shown(error)}")  # an adapter may give its own
    return code, 0, int(status or 0) if is_integer(status) and -(2**31) <= status < 2**31 else 0, detail


def misfit(result: Any) -> Outcome:
    if result is None or (is_integer(result) and result < 0):
        return N.ERROR_VALUE, 0, 0, shown(result)
    if not inspect.iscoroutine(result):
        return N.MISFIT, 0, 0, shown(result)
    result.close()
    return N.PROMISE, 0, 0, "a coroutine"


def result_reader(binding: Json) -> Callable[[Any], Optional[float]]:
    """Makes a function that gives a result as the C would hold it, or None if the C could not."""
    kind = binding["signature"]["result"]
    if kind == "void":
        return lambda result: None if inspect.iscoroutine(result) else 0
    if kind.startswith("float"):

        def read_float(result: Any) -> Optional[float]:
            if isinstance(result, bool) or not isinstance(result, numbers.Real):
                return None
            is_exact = not is_integer(result) or (abs(result) < 2**1023 and float(result) == result)
            return float(result) if is_exact else None

        return read_float
    low, high = (int(each) for each in binding["bounds"])
    count = 256 ** array(TYPECODES[kind]).itemsize
    least = -count // 2 if kind.startswith("int") else 0
    booleans = ("bool", "bool_") if binding["takesBooleans"] else ()

    def read_integer(result: Any) -> Optional[int]:
        is_integral = type(result) is int or is_integer(result) or type(result).__name__ in booleans
        return (int(result) - least) % count + least if is_integral and low <= int(result) <= high else None

    return read_integer


def operand_reader(parameter: Json) -> Callable[[Any, bytearray], Any]:
    """Makes a function that turns a cell into what the port is given. An array's cell is a span."""
    kind, pointer = parameter["type"], parameter.get("array")
    size = array(TYPECODES[kind]).itemsize
    if "lengthOf" in parameter:
        return lambda span, _: span[1]
    if pointer is None:
        return (lambda cell, _: bool(cell)) if kind == "bool" else (lambda cell, _: cell)
    convert: Callable[[bytearray], Any] = bytes if pointer["isConst"] else bytearray
    if "length" not in pointer:
        convert = bytearray.decode
    elif kind != "uint8":
        convert = lambda data: memoryview(data).cast("?" if kind == "bool" else TYPECODES[kind]).tolist()
    return lambda span, heap: convert(heap[span[0] : span[0] + span[1] * size])


def put_back(parameter: Json, value: Any, span: Tuple[int, int], heap: bytearray) -> str:
    """Returns what is wrong with the array that the port has left, if anything is."""
    if len(value) != span[1]:
        return f"it left {parameter['name']} with {len(value)} elements, in place of {span[1]}"
    try:
        data = array(TYPECODES[parameter["type"]], value).tobytes()
    except (OverflowError, TypeError) as error:
        return f"it left a value in {parameter['name']} that is no {parameter['type']}: {error}"
    heap[span[0] : span[0] + len(data)] = data
    return ""


def given_operands(signature: Json) -> List[Json]:
    return [each for each in signature["operands"] if "lengthOf" not in each]


def function_caller(module: ModuleType, binding: Json) -> Caller:
    function, passed = member(module, binding["path"]), binding["passed"]
    if not callable(function):
        sys.exit(f"it does not define a function named {'.'.join(binding['path'])}")
    if "adapter" in binding:
        function = runpy.run_path(binding["adapter"])["adapt"](function)
    names = [each["name"] for each in given_operands(binding["signature"])]
    places = [names.index(each.get("lengthOf", each["name"])) for each in passed]
    readers = list(zip(places, map(operand_reader, passed)))
    arrays = [i for i, each in enumerate(passed) if "length" in each.get("array", {})]
    needs_readers = any("array" in each or each["type"] == "bool" for each in passed)
    read_result = result_reader(binding)

    def call(cells: Sequence[Any], heap: bytearray) -> Outcome:
        args = [read(cells[k], heap) for k, read in readers] if needs_readers else cells
        try:
            result = function(*args)
        except Exception as error:
            return refusal(error)
        for i in arrays:
            problem = type(args[i]) is not bytes and put_back(passed[i], args[i], cells[places[i]], heap)
            if problem:
                return N.BAD_ARRAY, 0, 0, problem
        value = read_result(result)
        return misfit(result) if value is None else (0, value, 0, "")

    return call


def write_at(at: int, data: bytes) -> None:
    os.lseek(N.EXCHANGE_FILE, at, os.SEEK_SET)
    while data:
        data = data[os.write(N.EXCHANGE_FILE, data) :]


def column(file: bytes, request: Sequence[int], k: int, parameter: Json) -> Iterable[Any]:
    encoding, at, is_array = request[N.ENCODINGS + k], request[N.COLUMNS_AT + k], "array" in parameter
    cells = array("i" if is_array else TYPECODES[parameter["type"]])
    count = (request[N.ROWS] if encoding == N.EACH else 1) * (2 if is_array else 1)
    cells.frombytes(file[at : at + count * cells.itemsize])
    if encoding == N.SAME:
        return itertools.repeat(cells[0])
    return zip(cells[::2], cells[1::2]) if is_array else cells


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return 0  # its Python has no module that tells
    resource = importlib.import_module("resource")
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10)


def stop_after(request: Sequence[int], seconds: float, call_seconds: float, first_megabytes: float) -> int:
    if 1000 * call_seconds >= request[N.SLOW_MS]:
        return N.SLOW_CALL
    if peak_megabytes() - first_megabytes > request[N.MOST_MEGABYTES]:
        return N.GROWN
    return N.TIME_IS_UP if 1000 * seconds >= request[N.MOST_MS] else N.NOT_STOPPED


def reply(request: Sequence[int], kind: str, start: int, outcomes: List[Outcome], stop: int) -> None:
    codes, values, marks, _ = zip(*outcomes)
    columns = [(N.VALUES_AT, array(TYPECODES[kind].replace("f", "d"), values))] if kind != "void" else []
    if any(codes):
        columns += [(N.MARKS_AT, array("i", marks)), (N.CODES_AT, array("B", codes))]
    for field, cells in columns:
        write_at(request[field] + start * cells.itemsize, cells.tobytes())
    has_details = any(codes) and not request[N.FLAGS] & N.SWEEP
    details = [text[: N.LONGEST_DETAIL] for code, _, _, text in outcomes if code] if has_details else []
    print(json.dumps([*details, stop, int(any(codes)), start + len(outcomes)]), file=replies, flush=True)


def answer(signature: Json, call: Caller, request: Sequence[int], first_megabytes: float) -> None:
    rows, each_from = request[N.ROWS], request[N.REPLY_EACH_FROM]
    os.lseek(N.EXCHANGE_FILE, 0, os.SEEK_SET)
    file = os.read(N.EXCHANGE_FILE, request[N.INPUT_BYTES])
    heap = bytearray(file[: request[N.HEAP_BYTES]])
    columns = [column(file, request, k, each) for k, each in enumerate(given_operands(signature))]
    outcomes: List[Outcome] = []
    spent, now = 0.0, time.monotonic()
    due = now + REPLY_EVERY_SECONDS
    for done, cells in zip(range(1, rows + 1), zip(*columns) if columns else itertools.repeat(())):
        outcomes.append(call(cells, heap))
        before, now = now, time.monotonic()
        spent += now - before
        if done >= each_from or now > due:  # so that slow code is not taken for hung
            stop = stop_after(request, spent, now - before, first_megabytes)
            if (done == rows or stop) and request[N.FLAGS] & N.RETURNS_HEAP:
                write_at(0, bytes(heap))
            reply(request, signature["result"], done - len(outcomes), outcomes, stop)
            if stop:
                return
            now = time.monotonic()
            outcomes, due = [], now + REPLY_EVERY_SECONDS


def serve(path: str) -> None:
    module = load(path)
    bindings = TASK["bindings"]
    callers = {each["id"]: (each["signature"], function_caller(module, each)) for each in bindings}
    for init in TASK.get("inits", []):
        member(module, init)()
    paths = [(name,) for name in vars(module)] + [tuple(each) for each in TASK.get("asked", [])]
    wanted = [each for each in dict.fromkeys(paths) if not bindings and callable(member(module, each))]
    print(json.dumps([export_of(module, each) for each in wanted]), file=replies, flush=True)
    first_megabytes = peak_megabytes()
    for data in iter(lambda: os.read(N.REQUESTS, 4 * N.COUNT), b""):
        request = array("i", data)
        answer(*callers[request[N.ID]], request, first_megabytes)
    os._exit(0)  # the port may have left threads running


if sys.platform == "win32":
    import msvcrt

    for descriptor in (N.REQUESTS, N.EXCHANGE_FILE):
        msvcrt.setmode(descriptor, os.O_BINARY)
replies = os.fdopen(N.REPLIES, "w")
serve(sys.argv[1])
