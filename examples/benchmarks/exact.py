"""Exact algebra and geometry, against galgebra, SymPy and our own numeric backend."""

import contextlib
import functools
import itertools
import math
import operator
from fractions import Fraction

import numpy as np
import sympy

import cayleyviz as cv
from benchmarks.elements import blades, in_cayleyviz
from benchmarks.exact_timing import compare, isolated
from benchmarks.tables import COMPARISON, print_comparison, start_table
from benchmarks.timing import race, timed

t, x, y = sympy.symbols("t x y", real=True)


def run(settings):
    def compare_with(peer, work, ours, theirs, rtol=1e-10):
        compare(settings, work, isolated(settings, ours), {peer: isolated(settings, theirs)}, rtol)

    start_table("Exact algebra and geometry", COMPARISON)
    compare_with("`galgebra`", "Deriving the 27 orbit maps", our_orbit_maps, galgebra_orbit_maps)
    compare_with("SymPy's matrices", "A product of 20 exact complex maps", our_word, sympy_word)
    if not settings.quick:
        compare_with(
            "the same sums in `sympy.ring`",
            "Symbolic inverse, 4 dimensions",
            our_inverse,
            sympy_inverse,
        )
    compare_with(
        "the numeric backend",
        "A chain of 8 exact circles",
        functools.partial(chain_of_circles, "symbolic"),
        functools.partial(chain_of_circles, "numeric"),
        rtol=1e-6,
    )
    single_calls(settings)


def our_orbit_maps():
    def derive(sigma):
        plane = cv.Plane(sigma, backend="symbolic")
        for subgroup, view in itertools.product("ANK", ["direct", "cayley", "cayley-alt"]):
            yield (plane.cayley(view) @ plane.subgroup(subgroup, t))([x, y])

    return timed_orbit_maps(derive)


def galgebra_orbit_maps():
    from galgebra.ga import Ga

    def derive(sigma):
        algebra = Ga("e0 e1", g=[-1, sigma])
        e0, e1 = algebra.mv()
        one = algebra.mv(sympy.S.One)
        zero = 0 * one
        if sigma == 0:
            cayley = [[one, -e1 / 2], [-e1 / 2, one]]
            cayley_alt = [[one, -e1 / 2], [e1 / 2, one]]
        else:
            cayley = [[one, -e1], [sigma * e1, one]]
            cayley_alt = matrix_product(cayley, [[one, e0], [e0, one]])
        cos = sympy.cos(t) * one
        sin = sympy.sin(t) * e0
        subgroups = [
            [[sympy.exp(t) * one, zero], [zero, sympy.exp(-t) * one]],
            [[one, t * e0], [zero, one]],
            [[cos, sin], [sin, cos]],
        ]
        v = x * e0 + y * e1
        for g in subgroups:
            for (a, b), (c, d) in (g, matrix_product(cayley, g), matrix_product(cayley_alt, g)):
                yield ((a * v + b) * (c * v + d).inv()).blade_coefs([e0, e1])

    with contextlib.redirect_stdout(None):  # galgebra prints as it inverts
        return timed_orbit_maps(derive)


def matrix_product(g, h):
    return [[row[0] * h[0][j] + row[1] * h[1][j] for j in (0, 1)] for row in g]


def timed_orbit_maps(derive):
    """Derive the nine maps of each plane, and give their values at one point."""
    seconds, images = timed(lambda: [image for sigma in (-1, 0, 1) for image in derive(sigma)])
    point = {t: 0.3, x: 0.7, y: 1.9}
    return seconds, [float(part.subs(point)) for image in images for part in image]


def complex_matrices():
    i = sympy.I
    return [[[k + i, 2], [1 - k * i, k + 3 * i]] for k in range(1, 21)]


