"""Write code as a Python function, for floats, arrays, wide numbers or exact values.

The source is made of numbers and our own names, and holds nothing that a user wrote.
"""

import cmath
import math
from collections import Counter
from collections.abc import Callable, Container
from typing import Any, cast

from cayleyviz.kernels.code import (
    ADD,
    DIVIDE,
    LESS,
    MULTIPLY,
    NEGATE,
    ROOT,
    SIZE,
    SUBTRACT,
    WHERE,
    Check,
    Code,
)

_EXPRESSIONS = {
    ADD: "({} + {})",
    SUBTRACT: "({} - {})",
    MULTIPLY: "({} * {})",
    DIVIDE: "({} / {})",
    NEGATE: "(-{})",
    SIZE: "abs({})",
    ROOT: "sqrt(abs({}))",
    LESS: "({} < {})",
    WHERE: "({1} if {0} else {2})",
}
_NAMES = {"nan": math.nan, "inf": math.inf, "sqrt": math.sqrt, "isfinite": cmath.isfinite}
_LONGEST_EXPRESSION = 400  # characters; Python's parser limits how deeply brackets nest


def python_function(
    code: Code, check: Check | None = None, **calls: Callable[..., Any]
) -> Callable[..., Any]:
    """Make the function from a row of inputs to a tuple of results; to None if `check` fails.

    A keyword such as ``divide=f`` has every step of that kind done by the function f.
    """
    body = _assignments(code, calls)
    if check is Check.INPUTS:
        body = [*_refusal_of_extreme_inputs(code), *body]
    if check is Check.RESULTS:
        body.append("if not isfinite(sum(results)): return None")

    head = ["def run(row):", f"[{', '.join(code.inputs)}] = row"]
    source = "\n    ".join([*head, *body, "return results"])
    namespace = _NAMES | calls | code.constants
    exec(source, namespace)
    return cast(Callable[..., Any], namespace["run"])


def _assignments(code: Code, calls: Container[str]) -> list[str]:
    """Write the steps. One that is used only once goes straight into the expression using it."""
    uses = Counter(code.results)
    uses.update(operand for step in code.steps for operand in step.operands)

    lines = []
    inlined: dict[str, str] = {}
    for name, kind, operands in code.steps:
        written = [inlined.pop(operand, operand) for operand in operands]
        if kind in calls:
            expression = f"{kind}({', '.join(written)})"
        else:
            expression = _EXPRESSIONS[kind].format(*written)
        if uses[name] == 1 and len(expression) < _LONGEST_EXPRESSION:
            inlined[name] = expression
        else:
            lines.append(f"{name} = {expression}")

    results = "".join(f"{inlined.get(name, name)}, " for name in code.results)
    return [*lines, f"results = ({results})"]


def _refusal_of_extreme_inputs(code: Code) -> list[str]:
    largest = code.safe_size
    tests = [f"({1 / largest!r} < abs({x}) < {largest!r} or not {x})" for x in code.inputs]
    return [
        "try:",
        f"    if not ({' and '.join(tests) or 'True'}): return None",
        "except OverflowError: return None",  # the size of a complex number may not fit a float
    ]
