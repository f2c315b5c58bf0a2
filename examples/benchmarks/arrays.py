"""Large arrays against kingdon, from the first call in a new process until they are warm."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

import cayleyviz as cv
from benchmarks.elements import (
    assert_same_element,
    blades,
    from_kingdon,
    in_cayleyviz,
    in_kingdon,
    numeric_units,
    random_coefficients,
)
from benchmarks.kingdon_forms import Form, forms
from benchmarks.rivals import Rival, race_from_cold
from benchmarks.tables import duration, figure, print_row, start_table
from benchmarks.timing import FIRST_CALLS, forked_process, new_process, race

SAMPLE_ROWS = 1000
MOST_BLADES_FOR_NUMBA = 16  # with more, numba compiles for a minute and is then slower than NumPy
PRODUCTS = {"x * y": operator.mul, "x ^ y": operator.xor, "x | y": operator.or_}

# A job has the methods `ours` and `theirs`, each of which prepares a `Rival`. It lists kingdon's
# forms, and counts the numbers that a call reads and writes. "Recorded" is not among the forms,
# because it only saves Python's time between operators.


@dataclass(frozen=True)
class PlaneMap:
    """Map points of the plane in which e1² = σ. kingdon may fold the matrix into its formula."""

    sigma: int
    rows: int

    dimension = 2
    kingdon_forms = forms(None, "symbolic")

    def points(self):
        return np.random.default_rng(0).normal(size=(self.rows, self.dimension))

    def signature(self):
        return [-1, self.sigma]

    def matrix(self, e):
        return [[2, 3 * e[0]], [-5 * e[0], 8]]

    def our_map(self):
        return cv.Plane(self.sigma).sl2([[2, 3], [5, 8]])

    def ours(self):
        def answer_of(images):
            return sampled(vector_coefficients(images))

        return partial(self.our_map(), self.points()), answer_of

    def theirs(self, form):
        algebra = form.algebra(self.signature())
        units = [in_kingdon(algebra, {(i,): 1.0}) for i in range(self.dimension)]
        (a, b), (c, d) = self.matrix(units)

        def image(v):
            return ((a * v + b) / (c * v + d)).grade(1)

        vectors = in_kingdon(algebra, vector_coefficients(self.points()))
        return partial(form.optimised(algebra, image), vectors), kingdon_answer

    def numbers_read(self):
        return self.rows * self.dimension


@dataclass(frozen=True)
class SpaceMap(PlaneMap):
    """Map points of space."""

    dimension = 3

    def signature(self):
        return [-1, -1, self.sigma]

    def matrix(self, e):
        shift = 2 * e[0] - e[1] + 3 * e[2]  # kingdon's optimiser fails on fractions
        return [[4, shift], [-shift, 4]]

    def our_map(self):
        e = numeric_units(self.signature())
        return partial(cv.clifford_moebius_map, self.matrix(list(e)), G=e)


@dataclass(frozen=True)
class Operator:
    """Apply an operator to arrays of Euclidean elements, which have these grades, or all."""

    function: Callable
    operand_count: int
    dimension: int
    grades: tuple[int, ...] | None
    rows: int

    @property
    def kingdon_forms(self):
        """Its operators are symbolically optimised already."""
        if len(blades(self.dimension, self.grades)) > MOST_BLADES_FOR_NUMBA:
            return [Form(None, uses_numba=False)]
        return forms(None)

    def operands(self):
        rng = np.random.default_rng(0)
        present = blades(self.dimension, self.grades)
        return [random_coefficients(rng, present, self.rows) for _ in range(self.operand_count)]

    def ours(self):
        units = numeric_units([1] * self.dimension)
        operands = [in_cayleyviz(units, x) for x in self.operands()]
        return partial(self.function, *operands), our_answer

    def theirs(self, form):
        algebra = form.algebra([1] * self.dimension)
        operands = [in_kingdon(algebra, x) for x in self.operands()]
        return partial(self.function, *operands), kingdon_answer

    def numbers_read(self):
        return self.rows * self.operand_count * len(blades(self.dimension, self.grades))


def inverse(x):
    return x**-1


@dataclass(frozen=True)
class MotorRoots:
    """kingdon's `sqrt` is for simple motors only, so it gets the usual formula for screws."""

    rows: int

    signature = (0, 1, 1, 1)
    kingdon_forms = forms(None, "symbolic")

    def motors(self):
        """Draw unit dual quaternions: a unit quaternion, and one that is orthogonal to it."""
        turn, shift = np.random.default_rng(0).normal(size=(2, 4, self.rows))
        turn /= np.linalg.norm(turn, axis=0)
        shift -= turn * (turn * shift).sum(axis=0)
        return {
            (): turn[0],
            (0, 1): -shift[3],
            (0, 2): shift[2],
            (0, 3): -shift[1],
            (1, 2): turn[1],
            (1, 3): turn[2],
            (2, 3): turn[3],
            (0, 1, 2, 3): shift[0],
        }

    def ours(self):
        return in_cayleyviz(numeric_units(self.signature), self.motors()).sqrt, our_answer

    def theirs(self, form):
        import sympy

        def root(motor):
            return (1 + motor).normalized()

        algebra = form.algebra(list(self.signature))
        motors = in_kingdon(algebra, self.motors())
        # With kingdon's own symbols, the code for a root comes out wrong.
        optimised = form.optimised(algebra, root, codegen_symbolcls=sympy.Symbol)
        return partial(optimised, motors), kingdon_answer

    def numbers_read(self):
        return self.rows * 8


