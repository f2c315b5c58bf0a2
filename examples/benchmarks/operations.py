"""Every numeric operation on single elements that clifford also has."""

import statistics
import timeit
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import clifford
import numpy as np
from numpy.testing import assert_allclose

import cayleyviz as cv
from benchmarks.elements import (
    assert_same_element,
    blades,
    from_clifford,
    in_cayleyviz,
    in_clifford,
    numeric_units,
    random_coefficients,
)
from benchmarks.tables import COMPARISON, duration, figure, print_comparison, print_row, start_table
from benchmarks.timing import in_new_process, race, timed_first_calls

ALGEBRAS = {
    "Cl(3)": [1, 1, 1],
    "Cl(3, 0, 1)": [0, 1, 1, 1],
    "Cl(4)": [1, 1, 1, 1],
    "Cl(4, 1)": [1, 1, 1, 1, -1],
}
KINDS = ["vectors", "rotors", "dense elements"]


class Operation(NamedTuple):
    """An expression in each package. `operands` says what its names stand for."""

    ours: str
    theirs: str


def spelt_alike(*expressions):
    return [Operation(expression, expression) for expression in expressions]


def with_numbers(symbol):
    return spelt_alike(f"x {symbol} 2", f"x {symbol} 2.5", f"2 {symbol} x", f"2.5 {symbol} x")


GROUPS = {
    "Sums and products": [
        *spelt_alike("x + y", "x - y", "x * y", "x ^ y", "x | y", "x & y", "R * x * ~R"),
        Operation("x.left_contraction(y)", "x.lc(y)"),
    ],
    "With a number": [operation for symbol in "+-*/^|" for operation in with_numbers(symbol)],
    "Linear maps": [
        *spelt_alike("-x", "~x", "x.dual()"),
        Operation("x.conjugate()", "~x"),
        Operation("cv.clifford_star(x)", "~x"),
        Operation("cv.clifford_prime(x)", "x.gradeInvol()"),
        Operation("cv.clifford_bar(x)", "x.conjugate()"),
        Operation("x.grade(1)", "x(1)"),
        Operation("x.grade(2)", "x(2)"),
    ],
    "Inverses and powers": [
        *spelt_alike("x / y", "1 / x", "1.0 / x", "x**2", "x**5"),
        Operation("x**-1", "x.inv()"),
        Operation("cv.clifford_inverse(x)", "x.inv()"),
    ],
    "Norms and exponentials": [
        *spelt_alike("abs(x)", "B.exp()", "x.exp()", "2**x"),
        Operation("x.normalized()", "x.normal()"),
    ],
    "Questions": spelt_alike("x == y", "x == twin", "x != y", "bool(x)", "float(s)", "x.grades()"),
}
OPERATIONS = [operation for group in GROUPS.values() for operation in group]
# These would flatter the means: the first is no work, and for the rest clifford needs many calls.
UNCOUNTED = [
    Operation("+x", "+x"),
    Operation("x.right_contraction(y)", "~(~y << ~x)"),
    Operation("cv.clifford_norm(R)", "(R * R.conjugate())[()] ** 0.5"),
    Operation("x.isclose(twin)", "np.allclose(x.value, twin.value)"),
    Operation("round(x, 3)", "(+x).round(3)"),
]


@dataclass(frozen=True)
class Measurement:
    operation: Operation
    algebra: str
    kind: str
    our_first: float
    their_first: float
    our_warm: float
    their_warm: float

    @property
    def speed_up(self):
        return self.their_warm / self.our_warm

    def __str__(self):
        return f"`{self.operation.ours}`, {self.kind} in {self.algebra}"


def run(settings):
    measurements = []
    for algebra, signature in ALGEBRAS.items():
        inputs = {kind: operands(signature, kind) for kind in KINDS}
        measurements += in_new_process(settings, measure_algebra, settings, algebra, inputs)
    print_operations(measurements)
    print_means([x for x in measurements if x.operation not in UNCOUNTED])
    other_algebras(settings)


def operands(signature, kind):
    """Give the coefficients of each element that the expressions name."""
    rng = np.random.default_rng(0)
    units = numeric_units(signature)

    def random(grades):
        return in_cayleyviz(units, random_coefficients(rng, blades(len(signature), grades)))

    def rotor():
        return random([2]).exp()

    draw = {
        "vectors": partial(random, [1]),
        "rotors": rotor,
        "dense elements": partial(random, None),
    }
    x = draw[kind]()
    y = draw[kind]()
    elements = {
        "x": x,
        "y": y,
        "twin": x,
        "R": rotor(),
        "B": (x * y).grade(2),  # simple for vectors, and else general
        "s": (x * y).grade(0),
    }
    return {name: element.coefficients() for name, element in elements.items()}


