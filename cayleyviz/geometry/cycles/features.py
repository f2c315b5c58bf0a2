"""The centre, radius, vertices, foci and directrices of a drawn cycle, as users get them."""

from typing import Any

from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.equations import Equation, kind_of
from cayleyviz.geometry.points import Coordinates, shown_points, shown_real
from cayleyviz.geometry.signs import required_sign
from cayleyviz.scalars.protocol import Real
from cayleyviz.scalars.wide import Wide, fitting_floats, in_proportion


def _kind_with(cycle: Equation, feature: str, *kinds: str) -> str:
    """Return the cycle's kind, if it is one of those that have this feature."""
    kind = kind_of(cycle, generic=True)
    if kind not in kinds:
        wanted = f"a cycle with a {feature} ({', '.join(kinds)})"
        raise InvalidValueError(f"expected {wanted}, got the kind {kind!r}")
    return kind


def coefficients(cycle: Equation) -> tuple[Any, ...]:
    """(k, l, n, m), scaled if floats cannot hold them otherwise."""
    values = in_proportion(list(map(cycle.algebra.scalars.export, cycle.coefficients)))
    return tuple(x + 0 for x in values)  # adding 0 turns -0.0 into 0.0


def centre(cycle: Equation) -> Coordinates:
    """(l / k, -σ n / k)."""
    algebra, k, l, n, _, _ = cycle
    sigma = cycle.sigma
    if sigma == 1:  # only there do the lines of a pair cross
        _kind_with(cycle, "centre", "circle", "hyperbola", "point", "pair of lines")
    else:
        _kind_with(cycle, "centre", "circle", "hyperbola", "point")
    backend = algebra.backend
    return shown_real(backend, l / k), shown_real(backend, -sigma * n / k)


def radius(cycle: Equation) -> Any:
    """√|Δ| / |k|."""
    algebra, k, _, _, _, delta = cycle
    backend = algebra.backend
    if _kind_with(cycle, "radius", "circle", "hyperbola", "point") == "hyperbola":
        delta = delta * required_sign(backend, delta)
    if backend.exact:
        return backend.export(backend.call("sqrt", delta / k / k))
    length = Wide(backend.call("sqrt", delta)) / abs(k)
    return fitting_floats(length, "a radius", relative=True) + 0


def vertex(cycle: Equation) -> Coordinates:
    """The vertex of a parabola."""
    _kind_with(cycle, "single vertex", "parabola")
    return vertices(cycle)[0]


def vertices(cycle: Equation) -> list[Coordinates]:
    """The one vertex of a parabola, or the two of a hyperbola."""
    if _kind_with(cycle, "vertex", "parabola", "hyperbola") == "parabola":
        return _above_the_vertex(cycle, 0)
    return _beside_the_centre(cycle, radius(cycle))


def focal_length(cycle: Equation) -> Any:
    """n / 2k for a parabola, and √2 times the radius for a hyperbola."""
    algebra, k, _, n, _, _ = cycle
    backend = algebra.backend
    if _kind_with(cycle, "focal length", "parabola", "hyperbola") == "parabola":
        return shown_real(backend, fitting_floats(n / k / 2, "a length", relative=True))
    return shown_real(backend, backend.call("sqrt", 2) * backend.coerce(radius(cycle)))


def foci(cycle: Equation) -> list[Coordinates]:
    """The one focus of a circle or a parabola, or the two of a hyperbola."""
    kind = _kind_with(cycle, "focus", "circle", "parabola", "hyperbola")
    if kind == "circle":
        return [centre(cycle)]
    if kind == "parabola":
        return _above_the_vertex(cycle, focal_length(cycle))
    return _beside_the_centre(cycle, focal_length(cycle))


def directrix(cycle: Equation) -> tuple[Real, ...]:
    """The (k, l, n, m) of a parabola's directrix."""
    _kind_with(cycle, "single directrix", "parabola")
    return directrices(cycle)[0]


def directrices(cycle: Equation) -> list[tuple[Real, ...]]:
    """The (k, l, n, m) of the directrix of each focus."""
    if _kind_with(cycle, "directrix", "parabola", "hyperbola") == "parabola":
        feet = _above_the_vertex(cycle, -focal_length(cycle))
    else:
        feet = _beside_the_centre(cycle, focal_length(cycle) / 2)
        if _opens_sideways(cycle):
            return [(0, 1, 0, 2 * u) for u, _ in feet]
    return [(0, 0, 1, 2 * v) for _, v in feet]


def _opens_sideways(hyperbola: Equation) -> bool:
    return required_sign(hyperbola.algebra.backend, hyperbola.delta) > 0


def _above_the_vertex(parabola: Equation, height: Real) -> list[Coordinates]:
    """List the one point of a parabola's axis that lies at this height above its vertex."""
    algebra, k, l, n, _, delta = parabola
    v = algebra.scalars.coerce(height) - delta / k / n / 2
    return shown_points(algebra.backend, [(l / k, v)])


def _beside_the_centre(hyperbola: Equation, distance: Real) -> list[Coordinates]:
    """List the two points of a hyperbola's axis that lie at this distance from its centre."""
    algebra, k, l, n, _, _ = hyperbola
    u, v = l / k, -n / k
    step = algebra.scalars.coerce(distance)
    if _opens_sideways(hyperbola):
        return shown_points(algebra.backend, [(u - step, v), (u + step, v)])
    return shown_points(algebra.backend, [(u, v - step), (u, v + step)])