def vector_coefficients(points):
    """Split points by coordinate, into the contiguous arrays on which kingdon is fastest."""
    return {(i,): np.ascontiguousarray(column) for i, column in enumerate(points.T)}


def sampled(coefficients):
    """Keep evenly spread rows, with the first and the last."""

    def sample(column):
        return column[np.linspace(0, len(column) - 1, SAMPLE_ROWS).astype(int)]

    return {blade: sample(column) for blade, column in coefficients.items()}


def our_answer(element):
    return sampled(element.coefficients())


def kingdon_answer(element):
    return sampled(from_kingdon(element))


def jobs(settings):
    """Name each job."""
    million = settings.size(10**6)
    tenth = settings.size(10**5)
    for geometry, sigma in {"elliptic": -1, "parabolic": 0, "hyperbolic": 1}.items():
        yield f"`g(points)`, 10⁶ {geometry} points", PlaneMap(sigma, million)
    yield "`clifford_moebius_map`, 10⁶ points in space", SpaceMap(-1, million)
    yield "Square roots of 10⁵ motors", MotorRoots(tenth)
    for dimension in (3, 4, 5):
        for name, product in PRODUCTS.items():
            # kingdon's inner product with a scalar is not zero, so there neither side has one.
            lowest_grade = 1 if product is operator.or_ else 0
            grades = tuple(range(lowest_grade, dimension + 1))
            of_vectors = Operator(product, 2, dimension, (1,), million)
            of_dense = Operator(product, 2, dimension, grades, tenth)
            yield f"`{name}`, 10⁶ vectors, {dimension}-D", of_vectors
            yield f"`{name}`, 10⁵ dense, {dimension}-D", of_dense
    for dimension in (3,) if settings.quick else (3, 4):
        yield f"`x**-1`, 10⁵ dense, {dimension}-D", Operator(inverse, 1, dimension, None, tenth)


def run(settings):
    start_table(
        "Arrays",
        [
            "Work",
            "First call",
            "Second",
            "First ten",
            "Warm",
            "A copy",
            "Speed-up, first",
            "Second",
            "First ten",
            "Warm",
        ],
        "Each package has a new process, and compiling counts. Each speed-up is over the form of"
        " `kingdon` that is best for that column. The copy moves as many bytes as a call reads and"
        " writes, on one thread.",
    )
    peers = {work: race_job(settings, work, job) for work, job in jobs(settings)}

    start_table("`kingdon`'s forms", ["Work", "Form", "First call", "Second", "First ten", "Warm"])
    for work, results in peers.items():
        for form, result in results.items():
            print_row(work, form, *map(duration, times_of(result)))


def race_job(settings, work, job):
    """Print a job's row, and give the results of kingdon's forms."""
    rivals = [Rival("cayleyviz", type(job).ours, (job,))]
    for form in job.kingdon_forms:
        rivals.append(Rival(str(form), type(job).theirs, (job, form)))
    # There are too many operators to wait for each one's imports.
    start_process = forked_process if isinstance(job, Operator) else new_process
    results = race_from_cold(settings, rivals, FIRST_CALLS, start_process)
    ours = results.pop("cayleyviz")
    for form, theirs in results.items():
        assert_same_element(ours.answer, theirs.answer, f"{work}, {form}")

    numbers_written = job.rows * len(ours.answer)
    (copy,) = race(settings, np.ones((job.numbers_read() + numbers_written) // 2).copy)
    best_peer = np.min([times_of(theirs) for theirs in results.values()], axis=0)
    speed_ups = best_peer / times_of(ours)
    print_row(work, *map(duration, times_of(ours)), duration(copy), *map(figure, speed_ups))
    return results


def times_of(result):
    return [result.call(1), result.call(2), result.first_calls, result.warm]