def measure_algebra(settings, algebra, inputs):
    units = numeric_units(ALGEBRAS[algebra])
    layout = clifford.Layout(ALGEBRAS[algebra])
    measurements = []
    for kind, elements in inputs.items():
        our_names = {name: in_cayleyviz(units, x) for name, x in elements.items()} | {"cv": cv}
        their_names = {name: in_clifford(layout, x) for name, x in elements.items()} | {"np": np}
        for operation in OPERATIONS + UNCOUNTED:
            our_first, our_answer = first_calls(operation.ours, our_names)
            their_first, their_answer = first_calls(operation.theirs, their_names)
            assert_same_answer(our_answer, their_answer, f"{operation.ours}, {kind} in {algebra}")
            our_warm, their_warm = race(
                settings,
                timeit.Timer(operation.ours, globals=our_names),
                timeit.Timer(operation.theirs, globals=their_names),
            )
            measurements.append(
                Measurement(operation, algebra, kind, our_first, their_first, our_warm, their_warm)
            )
    return measurements


def first_calls(expression, names):
    code = compile(expression, "<operation>", "eval")
    return timed_first_calls(partial(eval, code, names))


def assert_same_answer(ours, theirs, work):
    if isinstance(theirs, clifford.MultiVector):
        assert_same_element(ours.coefficients(), from_clifford(theirs), work)
    elif isinstance(theirs, set):  # of grades
        assert set(ours) == theirs, work
    else:
        assert_allclose(float(ours), float(theirs), rtol=1e-9, err_msg=work)


def print_operations(measurements):
    start_table(
        "Single elements",
        ["Operation", *ALGEBRAS, "Warm call", "First ten", "`clifford`'s first ten"],
        "Warm speed-ups over `clifford`, for vectors / rotors / dense elements. Each time is the"
        " longest of the twelve cases. An algebra's rows run in order in a new process, so first"
        " calls gain from those above it. In the rows marked †, `clifford` needs several calls, or"
        " there is nothing to do.",
    )
    for operation in OPERATIONS + UNCOUNTED:
        cases = [x for x in measurements if x.operation == operation]
        speed_ups = [
            " / ".join(figure(x.speed_up) for x in cases if x.algebra == algebra)
            for algebra in ALGEBRAS
        ]
        print_row(
            f"`{operation.ours}`" + (" †" if operation in UNCOUNTED else ""),
            *speed_ups,
            duration(max(x.our_warm for x in cases)),
            duration(max(x.our_first for x in cases)),
            duration(max(x.their_first for x in cases)),
        )


def print_means(measurements):
    start_table(
        "Single elements, in summary",
        ["Cases", "Geometric mean", "Lowest", "Which is"],
        "Warm speed-ups over `clifford`, without the rows marked †.",
    )

    def print_mean(label, cases):
        mean = statistics.geometric_mean(x.speed_up for x in cases)
        lowest = min(cases, key=lambda x: x.speed_up)
        print_row(label, figure(mean), figure(lowest.speed_up), str(lowest))

    print_mean(f"All {len(measurements)}", measurements)
    for label, group in GROUPS.items():
        print_mean(label, [x for x in measurements if x.operation in group])
    for algebra in ALGEBRAS:
        print_mean(algebra, [x for x in measurements if x.algebra == algebra])
    for kind in KINDS:
        print_mean(kind.capitalize(), [x for x in measurements if x.kind == kind])


def other_algebras(settings):
    """Time a large algebra, and a null basis, whose elements clifford gets in Cl(4, 1)."""
    null_basis = np.diag([1.0, 1, 1, 0, 0])
    null_basis[3, 4] = null_basis[4, 3] = -1
    dimension = 4 if settings.quick else 8
    product = Operation("x * y", "x * y")
    inverse = Operation("1 / x", "x.inv()")
    rng = np.random.default_rng(0)

    start_table("Dense elements of other algebras", COMPARISON)
    for work, metric, operation in [
        (f"Product, {dimension} dimensions", [1] * dimension, product),
        ("Conformal product, null basis", null_basis, product),
        ("Conformal inverse, null basis", null_basis, inverse),
    ]:
        units = numeric_units(metric)
        x = in_cayleyviz(units, random_coefficients(rng, blades(len(metric))))
        y = in_cayleyviz(units, random_coefficients(rng, blades(len(metric))))
        our_names = {"x": x, "y": y}
        their_names = {"x": x.native, "y": y.native}
        our_answer = eval(operation.ours, our_names).native
        their_answer = eval(operation.theirs, their_names)
        assert_same_element(from_clifford(our_answer), from_clifford(their_answer), work)
        ours, theirs = race(
            settings,
            timeit.Timer(operation.ours, globals=our_names),
            timeit.Timer(operation.theirs, globals=their_names),
        )
        print_comparison(work, ours, "`clifford`", theirs)
