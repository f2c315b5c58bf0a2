"""What a new process waits for: the import, a first result, and the first use of an operation."""

import json
import sys
from functools import partial

import numpy as np
from numpy.testing import assert_allclose

from benchmarks.elements import blades, in_cayleyviz, numeric_units, random_coefficients
from benchmarks.tables import COMPARISON, duration, print_comparison, print_row, start_table
from benchmarks.timing import (
    in_new_process,
    race_once_each,
    timed,
    timed_command,
    timed_first_calls,
)

# Each prints the image of (0.3, 0.4) under the same Möbius map.
FIRST_IMAGE = {
    "cayleyviz": """
import cayleyviz as cv
e = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 1]], backend="numeric")
print(cv.clifford_moebius_map([[2, 3 * e[0]], [-5 * e[0], 8]], [0.3, 0.4], e))
""",
    "clifford": """
import clifford
e0, e1 = clifford.Layout([-1, 1]).basis_vectors_lst
v = 0.3 * e0 + 0.4 * e1
print(((2 * v + 3 * e0) * (-5 * e0 * v + 8).inv()).value[1:3].tolist())
""",
    "kingdon": """
import kingdon
algebra = kingdon.Algebra(signature=[-1, 1])
e0, e1 = algebra.frame
v = 0.3 * e0 + 0.4 * e1
image = (2 * v + 3 * e0) / (-5 * e0 * v + 8)
print([image.e1, image.e2])
""",
}
OPERATIONS = {
    "x + y": lambda x, y: x + y,
    "x * y": lambda x, y: x * y,
    "x ^ y": lambda x, y: x ^ y,
    "x | y": lambda x, y: x | y,
    "x & y": lambda x, y: x & y,
    "x.left_contraction(y)": lambda x, y: x.left_contraction(y),
    "~x": lambda x, y: ~x,
    "x.dual()": lambda x, y: x.dual(),
    "x.grade(2)": lambda x, y: x.grade(2),
    "x.normalized()": lambda x, y: x.normalized(),
    "x == y": lambda x, y: x == y,
    "1 / x": lambda x, y: 1 / x,
    "x.exp()": lambda x, y: x.exp(),
}
GRADES = {"vectors": [1], "bivectors": [2], "dense elements": None}


def run(settings):
    starting(settings)
    first_operations(settings)


def starting(settings):
    def race_programs(programs):
        commands = (partial(timed_command, sys.executable, "-c", code) for code in programs)
        return race_once_each(settings, *commands)

    start_table(
        "A new process",
        COMPARISON,
        "Python's own start is included. cayleyviz loads its backends on first use, so the rows"
        " that go as far as a result say more than those of the import.",
    )
    _, *peers = FIRST_IMAGE
    if not settings.quick:  # there is no answer to check
        (ours, *theirs), _ = race_programs(f"import {package}" for package in FIRST_IMAGE)
        for peer, seconds in zip(peers, theirs, strict=True):
            print_comparison("The import", ours, f"`{peer}`", seconds)

    (ours, *theirs), (our_output, *outputs) = race_programs(FIRST_IMAGE.values())
    for peer, seconds, output in zip(peers, theirs, outputs, strict=True):
        assert_allclose(json.loads(our_output), json.loads(output))
        print_comparison("To the first Möbius image", ours, f"`{peer}`", seconds)


def first_operations(settings):
    dimensions = [3] if settings.quick else [3, 5, 6, 8, 10]
    columns = [in_new_process(settings, first_calls, dimension) for dimension in dimensions]
    start_table(
        "The first use of an operation",
        ["Operation", *(f"{dimension}-D" for dimension in dimensions)],
        f"The first ten calls together, on {' / '.join(GRADES)}."
        " A column's rows run in order in a new process.",
    )
    for work in columns[0]:
        print_row(work, *(" / ".join(map(duration, column[work])) for column in columns))


def first_calls(dimension):
    """Give, for each operation, the seconds of its first calls on each kind of element."""
    rng = np.random.default_rng(0)
    units = numeric_units([1] * dimension)
    times = {"Building x from units": []} | {f"`{name}`": [] for name in OPERATIONS}
    for grades in GRADES.values():
        present = blades(dimension, grades)
        seconds, x = timed(partial(in_cayleyviz, units, random_coefficients(rng, present)))
        times["Building x from units"].append(seconds)
        y = in_cayleyviz(units, random_coefficients(rng, present))
        for name, operation in OPERATIONS.items():
            seconds, _ = timed_first_calls(partial(operation, x, y))
            times[f"`{name}`"].append(seconds)
    return times
