"""math_call in Python.  Check it with: mathtable verify --strict port.py"""

ADD, SUB, MULT, SLOPE = range(4)


def math_call(func: int, args: "list[int]") -> "tuple[int, int]":
    """Returns the status and the result."""
    if not ADD <= func <= SLOPE:
        return -1, 0
    if len(args) != (4 if func == SLOPE else 2):
        return -2, 0
    if func == SLOPE:
        rise, run = args[3] - args[1], args[2] - args[0]
        if run == 0:
            return -4, 0
        # // rounds down, so divide the magnitudes.
        exact = abs(rise) // abs(run) * (1 if (rise < 0) == (run < 0) else -1)
    else:
        a, b = args
        exact = (a + b, a - b, a * b)[func]
    return 0, (exact + 2**31) % 2**32 - 2**31
