"""Lets host.py call `math_call(func, args)` with the columns of src/verify/math-call/catalogue.ts."""

import numbers
from typing import Any, Callable, List


class Refusal(Exception):
    """Stands for a status other than 0. The port raised nothing, so there is nothing more to say."""

    mathtable_detail = ""

    def __init__(self, status: int) -> None:
        self.status = status


def is_status(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool) and -(2**31) <= value < 2**31


def adapt(math_call: Callable[[int, List[int]], Any]) -> Callable[..., Any]:
    def call(a: int, b: int, c: int, d: int, func: int, argc: int, *_: int) -> Any:
        result = math_call(func, [a, b] if argc == 2 else [a, b, c, d])
        if not (isinstance(result, (tuple, list)) and len(result) == 2 and is_status(result[0])):
            return result
        if result[0] != 0:
            raise Refusal(result[0])
        return result[1]

    return call