def our_word():
    """Multiply the maps, and apply the product to i."""
    plane = cv.Plane("elliptic", "symbolic")
    matrices = complex_matrices()

    def image_of_i():
        word = functools.reduce(operator.matmul, map(plane.sl2, matrices))
        return word(sympy.I)

    seconds, image = timed(image_of_i)
    return seconds, complex(image)


def sympy_word():
    matrices = complex_matrices()

    def image_of_i():
        a, b, c, d = functools.reduce(lambda g, h: (g * h).expand(), map(sympy.Matrix, matrices))
        return sympy.expand_complex((a * sympy.I + b) / (c * sympy.I + d))

    seconds, image = timed(image_of_i)
    return seconds, complex(image)


def general_element():
    """Give the units of four dimensions, and a symbol for each of their blades."""
    units = cv.clifford_unit(cv.idx("i", 4), np.eye(4, dtype=int))
    return units, dict(zip(blades(4), sympy.symbols("x:16", real=True), strict=True))


def value_at_integers(expression, symbols):
    point = {symbol: k * k % 7 + 1 for k, symbol in enumerate(symbols.values())}
    return float(expression.xreplace(point))


def our_inverse():
    units, symbols = general_element()
    element = in_cayleyviz(units, symbols)
    seconds, inverse = timed(lambda: (element**-1).coefficients())
    return seconds, value_at_integers(inverse[()], symbols)


def sympy_inverse():
    """Run the Faddeev-LeVerrier recursion. It seeks no common factors, as ours does."""
    units, symbols = general_element()
    basis = {blade: math.prod((units[i] for i in blade), start=units[0] ** 0) for blade in symbols}
    table = [
        (left, right, blade, int(sign))
        for left, right in itertools.product(basis, repeat=2)
        for blade, sign in (basis[left] * basis[right]).coefficients().items()
    ]
    ring, *variables = sympy.ring(list(symbols.values()), sympy.ZZ)
    element = dict(zip(symbols, variables, strict=True))

    def element_times(other):
        product = dict.fromkeys(element, ring.zero)
        for left, right, blade, sign in table:
            product[blade] += sign * element[left] * other[right]
        return product

    def invert():
        adjugate = dict.fromkeys(element, ring.zero) | {(): ring.one}
        for step in (1, 2, 3):
            adjugate = element_times(adjugate)
            adjugate[()] -= (4 * adjugate[()]).quo_ground(step)
        determinant = element_times(adjugate)[()].as_expr()
        return {blade: value.as_expr() / determinant for blade, value in adjugate.items()}

    seconds, inverse = timed(invert)
    return seconds, value_at_integers(inverse[()], symbols)


def chain_of_circles(backend):
    """Each of eight new circles is the smallest that touches the three before it."""
    plane = cv.Plane("elliptic", backend)
    chain = [
        plane.cycle_about((0, 0), 1),
        plane.cycle_about((4, 0), 2),
        plane.cycle_about((1, 3), 1),
    ]

    def radii():
        for _ in range(8):
            touching = plane.cycles(tangent_to=chain[-3:])
            circles = [cycle for cycle in touching if cycle.kind == "circle"]
            chain.append(min(circles, key=lambda circle: float(circle.radius)))
        return [float(circle.radius) for circle in chain]

    return timed(radii)


def single_calls(settings):
    def calls(backend):
        plane = cv.Plane("elliptic", backend)
        g = plane.sl2([[2, 3], [5, 8]])
        h = plane.sl2([[1, Fraction(1, 2)], [3, 4]])
        cycle = plane.cycle(1, Fraction(1, 2), 2, 1)
        return {
            "g @ h": lambda: g @ h,
            "g(cycle)": lambda: g(cycle),
            "g([u, v])": lambda: g([3, 4]),
        }

    assert cv.compare_backends(lambda backend: [call() for call in calls(backend).values()])
    numeric = calls("numeric")
    for work, exact in calls("symbolic").items():
        ours, theirs = race(settings, exact, numeric[work])
        print_comparison(f"Exact `{work}`", ours, "the numeric backend", theirs)
