"""Meets and joins in the conformal algebra of space.

Each scene has seven points. Four are joined to a sphere, three to a plane, and two of those to a
line. The sphere meets the plane in a circle, and the line in a pair of points, which may be
imaginary. Each function prepares a `Rival`, whose answer has a row for each scene: the circle's
centre, and the square of the pair, whose sign tells whether the line hits the sphere.
"""

import numpy as np

import cayleyviz as cv
from benchmarks.elements import in_kingdon, numeric_units

SIGNATURE = [1, 1, 1, 1, -1]


def scenes(count):
    return np.random.default_rng(0).normal(size=(count, 7, 3)).tolist()


def with_cayleyviz(count):
    units = numeric_units(SIGNATURE)
    e1, e2, e3, plus, minus = units
    infinity = minus + plus
    origin = (minus - plus) / 2
    inputs = scenes(count)

    def point(x, y, z):
        vector = x * e1 + y * e2 + z * e3
        return vector + (vector | vector) * infinity / 2 + origin

    def solve(scene):
        a, b, c, d, p, q, r = (point(*coordinates) for coordinates in scene)
        sphere = a ^ b ^ c ^ d
        line = p ^ q ^ infinity
        circle = sphere & (line ^ r)
        pair = sphere & line
        centre = (circle * infinity * circle).grade(1)
        centre = centre / -float(centre | infinity)
        return [*cv.clifford_to_lst(centre, units)[:3], float(pair | pair)]

    return lambda: [solve(scene) for scene in inputs], columns


def with_clifford(count):
    import clifford

    e1, e2, e3, plus, minus = (1.0 * e for e in clifford.Layout(SIGNATURE).basis_vectors_lst)
    infinity = minus + plus
    origin = (minus - plus) / 2
    inputs = scenes(count)

    def point(x, y, z):
        vector = x * e1 + y * e2 + z * e3
        return vector + (vector | vector) * infinity / 2 + origin

    def solve(scene):
        a, b, c, d, p, q, r = (point(*coordinates) for coordinates in scene)
        sphere = a ^ b ^ c ^ d
        line = p ^ q ^ infinity
        circle = sphere & (line ^ r)
        pair = sphere & line
        centre = (circle * infinity * circle)(1)
        centre = centre / -(centre | infinity)[()]
        return [*centre.value[1:4], (pair | pair)[()]]

    return lambda: [solve(scene) for scene in inputs], columns


def with_kingdon(count, form):
    algebra = form.algebra(SIGNATURE)
    infinity = in_kingdon(algebra, {(3,): 1.0, (4,): 1.0})
    origin = in_kingdon(algebra, {(3,): -0.5, (4,): 0.5})
    half_infinity = 0.5 * infinity  # its optimiser fails on fractions in a formula
    inputs = scenes(count)

    def lifted(vector, half_infinity, origin):
        return vector + (vector | vector) * half_infinity + origin

    def join_of_four(a, b, c, d):
        return a ^ b ^ c ^ d

    def join_of_three(a, b, c):
        return a ^ b ^ c

    def circle_of(sphere, line, r):
        return sphere & (line ^ r)

    def centre_of(circle, infinity):
        centre = (circle * infinity * circle).grade(1)
        return centre / -(centre | infinity)

    def square_of_meet(sphere, line):
        pair = sphere & line
        return pair | pair

    # The whole scene as one polynomial would take minutes to optimise, so it goes in steps.
    lifted = form.optimised(algebra, lifted)
    join_of_four = form.optimised(algebra, join_of_four)
    join_of_three = form.optimised(algebra, join_of_three)
    circle_of = form.optimised(algebra, circle_of)
    centre_of = form.optimised(algebra, centre_of)
    square_of_meet = form.optimised(algebra, square_of_meet)

    def point(x, y, z):
        return lifted(algebra.vector(e1=x, e2=y, e3=z), half_infinity, origin)

    def solve(scene):
        a, b, c, d, p, q, r = (point(*coordinates) for coordinates in scene)
        sphere = join_of_four(a, b, c, d)
        line = join_of_three(p, q, infinity)
        centre = centre_of(circle_of(sphere, line, r), infinity)
        return [centre.e1, centre.e2, centre.e3, square_of_meet(sphere, line).e]

    return lambda: [solve(scene) for scene in inputs], columns


def columns(rows):
    """Give the answers as the coefficients of one element: the centre, and a scalar."""
    x, y, z, square = np.transpose(rows)
    return {(0,): x, (1,): y, (2,): z, (): square}
