"""The paper's claims about orbits, transversals and cycles, and the numbers that it prints."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby, product
from typing import Any

import numpy as np

from cayleyviz.atlas.grids import grid_of
from cayleyviz.checks.proof import Claim, Equations, Orbit, Term
from cayleyviz.checks.report import Check
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.cycles.equations import cycle_product
from cayleyviz.geometry.names import GEOMETRIES
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.protocol import Array

Sums = list[list[Term]]
# Half a unit in the last printed place, and a hair more for a tie such as 3.9375.
_PRINTED_TO = 0.0005 * (1 + 1e-9)


def claims() -> Iterator[Claim]:
    """Yield every claim."""
    statement = "The K-orbit through (0, h) is u² - σv² - (1/h - σh) v + 1 = 0"
    in_every_geometry = [
        ("K-orbit", statement, _on_k_cycle(0)),
        ("K-curvature", "Its curvature at (0, h) is 2h / (1 + σh²), up to sign", _curvature),
        ("K-transversal", "K-transversals are u² - σv² + 2u cot 2t - 1 = 0", _on_k_cycle(1)),
        ("cycle-image", "A real matrix moves (k, l, n, m) by one law for every σ", _cycle_image),
        ("orthogonality", "km' + k'm - 2ll' + 2σnn' is invariant; zero means orthogonal", _product),
    ]
    for (name, statement, equations), geometry in product(in_every_geometry, GEOMETRIES):
        yield Claim(f"{name}-{geometry}", statement, geometry, "K", equations)

    statement = "K-orbits are circles about (0, (h + 1/h)/2) of radius |h - 1/h|/2"
    yield Claim("K-circle", statement, "elliptic", "K", _circle, _distances)
    statement = "On a K-orbit, the distance to (0, h + 1/(4h)), less v, is 1/(4h) - h"
    yield Claim("K-parabola", statement, "parabolic", "K", _parabola, _distances)
    foci = "(0, (h - 1/h)/2 ± (h + 1/h)/√2)"
    statement = f"On a K-orbit, the distances to {foci} differ by ±(h + 1/h)"
    yield Claim("K-hyperbola", statement, "hyperbolic", "K", _hyperbola, _distances)

    for scale, (view, sign) in product((Fraction(1, 2), 1), (("cayley", 1), ("cayley-alt", -1))):
        focal = f"-orbits are parabolas of focal length {sign}/(4s)"
        vertices = f"The vertices of the A-orbits lie on v = -s {'-' if sign > 0 else '+'} s u²"
        for subgroup, what, statement, terms in [
            ("A", "focal-length", f"A{focal}", _focal_length),
            ("N", "focal-length", f"N{focal}", _focal_length),
            ("A", "vertices", vertices, _vertices),
        ]:
            name, equations = f"{subgroup}-{what}-{view}-s={scale}", partial(terms, sign)
            yield Claim(name, statement, "parabolic", subgroup, equations, None, view, scale)


def _on_cycle(orbit: Orbit, cycle: Sequence[Term], u: Term, v: Term) -> list[Term]:
    k, l, n, m = cycle
    return [k * u**2, -k * orbit.plane.sigma * v**2, -2 * l * u, -2 * n * v, m]


def _k_cycles(orbit: Orbit) -> Sums:
    """Give (k, l, n, m) of the K-orbit and of its transversal."""
    sine, cosine, h = orbit.call("sin", 2 * orbit.t), orbit.call("cos", 2 * orbit.t), orbit.h
    return [[1, 0, (1 / h - orbit.plane.sigma * h) / 2, 1], [sine, -cosine, 0, -sine]]


def _on_k_cycle(which: int) -> Equations:
    return lambda orbit, u, v: [_on_cycle(orbit, _k_cycles(orbit)[which], u, v)]


def _curvature(orbit: Orbit, u: Term, v: Term) -> Sums:
    denominator = 1 + orbit.plane.sigma * orbit.h**2
    if denominator == 0:  # the elliptic fixed point, where the claim is that nothing moves
        return [[u], [v, -orbit.h]]
    curvature = orbit.plane.curvature("K", list(orbit.start))
    return [[curvature**2, -((2 * orbit.h / denominator) ** 2)]]


def _distances(orbit: Orbit, u: Term, v: Term) -> Sums:
    """Give what the paper prints along a K-orbit, square roots and all, less what it should be."""
    h = orbit.h
    if orbit.plane.sigma == -1:
        return [[np.hypot(u, v - (h + 1 / h) / 2), -abs(h - 1 / h) / 2]]
    if orbit.plane.sigma == 0:
        return [[np.hypot(u, v - h - 1 / (4 * h)) - v, h, -1 / (4 * h)]]
    y, focus = v - (h - 1 / h) / 2, (h + 1 / h) / math.sqrt(2)
    return [[np.hypot(u, y - focus) - np.hypot(u, y + focus), np.sign(v) * (h + 1 / h)]]


def _circle(orbit: Orbit, u: Term, v: Term) -> Sums:
    h = orbit.h
    return [[u**2, (v - (h + 1 / h) / 2) ** 2, -((h - 1 / h) ** 2) / 4]]


def _parabola(orbit: Orbit, u: Term, v: Term) -> Sums:
    # Squaring loses nothing: v + 1/(4h) - h is 1/(4h) + h tan² t, which is positive.
    h = orbit.h
    distance = v + 1 / (4 * h) - h
    tangent = orbit.call("sin", orbit.t) / orbit.call("cos", orbit.t)
    squared = [u**2, (v - h - 1 / (4 * h)) ** 2, -(distance**2)]
    return [squared, [distance, -1 / (4 * h), -h * tangent**2]]


def _hyperbola(orbit: Orbit, u: Term, v: Term) -> Sums:
    # With y = v - centre and a = (h + 1/h)/2, the two distances are |√2 y ∓ a|. The orbit has
    # y² = u² + a², so both have the sign of y, and they differ by 2a with the opposite sign.
    h, root = orbit.h, orbit.call("sqrt", 2)
    y, a = v - (h - 1 / h) / 2, (h + 1 / h) / 2
    distances = [[u**2, (y - s * root * a) ** 2, -((root * y - s * a) ** 2)] for s in (1, -1)]
    return [*distances, [y**2, -(u**2), -(a**2)]]


def _parabola_of(orbit: Orbit) -> Cycle:
    """Find an orbit's parabola from three of its nodes, as the paper does."""
    return orbit.plane.cycle_through(*(orbit.node(t) for t in (-1, 0, 1)))


