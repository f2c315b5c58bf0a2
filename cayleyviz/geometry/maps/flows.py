"""The logarithm of a map, and the flow of a generator whose entries are the plane's own numbers."""

from collections.abc import Callable
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.entries import with_real_determinant
from cayleyviz.geometry.maps.second_forms import flow_of_numbers, quotient_or_series
from cayleyviz.geometry.numbers import ONE, Point, known_sigma, number, parts
from cayleyviz.geometry.points import read_complex
from cayleyviz.geometry.signs import assumed_sign
from cayleyviz.kernels.formulas import equality_formula, formula
from cayleyviz.scalars.wide import fitting_floats


def _at_number(
    z: Element, function: Callable[[Any], Any], derivative: Callable[[Any], Any]
) -> Element:
    """Extend a real analytic function to complex, dual or double numbers."""
    algebra = z.algebra
    u, v = parts(z)
    if v == 0:
        return Element(algebra, {ONE: function(u)})
    sigma = known_sigma(algebra, "a flow")
    if sigma == 0:
        return number(algebra, function(u), v * derivative(u))
    if sigma == 1:
        plus, minus = function(u + v), function(u - v)
        return number(algebra, (plus + minus) / 2, (plus - minus) / 2)
    backend = algebra.backend
    w = function(u + backend.coerce(1j) * v)
    if backend.exact:
        return number(algebra, *read_complex(backend, backend.export(w)))
    return number(algebra, w.real, w.imag)


def logarithm(g: Matrix) -> Matrix:
    """With determinant 1 and the trace 2 cosh θ, the logarithm is (M - cosh θ) θ / sinh θ."""
    backend = g.algebra.backend
    g = _nearest_to_identity(g)
    trace = _trace(g)
    # Of M and -M take the one of positive trace. A half turn has none, so its entries choose.
    entries = [x for z in group.numbers_of(g) for x in parts(z)]
    leading = next(x for x in (trace[0], *entries) if x != 0)
    scale = assumed_sign(backend, leading) / backend.call("sqrt", g.det)

    def ratio(x: Any) -> Any:
        """θ / sinh θ, for x = cosh θ."""
        sign = backend.sign(x - 1)
        if sign == 0:
            return x
        inverse, gap = ("acos", 1 - x) if sign == -1 else ("acosh", x - 1)
        root = backend.call("sqrt", gap) * backend.call("sqrt", x + 1)
        return backend.call(inverse, x) / root

    def derivative(x: Any) -> Any:
        series = (4 * x - 9) / 15
        return quotient_or_series(backend, 1 - x * ratio(x), x * x - 1, series, small=x - 1)

    u, v = (fitting_floats(x * scale / 2, "a trace") for x in trace)
    cosh = number(g.algebra, u, v).tidied()
    return _traceless_part(g, _at_number(cosh, ratio, derivative) * scale)


def _nearest_to_identity(g: Matrix) -> Matrix:
    """Choose the map's matrix of positive determinant whose flow is the shorter way round."""
    backend = g.algebra.backend
    g = with_real_determinant(g)
    multiples = [h for h in group.real_multiples(g) if backend.sign(h.det) != -1]
    if group.is_odd(g) or not multiples:
        raise InvalidValueError("expected a map on a flow, got one that mirrors the plane")
    # The halves u ± v of a double trace must have one sign. If they do not, those of ι M do.
    u, v = _trace(multiples[0])
    return multiples[-1] if backend.sign(v * v - u * u) == 1 else multiples[0]


@equality_formula
def _trace(g: Matrix) -> Point:
    a, _, _, d = group.numbers_of(g)
    return parts(a + d)


@formula
def _traceless_part(g: Matrix, factor: Element) -> Matrix:
    a, b, c, d = (x * factor for x in group.numbers_of(g))
    return group.matrix_of_numbers((a - d) / 2, b, c, (d - a) / 2)


def weights(backend: Backend, square: Any, t: Any) -> tuple[Any, Any]:
    """Give the x and y of exp(t X) = x + y X, for an X whose square is this scalar."""
    sign = backend.sign(square)
    if sign == 0:
        return 1 + 0 * t, t  # the 1 has the type and the shape of t
    rate = backend.call("sqrt", -square if sign == -1 else square)
    even, odd = ("cos", "sin") if sign == -1 else ("cosh", "sinh")
    if rate == 1:  # which spares an array of t two passes
        return backend.call(even, t), backend.call(odd, t)
    angle = rate * t
    return backend.call(even, angle), backend.call(odd, angle) / rate


def exponential(generator: Matrix, square: Element, t: Any) -> Matrix:
    """The map exp(t X), where X² is `square`. Its `weights` are functions of that number."""
    backend = generator.algebra.backend

    def x_at(z: Any) -> Any:
        return weights(backend, z, t)[0]

    def y_at(z: Any) -> Any:
        return weights(backend, z, t)[1]

    def x_derivative(z: Any) -> Any:
        return t * y_at(z) / 2

    def y_derivative(z: Any) -> Any:
        x, y = weights(backend, z, t)
        squared_angle = z * t * t
        series = t * t * t * (10 + squared_angle) / 60
        return quotient_or_series(backend, t * x - y, 2 * z, series, small=squared_angle)

    x = _at_number(square, x_at, x_derivative)
    y = _at_number(square, y_at, y_derivative)
    return flow_of_numbers(generator, x, y)
