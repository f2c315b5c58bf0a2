"""How much memory a long array needs beyond its input and output, and how its time grows."""

import tracemalloc
from functools import partial

import numpy as np

import cayleyviz as cv
from benchmarks.elements import blades, in_cayleyviz, numeric_units, random_coefficients
from benchmarks.tables import print_row, start_table
from benchmarks.timing import best_of, timed

FLOAT_BYTES = 8


def run(settings):
    rng = np.random.default_rng(0)

    def points(rows):
        return rng.normal(size=(rows, 2))

    def dense_elements(dimension, rows):
        coefficients = random_coefficients(rng, blades(dimension), rows)
        return in_cayleyviz(numeric_units([1] * dimension), coefficients)

    def measure(work, operation, make_input, rows, numbers_a_row):
        rows = settings.size(rows)
        small = partial(operation, make_input(rows // 10))
        large = partial(operation, make_input(rows))
        tenth, whole = best_of(settings.processes, [partial(seconds_of, x) for x in (small, large)])
        output = rows * numbers_a_row * FLOAT_BYTES  # the input is as large
        beyond = peak_bytes(large) - output
        print_row(work, megabytes(2 * output), megabytes(beyond), f"{whole / tenth:.1f}")

    start_table(
        "Memory", ["Work", "Input and output", "Memory beyond them", "Time over that of a tenth"]
    )
    g = cv.Plane("hyperbolic").sl2([[2, 3], [5, 8]])
    measure("`g(points)`, 10⁷ points", g, points, 10**7, 2)
    for dimension in (5,) if settings.quick else (5, 6):
        work = f"10⁵ dense inverses, {dimension} dimensions"
        measure(work, cv.clifford_inverse, partial(dense_elements, dimension), 10**5, 2**dimension)


def seconds_of(call):
    seconds, _ = timed(call)
    return seconds


def peak_bytes(call):
    tracemalloc.start()
    call()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def megabytes(count):
    return f"{count / 1e6:.0f} MB"