def _focal_length(sign: int, orbit: Orbit, u: Term, v: Term) -> Sums:
    parabola = _parabola_of(orbit)
    (u0, v0), length = parabola.vertex, parabola.focal_length
    return [[4 * orbit.scale * length, -sign], [(u - u0) ** 2, -4 * length * v, 4 * length * v0]]


def _vertices(sign: int, orbit: Orbit, u: Term, v: Term) -> Sums:
    u0, v0 = _parabola_of(orbit).vertex
    return [[v0, orbit.scale, sign * orbit.scale * u0**2]]


def _general(orbit: Orbit, names: str, numbers: Sequence[Term]) -> Sequence[Term]:
    """Take free symbols for a proof, and these numbers for a measurement."""
    if orbit.plane.backend == "numeric":
        return numbers
    import sympy

    return tuple(sympy.symbols(names, real=True))


def _moved(orbit: Orbit, cycle: Sequence[Term]) -> tuple[list[list[Term]], list[Term]]:
    """Return a general matrix of determinant 1, and the paper's law for the cycle's image."""
    a, b, c = _general(orbit, "a b c", (2, 3, 5))
    d = (1 + b * c) / a
    k, l, n, m = cycle
    first, last = k * d**2 + 2 * l * c * d + m * c**2, k * b**2 + 2 * l * a * b + m * a**2
    return [[a, b], [c, d]], [first, k * b * d + l * (a * d + b * c) + m * a * c, n, last]


def _cycle_image(orbit: Orbit, u: Term, v: Term) -> Sums:
    cycle = _general(orbit, "k l n m", _k_cycles(orbit)[0])
    matrix, law = _moved(orbit, cycle)
    image = orbit.plane.sl2(matrix)(orbit.plane.cycle(*cycle))
    return [[ours, -theirs] for ours, theirs in zip(image.coefficients, law, strict=True)]


def _product(orbit: Orbit, u: Term, v: Term) -> Sums:
    sigma = orbit.plane.sigma
    along, across = _k_cycles(orbit)
    first, second = _general(orbit, "k l n m", along), _general(orbit, "K L N M", across)
    before = cycle_product(sigma, first, second)
    after = cycle_product(sigma, _moved(orbit, first)[1], _moved(orbit, second)[1])
    sums = [[before, -after], [cycle_product(sigma, along, across)]]
    if sigma:
        # Where two cycles meet, the product is -2 times that of their normals in the metric.
        (k, l, n, _), (k2, l2, n2, _) = first, second
        meeting = [-k2 * x for x in _on_cycle(orbit, first, u, v)]
        meeting += [-k * x for x in _on_cycle(orbit, second, u, v)]
        horizontal = (k * u - l) * (k2 * u - l2)
        vertical = (sigma * k * v + n) * (sigma * k2 * v + n2)
        sums.append([before, 2 * horizontal, -2 * sigma * vertical, *meeting])
    return sums


def printed_values() -> Iterator[Check]:
    """Yield a check for each printed value."""
    radii = _printed_along("elliptic", 1 / 8)
    yield _check("radius", "Radius of the elliptic K-orbit, h = 1/8", radii, 3.938)
    excess = _printed_along("parabolic", 1 / 8)
    yield _check("focal-excess", "Distance to the focus less v, h = 1/8", excess, 1.875)
    differences = _printed_along("hyperbolic", 1)
    yield _check("focal-difference", "Difference of focal distances, h = 1", abs(differences), 2.0)
    runs = [int(sign) * len(list(run)) for sign, run in groupby(np.sign(differences))]
    details = {"statement": "Runs of its sign", "computed": runs, "printed": [7, -15, 7]}
    yield Check("printed-signs", "printed value", runs == details["printed"], details)

    start = grid_of("parabolic", "A").starts[7].tolist()
    parabola = _parabola_of(Orbit(Plane("parabolic"), "A", start, 0, "cayley", scale=1))
    u, v = parabola.vertex
    where = "parabolic A-orbit 7, s = 1"
    yield _check("focal-length", f"Focal length of the {where}", parabola.focal_length, 0.25)
    yield _check("vertex-height", f"Vertex height of the {where}", v, -2.299)
    yield _check("vertex-check", f"v + u² at the vertex of the {where}", v + u**2, -1.0)


def _printed_along(geometry: str, h: float) -> Any:
    orbit = Orbit(Plane(geometry), "K", (0, h), grid_of(geometry, "K").times[1:-1])
    return _distances(orbit, *orbit.node())[0][0]


def _check(name: str, statement: str, values: Array | float, printed: float) -> Check:
    computed = np.ravel(values)
    farthest = float(computed[np.argmax(abs(computed - printed))])
    details = {"statement": statement, "computed": farthest, "printed": printed}
    is_same = abs(farthest - printed) <= _PRINTED_TO
    return Check(f"printed-{name}", "printed value", is_same, details)
