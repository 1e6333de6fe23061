"""The line protocol, for a language that verify cannot load itself.
Check it with: mathtable verify --strict --exec "python3 protocol.py" """

import sys

from port import math_call

for line in sys.stdin:
    func, _argc, *operands = map(int, line.split())
    status, result = math_call(func, operands)
    sys.stdout.write(f"{status} {result}\n")
