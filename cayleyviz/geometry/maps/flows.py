"""The logarithm of a map, and the flow of a generator whose entries are the plane's own numbers."""

from collections.abc import Callable
from functools import partial
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.entries import with_real_determinant
from cayleyviz.geometry.numbers import ONE, Point, known_sigma, number, parts
from cayleyviz.geometry.points import read_complex
from cayleyviz.kernels.formulas import equality_formula, formula
from cayleyviz.scalars.rounding import better_of
from cayleyviz.scalars.tolerances import NEARLY_PARABOLIC
from cayleyviz.scalars.wide import fitting_floats, where


def _at_number(z: Element, function: Callable[[Any], Any], slope: Callable[[Any], Any]) -> Element:
    """Extend a real analytic function, with its derivative, to complex, dual or double numbers."""
    (u, v), backend = parts(z), z.algebra.backend
    if v == 0:
        return Element(z.algebra, {ONE: function(u)})
    if (sigma := known_sigma(z.algebra, "a flow")) == 0:
        return number(z.algebra, function(u), v * slope(u))
    if sigma == 1:
        plus, minus = function(u + v), function(u - v)
        return number(z.algebra, (plus + minus) / 2, (plus - minus) / 2)
    w = function(u + backend.coerce(1j) * v)
    u, v = read_complex(backend, backend.export(w)) if backend.exact else (w.real, w.imag)
    return number(z.algebra, u, v)


def _or_series(backend: Backend, small: Any, series: Any, top: Any, bottom: Any) -> Any:
    """Divide, unless something is so small that the top cancels."""
    if bottom == 0 or backend.exact:
        return series if bottom == 0 else top / bottom
    return where(abs(small) < NEARLY_PARABOLIC, series, top / bottom)


@equality_formula
def _trace(g: Matrix) -> Point:
    a, _, _, d = group.numbers_of(g)
    return parts(a + d)


@formula
def _traceless_part(g: Matrix, factor: Element) -> Matrix:
    a, b, c, d = (x * factor for x in group.numbers_of(g))
    return group.matrix_of_numbers((a - d) / 2, b, c, (d - a) / 2)


def logarithm(g: Matrix) -> Matrix:
    """With determinant 1 and the trace 2 cosh θ, the logarithm is (M - cosh θ) θ / sinh θ."""
    backend, g = g.algebra.backend, with_real_determinant(g)
    multiples = [x for x in group.real_multiples(g) if backend.sign(x.det) != -1]
    if group.is_odd(g) or not multiples:
        raise InvalidValueError("expected a map on a flow, got one that mirrors the plane")
    u, v = _trace(g := multiples[0])
    g = multiples[-1] if backend.sign(v * v - u * u) == 1 else g  # the shorter way, in both halves
    # A half turn has the trace 0. Then its entries choose between M and -M.
    (u, v), entries = _trace(g), (x for z in group.numbers_of(g) for x in parts(z))
    side = next(backend.sign(x) or 1 for x in (u, *entries) if x != 0)
    scale = side / backend.call("sqrt", g.det)

    def ratio(x: Any) -> Any:
        if (sign := backend.sign(x - 1)) == 0:
            return x
        root = backend.call("sqrt", 1 - x if sign == -1 else x - 1) * backend.call("sqrt", x + 1)
        return backend.call("acos" if sign == -1 else "acosh", x) / root

    def slope(x: Any) -> Any:
        return _or_series(backend, x - 1, (4 * x - 9) / 15, 1 - x * ratio(x), x * x - 1)

    half = number(g.algebra, *(fitting_floats(x * scale / 2, "a trace") for x in (u, v)))
    return _traceless_part(g, _at_number(half.tidied(), ratio, slope) * scale)


def weights(backend: Backend, square: Any, t: Any) -> Point:
    """Give the x and y of exp(t X) = x + y X, for an X whose square is this number."""
    if (sign := backend.sign(square)) == 0:
        return 1 + 0 * t, t
    rate = backend.call("sqrt", -square if sign == -1 else square)
    even, odd = ("cos", "sin") if sign == -1 else ("cosh", "sinh")
    y = backend.call(odd, angle := t if rate == 1 else rate * t)
    return backend.call(even, angle), y if rate == 1 else y / rate


def exponential(generator: Matrix, square: Element, t: Any) -> Matrix:
    """The map exp(t X), where X² is `square`."""
    at = partial(weights, backend := generator.algebra.backend, t=t)

    def slope(z: Any) -> Any:
        (x, y), small = at(z), z * t * t
        return _or_series(backend, small, t * t * t * (10 + small) / 60, t * x - y, 2 * z)

    x = _at_number(square, lambda z: at(z)[0], lambda z: t * at(z)[1] / 2)
    return _flow(generator, x, _at_number(square, lambda z: at(z)[1], slope))


@formula
def _flow(generator: Matrix, x: Element, y: Element) -> Matrix:
    """In a long flow, cosh - sinh cancels in one corner. Floats get it from the other."""
    p, b, c, _ = (y * z for z in group.numbers_of(generator))
    a, d, one = x + p, x - p, generator.algebra.one
    if not generator.algebra.scalars.exact:
        pairs = ((z, (b * c).plus(one) * versor_inverse(other)) for z, other in ((a, d), (d, a)))
        a, d = (z.form(better_of(z[k], w[k]) for k in z.terms) for z, w in pairs)
    return group.pruned(group.matrix_of_numbers(a, b, c, d)).carrying(one)
